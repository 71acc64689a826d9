"""Handing out batches, and having each failure confirmed, shrunk and saved at once."""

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
from wincore.testing._fuzz.failure_groups import Group, Groups
from wincore.testing._fuzz.plan import Plan
from wincore.testing._fuzz.reach import further
from wincore.testing._fuzz.report import Report
from wincore.testing._fuzz.runner_cache import Setup, dismiss
from wincore.testing._fuzz.size_limits import Limits
from wincore.testing._fuzz.sources.schedule import Schedule
from wincore.testing._fuzz.triage import Finding, Ruling, confirm, shrink_failure
from wincore.testing._fuzz.worker import Tally, run_batch
from wincore.testing._judging.trial import Bench, Trial, first_game
from wincore.testing._runners.conventions import as_posed
from wincore.testing._runners.function import Forked, Here
from wincore.testing._runners.subject import Subject, task_of
from wincore.testing._runners.transport import Way, runner_of, worth_trying

_MOST_TIMEOUTS = 10
"""Each costs the whole time limit, so a campaign stops after this many."""

_MOST_WARM_UP_GAMES = 4

_CURES = 3
"""How often another way must get a failed game right, so that it was no luck."""


class WrongWayError(Exception):
    """A failure came of how the solver was run. The argument is a way that cures it."""


class Session:
    """A campaign's games, with the solver run in the first of `ways`."""

    def __init__(self, subject: Subject, plan: Plan, ways: list[Way], name: str = "") -> None:
        self._plan, self._ways = plan, ways
        self._totals, self._limits = Report(), Limits(subject, plan)
        self._groups, task = Groups(subject, self._limits, plan.out), task_of(subject)
        corpus = [as_posed(game, task) for game in plan.corpus]
        self._schedule = Schedule(task, plan.seed, plan.games, plan.largest, corpus)
        portable = replace(subject, function=str(subject)) if subject.function else subject
        self._setup = Setup(name, portable, ways[0], (first_game(subject),))
        self._running: dict[Future[Any], Callable[[Any], None]] = {}
        self._deadline = math.inf

    @property
    def report(self) -> Report:
        """What has been run and found so far."""
        notices = self._limits.notices(self._totals.reach) + self._groups.notices
        return replace(self._totals, failures=self._groups.failures, notices=notices)

    def run(self, pool: Pool, progress: Callable[[str], None]) -> None:
        """Raises `WrongWayError` as soon as another way does better."""
        try:
            if isinstance(self._setup.way, Forked):
                self._try_the_fork()
            self._run(pool, progress)
        except KeyboardInterrupt:
            self._groups.save_unconfirmed()
            raise
        finally:
            pool.on_lasting_workers(dismiss, self._setup.campaign)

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
                self._running[pool.executor.submit(run_batch, *task)] = self._take_tally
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
        doing = {"shrinking" if c.smallest else "confirming" for c in self._groups if c.examined}
        return ", ".join([f"{self._totals.games:,} games", f"{failed:,} failed", *sorted(doing)])

    def _is_open(self, source: str) -> bool:
        return self._limits.allows(source, self._schedule.stretches.get(source))

    def _has_seen_enough(self) -> bool:
        """Whether to hand out no batch, for good or until a ruling."""
        return any(
            (group.kind == "timeout" and group.count >= _MOST_TIMEOUTS)
            or (self._plan.stop_early and bool(group.smallest or group.is_open))
            for group in self._groups
        )

    def _take_tally(self, tally: Tally) -> None:
        totals = self._totals
        if not totals.games and self._plan.seconds is not None:  # Getting going is not timed.
            self._deadline = time.monotonic() + self._plan.seconds - tally.working_seconds
        totals.games += tally.games
        totals.declined += tally.declined
        totals.with_strategies += tally.with_strategies
        totals.states += tally.states
        totals.decided += tally.decided
        totals.reach = further(totals.reach, tally.reach)
        totals.sources[tally.source] = totals.sources.get(tally.source, 0) + tally.games
        self._schedule.settle(tally.source, tally.working_seconds, tally.left_out, tally.rest)
        self._limits.take_pace(tally.source, tally.pace)
        if tally.too_high:
            self._limits.take_too_high(*tally.too_high)
        if tally.warm_up_has_hung:
            self._setup = self._setup._replace(warm_up=())
        for trial in tally.failures:
            self._groups.file(trial)

    def _examine(self, pool: Pool, group: Group, trial: Trial) -> None:
        if group.smallest:
            future: Future[Any] = pool.executor.submit(shrink_failure, self._setup, trial)
            self._running[future] = partial(self._groups.take_shrunk, group)
        else:
            take = partial(self._take_finding, pool, group, time.monotonic())
            self._running[pool.executor.submit(confirm, self._setup, trial)] = take

    def _take_finding(self, pool: Pool, group: Group, begun: float, finding: Finding) -> None:
        if finding.ruling != Ruling.CONFIRMED:  # Clearing a solver takes no time from the search.
            self._deadline += (time.monotonic() - begun) / max(1, pool.width())
        if finding.ruling == Ruling.CONFIRMED:
            self._try_other_ways(finding.trial)
        elif finding.ruling == Ruling.NOT_REPEATED and group.kind == "timeout":
            # The solver may compile more at this game, and would do so in each new process.
            warm_up = (*self._setup.warm_up, finding.trial.game)[:_MOST_WARM_UP_GAMES]
            self._setup = self._setup._replace(warm_up=warm_up)
        self._groups.rule(group, finding)

    def _try_the_fork(self) -> None:
        """A solver whose threads are lost in a fork shows it at once: spare it the long warm-up."""
        if (trial := self._trial(self._setup.way, first_game(self._setup.subject), 0)).fault:
            self._try_other_ways(trial)

    def _try_other_ways(self, failure: Trial) -> None:
        for way in worth_trying(self._ways, failure.run):
            wait(self._running)  # No thread of ours may hold a lock at a fork.
            with suppress(InputError):
                if not self._trial(way, failure.game, _CURES).fault:
                    raise WrongWayError(way)

    def _trial(self, way: Way, game: Game, times: int) -> Trial:
        """The first failed trial of a game, or the last.

        The warm-up is timed, since a fork may well hang. Only the last resort gets the usual one.
        """
        subject, cancelled = self._setup.subject, threading.Event()
        bench = Bench(subject, runner_of(subject, way, cancelled), cancelled)
        bench.warm_up = bench.warm_up if isinstance(way, Here) else ()
        try:
            for each in first_game(subject), *[game] * times:
                if (trial := bench.trial(each)).fault:
                    break
            return trial
        finally:
            bench.runner.stop()
