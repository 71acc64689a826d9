"""`reward-order`: the paper's PartialSolver (Figure 8) on its own computation of B_j (Section 6.2).

The strategy is the move that gave each state its threshold. Going backwards round a cycle of such
plays whose greatest colour is the opponent's, thresholds never fall, so all are equal, and each was
then set later than the next. So there is no such cycle. This argument is tested, and not proved.
"""

import numpy as np

from wincore_fast.arena import Arena
from wincore_fast.arrays import Ints
from wincore_fast.board import Board, Solution, claim, keep_inside, run
from wincore_fast.compiling import kernel
from wincore_fast.meter import Meter, spent
from wincore_fast.reward_order import Thresholds, new_thresholds, step_to_limit


def reward_order_solver(arena: Arena, meter: Meter | None = None) -> Solution:
    """PartialSolver: O(d · n² · (n + m)) time at worst, O(n + m + d) space; not complete."""
    return run(_advance, arena, meter)


def _advance(arena: Arena, board: Board) -> None:
    work = new_thresholds(np.zeros_like(board.degree), board.move, board.queue, board.meter)
    _solve(arena, board, work, arena.order.copy(), np.empty_like(arena.order))


@kernel
def _solve(arena: Arena, board: Board, work: Thresholds, live: Ints, states: Ints) -> None:
    player = 0
    while player < 2:
        live = live[: keep_inside(live, len(live), board.degree)]
        for index in range(len(live)):
            state = states[index] = live[index]
            work.target[state], work.degree[state] = True, board.degree[state]
        won = step_to_limit(arena, work, player, states[: len(live)])
        if spent(board.meter):
            return
        for index in range(won):
            board.queue[index] = states[index]
            work.degree[states[index]] = 0
        claim(arena, board, won, player)
        player = 0 if won else player + 1
