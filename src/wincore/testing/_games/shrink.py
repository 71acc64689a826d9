"""Shrinking a game for as long as a condition holds, such as that a solver fails on it."""

import math
import time
from collections.abc import Callable, Iterator
from itertools import islice
from random import Random

from wincore._model.game import Game
from wincore.testing._games.mutate import Change, neighbour
from wincore.testing._games.table import (
    Table,
    game_of,
    packed_priorities,
    redirected,
    renumbered,
    table,
    table_of,
    with_row,
)

_PAIRWISE_STATES = 12
"""Up to this size, changes that involve two states are tried too."""


def shrink(game: Game, keeps: Callable[[Game], object], *, seconds: float | None = None) -> Game:
    """A smaller game, on the states 0 to n − 1, for which `keeps` is still true.

    It has fewer states, then fewer edges, smaller priorities and more states of player 0. The
    result is a local minimum, or the best found within `seconds`.

    >>> from wincore.generators import ladder
    >>> shrink(ladder(10), lambda game: game.edge_count > len(game))
    Game({0: (0, 0, [0, 1]), 1: (0, 0, [1])})
    """
    return _shrink(game, keeps, math.inf if seconds is None else seconds, wanders=True)


def descend(game: Game, keeps: Callable[[Game], object], seconds: float) -> Game:
    """The first half of `shrink`: it ends at the first local minimum."""
    return _shrink(game, keeps, seconds, wanders=False)


def _shrink(game: Game, keeps: Callable[[Game], object], seconds: float, wanders: bool) -> Game:
    deadline = time.monotonic() + seconds
    known: dict[int, bool] = {}

    def holds(rows: Table) -> bool:
        if (key := hash(rows)) not in known and time.monotonic() < deadline:
            known[key] = bool(keeps(game_of(rows, game.min_parity)))
        return known.get(key, False)

    def lowest(rows: Table) -> Table:
        before = None
        while rows != before:
            before = rows
            for changes in _PASSES:
                rows = _exhaust(changes, rows, holds, deadline)
        return rows

    original = table_of(game)
    best = lowest(original)
    # A local minimum is often a few sideways steps from a smaller game. So wander among the games
    # of its size that hold, and from each try losing a state.
    random, current, tries = Random(0), best, 0
    while (
        wanders
        and 2 < len(best) <= _PAIRWISE_STATES
        and tries < len(best) ** 3
        and time.monotonic() < deadline
    ):
        tries += 1
        if holds(near := neighbour(random, current, len(current), Change.RERANKING)):
            current, shorter = near, list(_bypassed(near))
            if found := next(filter(holds, random.sample(shorter, min(len(shorter), 10))), None):
                best = current = lowest(found)
                tries = 0
    return game if best == original else game_of(best, game.min_parity)


def _size(rows: Table) -> tuple[int, int, int, int, Table]:
    priorities, owners, successors = zip(*rows, strict=True)
    return len(rows), sum(map(len, successors)), sum(priorities), sum(owners), rows


def _exhaust(
    changes: Callable[[Table], Iterator[Table]],
    rows: Table,
    holds: Callable[[Table], bool],
    deadline: float,
) -> Table:
    """Sweep once through `changes`, and take each that gives a smaller game which holds.

    After a success the sweep goes on from about the same place, and not from the start.
    """
    passed = 0
    while True:
        size = _size(rows)
        for smaller in islice(changes(rows), passed, None):
            if time.monotonic() > deadline:
                return rows
            if smaller and _size(smaller) < size and holds(smaller):
                # Fewer states mean fewer changes before this place.
                rows, passed = smaller, passed * len(smaller) // len(rows)
                break
            passed += 1
        else:
            return rows


def _spans(size: int) -> Iterator[range]:
    """The whole, halves, quarters, and so on down to single indices."""
    length = size
    while length:
        yield from (range(start, min(size, start + length)) for start in range(0, size, length))
        length = (length + 1) // 2 if length > 1 else 0


def _without_states(rows: Table) -> Iterator[Table]:
    """Drop some states. A state left without a successor goes too, or else loops."""
    for span in _spans(len(rows)):
        rest = total = renumbered(rows, [s for s in range(len(rows)) if s not in span])
        while not all(successors for _, _, successors in total):
            total = renumbered(total, [s for s, row in enumerate(total) if row[2]])
        yield total
        yield table((p, o, successors or [s]) for s, (p, o, successors) in enumerate(rest))


def _bypassed(rows: Table) -> Iterator[Table]:
    """Drop a state, and lead its incoming edges to its successors, or to another state."""
    for state, (priority, _, successors) in enumerate(rows):
        others = [s for s in range(len(rows)) if s != state]
        onward = [t for t in successors if t != state]
        singles = others if len(rows) <= _PAIRWISE_STATES else onward[:2]
        for heirs in filter(None, [onward, *([s] for s in singles)]):
            rest = redirected(rows, state, heirs)
            yield renumbered(rest, others)
            if len(heirs) == 1:
                yield renumbered(with_row(rest, heirs[0], priority, *rest[heirs[0]][1:]), others)


def _without_edges(rows: Table) -> Iterator[Table]:
    edges = [(s, t) for s, (_, _, targets) in enumerate(rows) if len(targets) > 1 for t in targets]
    for span in _spans(len(edges)):
        dropped = set(edges[span.start : span.stop])
        yield table(
            (p, o, [t for t in targets if (s, t) not in dropped] or targets[:1])
            for s, (p, o, targets) in enumerate(rows)
        )


def _lower_priorities(rows: Table) -> Iterator[Table]:
    priorities = [priority for priority, _, _ in rows]
    for merge in True, False:
        packed = packed_priorities(priorities, merge=merge)
        yield tuple((packed[p], o, targets) for p, o, targets in rows)
    if min(priorities):
        yield tuple((p - 1, 1 - o, targets) for p, o, targets in rows)
    for state, (priority, owner, targets) in enumerate(rows):
        for lower in 0, 1, priority // 4 * 2 + priority % 2, priority - 2, priority - 1:
            if 0 <= lower < priority:
                yield with_row(rows, state, lower, owner, targets)


def _plainer(rows: Table) -> Iterator[Table]:
    """Give states to player 0, and put states and successors in order."""
    for span in _spans(len(rows)):
        yield tuple((p, 0 if s in span else o, ts) for s, (p, o, ts) in enumerate(rows))
    for order in sorted(range(len(rows)), key=rows.__getitem__), range(len(rows)):
        yield table((p, o, sorted(ts)) for p, o, ts in renumbered(rows, order))


_PASSES = (_without_states, _bypassed, _without_edges, _lower_priorities, _plainer)
