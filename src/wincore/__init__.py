"""Solve parity games, compute their winning cores, and check anyone's solutions.

The public names are those in `__all__` here, in `wincore.generators` and in `wincore.testing`.

>>> import wincore
>>> game = wincore.parse("0 2 1 0,1; 1 4 1 2; 2 2 1 2,3; 3 3 1 0;")
>>> sorted(wincore.solve(game).region(0)), sorted(wincore.winning_core(game, 0))
([0, 1, 2, 3], [0, 3])
"""

from importlib import import_module
from typing import TYPE_CHECKING

from wincore._errors import (
    InputError,
    InputWarning,
    LimitError,
    MissingExtraError,
    OutputError,
    TimeLimitError,
    WincoreError,
)
from wincore._registry import SOLVERS

if TYPE_CHECKING:
    from wincore._drawing import draw
    from wincore._files.game_reader import parse, read
    from wincore._files.solution_reader import parse_solution, read_solution
    from wincore._files.writer import format_game, format_solution, write, write_solution
    from wincore._game import Game
    from wincore._solution import Solution
    from wincore._solving import (
        approximation_steps,
        attractor,
        core_approximation,
        core_steps,
        fatal_attractors,
        solve,
        winning_core,
    )
    from wincore._verifying import Verdict, verify

__version__ = "0.1.0"

__all__ = [
    "SOLVERS",
    "Game",
    "InputError",
    "InputWarning",
    "LimitError",
    "MissingExtraError",
    "OutputError",
    "Solution",
    "TimeLimitError",
    "Verdict",
    "WincoreError",
    "approximation_steps",
    "attractor",
    "core_approximation",
    "core_steps",
    "draw",
    "fatal_attractors",
    "format_game",
    "format_solution",
    "parse",
    "parse_solution",
    "read",
    "read_solution",
    "solve",
    "verify",
    "winning_core",
    "write",
    "write_solution",
]

# These import Numba, so they wait until a name is used.
_LAZY_MODULES = (
    "_game",
    "_solution",
    "_solving",
    "_verifying",
    "_files.game_reader",
    "_files.solution_reader",
    "_files.writer",
    "_drawing",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("generators", "testing"):
            return import_module(f"wincore.{name}")
        for module in _LAZY_MODULES if name in __all__ else ():
            if value := getattr(import_module(f"wincore.{module}"), name, None):
                globals()[name] = value
                return value
        raise AttributeError(f"module 'wincore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "generators", "testing"]
