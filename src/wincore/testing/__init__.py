"""Tools for testing solvers and conjectures: games to try, a shrinker, and searches."""

from importlib import import_module
from typing import TYPE_CHECKING

from wincore.testing._compare import Comparison, Result
from wincore.testing._fuzz.campaign import Campaign
from wincore.testing._fuzz.check_solver import WrongSolverError, check_solver
from wincore.testing._fuzz.report import Failure, Report
from wincore.testing._games.all_games import all_games
from wincore.testing._games.inflate import inflate
from wincore.testing._games.mutate import mutate
from wincore.testing._games.random_games import random_game
from wincore.testing._games.shrink import shrink
from wincore.testing._judging.trial import Judge
from wincore.testing._oracle import run_oracle
from wincore.testing._prove.prove import Proof, prove
from wincore.testing._runners.subject import Subject
from wincore.testing._search.counterexample import Search, find_counterexample
from wincore.testing._search.maximise import Optimum, maximise

if TYPE_CHECKING:
    from wincore.testing._games.hypothesis_strategies import games, lassos

__all__ = [
    "Campaign",
    "Comparison",
    "Failure",
    "Judge",
    "Optimum",
    "Proof",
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
    "prove",
    "random_game",
    "run_oracle",
    "shrink",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("games", "lassos"):  # Only these need Hypothesis.
            return getattr(import_module("wincore.testing._games.hypothesis_strategies"), name)
        raise AttributeError(f"module 'wincore.testing' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
