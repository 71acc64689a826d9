"""A game while it is being solved, shared by all solvers so that one can continue another.

A solver finds a set that a player wins, and `claim`s it. By Proposition 2 the rest is a game
with the same winners.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from wincore_fast.arena import Arena, degrees
from wincore_fast.arrays import Ints, Longs, Small
from wincore_fast.attractors import carve
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import DECIDED, Meter, cells_of, raise_if_stopped

UNDECIDED = -1
NO_MOVE = -1


class Solution(NamedTuple):
    """A whole or partial solution."""

    winner: Small
    """0, 1, or −1 for an undecided state."""
    move: Ints
    """The winning successor of each state that its owner wins, and −1 elsewhere."""


class Board(NamedTuple):
    """The undecided subgame, and what is known of the rest."""

    degree: Ints
    winner: Small
    move: Ints
    """Final where the owner is the winner; scratch space at undecided states."""
    queue: Ints
    meter: Longs


Advance: TypeAlias = Callable[[Arena, Board], None]
"""An algorithm: it decides what it can of a board before the meter is spent."""

Begin: TypeAlias = Callable[[Arena, Board], Callable[[], None]]
"""An algorithm that can go on where it stopped, each time that its result is called. Nothing else
may change the board between the calls."""


def run(advance: Advance, arena: Arena, meter: Meter | Longs | None) -> Solution:
    """Let `advance` decide what it can, from a fresh board."""
    size = len(arena.owner)
    board = Board(
        degree=degrees(arena),
        winner=np.full(size, UNDECIDED, np.int8),
        move=np.empty(size, np.int32),
        queue=np.empty(size, np.int32),
        meter=cells_of(meter),
    )
    board.meter[DECIDED] = 0
    advance(arena, board)
    raise_if_stopped(board.meter)
    _drop_scratch_moves(arena.owner, board.winner, board.move)
    return Solution(board.winner, board.move)


def merge(arena: Arena, board: Board, copy: Board) -> int:
    """Take over what was decided on a copy of the board. Returns how many states were new."""
    states = np.flatnonzero((board.winner < 0) & (copy.winner >= 0)).astype(np.int32)
    board.move[states] = copy.move[states]
    settle(arena, board, states, copy.winner)
    return len(states)


@helper
def claim(arena: Arena, board: Board, count: int, player: int) -> int:
    """Give `board.queue[:count]`, whose moves are set, and its attractor to `player`.

    Returns the size of the attractor, which is left in the queue.
    """
    if board.meter[DECIDED] + count == len(board.degree):  # Nothing is left to attract.
        for index in range(count):
            board.degree[board.queue[index]] = 0
    else:
        count = carve(arena, board.degree, board.queue, count, player, board.move, board.meter)
    for index in range(count):
        board.winner[board.queue[index]] = player
    board.meter[DECIDED] += count
    return count


@kernel
def settle(arena: Arena, board: Board, states: Ints, winner: Small) -> None:
    """Claim each of `states`, whose moves are set, for its `winner`."""
    if board.meter[DECIDED] + len(states) == len(board.degree):  # Nothing is left to attract.
        for state in range(len(board.degree)):
            if board.degree[state]:
                board.winner[state], board.degree[state] = winner[state], 0
        board.meter[DECIDED] = len(board.degree)
        return
    for player in range(2):
        count = 0
        for state in states:
            if winner[state] == player:
                board.queue[count] = state
                count += 1
        claim(arena, board, count, player)


@helper
def keep_inside(states: Ints, count: int, degree: Ints) -> int:
    """Drop from `states[:count]` those outside a subgame, keep the order, and return the count."""
    kept = 0
    for index in range(count):
        states[kept] = states[index]
        kept += degree[states[index]] != 0
    return kept


@kernel
def _drop_scratch_moves(owner: Small, winner: Small, move: Ints) -> None:
    for state in range(len(owner)):
        move[state] = move[state] if owner[state] == winner[state] else NO_MOVE
