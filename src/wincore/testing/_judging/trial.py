"""Running a solver on one game, warmed up, and judging its answer."""

import threading
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from typing import Self

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed
from wincore._model.solution import Solution
from wincore.testing._judging.cores import certified_cores, core_fault, sets_of
from wincore.testing._judging.regions import region_fault
from wincore.testing._runners.conventions import (
    fits,
    in_solver_terms,
    reinterpreted,
    translated_answer,
)
from wincore.testing._runners.subject import Fault, Run, Runner, Subject, task_of, warm_up_seconds
from wincore.testing._runners.transport import choose_transports


@dataclass(frozen=True)
class Trial:
    """A game, the solver's run on it, and what is wrong with that, if anything."""

    game: Game
    run: Run
    fault: Fault | None
    asked: int = 0
    """How many states a complete answer holds. It is 0 if the solver gave no answer."""
    decided: int = 0
    """How many of them the answer holds."""
    source: str = ""
    """Where a campaign got the game."""

    @property
    def declined(self) -> bool:
        """Whether the solver declined the game, or it is past the solver's greatest priority."""
        return self.run.outcome is None


def first_game(subject: Subject) -> Game:
    """The game on which a solver warms up."""
    return Game({0: (0, 0, [0])}, min_parity=subject.min_parity)


class WarmRunner:
    """Runs a solver on one game at a time and judges it. A cold solver is warmed up first."""

    def __init__(self, subject: Subject, runner: Runner, cancelled: threading.Event) -> None:
        self.subject, self.runner, self.cancelled = subject, runner, cancelled
        self.warm_up: Sequence[Game] = (first_game(subject),)
        self.warm_up_has_hung = False
        self.warming_seconds = 0.0

    @classmethod
    def of(cls, subject: Subject) -> Self:
        """The solver, with the best transport for it. The caller must stop its runner."""
        cancelled = threading.Event()
        return cls(subject, choose_transports(subject, cancelled).runner, cancelled)

    def trial(
        self, game: Game, limit: float | None = None, *, briefly: bool = True, gently: bool = False
    ) -> Trial:
        """Try one game, within `limit` seconds or else the solver's time limit.

        With `briefly`, the reason for a wrong set has no play that shows it, which saves time. For
        `gently`, see `Runner.run`.
        """
        if self.cancelled.is_set():
            raise CancelledError
        task = task_of(self.subject)
        if not fits(game := in_solver_terms(game, task), task):
            return Trial(game, Run(None, 0), None)
        if self.runner.is_cold and (failure := self._warm(game, briefly)):
            return failure
        run = self._run(game, limit or self.subject.timeout, gently)
        return self._judge(game, run, briefly)

    def _run(self, game: Game, limit: float, gently: bool = False) -> Run:
        """Run the solver with the players swapped as it needs, and swap them back in its answer."""
        subject = self.subject
        if not (subject.swap_owners or subject.swap_winners):
            return self.runner.run(game, limit, gently)
        run = self.runner.run(reinterpreted(game, subject.swap_owners), limit, gently)
        return replace(run, outcome=translated_answer(run.outcome, game, subject.swap_winners))

    def _warm(self, wanted: Game, briefly: bool) -> Trial | None:
        """Run the warm-up games. A failure on one counts only if that game is the wanted one."""
        begun = time.monotonic()
        try:
            for game in () if self.warm_up_has_hung else self.warm_up:
                run = self._run(game, warm_up_seconds(self.subject))
                self.warm_up_has_hung = run.has_hung
                if game == wanted and (trial := self._judge(game, run, briefly)).fault:
                    return trial
                if self.runner.is_cold or run.has_hung:
                    break
            return None
        finally:
            self.warming_seconds += time.monotonic() - begun

    def _judge(self, game: Game, run: Run, briefly: bool) -> Trial:
        answer = run.outcome
        if answer is None or isinstance(answer, Fault):
            return Trial(game, run, answer)
        if isinstance(answer, Solution):
            decided = len(game) - indexed(answer).counts()[2]
            return Trial(game, run, region_fault(answer, self.subject), len(game), decided)
        right = certified_cores(game)
        even, odd = sets_of(right, self.subject.computes)
        fault = core_fault(answer, right, self.subject, briefly)
        return Trial(game, run, fault, len(even | odd), len(even & answer[0] | odd & answer[1]))


def patience(subject: Subject) -> float:
    """How long a solver that has timed out is given, before it counts as hung."""
    return max(subject.timeout, warm_up_seconds(subject) / 3)


class Judge:
    """Runs the solver and judges it. Use it in a `with` block, which ends the solver."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self._solver = subject, WarmRunner.of(subject)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.runner.stop()

    def trial(self, game: Game) -> Trial:
        """Try one game. The trial has it with its states numbered from 0.

        A time-out may be a delay that happens once, such as compiling. So the solver then gets a
        longer run, and the result is that of a third run under the usual limit.
        """
        if not len(checked_game(game)):
            raise InputError("a game without states tests nothing")
        trial = self._solver.trial(game, briefly=False)
        if trial.run.has_hung and not self._solver.warm_up_has_hung:
            if (longer := self._solver.trial(game, patience(self.subject))).run.has_hung:
                return replace(trial, fault=longer.fault)
            return self._solver.trial(game, briefly=False)
        return trial
