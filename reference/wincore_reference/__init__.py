"""Steen Vester's "Winning Cores in Parity Games" (arXiv:1602.01963), literally.

Games are immutable, states are any hashable values, and each definition is one short function
whose docstring names its place in the paper. Only the names in `__all__` are public.

>>> figure4 = Game({0: (2, 1, [0, 1]), 1: (4, 1, [2]), 2: (2, 1, [2, 3]), 3: (3, 1, [0])})
>>> sorted(winning_core(figure4, 0)), sorted(core_approximation(figure4, 0))
([0, 3], [])
"""

from wincore_reference.approximation import (
    approximation_steps,
    core_approximation,
    force_dominating,
    product_attractor,
    reward_less,
)
from wincore_reference.attractors import (
    attractor,
    attractor_strategy,
    force_step,
    is_closed,
    positive_attractor_by_formula,
    positive_attractor_by_prose,
)
from wincore_reference.checker import (
    check_core_strategy,
    check_spoiling_strategy,
    check_winning_strategy,
)
from wincore_reference.fatal import fatal_attractors, is_fatal_attractor
from wincore_reference.games import Game, remove, restrict
from wincore_reference.limits import TooLargeError
from wincore_reference.plays import (
    Lasso,
    begins_with_infinitely_many,
    colours_of,
    count_dominating,
    in_lambda,
    in_omega,
    is_compatible,
    is_dominating,
    is_play,
)
from wincore_reference.product import product_game, winning_core
from wincore_reference.regions import Solution, is_dominion, winning_region, zielonka
from wincore_reference.sequences import core_step, core_steps
from wincore_reference.solvers import fatal_solver, parity_game_solver, partial_solver
from wincore_reference.strategies import core_strategy

__all__ = [
    "Game",
    "Lasso",
    "Solution",
    "TooLargeError",
    "approximation_steps",
    "attractor",
    "attractor_strategy",
    "begins_with_infinitely_many",
    "check_core_strategy",
    "check_spoiling_strategy",
    "check_winning_strategy",
    "colours_of",
    "core_approximation",
    "core_step",
    "core_steps",
    "core_strategy",
    "count_dominating",
    "fatal_attractors",
    "fatal_solver",
    "force_dominating",
    "force_step",
    "in_lambda",
    "in_omega",
    "is_closed",
    "is_compatible",
    "is_dominating",
    "is_dominion",
    "is_fatal_attractor",
    "is_play",
    "parity_game_solver",
    "partial_solver",
    "positive_attractor_by_formula",
    "positive_attractor_by_prose",
    "product_attractor",
    "product_game",
    "remove",
    "restrict",
    "reward_less",
    "winning_core",
    "winning_region",
    "zielonka",
]
