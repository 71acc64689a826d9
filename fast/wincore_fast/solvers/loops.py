"""States that their own loop decides. Games from verification end in a few such sinks."""

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Ints
from wincore_fast.board import Board, claim
from wincore_fast.compiling import kernel


def claim_loops(arena: Arena, board: Board) -> None:
    """Claim each state whose loop favours its owner or is its only edge, in O(n + m)."""
    _claim_loops(arena, board, np.empty_like(board.degree))


@kernel
def _claim_loops(arena: Arena, board: Board, looping: Ints) -> None:
    found = 0
    for state in range(len(looping)):
        has_loop = False
        for target in successors(arena, state):
            has_loop |= target == state
        looping[found] = state
        found += has_loop
    for player in range(2):
        count = 0
        for state in looping[:found]:
            degree = board.degree[state]
            may_stay = degree == 1 or (degree > 1 and arena.owner[state] == player)
            if may_stay and arena.colour[state] & 1 == player:
                board.queue[count] = board.move[state] = state
                count += 1
        claim(arena, board, count, player)
