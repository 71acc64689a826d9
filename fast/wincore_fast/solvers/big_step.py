"""The big-step algorithm.

S. Schewe, "Solving parity games in big steps", 2007. O(d · n) space, and about O(m · n^(d/3)) time
at worst.

Before each step of the recursion, progress measures whose counts sum to at most π find every
dominion of up to π states. Three colours need no recursion: there the measures have no cap.
"""

import math

import numpy as np

from wincore_fast.arena import Arena
from wincore_fast.board import Board, Solution
from wincore_fast.meter import Meter
from wincore_fast.solvers.decomposing import decompose
from wincore_fast.solvers.measures import lift_measures


def big_step(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return decompose(_approximate, arena, meter)


def step_size(states: int, colours: int) -> int:
    """π = ∛(n² · d), which balances the search and the recursion as d grows."""
    return states if colours <= 3 else math.ceil(math.cbrt(states * states * colours))


def _approximate(arena: Arena, board: Board) -> None:
    lift_measures(arena, board, step_size(len(arena.owner), len(np.unique(arena.colour))))
