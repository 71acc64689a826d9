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
from wincore.testing._runners.conventions import as_posed, carried_over, fits, reread
from wincore.testing._runners.subject import Fault, Run, Runner, Subject, task_of, warm_up_seconds
from wincore.testing._runners.transport import ways_of


@dataclass(frozen=True)
class Trial:
    """A game, the solver's run on it, and what is wrong with that, if anything."""

    game: Game
    run: Run
    fault: Fault | None
    asked: int = 0
    """The states that a whole answer holds, if there was an answer."""
    decided: int = 0
    """Those of them that the answer holds."""
    source: str = ""
    """Where a campaign got the game."""

    @property
    def declined(self) -> bool:
        """Whether the solver declined the game, or it is past the solver's greatest priority."""
        return self.run.outcome is None


def first_game(subject: Subject) -> Game:
    """The game on which a solver warms up."""
    return Game({0: (0, 0, [0])}, min_parity=subject.min_parity)


class Bench:
    """One runner, which is warmed up whenever it is cold."""

    def __init__(self, subject: Subject, runner: Runner, cancelled: threading.Event) -> None:
        self.subject, self.runner, self.cancelled = subject, runner, cancelled
        self.warm_up: Sequence[Game] = (first_game(subject),)
        self.warm_up_has_hung = False
        self.warming_seconds = 0.0

    def trial(
        self, game: Game, limit: float | None = None, *, briefly: bool = True, gently: bool = False
    ) -> Trial:
        """Try one game. With `briefly` no play is sought; for `gently` see `Runner`."""
        if self.cancelled.is_set():
            raise CancelledError
        task = task_of(self.subject)
        if not fits(game := as_posed(game, task), task):
            return Trial(game, Run(None, 0), None)
        if self.runner.is_cold and (failure := self._warm(game, briefly)):
            return failure
        run = self._run(game, limit or self.subject.timeout, gently)
        return self._judge(game, run, briefly)

    def _run(self, game: Game, limit: float, gently: bool = False) -> Run:
        """Only the solver sees swapped players. The answer comes back in ours."""
        subject = self.subject
        if not (subject.swap_owners or subject.swap_winners):
            return self.runner.run(game, limit, gently)
        run = self.runner.run(reread(game, subject.swap_owners), limit, gently)
        return replace(run, outcome=carried_over(run.outcome, game, subject.swap_winners))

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
        self.subject, cancelled = subject, threading.Event()
        self._bench = Bench(subject, ways_of(subject, cancelled).runner, cancelled)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._bench.runner.stop()

    def trial(self, game: Game) -> Trial:
        """Try one game, numbered from 0. A time-out must recur, after a run with more time."""
        if not len(checked_game(game)):
            raise InputError("a game without states tests nothing")
        trial = self._bench.trial(game, briefly=False)
        if trial.run.has_hung and not self._bench.warm_up_has_hung:
            if (longer := self._bench.trial(game, patience(self.subject))).run.has_hung:
                return replace(trial, fault=longer.fault)
            return self._bench.trial(game, briefly=False)
        return trial
