"""Small games as plain tuples, called tables, which are cheap to build, change and compare."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from typing import TypeAlias

import numpy as np

from wincore._model.game import Game
from wincore._model.internal import trusted_game
from wincore._model.limits import MAX_NUMBER
from wincore._model.validation import Arrays

Table: TypeAlias = tuple[tuple[int, int, tuple[int, ...]], ...]
"""Priority, owner and successors of the states 0 to n − 1."""


def table(rows: Iterable[tuple[int, int, Iterable[int]]]) -> Table:
    """The table of these rows, without repeated edges."""
    return tuple((priority, owner, tuple(dict.fromkeys(ts))) for priority, owner, ts in rows)


def table_of(game: Game) -> Table:
    """The table of a game, its states numbered in order."""
    number = {state: index for index, state in enumerate(game.states)}
    return table((p, o, map(number.__getitem__, ts)) for p, o, ts in game.rows().values())


def game_of(rows: Table, min_parity: bool = False) -> Game:
    """The game of a table in which every state has a successor.

    If edits have raised a priority past the limit, all are packed, which keeps the answers.
    """
    priorities, owners, successors = zip(*rows, strict=True)
    if max(priorities) > MAX_NUMBER:
        priorities = tuple(map(packed_priorities(priorities).get, priorities))
    arrays = Arrays(
        np.array(owners, np.int8),
        np.array(priorities, np.int64),
        np.array([0, *accumulate(map(len, successors))], np.int32),
        np.array(list(chain(*successors)), np.int32),
    )
    return trusted_game(arrays, min_parity=min_parity)


def renumbered(rows: Table, order: Sequence[int]) -> Table:
    """The states in `order` as 0, 1, …, without the other states and the edges to them."""
    number = {state: index for index, state in enumerate(order)}
    return table(
        (priority, owner, (number[t] for t in successors if t in number))
        for priority, owner, successors in map(rows.__getitem__, order)
    )


def redirected(rows: Table, state: int, heirs: Sequence[int]) -> Table:
    """The game in which every edge into `state` leads to all of `heirs` instead."""
    return table(
        (p, o, (u for t in ts for u in (heirs if t == state else [t]))) for p, o, ts in rows
    )


def union(first: Table, second: Table) -> Table:
    """Two games side by side."""
    return first + table((p, o, (t + len(first) for t in ts)) for p, o, ts in second)


def shifted(rows: Table, amount: int) -> Table:
    """All priorities raised. An odd amount swaps the players too, so the game stays the same."""
    return tuple((p + amount, (o + amount) % 2, ts) for p, o, ts in rows)


def with_row(
    rows: Table, state: int, priority: int, owner: int, successors: Iterable[int]
) -> Table:
    """One state replaced."""
    return rows[:state] + table([(priority, owner, successors)]) + rows[state + 1 :]


def packed_priorities(priorities: Iterable[int], *, merge: bool = False) -> dict[int, int]:
    """For each priority, the least number that keeps the order and the parities of all of them.

    With `merge`, priorities of one parity with none of the other between them get the same number.
    Either way, a game keeps its W, A and B.

    >>> packed_priorities([5, 9, 20]), packed_priorities([5, 9, 20], merge=True)
    ({5: 1, 9: 3, 20: 4}, {5: 1, 9: 1, 20: 2})
    """
    packed: dict[int, int] = {}
    least = 0
    for priority in sorted(set(priorities)):
        packed[priority] = least + (least + priority) % 2
        least = packed[priority] if merge else packed[priority] + 1
    return packed
