"""The paper's ParityGameSolver (Figure 6): remove the attractor of A_0 until that core is empty.

Computing a core is as hard as solving (Section 5), and `core` does it by solving. So this is an
executable check of Corollary 1, not a faster solver. The regions come from Figure 6 alone. A core
need not be a dominion and yields no strategy by itself, so the moves are those of that solution.
"""

import numpy as np

from wincore_fast.arena import Arena, restrict
from wincore_fast.attractors import attractor
from wincore_fast.board import Solution
from wincore_fast.core import winning_core
from wincore_fast.meter import Meter
from wincore_fast.solvers.auto import auto


def parity_game_solver(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies, from at most n cores."""
    size = len(arena.owner)
    rest, states, scratch = arena, np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    while (core := winning_core(rest, 0, meter)).any():
        states = states[~attractor(rest, 0, core)]
        rest = restrict(arena, states, scratch)
    winner = np.zeros(size, np.int8)
    winner[states] = 1
    return Solution(winner, auto(arena, meter).move)
