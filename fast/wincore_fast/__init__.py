"""The paper's sets and solvers as Numba kernels over compressed adjacency arrays.

The names match `wincore_reference`, with which this package shares no code. A set of states is a
Boolean array. Only the names in `__all__` are public.

>>> figure4 = make_arena([1, 1, 1, 1], [2, 4, 2, 3], [0, 2, 3, 5, 6], [0, 1, 2, 2, 3, 0])
>>> winning_core(figure4, 0).tolist()
[True, False, False, True]
"""

from wincore_fast.approximation_from_core import core_approximation
from wincore_fast.arena import Arena, make_arena
from wincore_fast.attractors import attractor, force_step
from wincore_fast.board import Solution
from wincore_fast.core import Cores, winning_core, winning_cores
from wincore_fast.episodes import episode_set, lingering_set
from wincore_fast.meter import Meter, StoppedError
from wincore_fast.product import product_game
from wincore_fast.reward_order import approximation_limit, approximation_steps, force_dominating
from wincore_fast.solvers.auto import auto
from wincore_fast.solvers.big_step import big_step
from wincore_fast.solvers.cores import parity_game_solver
from wincore_fast.solvers.dominions import dominion_decomposition
from wincore_fast.solvers.fatal import fatal_attractors, fatal_solver
from wincore_fast.solvers.improvement import strategy_improvement
from wincore_fast.solvers.measures import progress_measures
from wincore_fast.solvers.partial import episode_solver, lingering_solver, partial_solver
from wincore_fast.solvers.promotion import priority_promotion
from wincore_fast.solvers.reward_order import reward_order_solver
from wincore_fast.solvers.tangle_learning import tangle_learning
from wincore_fast.solvers.zielonka import zielonka

__all__ = [
    "Arena",
    "Cores",
    "Meter",
    "Solution",
    "StoppedError",
    "approximation_limit",
    "approximation_steps",
    "attractor",
    "auto",
    "big_step",
    "core_approximation",
    "dominion_decomposition",
    "episode_set",
    "episode_solver",
    "fatal_attractors",
    "fatal_solver",
    "force_dominating",
    "force_step",
    "lingering_set",
    "lingering_solver",
    "make_arena",
    "parity_game_solver",
    "partial_solver",
    "priority_promotion",
    "product_game",
    "progress_measures",
    "reward_order_solver",
    "strategy_improvement",
    "tangle_learning",
    "winning_core",
    "winning_cores",
    "zielonka",
]
