"""Features that premises often ask for and random games seldom have, and giving them to a game.

A search cannot read its premise, the user's `assume`. So it first tries these features in random
combinations, and later keeps those that all the games that met the premise have in common. A game
counts as having a feature if giving it that feature changes nothing, so each function here must
leave such a game as it is.
"""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from random import Random
from typing import Any, TypeAlias

from wincore.testing._games.classes import GameClass
from wincore.testing._games.table import Table, table

_Step: TypeAlias = Callable[[Random, Table, GameClass], Table]


def _forward(_: Random, rows: Table, __: GameClass) -> Table:
    """No cycle but the self-loops."""
    return table((p, o, [max(s, t) for t in ts]) for s, (p, o, ts) in enumerate(rows))


def _looped(_: Random, rows: Table, __: GameClass) -> Table:
    return table((p, o, [*ts, s]) for s, (p, o, ts) in enumerate(rows))


def _undirected(random: Random, rows: Table, kind: GameClass) -> Table:
    """Give each edge its reverse, or drop it where `max_degree` leaves no room for both."""
    most = kind.max_degree or len(rows)
    edges = [[t for t in ts if s in rows[t][2]] for s, (_, _, ts) in enumerate(rows)]
    for s in random.sample(range(len(rows)), len(rows)):
        for t in rows[s][2]:
            if t not in edges[s] and max(len(edges[s]), len(edges[t])) < most:
                edges[s].append(t)
                edges[t].append(s)
    return table((p, o, edges[s] or ts) for s, (p, o, ts) in enumerate(rows))


def _one_way(_: Random, rows: Table, __: GameClass) -> Table:
    """Drop each edge whose reverse exists, unless its state would have no successor left."""
    edges = [list(targets) for _, _, targets in rows]
    for s, targets in enumerate(edges):
        targets[:] = [t for t in targets if t == s or s not in edges[t]] or targets
    return table((p, o, edges[s]) for s, (p, o, _) in enumerate(rows))


def _filled(least: int | None, random: Random, rows: Table, kind: GameClass) -> Table:
    """Give each state at least `least` successors. With None, give it all that are allowed."""
    filled = []
    for s, (p, o, ts) in enumerate(rows):
        if (missing := (least or len(rows)) - len(ts)) > 0:
            others = [t for t in range(len(rows)) if t not in ts and kind.allows(rows, s, t)]
            ts += tuple(random.sample(others, min(missing, len(others))))
        filled.append((p, o, ts))
    return tuple(filled)


def _balanced(random: Random, rows: Table, kind: GameClass) -> Table:
    """As many predecessors as successors at each state."""
    edges = [list(targets) for _, _, targets in rows]
    lack = [len(ts) - sum(s in others for others in edges) for s, ts in enumerate(edges)]
    for s in random.sample(range(len(rows)), len(rows)):
        for place, old in enumerate(edges[s]):
            wanting = (t for t, more in enumerate(lack) if more > 0 and t not in edges[s])
            if lack[old] < 0 and (free := [t for t in wanting if kind.allows(rows, s, t)]):
                edges[s][place] = new = random.choice(free)
                lack[old], lack[new] = lack[old] + 1, lack[new] - 1
    return table((p, o, edges[s]) for s, (p, o, _) in enumerate(rows))


def _favouring(side: int, _: Random, rows: Table, __: GameClass) -> Table:
    """Each priority favours the state's owner, or on side 1 the opponent."""
    return tuple((p ^ ((p + o + side) % 2), o, ts) for p, o, ts in rows)


def _few_priorities(count: int, _: Random, rows: Table, __: GameClass) -> Table:
    if len({p for p, _, _ in rows}) <= count:
        return rows
    return tuple((p % count, o, ts) for p, o, ts in rows)


def _gapless(_: Random, rows: Table, __: GameClass) -> Table:
    rank = {priority: i for i, priority in enumerate(sorted({p for p, _, _ in rows}))}
    return tuple((rank[p], o, ts) for p, o, ts in rows)


_OPTIONS: dict[str, dict[str, Any]] = {
    "one player": {"one_player": True},
    "bipartite": {"bipartite": True, "one_player": False},
    "no self-loops": {"self_loops": False},
    "degree 3": {"max_degree": 3},
    "degree 2": {"max_degree": 2},
    "distinct priorities": {"distinct_priorities": True},
    "strongly connected": {"strongly_connected": True},
}
_STEPS: dict[str, _Step] = {
    "forward": _forward,
    "looped": _looped,
    "one way": _one_way,
    "two successors": partial(_filled, 2),
    "three successors": partial(_filled, 3),
    "complete": partial(_filled, None),
    "undirected": _undirected,
    "balanced": _balanced,
    "favouring": partial(_favouring, 0),
    "disfavouring": partial(_favouring, 1),
    "four priorities": partial(_few_priorities, 4),
    "three priorities": partial(_few_priorities, 3),
    "two priorities": partial(_few_priorities, 2),
    "gapless": _gapless,
}
FEATURES = (*_OPTIONS, *_STEPS)


def drawn_features(random: Random) -> list[str]:
    """A few features at random. The options of `GameClass` are the likeliest."""
    share = random.choice([0.1, 0.25, 0.5])
    return [name for name in FEATURES if random.random() < share / (1 if name in _OPTIONS else 3)]


def common_features(tables: Iterable[Table]) -> tuple[str, ...]:
    """The features that all these games have."""
    common, random = FEATURES, Random(0)
    for rows in tables:
        common = tuple(name for name in common if with_features(random, rows, [name]) == rows)
    return common


def with_features(random: Random, rows: Table, names: Collection[str]) -> Table:
    """A similar game with as many states and these features. If they conflict, it lacks some."""
    options = {k: v for name in _OPTIONS if name in names for k, v in _OPTIONS[name].items()}
    kind = GameClass(**options)
    steps = [step for name, step in _STEPS.items() if name in names]
    if not kind.has_size(len(rows)):
        return rows
    for _ in range(2 if options and steps else 1):
        rows = kind.conformed(rows) if options else rows
        for step in steps:
            rows = step(random, rows, kind)
    return rows
