"""Solving a smaller game in place of the undecided one. Two kinds of state are left out.

- A *transient* state is one that no cycle leads to. No other has an edge to it, so it is decided
  last, by its successors alone.
- A state is *bypassed* if it has one successor, and that comes before it by falling colour. A play
  that keeps visiting it keeps visiting that successor, so its colour never decides. Edges to it
  lead on to that successor's stand-in.

Nearly half of a sparse random game is left. Its states are numbered by falling colour, which is the
order in which the solvers scan them, so far more of their reads hit the processor's caches.
"""

import numpy as np

from wincore_fast.arena import Arena, redirect, successors
from wincore_fast.arrays import Ints
from wincore_fast.attractors import successor_inside
from wincore_fast.board import Advance, Board, Solution, run
from wincore_fast.compiling import kernel
from wincore_fast.meter import AMONG, BEFORE, DECIDED, STAND_FOR, STEPS
from wincore_fast.tuning import Branch, took

_NONE = -1


def solves_reduced(solve: Advance, arena: Arena, board: Board, most_kept: float) -> bool:
    """Solve the board through the smaller game, if that keeps at most this part of the states.

    The algorithm must decide all.
    """
    degree, stand_in = board.degree.copy(), np.full(len(board.degree), _NONE, np.int32)
    transient = board.queue[: _set_aside(arena, degree, np.diff(arena.source_offsets), board.queue)]
    kept = np.empty_like(degree)
    kept = kept[: _bypass(arena, degree, stand_in, kept)]
    board.meter[STEPS] += len(degree)
    if len(kept) > most_kept * len(degree):
        return False
    took(Branch.TRANSIENT, len(transient) > 0)
    took(Branch.BYPASSED, len(kept) + len(transient) + board.meter[DECIDED] < len(degree))
    smaller = redirect(arena, kept, stand_in + 1, len(arena.targets))
    # For the progress that is shown, the smaller game's states stand for all the undecided ones.
    board.meter[BEFORE], board.meter[AMONG], board.meter[STAND_FOR] = (
        board.meter[DECIDED],
        len(kept),
        len(degree) - board.meter[DECIDED],
    )
    try:
        _lift(arena, board, stand_in, run(solve, smaller, board.meter))
    finally:
        board.meter[AMONG] = 0
    _decide(arena, board, transient)
    board.degree[:], board.meter[DECIDED] = 0, len(degree)
    return True


@kernel
def _set_aside(arena: Arena, degree: Ints, ways_in: Ints, transient: Ints) -> int:
    """Take those states out of a subgame, list each before its successors, and count them."""
    head = tail = 0
    for state in range(len(ways_in)):
        transient[tail] = state
        tail += (ways_in[state] == 0) & (degree[state] != 0)
    while head < tail:
        state = transient[head]
        head += 1
        degree[state] = 0
        for target in successors(arena, state):
            ways_in[target] -= 1
            if ways_in[target] == 0 and degree[target]:
                transient[tail] = target
                tail += 1
    return tail


@kernel
def _bypass(arena: Arena, degree: Ints, stand_in: Ints, kept: Ints) -> int:
    """Give each state of a subgame its stand-in, an index into `kept`, whose length is returned."""
    count = 0
    for state in arena.order:
        if degree[state] == 1:
            stand_in[state] = stand_in[successor_inside(arena, degree, state)]
        if degree[state] and stand_in[state] == _NONE:
            stand_in[state], kept[count] = count, state
            count += 1
    return count


@kernel
def _lift(arena: Arena, board: Board, stand_in: Ints, solved: Solution) -> None:
    """Decide the states that have stand-ins. A bypassed one moves to its only successor."""
    for state in range(len(stand_in)):
        if stand_in[state] != _NONE:
            wanted, move = solved.move[stand_in[state]], _NONE
            for target in successors(arena, state):
                fits = (stand_in[target] == wanted) | (board.degree[state] == 1)
                move = target if fits & (stand_in[target] != _NONE) else move
            board.winner[state], board.move[state] = solved.winner[stand_in[state]], move


@kernel
def _decide(arena: Arena, board: Board, transient: Ints) -> None:
    for index in range(len(transient) - 1, -1, -1):
        state = transient[index]
        owner, move = arena.owner[state], _NONE
        for target in successors(arena, state):
            move = target if board.winner[target] == owner else move
        board.winner[state], board.move[state] = owner ^ (move == _NONE), move
