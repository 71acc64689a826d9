"""Listing every game of up to three states, without those that differ only in their numbers."""

import functools
from collections.abc import Iterator
from itertools import accumulate, chain, groupby, permutations, product

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore.testing._games.table import Table, game_of

MAX_STATES = 3


def all_games(max_states: int = MAX_STATES) -> Iterator[Game]:
    """Every game of up to `max_states` states (at most 3), smallest first.

    Only the order and the parities of priorities can matter, so they start at 0 or 1 and rise in
    steps of at most 2. Of the games that differ by a renaming, one is given.

    >>> sum(1 for _ in all_games(1))
    4
    """
    if max_states not in range(MAX_STATES + 1):
        raise InputError(f"all games can be listed up to {MAX_STATES} states, not {max_states!r}")
    return map(game_of, chain.from_iterable(map(all_tables, range(1, max_states + 1))))


def colourings(size: int) -> list[tuple[int, ...]]:
    """The rising priorities of `size` states, one for each pattern of order and parity."""
    return [tuple(accumulate(steps)) for steps in product((0, 1), *[(0, 1, 2)] * (size - 1))]


@functools.cache
def all_tables(size: int) -> tuple[Table, ...]:
    """The games of exactly `size` states."""
    states = range(size)
    subsets = [tuple(t for t in states if mask >> t & 1) for mask in range(1, 2**size)]
    choices = list(product((0, 1), subsets))
    tables = []
    for priorities in colourings(size):
        ties = [list(group) for _, group in groupby(states, priorities.__getitem__)]
        renamings = [list(chain(*parts)) for parts in product(*map(permutations, ties))][1:]
        for shape in product(choices, repeat=size):
            if all(
                shape
                <= tuple((shape[s][0], tuple(sorted(map(order.index, shape[s][1])))) for s in order)
                for order in renamings
            ):
                tables.append(tuple((p, *row) for p, row in zip(priorities, shape, strict=True)))
    return tuple(tables)
