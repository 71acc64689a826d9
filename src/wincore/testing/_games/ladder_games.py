"""Games that go on doing one thing, and ways to make a game do more of what it does.

Some claims fail only when a pattern repeats often enough, which random edges all but never allow.
"""

import functools
from collections.abc import Iterator
from itertools import product
from random import Random

from wincore.generators import FAMILIES
from wincore.generators._registry import SMALL_ARGUMENTS
from wincore.testing._games.random_games import mutated, nudged, varied
from wincore.testing._games.structured_games import shaped
from wincore.testing._games.table import Table, redirected, renumbered, table, table_of, with_row


def chain(random: Random, most: int) -> Table:
    """A ladder of one rail."""
    return ladder(random, most, rails=1)


def ladder(random: Random, most: int, rails: int | None = None) -> Table:
    """One drawn rung, repeated with its priorities level, rising or falling, and a drawn end."""
    rails = min(most, rails or random.choice([2, 2, 3]))
    rungs = max(1, max(random.randint(1, most) for _ in range(2)) // rails)
    slope, extras = random.choice([0, 0, 1, -1, 2, -2, 2 * rails]), random.choice([0, 0, 1, 2])
    swaps, is_ring = random.random() < 0.3, random.random() < 0.3
    size, rows = rails * rungs, []
    rung = [
        (
            random.randrange(2 * rails),
            random.randrange(2),
            [rails + random.randrange(rails)]
            + [random.randrange(-rails, 2 * rails) for _ in range(random.randint(0, extras))],
        )
        for _ in range(rails)
    ]
    for state in range(size):
        height, (priority, owner, steps) = state // rails, rung[state % rails]
        ends = [height * rails + step for step in steps]
        targets = [t % size for t in ends] if is_ring else [t for t in ends if 0 <= t < size]
        rise = slope * height - min(0, slope) * rungs
        rows.append((priority + rise, (owner + swaps * height) % 2, targets or [state]))
    top = max(priority for priority, _, _ in rows)
    return with_row(table(rows), size - 1, random.randint(0, top + 2), *rows[-1][1:])


@functools.cache
def family_games(most: int) -> tuple[Table, ...]:
    """Every small benchmark game of up to `most` states."""
    tables = []
    for family, ranges in SMALL_ARGUMENTS.items():
        for arguments in product(*ranges):
            if len(game := FAMILIES[family](*arguments)) <= most:
                tables.append(table_of(game))
    return tuple(tables)


def grown(random: Random, rows: Table, most: int) -> Table:
    """A neighbour of up to `most` states: often one with a copy of a state, or without one."""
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
            return nudged(random, rows)
    return mutated(random, rows, most)


def starting_games(random: Random, most: int) -> Iterator[Table]:
    """In turn: a game with structure, a random one, a chain, and a ladder or a benchmark game."""
    families = list(family_games(most))
    random.shuffle(families)
    while True:
        yield shaped(random, most)
        yield varied(random, random.randint(min(4, most), most))
        yield chain(random, most)
        yield families.pop() if families and random.random() < 0.5 else ladder(random, most)
