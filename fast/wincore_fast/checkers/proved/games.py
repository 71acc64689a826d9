"""A game as its user gave it, and what its priorities are worth to a player."""

from typing import NamedTuple

from wincore_fast.arrays import Ints, Longs, Small
from wincore_fast.compiling import helper, hot

MIDDLE = 2**62
"""Values are centred on 0, so that 64 bits leave room for hints above and below them all."""

BEST = 2**62 + 2
"""Even, and above every value: the top of the reward order, which no play attains."""

WORST = 2**62 + 3
"""Odd, and above every value: the bottom of the reward order."""


class Graph(NamedTuple):
    """The successors of s are `targets[offsets[s]:offsets[s + 1]]`."""

    owner: Small
    priority: Longs
    offsets: Ints
    targets: Ints
    min_parity: int


@helper
def is_game(game: Graph) -> bool:
    """Whether each state has an owner, a natural priority and a successor, and all are states."""
    size = len(game.owner)
    if len(game.priority) != size or len(game.offsets) - 1 != size:
        return False
    for state in range(size):
        if not 0 <= game.owner[state] <= 1 or game.priority[state] < 0:
            return False
        if not 0 <= game.offsets[state] < game.offsets[state + 1] <= len(game.targets):
            return False
    for edge in range(len(game.targets)):
        if not 0 <= game.targets[edge] < size:
            return False
    return True


@hot
def value(game: Graph, state: int, player: int) -> int:
    """A state's priority, moved so that the greatest decides, and even is good for `player`."""
    if game.min_parity:
        return int(MIDDLE - game.priority[state] + player)
    return int(game.priority[state] - MIDDLE + player)


@hot
def is_worse(one: int, other: int) -> bool:
    """The reward order on values: ... 3, 1, −1 ... and then ... −2, 0, 2 ..."""
    return (one < other and other % 2 == 0) or (other < one and one % 2 == 1)
