"""Self-loops. One that its owner wins decides its state, and one that its owner loses is no use.

Games from verification end in a few sinks, which their loops decide.
"""

import numpy as np

from wincore_fast.arena import Arena, successors, with_edges
from wincore_fast.arrays import Flags, Ints
from wincore_fast.board import Board, claim
from wincore_fast.compiling import kernel
from wincore_fast.meter import STEPS
from wincore_fast.tuning import Branch, took


def claim_loops(arena: Arena, board: Board) -> Ints:
    """Claim each state whose loop favours its owner or is its only edge, in O(n + m).

    Returns all the states that have a loop.
    """
    looping = np.empty_like(board.degree)
    return looping[: _claim_loops(arena, board, looping)]


def without_lost_loops(arena: Arena, board: Board, looping: Ints) -> Arena:
    """The arena without the loops that their owners lose, where the board has another edge.

    An owner who takes such a loop for ever loses, and taking it for a while changes nothing. So
    winning strategies of the result win the given arena too. The board's degrees are adjusted.
    """
    is_lost = arena.colour[looping] & 1 != arena.owner[looping]
    if not len(states := looping[is_lost & (board.degree[looping] > 1)]):
        return arena
    took(Branch.LOST_LOOPS)
    offsets, targets = np.zeros_like(arena.offsets), np.empty_like(arena.targets)
    may_drop = np.zeros(len(arena.owner), np.bool_)
    may_drop[states] = True
    _drop_loops(arena, board.degree, may_drop, offsets, targets)
    board.meter[STEPS] += len(offsets) + len(targets)
    return with_edges(arena, offsets, targets[: offsets[-1]])


@kernel
def _drop_loops(arena: Arena, degree: Ints, may_drop: Flags, offsets: Ints, targets: Ints) -> None:
    """An arena may repeat an edge, so a state's last way out may be a second loop. That stays."""
    count = 0
    for state in range(len(degree)):
        for target in successors(arena, state):
            if target == state and may_drop[state] and degree[state] > 1:
                degree[state] -= 1
            else:
                targets[count] = target
                count += 1
        offsets[state + 1] = count


@kernel
def _claim_loops(arena: Arena, board: Board, looping: Ints) -> int:
    found = 0
    for edge in range(len(arena.targets)):  # This is faster than going through many short rows.
        target = arena.targets[edge]
        start, end = arena.offsets[np.uint32(target)], arena.offsets[np.uint32(target + 1)]
        is_loop = (edge - start) * (end - 1 - edge) >= 0  # start <= edge < end, in one test.
        if is_loop and not (found and looping[found - 1] == target):
            looping[found] = target
            found += 1
    for player in range(2):
        count = 0
        for state in looping[:found]:
            degree = board.degree[state]
            may_stay = degree == 1 or (degree > 1 and arena.owner[state] == player)
            if may_stay and arena.colour[state] & 1 == player:
                board.queue[count] = board.move[state] = state
                count += 1
        claim(arena, board, count, player)
    return found
