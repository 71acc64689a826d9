"""Changing a game a little, which gives a neighbour of it."""

import enum
from collections.abc import Sequence
from random import Random

from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.validation import at_least
from wincore.testing._games.table import (
    Table,
    game_of,
    redirected,
    renumbered,
    shifted,
    table,
    table_of,
    with_row,
)


class Change(enum.Enum):
    """How a neighbour differs from its game."""

    MIXED = enum.auto()
    """In one to three places. The fuzzer and the public `mutate` use this."""
    MINIMAL = enum.auto()
    """In one priority, owner, edge or state. The game then mostly stays in a narrow class."""
    IN_PLACE = enum.auto()
    """Like `MINIMAL`, but no state is added or dropped."""
    RERANKING = enum.auto()
    """At one state, after the priorities are spread so that a new one fits between any two."""
    GROWING = enum.auto()
    """Often by a copy of a state, so that a pattern in the game repeats once more."""


def mutate(game: Game, *, seed: int = 0) -> Game:
    """A game one to three small changes away, on the states 0 to n − 1."""
    at_least(1, states=len(checked_game(game)))
    rows = neighbour(Random(seed), table_of(game), len(game) + 3, Change.MIXED)
    return game_of(rows, game.min_parity)


def neighbour(
    random: Random, rows: Table, max_states: int, change: Change, *, state: int | None = None
) -> Table:
    """A similar game, which grows to at most `max_states`. `state` places an `IN_PLACE` change."""
    match change:
        case Change.MIXED:
            for _ in range(random.randint(1, 3)):
                rows = _any_edit(random, rows, max_states)
            return rows
        case Change.RERANKING:
            return _reranked(random, rows)
        case Change.GROWING:
            return _grown(random, rows, max_states)
        case Change.MINIMAL if random.random() < 0.25:
            if len(resized := _resized(random, rows)) <= max_states:
                return resized
    state = random.randrange(len(rows)) if state is None else state
    edit = random.choice([_relabelled, _rewired] * 4 + [_swapped])
    return edit(random, rows, state, random.randrange(len(rows)))


def subdivided(random: Random, rows: Table, most: int) -> Table:
    """Put a new state of low priority on some edges, which changes no winner.

    One of three kinds of edge is drawn: self-loops, edges between two states of one player, or any.
    The game stays about as hard, but may now be free of self-loops, or bipartite.
    """
    kind, edges = random.randrange(3), [(s, t) for s, row in enumerate(rows) for t in row[2]]
    if min(p for p, _, _ in rows) == 0:  # The new states need priorities below all others.
        rows = shifted(rows, 2)
    for s, t in edges:
        (priority, owner, targets), new = rows[s], len(rows)
        if new < most and (s == t, owner == rows[t][1], random.random() < 0.3)[kind]:
            rows = with_row(rows, s, priority, owner, [new if u == t else u for u in targets])
            rows += ((random.randrange(2), 1 - owner, (t,)),)
    return rows


def _any_edit(random: Random, rows: Table, max_states: int) -> Table:
    state, other = random.randrange(len(rows)), random.randrange(len(rows))
    priority, owner, successors = rows[state]
    targets = list(successors)
    match random.randrange(7):
        case 0:
            owner = 1 - owner
        case 1:
            priority = max(0, rows[other][0] + random.randint(-1, 1))
        case 2:
            targets.append(other)
        case 3 if len(targets) > 1:
            targets.remove(random.choice(targets))
        case 4 if len(rows) < max_states:
            place = random.randrange(len(targets))
            rows += ((rows[other][0] + 1, random.randrange(2), (targets[place],)),)
            targets[place] = len(rows) - 1
        case 5:
            return renumbered(rows, random.sample(range(len(rows)), len(rows)))
        case _:
            targets[random.randrange(len(targets))] = other
    return with_row(rows, state, min(priority, 2**62), owner, targets)


def _reranked(random: Random, rows: Table) -> Table:
    size = len(rows)
    order = sorted(range(size), key=lambda s: (rows[s][0], random.random()))
    rows = tuple((4 * order.index(s) + 2 + p % 2, o, ts) for s, (p, o, ts) in enumerate(rows))
    state, other = random.randrange(size), random.randrange(size)
    priority, owner, targets = rows[state]
    fewer = random.sample(targets, len(targets) - 1)
    changes: list[tuple[int, int, Sequence[int]]] = [
        (priority, 1 - owner, targets),
        (random.randrange(4 * size + 4), owner, targets),
        (priority, owner, [*targets, other]),
        (priority, owner, [*fewer, other]),
        (priority, owner, fewer or [other]),
        (priority, 1 - priority % 2, [state, *targets[:2]]),
    ]
    return with_row(rows, state, *random.choice(changes))


def _grown(random: Random, rows: Table, most: int) -> Table:
    state, new = random.randrange(len(rows)), len(rows)
    priority, owner, targets = rows[state]
    match random.randrange(8):
        case 0 | 1 | 2 if new < most:  # The copy comes before the state, after it, or beside it.
            priority = max(0, priority + random.choice([0, 0, 0, 1, -1, 2, -2]))
            owner ^= random.random() < 0.3
            if random.random() < 0.3:
                return with_row((*rows, (priority, owner, targets)), state, *rows[state][:2], [new])
            share, onward = random.choice([0, 0.5, 1]), random.choice([(state,), (state,), targets])
            others = table(
                (p, o, (new if t == state != s and random.random() < share else t for t in ts))
                for s, (p, o, ts) in enumerate(rows)
            )
            return (*others, (priority, owner, onward))
        case 3 if new > 1:
            rest = redirected(
                rows, state, [t for t in targets if t != state] or [(state + 1) % new]
            )
            return renumbered(rest, [s for s in range(new) if s != state])
        case 4 | 5:
            return _reranked(random, rows)
    return neighbour(random, rows, most, Change.MIXED)


def _without(random: Random, rows: Table, state: int) -> Table:
    """Drop a state. An edge to it is led on to its successors, or is dropped as well."""
    heirs = [t for t in rows[state][2] if t != state] or [(state + 1) % len(rows)]
    if random.random() < 0.4:
        rows = table((p, o, [t for t in ts if t != state] or ts) for p, o, ts in rows)
    heirs = random.choice([heirs, [random.choice(heirs)]])
    return renumbered(redirected(rows, state, heirs), [s for s in range(len(rows)) if s != state])


def _swapped(_: Random, rows: Table, state: int, other: int) -> Table:
    """The same game with two states' numbers exchanged, for a premise that looks at those."""
    return renumbered(rows, [{state: other, other: state}.get(s, s) for s in range(len(rows))])


def _relabelled(random: Random, rows: Table, state: int, other: int) -> Table:
    (priority, owner, targets), theirs = rows[state], rows[other]
    match random.randrange(7):
        case 0:
            owner = 1 - owner
        case 1:
            priority, owner = priority ^ 1, 1 - owner
        case 2:
            rows, priority = with_row(rows, other, priority, *theirs[1:]), theirs[0]
        case 3:
            priority = max(0, priority + random.choice([-2, -1, 1, 2]))
        case 4:  # All the states of one priority, so that ties last.
            new = max(0, theirs[0] + random.randint(-2, 2))
            return tuple((new if p == priority else p, o, ts) for p, o, ts in rows)
        case 5:
            priority = theirs[0]
        case _:
            priority = random.randint(0, max(p for p, _, _ in rows) + 2)
    return with_row(rows, state, priority, owner, targets)


def _rewired(random: Random, rows: Table, state: int, other: int) -> Table:
    edges = [list(targets) for _, _, targets in rows]
    ours, theirs = edges[state], edges[other]
    place = random.randrange(len(ours))
    match random.randrange(7):
        case 0:
            ours.append(other)
        case 1:
            del ours[place]
        case 2:  # Every degree stays.
            ours[place], theirs[0] = theirs[0], ours[place]
        case 3:  # An edge comes or goes in both directions, or turns round.
            for targets, target in (ours, other), (theirs, state):
                targets[:] = sorted(set(targets) ^ {target})
        case _:
            ours[place] = other
    return table((p, o, edges[s] or ts) for s, (p, o, ts) in enumerate(rows))


def _resized(random: Random, rows: Table) -> Table:
    state, other = random.randrange(len(rows)), random.randrange(len(rows))
    (priority, owner, targets), new = rows[state], len(rows)
    colour = random.choice([priority, rows[other][0], random.randint(0, new + 2)])
    target = random.choice(targets)
    detour = with_row(rows, state, priority, owner, [new if t == target else t for t in targets])
    match random.randrange(7):
        case 0 | 1 if new > 2:
            rows = _without(random, rows, state)
            return _without(random, rows, other % (new - 1)) if random.random() < 0.4 else rows
        case 2:
            return (*detour, (colour, random.randrange(2), (target,)))
        case 3:  # Two states on an edge, so that the players still take turns.
            return (*detour, (colour, 1 - owner, (new + 1,)), (rows[other][0], owner, (target,)))
        case 4:  # A twin, with the same edges in and out, and perhaps one from the state.
            twinned = redirected((*rows, (colour, owner, targets)), state, [state, new])
            more = [new] if random.randrange(2) else []
            return with_row(twinned, state, priority, owner, [*twinned[state][2], *more])
    way_in = with_row(rows, state, priority, owner, [*targets, new])
    onward = random.choice([(state,), (other,), rows[other][2]])
    return (*random.choice([rows, way_in, way_in]), (colour, random.randrange(2), onward))
