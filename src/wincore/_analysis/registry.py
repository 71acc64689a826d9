"""The solvers, for the command line, the tests and the benchmarks. Importing this is cheap."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from wincore._model.errors import InputError


class SolverInfo(NamedTuple):
    """What is known of a solver."""

    function: str
    """Its name in `wincore_fast`; empty for the reference implementation's."""
    complete: bool
    description: str


SOLVERS: Mapping[str, SolverInfo] = MappingProxyType(
    {
        "auto": SolverInfo("auto", True, "zielonka, wc, tangles, improvement and promotion"),
        "wc": SolverInfo("partial_solver", False, "the paper's PartialSolver, by layers"),
        "reward-order": SolverInfo(
            "reward_order_solver", False, "the paper's PartialSolver, by the reward order"
        ),
        "cores": SolverInfo("parity_game_solver", True, "the paper's ParityGameSolver"),
        "zielonka": SolverInfo("zielonka", True, "Zielonka's recursive algorithm"),
        "promotion": SolverInfo("priority_promotion", True, "priority promotion"),
        "improvement": SolverInfo("strategy_improvement", True, "strategy improvement"),
        "tangles": SolverInfo("tangle_learning", True, "tangle learning"),
        "fatal": SolverInfo("fatal_solver", False, "psolB, by fatal attractors"),
        "episodes": SolverInfo("episode_solver", False, "psolC, by episodes"),
        "lingering": SolverInfo("lingering_solver", False, "psolC, which may also linger"),
        "measures": SolverInfo("progress_measures", True, "small progress measures"),
        "dominion": SolverInfo("dominion_decomposition", True, "dominion decomposition"),
        "big-step": SolverInfo("big_step", True, "Schewe's big step"),
        "reference": SolverInfo("", True, "the literal implementation, for small games"),
    }
)


def solver_info(name: str) -> SolverInfo:
    """The entry of a solver, or an error that lists them."""
    if name not in SOLVERS:
        raise InputError(f"there is no solver {name!r}; choose from {', '.join(SOLVERS)}")
    return SOLVERS[name]
