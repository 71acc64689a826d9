"""The operations that lead from a game to a game, or to another form of it."""

import copy
import functools
import io
import pickle
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import wincore
import wincore_fast as fast
from properties.interface_model.pairs import (
    BOTH,
    CoresPair,
    GamePair,
    SolutionPair,
    operation,
    some,
)
from properties.interface_model.plain import Plain
from wincore import Game


def built(plain, **options):
    """The game of a model, from the constructor."""
    options |= {"labels": plain.labels, "start": plain.start, "min_parity": plain.min_parity}
    return Game(plain.rows, **options)


def _as_given(plain):
    return Plain.given(plain.rows, plain.labels, plain.start, plain.min_parity)


def _cut_off(plain, random):
    """A few edges of the game, and among them perhaps all of one state's."""
    edges = {(s, random.choice(plain.rows[s][2])) for s in some(plain.states, random, 3)[::2]}
    stuck = random.choice(plain.states)
    return edges | {(stuck, t) for t in plain.rows[stuck][2] if random.random() < 0.8}


def _settled(build, plain):
    """`build(dead_ends=...)` gives this model's game, which has perhaps been left a dead end."""
    if all(successors for _, _, successors in plain.rows.values()):
        return GamePair(build(), plain)
    with pytest.raises(wincore.InputError, match="no successor"):
        build()
    return GamePair(build(dead_ends="lose"), plain.losing_dead_ends())


@operation(GamePair, GamePair)
def without_edges(pair, random):
    edges = _cut_off(pair.plain, random)
    rest = pair.plain.without_edges(edges)
    return _settled(lambda **options: pair.real.without_edges(iter(edges), **options), rest)


@operation(GamePair, GamePair)
def through_rows(pair, random):
    plain = pair.plain.without_edges(_cut_off(pair.plain, random))
    plain = replace(plain, rows=dict(reversed(plain.rows.items())))
    return _settled(lambda **options: built(plain, **options), _as_given(plain))


@operation(GamePair, GamePair)
def through_arrays(pair, random):
    plain = pair.plain.without_edges(_cut_off(pair.plain, random)).numbered()
    priorities, owners, successors = zip(*plain.rows.values(), strict=True)
    arrays = {"priorities": np.array(priorities), "owners": owners, "min_parity": plain.min_parity}
    arrays["offsets"] = np.cumsum([0, *map(len, successors)])
    arrays["targets"] = [target for targets in successors for target in targets]
    plain = Plain(plain.rows, min_parity=plain.min_parity)
    return _settled(lambda **options: Game.from_arrays(**arrays, **options), plain)


@operation(GamePair, GamePair, with_options=BOTH)
def through_networkx(pair, random, with_options):
    graph, plain, options = pair.real.to_networkx(), pair.plain, {}
    if with_options:
        options = {"priority": "colour", "owner": "player", "min_parity": not plain.min_parity}
        for data in graph.nodes.values():
            data["colour"], data["player"] = data.pop("priority"), data.pop("owner")
        plain = replace(plain, min_parity=not plain.min_parity)
    graph.remove_edges_from(edges := _cut_off(plain, random))
    plain = _as_given(plain.without_edges(edges))
    return _settled(lambda **more: Game.from_networkx(graph, **options, **more), plain)


def _removable(plain, random):
    """An attractor, since what it leaves is a game: of a few tries, the least or the greatest."""
    targets = [plain.initial, *(random.choice(plain.states) for _ in range(3))]
    found = [fast.attractor(plain.arena, random.randrange(2), plain.flags([s])) for s in targets]
    found = [flags for flags in found if not flags.all()] or found
    is_large = len(plain.rows) > 1000
    return plain.members(min(found, key=np.count_nonzero) if is_large else found[0])


@operation(GamePair, GamePair)
def remove(pair, random):
    gone = _removable(pair.plain, random)
    return GamePair(pair.real.remove(iter(gone)), pair.plain.within(pair.plain.rows.keys() - gone))


@operation(GamePair, GamePair)
def restrict(pair, random):
    kept = pair.plain.rows.keys() - _removable(pair.plain, random)
    state = random.choice(pair.plain.states)
    if state not in pair.plain.rows[state][2]:
        with pytest.raises(wincore.InputError, match="no successor"):
            pair.real.restrict([state])
    listed = [state for state in reversed(pair.plain.states) if state in kept]
    return GamePair(pair.real.restrict(listed + listed[:1]), pair.plain.within(kept))


def through_a_file(write, read, random):
    """`read` of what `write` wrote: at a path, packed or not, or in an open file."""
    with tempfile.TemporaryDirectory() as folder:
        if name := random.choice(["plain", "packed.gz", None]):
            write(path := Path(folder, name))
            return read(path)
    write(opened := io.BytesIO())
    return read(io.BytesIO(opened.getvalue()))


def _as_written(plain, portable):
    """The model of a PGSolver file, but for its priorities."""
    if not plain.is_numbered or (portable and plain.states[-1] >= len(plain.states)):
        labels = {s: plain.labels.get(s) or str(s) for s in plain.states}
        plain = replace(plain, labels=labels).numbered()
    return replace(plain, start=None if portable else plain.start, is_specification=False)


def _with_its_priorities(game, plain, min_parity, portable):
    """Under another convention, any priorities will do that give the same colours."""
    if min_parity != plain.min_parity or portable:
        colours, priorities = plain.colours, [row.priority for row in game.rows().values()]
        plain = plain.with_priorities(priorities, min_parity)
        assert plain.colours == colours
    return GamePair(game, plain)


def _header(random):
    return random.choice([{}, {"header": "count"}])


@operation(GamePair, GamePair, min_parity=BOTH, portable=BOTH)
def write_and_read(pair, random, min_parity, portable):
    options = {"min_parity": min_parity, "portable": portable, **_header(random)}
    game = through_a_file(
        lambda target: wincore.write(pair.real, target, **options),
        lambda source: wincore.read(source, min_parity=min_parity),
        random,
    )
    return _with_its_priorities(game, _as_written(pair.plain, portable), min_parity, portable)


@operation(GamePair, GamePair, min_parity=BOTH, portable=BOTH)
def format_and_parse(pair, random, min_parity, portable):
    """With the rows in another order, and one more that is a dead end."""
    plain = _as_written(pair.plain, portable)
    text = wincore.format_game(
        pair.real, min_parity=min_parity, portable=portable, **_header(random)
    )
    lines, heading = text.split("\n")[1:-1], int(plain.start is not None)
    rows = random.sample(lines[heading:], len(plain.rows))
    stuck = next(s for s in range(len(rows) + 1) if s not in plain.rows)
    text = "\n".join([*lines[:heading], *rows, f"{stuck} 1 1;"])
    options = {"min_parity": min_parity, "dead_ends": "lose"}
    is_opened = random.random() < 0.3
    game = (
        wincore.read(io.StringIO(text), **options) if is_opened else wincore.parse(text, **options)
    )
    assert (game.priority(stuck) % 2, game.successors(stuck)) == (0, (stuck,))
    plain = replace(plain, first=None if heading else int(rows[0].split()[0]))
    return _with_its_priorities(game.remove([stuck]), plain, min_parity, portable)


@operation(GamePair, GamePair, most_states=1200)
def through_dot(pair, random):
    """A small game is rarely read back, since that starts a process."""
    text = wincore.format_game(pair.real, format="dot")
    wincore.write(pair.real, opened := io.BytesIO(), format="dot")
    assert opened.getvalue() == text.encode()
    plain = replace(pair.plain, is_specification=False)
    if len(plain.rows) < 100 and random.random() < 0.8:
        return None
    if not plain.is_numbered:
        plain = plain.renamed(map(str, plain.states))
    game = wincore.parse(text)  # Graphviz lists a node's edges in an order of its own.
    rows = {s: (*row[:2], game.successors(s)) for s, row in plain.rows.items()}
    assert all(set(rows[s][2]) == set(row[2]) for s, row in plain.rows.items())
    return GamePair(game, replace(plain, rows=rows))


@operation(GamePair, GamePair)
@operation(SolutionPair, SolutionPair)
@operation(CoresPair, CoresPair)
def pickle_or_copy(pair, random):
    real = pickle.loads(pickle.dumps(pair.real, random.randint(2, pickle.HIGHEST_PROTOCOL)))
    return replace(pair, real=random.choice([copy.copy, copy.deepcopy])(real))


CHANGES = ("convention", "priority", "owner", "edge")


def altered(plain, random, change):
    """Another game on the same states, with one of `CHANGES`."""
    if change == "convention":
        return replace(plain, min_parity=not plain.min_parity)
    state = random.choice(some(plain.states, random, 3))
    priority, owner, successors = plain.rows[state]
    other_edges = successors[1:] or tuple(dict.fromkeys([*successors, state, plain.states[0]]))
    if change == "edge" and other_edges != successors:
        row = priority, owner, other_edges
    else:
        row = priority ^ (change == "priority"), owner ^ (change != "priority"), successors
    return replace(plain, rows=plain.rows | {state: row})


@functools.lru_cache(maxsize=1)
def backwards(plain):
    """An equal game with nothing but its rows, each listed the other way round."""
    rows = {s: (p, o, successors[::-1]) for s, (p, o, successors) in reversed(plain.rows.items())}
    return Game(rows, min_parity=plain.min_parity)


@operation(GamePair, change=CHANGES)
def tell_apart(pair, random, change):
    assert pair.real != built(altered(pair.plain, random, change))


@operation(GamePair)
def compare_hash_and_show(pair, random):
    game, twin = pair.real, backwards(pair.plain)
    assert game == twin and hash(game) == hash(twin) and game != pair.plain.states
    if (shown := repr(game)).startswith("Game("):
        assert eval(shown) == game
    else:
        assert f"{len(game):,} states and {game.edge_count:,} edges" in shown


@operation(GamePair)
def to_fast(pair, random):
    """It is a copy, which may be spoilt."""
    arena = pair.real.to_fast()
    assert all(map(np.array_equal, arena, pair.plain.arena))
    for array in arena:
        array[:] = 0


@operation(GamePair, most_states=500)
def to_reference(pair, random):
    literal, plain = pair.real.to_reference(), pair.plain
    assert [literal.colour[s] for s in plain.states] == plain.colours
    found = {s: (literal.owner[s], literal.successors[s]) for s in literal.states}
    assert found == {s: (owner, set(targets)) for s, (_, owner, targets) in plain.rows.items()}
