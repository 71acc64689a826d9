"""Small games with structure. Uniformly random ones almost never tell A from B.

`hypothesis_strategies` fills these shapes with Hypothesis's choices. `shaped` fills them from a
`Random` instead, because what Hypothesis draws for a seed depends on which modules are loaded.
"""

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeAlias

from wincore.testing._games.table import Table, renumbered, shifted, table, union, with_row

LooseRows: TypeAlias = Sequence[tuple[int, int, Sequence[int]]]
"""Rows whose successors count modulo the number of states, so that any list of them is a game."""

HARD_PARTS: tuple[Table, ...] = (
    # The smallest games on which PartialSolver decides nothing.
    ((2, 1, (1,)), (1, 0, (1, 2)), (3, 0, (0, 2))),
    # Figure 4 of the paper: the core is no dominion, and B is empty.
    ((2, 1, (0, 1)), (4, 1, (2,)), (2, 1, (2, 3)), (3, 1, (0,))),
    # Figure 7: B without a fatal attractor.
    ((1, 1, (2, 3)), (3, 0, (0,)), (4, 0, (1,)), (2, 0, (0,))),
)
LARGEST_PART = max(map(len, HARD_PARTS))


def wrapped(rows: LooseRows) -> Table:
    """The game of these rows."""
    return table((p, o, (t % len(rows) for t in targets)) for p, o, targets in rows)


def one_player(rows: Table) -> Table:
    """Every state given to the owner of the first."""
    return tuple((priority, rows[0][1], successors) for priority, _, successors in rows)


def ring(rows: LooseRows) -> Table:
    """A ring through every state, with all priorities distinct, and loops and chords."""
    ranks = sorted(range(len(rows)), key=lambda s: rows[s][0])
    return wrapped([(ranks.index(s), o, [s + 1, s + ts[0]]) for s, (_, o, ts) in enumerate(rows)])


def with_edges(rows: Table, edges: Iterable[tuple[int, int]]) -> Table:
    """The game with more edges."""
    for source, target in edges:
        priority, owner, successors = rows[source]
        rows = with_row(rows, source, priority, owner, [*successors, target])
    return rows


def shaped(random: Random, most: int) -> Table:
    """A game of up to `most` states, of one of the shapes of the strategy `games`."""
    size = random.randint(1, most)
    match random.randrange(7 if most >= LARGEST_PART else 4):
        case 0:
            return wrapped(_rows(random, size, size, 4, 4))
        case 1:
            return wrapped(_rows(random, size, size, 2, 2 * most))
        case 2:
            return one_player(wrapped(_rows(random, size, size, 2, most)))
        case 3:
            return ring(_rows(random, size, size, 1, most))
    return composed(random, most)


def composed(random: Random, most: int) -> Table:
    """Hard parts, with further states that lead into them, and now and then edges back."""
    rows: Table = ()
    while not rows or (len(rows) + LARGEST_PART <= most and random.random() < 0.5):
        rows = union(rows, shifted(random.choice(HARD_PARTS), random.randint(-1, 3)))
    size = random.randint(len(rows), max(most, len(rows)))
    rows = wrapped([*rows, *_rows(random, size - len(rows), size, 2, 7)])
    count = random.choice([0, 0, 0, 0, 1, 2, 3])
    edges = [(random.randrange(size), random.randrange(size)) for _ in range(count)]
    return wrapped(renumbered(with_edges(rows, edges), random.sample(range(size), size))[:most])


def _rows(random: Random, count: int, size: int, degree: int, priorities: int) -> LooseRows:
    return [
        (
            random.randint(0, priorities),
            random.randrange(2),
            random.choices(range(size), k=random.randint(1, degree)),
        )
        for _ in range(count)
    ]
