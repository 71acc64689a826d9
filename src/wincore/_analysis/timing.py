"""Timing a solver of wincore's, with the compiling left out, and checking its answer."""

import functools
import time
from dataclasses import replace
from typing import NamedTuple

from wincore._analysis.solving import solve
from wincore._analysis.verifying import verify
from wincore._model.errors import LimitError, TimeLimitError
from wincore._model.game import Game
from wincore._model.internal import indexed, trusted_solution, wrapped_game
from wincore._model.solution import Solution
from wincore_fast.compiling import Mode, running
from wincore_fast.tuning import Tuning, tuned

_RING = 60
_PARTS_OF_AUTO = "zielonka", "improvement", "promotion", "tangles", "wc"
_REPEATED_BELOW_SECONDS = 0.05


class CheckedRun(NamedTuple):
    """What one solver did with one game."""

    status: str
    """`solved`, `partial` or `wrong`; or, without an answer, `timeout` or `too-large`."""
    solution: Solution | None = None
    seconds: float | None = None
    reason: str | None = None
    """Why the answer is wrong, or why there is none."""


@functools.cache
@running(Mode.COMPILED, unless_set=True)
def warm_up(solver: str) -> None:
    """Load or compile every kernel that a solver can call."""
    # A ring for each player, too long for a search for small dominions, and an edge between them.
    rows = {s: (1, 1, [(s + 1) % _RING]) for s in range(_RING)}
    rows |= {_RING + s: (0, 0, [_RING + (s + 1) % _RING]) for s in range(_RING)}
    rows |= {0: (4, 1, [1, _RING]), _RING: (3, 0, [_RING + 1]), _RING + 1: (2, 0, [_RING + 2])}
    rows[2 * _RING] = 0, 0, [2 * _RING]
    solvers = [solver, *_PARTS_OF_AUTO] if solver in ("auto", "cores") else [solver]
    rows[1] = 1, 0, [1, 2]  # A loop that its owner loses.
    without_opening = Tuning(opening_passes=0, few_colours_passes=0, reduced_part=1)
    for tuning in Tuning(), without_opening._replace(small_subgame=0, passes_between_splits=0):
        with tuned(tuning):
            for name in solvers:
                verify(game := Game(rows), solve(game, name))


def checked_run(game: Game, solver: str, timeout: float, *, repeats: int = 1) -> CheckedRun:
    """Time a solver within its limits, and verify. A quick run counts as the best of `repeats`."""
    try:
        solution, seconds = timed_solution(game, solver, timeout)
    except TimeLimitError:
        return CheckedRun("timeout", reason=f"no answer within {timeout:g} s")
    except LimitError as error:
        return CheckedRun("too-large", reason=str(error))
    for _ in range(repeats - 1 if seconds < _REPEATED_BELOW_SECONDS else 0):
        seconds = min(seconds, timed_solution(game, solver, None)[1])
    verdict = verify(game, solution)
    return answered(solution, seconds, None if verdict else verdict.reason)


def answered(solution: Solution, seconds: float, fault: str | None) -> CheckedRun:
    """The run that gave a solution, once that has been judged."""
    status = "wrong" if fault else "partial" if indexed(solution).counts()[2] else "solved"
    return CheckedRun(status, solution, seconds, fault)


@running(Mode.COMPILED, unless_set=True)
def timed_solution(game: Game, solver: str, timeout: float | None) -> tuple[Solution, float]:
    """A solution, and the seconds that it took to index the game afresh and to solve it."""
    fresh, begun = wrapped_game(replace(indexed(game))), time.perf_counter()
    found = solve(fresh, solver, timeout=timeout)
    seconds = time.perf_counter() - begun
    return trusted_solution(game, *indexed(found), solver, found.steps), seconds
