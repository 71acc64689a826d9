"""Tools for testing solvers and conjectures: games to try, a shrinker, and two searches."""

from wincore._fuzz.findings import Failure, Report
from wincore._samples.enumeration import all_games
from wincore._samples.shrinking import shrink
from wincore._samples.strategies import games, lassos
from wincore.testing._conjectures import Search, find_counterexample
from wincore.testing._solvers import WrongSolverError, check_solver

__all__ = [
    "Failure",
    "Report",
    "Search",
    "WrongSolverError",
    "all_games",
    "check_solver",
    "find_counterexample",
    "games",
    "lassos",
    "shrink",
]
