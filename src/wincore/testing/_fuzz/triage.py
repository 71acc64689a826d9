"""A worker's tasks after a failure: confirming that it is the solver's fault, and shrinking it."""

import enum
import time
from collections.abc import Callable
from typing import NamedTuple

from wincore._model.game import Game
from wincore.testing._fuzz.runner_cache import RunnerSetup, borrowed_runner
from wincore.testing._fuzz.sources.hard_games import probes
from wincore.testing._games.shrink import descend, shrink
from wincore.testing._judging.convention_advice import likely_convention
from wincore.testing._judging.resource_limits import has_run_short
from wincore.testing._judging.trial import Trial, WarmRunner, first_game, patience
from wincore.testing._runners.subject import task_of

TINY_STATES = 4
"""No slowness excuses a time-out on a game this small."""

SMALL_STATES = 12
"""Up to this size, a time-out counts as a hang if more time does not help, and all the smaller
games near it are quick."""

_SHRINK_SECONDS, _HURRIED_SECONDS = 15.0, 2.5
_ROUNDS = 6
"""Shrinking gets up to this many times its usual time, if that goes into waiting for hangs. It gets
half as many, if it goes into restarting after crashes."""

_SHORTEST_LIMIT = 0.1
_SHORTAGE_SECONDS = 5.0


class Ruling(enum.Enum):
    """What a second look at a failure shows."""

    CONFIRMED = enum.auto()
    """It is the solver's fault."""
    NOT_REPEATED = enum.auto()
    """The solver got the game right in a fresh process."""
    SLOW = enum.auto()
    """The solver is only slow on the game."""
    SLOW_OR_HUNG = enum.auto()
    """It looks like a hang, but no small game shows it."""
    SHORTAGE = enum.auto()
    """The solver ran out of stack or memory, but does so on no small game."""


class Finding(NamedTuple):
    """A ruling, and the trial that shows it."""

    ruling: Ruling
    trial: Trial
    hint: str | None = None


def confirm(setup: RunnerSetup, suspect: Trial, seconds_left: float) -> Finding:
    """Run the game of a failure again, in a fresh process. A hang comes back shrunk.

    `seconds_left` is the campaign's time. Only what is likely to be a failure may take longer.
    """
    with borrowed_runner(setup) as solver:
        if suspect.run.has_hung:
            return _examine_time_out(solver, suspect, time.monotonic() + seconds_left)
        again = _afresh(solver, suspect.game)
        if not again.fault or again.run.has_hung:
            return Finding(Ruling.NOT_REPEATED, suspect)
        if has_run_short(again):
            return _examine_shortage(solver, again)
        hint = likely_convention(solver, again, list(probes(task_of(setup.subject))))
        return Finding(Ruling.CONFIRMED, again, hint)


def shrink_failure(setup: RunnerSetup, failure: Trial) -> Trial | None:
    """The smallest game found on which a fresh process fails in the same way."""
    with borrowed_runner(setup) as solver:
        if failure.run.has_hung:
            game = shrink(failure.game, _hang_test(solver), seconds=_SHRINK_SECONDS)
            return _alike(failure, _afresh(solver, game)) if game is not failure.game else None

        def warm(game: Game) -> Trial | None:
            return _alike(failure, solver.trial(game))

        def fresh(game: Game) -> Trial | None:
            return _alike(failure, _afresh(solver, game))

        # After a crash each step that succeeds costs a new process, so the first round may be cut.
        game = failure.game
        for _ in range(_ROUNDS // 2):
            before, solver.warming_seconds = game, 0
            game = shrink(game, warm, seconds=_SHRINK_SECONDS)
            if game is before or 2 * solver.warming_seconds < _SHRINK_SECONDS:
                break
        if game is failure.game:
            return None
        # A solver that remembers earlier games misleads the search, unless each gets a new process.
        return fresh(game) or fresh(shrink(failure.game, fresh, seconds=_SHRINK_SECONDS))


def _afresh(solver: WarmRunner, game: Game, limit: float | None = None) -> Trial:
    solver.runner.stop()
    return solver.trial(game, limit, briefly=False)


def _alike(failure: Trial, trial: Trial) -> Trial | None:
    assert failure.fault
    return trial if trial.fault and trial.fault.is_like(failure.fault) else None


def _examine_shortage(solver: WarmRunner, suspect: Trial) -> Finding:
    """A recursion without an end survives shrinking, and one that is only deep does not."""
    game = descend(
        suspect.game, lambda game: _alike(suspect, solver.trial(game)), _SHORTAGE_SECONDS
    )
    if (last := _alike(suspect, _afresh(solver, game))) and not has_run_short(last):
        return Finding(Ruling.CONFIRMED, last)
    return Finding(Ruling.SHORTAGE, suspect)


def _examine_time_out(solver: WarmRunner, suspect: Trial, deadline: float) -> Finding:
    """Tell a hang from slowness, and both from a delay that happens once, such as compiling."""
    subject, game = solver.subject, suspect.game
    is_tiny, longest = len(game) <= TINY_STATES, patience(subject)

    def has_time_for(game: Game, seconds: float) -> bool:
        return len(game) <= SMALL_STATES or time.monotonic() + seconds < deadline

    limit, may_hang = longest if is_tiny else min(longest, 2 * subject.timeout), True
    if has_time_for(game, limit):
        last = _afresh(solver, game, limit)
        if (may_hang := last.run.has_hung) and is_tiny:
            return Finding(Ruling.CONFIRMED, last)
    if may_hang:
        smallest, is_least = _descend_hang(solver, game, has_time_for)
        if not has_time_for(smallest, 0):
            return Finding(Ruling.SLOW, suspect)
        if (last := _afresh(solver, smallest, longest)).run.has_hung:
            if len(smallest) <= (SMALL_STATES if is_least else TINY_STATES):
                return Finding(Ruling.CONFIRMED, last)
            return Finding(Ruling.SLOW_OR_HUNG, last) if is_least else Finding(Ruling.SLOW, suspect)
    if not has_time_for(game, 0):
        return Finding(Ruling.SLOW, suspect)
    # This process has got through a long run, and so has prepared whatever it had to.
    if not (again := solver.trial(game)).run.has_hung:
        return Finding(Ruling.NOT_REPEATED, again)
    return Finding(Ruling.CONFIRMED if is_tiny else Ruling.SLOW, again)


def _descend_hang(
    solver: WarmRunner, game: Game, has_time_for: Callable[[Game, float], bool]
) -> tuple[Game, bool]:
    """A smaller game that outlasts a short limit, and whether it is a local minimum.

    A hang survives this. A solver that is only slow ends at a game that takes about that limit.
    When time is short, so are the rounds, and they go on only while each halves the game.
    """
    hangs = _hang_test(solver)
    for _ in range(_ROUNDS):
        begun, before = time.monotonic(), game
        seconds = _SHRINK_SECONDS if has_time_for(game, _SHRINK_SECONDS) else _HURRIED_SECONDS
        game = descend(game, hangs, seconds)
        if time.monotonic() < begun + seconds:
            return game, True
        if game is before or not (has_time_for(game, 0) or 2 * len(game) <= len(before)):
            break
        is_worth_a_run = has_time_for(game, solver.subject.timeout)
        if is_worth_a_run and not solver.trial(game, gently=True).run.has_hung:
            break
    return game, False


def _hang_test(solver: WarmRunner) -> Callable[[Game], bool]:
    """A test of whether the solver hangs on a game, for shrinking.

    Waiting for the whole time limit at each step would be slow, so it uses a short limit. It tries
    twice, since a busy machine may delay one run.
    """
    usual = solver.trial(first_game(solver.subject))
    short = _SHORTEST_LIMIT + (0 if usual.fault else 3 * usual.run.seconds)
    limit = min(solver.subject.timeout, short)
    return lambda game: all(solver.trial(game, limit, gently=True).run.has_hung for _ in range(2))
