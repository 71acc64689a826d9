"""The main loop of a campaign: handing batches of games to workers, and following up failures."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._pool import Pool
from wincore.testing._fuzz.failure_groups import FailureGroup, FailureGroups
from wincore.testing._fuzz.plan import Plan
from wincore.testing._fuzz.reach import greater_reach
from wincore.testing._fuzz.report import Report
from wincore.testing._fuzz.runner_cache import RunnerSetup, stop_runners
from wincore.testing._fuzz.size_limits import SizeLimits
from wincore.testing._fuzz.sources.schedule import Schedule
from wincore.testing._fuzz.triage import Finding, Ruling, confirm, shrink_failure
from wincore.testing._fuzz.worker import BatchResult, run_batch
from wincore.testing._judging.trial import Trial, WarmRunner, first_game
from wincore.testing._runners.conventions import in_solver_terms
from wincore.testing._runners.function import InFork, InThread
from wincore.testing._runners.subject import Subject, task_of
from wincore.testing._runners.transport import Transport, runner_of, worth_trying

_MOST_TIMEOUTS = 10
"""A campaign stops after this many hangs, since each costs the whole time limit."""

_MOST_WARM_UP_GAMES = 4

_CURES = 3
"""How often another transport must get a failed game right, to show that it was not luck."""


class WrongTransportError(Exception):
    """A failure came from how the solver was run. The argument is a transport that cures it."""


class Dispatcher:
    """Runs a campaign's games, with the solver run through the first of `transports`."""

    def __init__(
        self, subject: Subject, plan: Plan, transports: list[Transport], name: str = ""
    ) -> None:
        self._plan, self._transports = plan, transports
        self._totals, self._limits = Report(), SizeLimits(subject, plan)
        self._groups, task = FailureGroups(subject, self._limits, plan.out), task_of(subject)
        corpus = [in_solver_terms(game, task) for game in plan.corpus]
        self._schedule = Schedule(task, plan.seed, plan.games, plan.easy_states, corpus)
        portable = replace(subject, function=str(subject)) if subject.function else subject
        self._setup = RunnerSetup(name, portable, transports[0], (first_game(subject),))
        self._running: dict[Future[Any], Callable[[Any], None]] = {}
        self._deadline = math.inf

    @property
    def report(self) -> Report:
        """What has been run and found so far."""
        notices = self._limits.notices(self._totals.reach) + self._groups.notices
        return replace(self._totals, failures=self._groups.failures, notices=notices)

    def run(self, pool: Pool, progress: Callable[[str], None]) -> None:
        """Run to the end. Raises `WrongTransportError` if another transport cures a failure."""
        try:
            if isinstance(self._setup.transport, InFork):
                self._try_the_fork()
            self._run(pool, progress)
        except KeyboardInterrupt:
            self._groups.save_unconfirmed()
            raise
        finally:
            pool.on_lasting_workers(stop_runners, self._setup.campaign)

    def _run(self, pool: Pool, progress: Callable[[str], None]) -> None:
        while True:
            has_time = time.monotonic() < self._deadline and self._plan.seconds != 0
            for group in self._groups:
                if trial := self._groups.next_to_examine(group, has_time):
                    self._examine(pool, group, trial)
            room = pool.width() - len(self._running)
            while room > 0 and has_time and not self._has_seen_enough():
                if not (batch := self._schedule.next_batch(self._is_open)):
                    break
                task = (self._setup, batch, self._limits.bounds(batch.source))
                self._running[pool.executor.submit(run_batch, *task)] = self._take_batch
                room -= 1
            if not self._running:
                return
            done = wait(self._running, 0.5, FIRST_COMPLETED).done
            for future in [future for future in self._running if future in done]:
                self._running.pop(future)(future.result())
            progress(self._status())

    def _status(self) -> str:
        if not self._totals.games:
            return "warming up"
        failed = sum(group.count for group in self._groups if group.smallest)
        doing = {"shrinking" if g.smallest else "confirming" for g in self._groups if g.examined}
        return ", ".join([f"{self._totals.games:,} games", f"{failed:,} failed", *sorted(doing)])

    def _is_open(self, source: str) -> bool:
        return self._limits.allows(source, self._schedule.large_sources.get(source))

    def _has_seen_enough(self) -> bool:
        """Whether to hand out no more batches. That changes if a suspected failure is cleared."""
        return any(
            (group.kind == "timeout" and group.count >= _MOST_TIMEOUTS)
            or (self._plan.stop_early and bool(group.smallest or group.is_open))
            for group in self._groups
        )

    def _take_batch(self, result: BatchResult) -> None:
        totals = self._totals
        if not totals.games and self._plan.seconds is not None:  # Starting up is not timed.
            self._deadline = time.monotonic() + self._plan.seconds - result.working_seconds
        totals.games += result.games
        totals.declined += result.declined
        totals.with_strategies += result.with_strategies
        totals.without_moves += result.without_moves
        totals.needing_no_move += result.needing_no_move
        totals.states += result.states
        totals.decided += result.decided
        totals.reach = greater_reach(totals.reach, result.reach)
        totals.sources[result.source] = totals.sources.get(result.source, 0) + result.games
        self._schedule.settle(result.source, result.working_seconds, result.left_out, result.rest)
        self._limits.take_timings(result.source, result.timings)
        if result.too_large:
            self._limits.take_too_large(*result.too_large)
        if result.warm_up_has_hung:
            self._setup = self._setup._replace(warm_up=())
        for trial in result.failures:
            self._groups.add(trial)

    def _examine(self, pool: Pool, group: FailureGroup, trial: Trial) -> None:
        if group.smallest:
            future: Future[Any] = pool.executor.submit(shrink_failure, self._setup, trial)
            self._running[future] = partial(self._groups.take_shrunk, group)
        else:
            take = partial(self._take_finding, pool, group, time.monotonic())
            seconds_left = self._deadline - time.monotonic()
            self._running[pool.executor.submit(confirm, self._setup, trial, seconds_left)] = take

    def _take_finding(
        self, pool: Pool, group: FailureGroup, begun: float, finding: Finding
    ) -> None:
        if finding.ruling == Ruling.NOT_REPEATED:  # A delay that happens once takes no search time.
            self._deadline += (time.monotonic() - begun) / max(1, pool.width())
        if finding.ruling == Ruling.CONFIRMED:
            self._try_other_transports(finding.trial)
        elif finding.ruling == Ruling.NOT_REPEATED and group.kind == "timeout":
            # The solver may compile more at this game, and would do so in each new process.
            warm_up = (*self._setup.warm_up, finding.trial.game)[:_MOST_WARM_UP_GAMES]
            self._setup = self._setup._replace(warm_up=warm_up)
        self._groups.rule(group, finding)

    def _try_the_fork(self) -> None:
        """Try one game without a warm-up, since a solver that lost its threads would hang in it."""
        if (trial := self._trial(self._setup.transport, first_game(self._setup.subject), 0)).fault:
            self._try_other_transports(trial)

    def _try_other_transports(self, failure: Trial) -> None:
        for transport in worth_trying(self._transports, failure.run):
            wait(self._running)  # No thread of ours may hold a lock at a fork.
            with suppress(InputError):
                if not self._trial(transport, failure.game, _CURES).fault:
                    raise WrongTransportError(transport)

    def _trial(self, transport: Transport, game: Game, times: int) -> Trial:
        """Try a game `times` times in a new runner. Return the first trial that fails, or the last.

        A fork may well hang, so its first game has the usual time limit. Only a thread, the last
        resort, gets the long warm-up.
        """
        subject, cancelled = self._setup.subject, threading.Event()
        solver = WarmRunner(subject, runner_of(subject, transport, cancelled), cancelled)
        solver.warm_up = solver.warm_up if isinstance(transport, InThread) else ()
        try:
            for each in first_game(subject), *[game] * times:
                if (trial := solver.trial(each)).fault:
                    break
            return trial
        finally:
            solver.runner.stop()
