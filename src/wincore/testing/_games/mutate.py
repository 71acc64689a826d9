"""The smallest changes to a game. Each keeps most of what a premise may ask for.

`random_tables.nudged` renumbers all priorities, and `mutated` changes up to three things, which
games of a narrow class seldom survive.
"""

from random import Random

from wincore.testing._games.table import Table, redirected, renumbered, shifted, table, with_row


def changed(random: Random, rows: Table, most: int) -> Table:
    """A game of up to `most` states that differs in a priority, an owner, an edge or a state."""
    if random.random() < 0.25 and len(near := _resized(random, rows)) <= most:
        return near
    return edited(random, rows)


def edited(random: Random, rows: Table, state: int | None = None) -> Table:
    """The same states, with a change at this one, or at any."""
    state = random.randrange(len(rows)) if state is None else state
    edit = random.choice([_relabelled, _rewired] * 4 + [_swapped])
    return edit(random, rows, state, random.randrange(len(rows)))


def stretched(random: Random, rows: Table, most: int) -> Table:
    """States of low priority on some edges: the same winners, and much the same difficulty.

    Those edges are the loops, the edges within one player's states, or any.
    """
    kind, edges = random.randrange(3), [(s, t) for s, row in enumerate(rows) for t in row[2]]
    rows = shifted(rows, 2 * (min(p for p, _, _ in rows) == 0))
    for s, t in edges:
        (priority, owner, targets), new = rows[s], len(rows)
        if new < most and (s == t, owner == rows[t][1], random.random() < 0.3)[kind]:
            rows = with_row(rows, s, priority, owner, [new if u == t else u for u in targets])
            rows += ((random.randrange(2), 1 - owner, (t,)),)
    return rows


def _without(random: Random, rows: Table, state: int) -> Table:
    """A state is dropped. Edges to it go on to its successors, or go with it if they can."""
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
            more = [new] * random.randrange(2)
            return with_row(twinned, state, priority, owner, [*twinned[state][2], *more])
    way_in = with_row(rows, state, priority, owner, [*targets, new])
    onward = random.choice([(state,), (other,), rows[other][2]])
    return (*random.choice([rows, way_in, way_in]), (colour, random.randrange(2), onward))
