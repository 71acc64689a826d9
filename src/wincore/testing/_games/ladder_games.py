"""Games that repeat one pattern: random ladders and chains, and the benchmark families.

Some claims fail only when a pattern repeats often enough, which random edges almost never bring
about.
"""

import functools
from itertools import product
from random import Random

from wincore.generators import FAMILIES
from wincore.generators._registry import SMALL_ARGUMENTS
from wincore.testing._games.table import Table, table, table_of, with_row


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
        rows.append((priority + rise, (owner + height) % 2 if swaps else owner, targets or [state]))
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
