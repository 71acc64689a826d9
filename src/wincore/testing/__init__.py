"""Tools for testing solvers and conjectures: games to try, a shrinker, and searches."""

from importlib import import_module
from typing import TYPE_CHECKING

from wincore.testing._campaign.campaign import Campaign
from wincore.testing._campaign.reports import Failure, Report
from wincore.testing._climbing import Optimum, maximise
from wincore.testing._comparison import Comparison, Result
from wincore.testing._conjectures import Search, find_counterexample
from wincore.testing._judging.trials import Judge
from wincore.testing._running.subjects import Subject
from wincore.testing._samples.enumeration import all_games
from wincore.testing._samples.inflating import inflate
from wincore.testing._samples.seeded import mutate, random_game
from wincore.testing._samples.shrinking import shrink
from wincore.testing._solvers import WrongSolverError, check_solver

if TYPE_CHECKING:
    from wincore.testing._samples.strategies import games, lassos

__all__ = [
    "Campaign",
    "Comparison",
    "Failure",
    "Judge",
    "Optimum",
    "Report",
    "Result",
    "Search",
    "Subject",
    "WrongSolverError",
    "all_games",
    "check_solver",
    "find_counterexample",
    "games",
    "inflate",
    "lassos",
    "maximise",
    "mutate",
    "random_game",
    "shrink",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("games", "lassos"):  # Only these need Hypothesis.
            return getattr(import_module("wincore.testing._samples.strategies"), name)
        raise AttributeError(f"module 'wincore.testing' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
