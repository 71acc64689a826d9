"""States that no cycle leads to. Two in five are such in a sparse random game.

No other state has an edge to them, so the rest is a game with the same winners. Every pass over
that is shorter, and afterwards each of them is decided by its successors alone.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Ints
from wincore_fast.board import Board
from wincore_fast.compiling import kernel
from wincore_fast.meter import DECIDED, STEPS
from wincore_fast.tuning import Path, took


@contextmanager
def without_transient(arena: Arena, board: Board) -> Iterator[None]:
    """The block must solve the board. Meanwhile these states count as decided, for nobody."""
    count = _set_aside(arena, board, np.diff(arena.source_offsets))
    took(Path.TRANSIENT, count > 0)
    states = board.queue[:count].copy()
    yield
    _decide(arena, board, states)


@kernel
def _set_aside(arena: Arena, board: Board, ways_in: Ints) -> int:
    """List them in the queue, each before its successors, and return their number."""
    head = tail = 0
    for state in range(len(ways_in)):
        board.queue[tail] = state
        tail += ways_in[state] == 0 and board.degree[state] != 0
    while head < tail:
        state = board.queue[head]
        head += 1
        board.degree[state] = 0
        for target in successors(arena, state):
            ways_in[target] -= 1
            if ways_in[target] == 0 and board.degree[target]:
                board.queue[tail] = target
                tail += 1
    board.meter[STEPS] += tail
    board.meter[DECIDED] += tail
    return tail


@kernel
def _decide(arena: Arena, board: Board, states: Ints) -> None:
    for index in range(len(states) - 1, -1, -1):
        state = states[index]
        board.winner[state] = 1 - arena.owner[state]
        for target in successors(arena, state):
            if board.winner[target] == arena.owner[state]:
                board.winner[state], board.move[state] = arena.owner[state], target
