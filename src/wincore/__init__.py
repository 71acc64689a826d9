"""Solve parity games, compute their winning cores, and check anyone's solutions.

The public names are those in `__all__` here, in `wincore.generators` and in `wincore.testing`.

>>> import wincore
>>> game = wincore.parse("0 2 1 0,1; 1 4 1 2; 2 2 1 2,3; 3 3 1 0;")
>>> sorted(wincore.solve(game).region(0)), sorted(wincore.winning_core(game, 0))
([0, 1, 2, 3], [0, 3])
"""

from importlib import import_module
from typing import TYPE_CHECKING

from wincore._analysis.registry import SOLVERS
from wincore._model import migrations as _migrations
from wincore._model.errors import (
    InputError,
    InputWarning,
    LimitError,
    MissingExtraError,
    OutputError,
    TimeLimitError,
    WincoreError,
)

if TYPE_CHECKING:
    from wincore._analysis.explaining import Explanation, explain
    from wincore._analysis.fixed_points import greatest, least
    from wincore._analysis.product import product_game
    from wincore._analysis.rules import Round, rounds, solve_with
    from wincore._analysis.solving import (
        approximation_steps,
        attractor,
        core_approximation,
        core_steps,
        cores,
        cpre,
        episode_set,
        fatal_attractors,
        lingering_set,
        solve,
        winning_core,
        winning_region,
    )
    from wincore._analysis.verdicts import Verdict
    from wincore._analysis.verifying import verify
    from wincore._experiments.benchmarks import reproduce_benchmarks
    from wincore._experiments.table1 import reproduce_table1
    from wincore._experiments.table2 import reproduce_table2
    from wincore._files.certificates.certifying import write_certificate
    from wincore._files.certificates.checker_file import write_checker
    from wincore._files.certificates.checking import verify_certificate
    from wincore._files.reading import parse, parse_solution, read, read_solution
    from wincore._files.synthesis import verify_controller, write_controller
    from wincore._files.writing import format_game, format_solution, write, write_solution
    from wincore._model.cores import Cores, Play
    from wincore._model.game import Game
    from wincore._model.solution import Solution
    from wincore._pictures.drawing import draw
    from wincore._pool.kernel_cache import KernelCache, kernel_cache

__version__ = "0.3.0"

# Stored pickles call this function by this name, and those of earlier releases import old modules.
_blank = _migrations.blank
_migrations.OldModules.install()

__all__ = [
    "SOLVERS",
    "Cores",
    "Explanation",
    "Game",
    "InputError",
    "InputWarning",
    "KernelCache",
    "LimitError",
    "MissingExtraError",
    "OutputError",
    "Play",
    "Round",
    "Solution",
    "TimeLimitError",
    "Verdict",
    "WincoreError",
    "approximation_steps",
    "attractor",
    "core_approximation",
    "core_steps",
    "cores",
    "cpre",
    "draw",
    "episode_set",
    "explain",
    "fatal_attractors",
    "format_game",
    "format_solution",
    "greatest",
    "kernel_cache",
    "least",
    "lingering_set",
    "parse",
    "parse_solution",
    "product_game",
    "read",
    "read_solution",
    "reproduce_benchmarks",
    "reproduce_table1",
    "reproduce_table2",
    "rounds",
    "solve",
    "solve_with",
    "verify",
    "verify_certificate",
    "verify_controller",
    "winning_core",
    "winning_region",
    "write",
    "write_certificate",
    "write_checker",
    "write_controller",
    "write_solution",
]

# These import NumPy, so they wait until a name is used.
_LAZY_MODULES = {
    "_model.game": "Game",
    "_model.cores": "Cores Play",
    "_model.solution": "Solution",
    "_analysis.explaining": "Explanation explain",
    "_analysis.fixed_points": "greatest least",
    "_analysis.product": "product_game",
    "_analysis.rules": "Round rounds solve_with",
    "_analysis.solving": (
        "approximation_steps attractor core_approximation core_steps cores cpre fatal_attractors "
        "episode_set lingering_set solve winning_core winning_region"
    ),
    "_analysis.verdicts": "Verdict",
    "_analysis.verifying": "verify",
    "_files.certificates.certifying": "write_certificate",
    "_files.certificates.checker_file": "write_checker",
    "_files.certificates.checking": "verify_certificate",
    "_files.reading": "parse parse_solution read read_solution",
    "_files.synthesis": "verify_controller write_controller",
    "_files.writing": "format_game format_solution write write_solution",
    "_pictures.drawing": "draw",
    "_pool.kernel_cache": "KernelCache kernel_cache",
    "_experiments.benchmarks": "reproduce_benchmarks",
    "_experiments.table1": "reproduce_table1",
    "_experiments.table2": "reproduce_table2",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("generators", "testing"):
            return import_module(f"wincore.{name}")
        for module, names in _LAZY_MODULES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"wincore.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'wincore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "generators", "testing"]
