"""Two algorithms side by side, on two threads, with a result that does not depend on the clock.

The winner is the one that finishes in fewer *steps*. The side that finishes first by the clock
does not stop the other. It lowers the other's limit to its own count of steps, and the other goes
on until it has either finished or passed that limit. So all algorithms must count in such a way
that their steps take about equally long.

Since the two run at once, the meter gets the steps of one side: the winner's, or else the first's.
"""

from threading import Event

import numpy as np

from wincore_fast.arena import Arena
from wincore_fast.arrays import side_by_side
from wincore_fast.board import Advance, Board, merge
from wincore_fast.meter import DECIDED, LIMIT, STEPS, STOP
from wincore_fast.tuning import Branch, took

_WATCH_SECONDS = 0.05


def race(first: Advance, second: Advance, arena: Arena, board: Board) -> None:
    """Solve the board by either. If the meter is spent before that, keep what both decided."""
    copy = Board._make(array.copy() for array in board)
    idle = Event()
    idle.set()

    def run_first() -> float:
        steps = _run(first, arena, board, copy)
        while True:  # A stop reaches this board alone, so pass it on for as long as the other runs.
            copy.meter[STOP] = board.meter[STOP]
            if idle.wait(_WATCH_SECONDS):
                return steps

    def run_second() -> float:
        idle.clear()
        try:
            return _run(second, arena, copy, board)
        finally:
            idle.set()

    ours, theirs = side_by_side([run_first, run_second])
    if ours == theirs == np.inf:
        took(Branch.RACE_MERGED, merge(arena, board, copy) > 0)
        return
    took(Branch.RACE_TO_FIRST if ours <= theirs else Branch.RACE_TO_SECOND)
    if theirs < ours:
        board.degree[:], board.winner[:], board.move[:] = copy.degree, copy.winner, copy.move
        board.meter[DECIDED] = copy.meter[DECIDED]
    board.meter[STEPS] = min(ours, theirs)


def _run(advance: Advance, arena: Arena, board: Board, rival: Board) -> float:
    """The count of steps at which the board was solved; infinite if it was not."""
    try:
        advance(arena, board)
    except BaseException:  # Ctrl-C or a lack of memory: nobody should wait for the rival.
        rival.meter[LIMIT] = -1
        raise
    if board.meter[DECIDED] < len(board.degree):
        return np.inf
    rival.meter[LIMIT] = min(rival.meter[LIMIT], board.meter[STEPS])
    return int(board.meter[STEPS])
