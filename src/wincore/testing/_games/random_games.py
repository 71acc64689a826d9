"""Seeded random games of many shapes, and small changes to games."""

from collections.abc import Sequence
from random import Random

from wincore.testing._games.table import Table, renumbered, shifted, table, union, with_row


def varied(random: Random, size: int) -> Table:
    """A game whose density, priorities, owners and locality are themselves drawn."""
    degree = random.choice([2, 2, 3, 3, 4, min(size, 8)])
    least = random.choice([1, 1, 2])
    loops = random.choice([0, 0, 0.1, 0.3])
    reach = random.choice([size, size, 2, 3])
    if random.random() < 0.5:
        priorities = random.sample(range(random.choice([size, size + 1, 2 * size])), size)
    else:
        top = random.choice([2, 3, 5, size, 2 * size])
        priorities = [random.randint(0, top) for _ in range(size)]
    # An owner whom the own priority disfavours must keep moving, which makes games hard.
    hostile = random.choice([0.5, 0.5, 0.8, 1])
    one_player = random.choice([None] * 8 + [0, 1])
    rows = []
    for state, priority in enumerate(priorities):
        owner = (priority + (random.random() < hostile)) % 2 if one_player is None else one_player
        successors = [
            (state + random.choice([-1, 1]) * random.randint(1, max(1, min(reach, size - 1))))
            % size
            for _ in range(random.randint(min(least, degree), degree))
        ]
        rows.append((priority, owner, successors + [state] * (random.random() < loops)))
    return table(rows)


def tangled(random: Random, size: int) -> Table:
    """Distinct priorities, and most states with a loop that their owner loses.

    Such a state looks like a small dominion of the opponent until its exits are seen, so solvers
    that merge or promote regions must do so again and again.
    """
    degree, forced = random.choice([2, 2, 3]), random.choice([0, 0.3, 0.6])
    rows, priority = [], 0
    for state in range(size):
        priority += random.choice([1, 1, 2])
        owner = (priority + (random.random() < 0.9)) % 2
        successors = random.choices(range(size), k=random.randint(1, degree))
        if 2 * state >= size and random.random() < forced:
            del successors[1:]
        elif owner != priority % 2:
            successors.append(state)
        rows.append((priority, owner, successors))
    return table(rows)


def packed(random: Random, size: int) -> Table:
    """Many small games side by side, each in its own range of priorities: many tests in one run."""
    rows = varied(random, min(size, random.randint(5, 10)))
    while len(rows) + (part := random.randint(5, 10)) <= size:
        highest = max(priority for priority, _, _ in rows)
        rows = union(rows, shifted(varied(random, part), highest + 2 - highest % 2))
    return rows


def mutated(random: Random, rows: Table, max_states: int) -> Table:
    """A game one to three small changes away."""
    for _ in range(random.randint(1, 3)):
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
                rows = renumbered(rows, random.sample(range(len(rows)), len(rows)))
                continue
            case _:
                targets[random.randrange(len(targets))] = other
        rows = with_row(rows, state, min(priority, 2**62), owner, targets)
    return rows


def nudged(random: Random, rows: Table) -> Table:
    """One state changed, after spreading the priorities so that a new one fits between any two."""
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
