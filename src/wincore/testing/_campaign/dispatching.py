"""Handing out batches, and having each failure confirmed, shrunk and saved at once."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._pool import Pool
from wincore.testing._campaign.batches import Batch, Tally, run_batch
from wincore.testing._campaign.confirming import Finding, Ruling, confirm, shrink_failure
from wincore.testing._campaign.grouping import Group, Groups
from wincore.testing._campaign.reports import Report
from wincore.testing._campaign.warm_runners import Setup, dismiss
from wincore.testing._choosing.sources import BATCH, DRAWN
from wincore.testing._judging.trials import Bench, Trial, first_game
from wincore.testing._running.functions import Forked, Here
from wincore.testing._running.posing import as_posed
from wincore.testing._running.runner_choice import Way, runner_of, worth_trying
from wincore.testing._running.subjects import Subject, task_of

_MOST_TIMEOUTS = 10
"""Each costs the whole time limit, so a campaign stops after this many."""

_MOST_WARM_UP_GAMES = 4
_MUTATED_CORPUS_STATES = 2000

_CURES = 3
"""How often another way must get a failed game right, so that it was no luck."""


@dataclass(frozen=True)
class Plan:
    """How long a campaign runs, and on what."""

    games: int | None
    seconds: float | None
    seed: int
    max_states: int
    corpus: tuple[Game, ...]
    stop_early: bool
    out: Path | None


class WrongWayError(Exception):
    """A failure came of how the solver was run. The argument is a way that cures it."""


class Session:
    """A campaign's games, with the solver run in the first of `ways`."""

    def __init__(self, subject: Subject, plan: Plan, ways: list[Way], name: str = "") -> None:
        self._plan, self._ways = plan, ways
        self.totals, self.groups = Report(), Groups(subject, plan.max_states, plan.out)
        portable = replace(subject, function=str(subject)) if subject.function else subject
        self._setup = Setup(name, portable, ways[0], (first_game(subject),))
        self._running: dict[Future[Any], Callable[[Any], None]] = {}
        self._unfinished: list[Batch] = []
        self._deadline = math.inf

    def run(self, pool: Pool, progress: Callable[[str], None]) -> None:
        """Raises `WrongWayError` as soon as another way does better."""
        try:
            if isinstance(self._setup.way, Forked):
                self._try_the_fork()
            self._run(pool, progress)
        except KeyboardInterrupt:
            self.groups.save_unconfirmed()
            raise
        finally:
            pool.on_lasting_workers(dismiss, self._setup.campaign)

    def _run(self, pool: Pool, progress: Callable[[str], None]) -> None:
        batches = self._batches()
        while True:
            has_time = time.monotonic() < self._deadline and self._plan.seconds != 0
            for group in self.groups:
                if trial := self.groups.next_to_examine(group, has_time):
                    self._examine(pool, group, trial)
            room = pool.width() - len(self._running)
            while room > 0 and has_time and not self._has_seen_enough():
                if not (
                    batch := self._unfinished.pop() if self._unfinished else next(batches, None)
                ):
                    break
                task = (self._setup, batch, self.groups.max_states)
                self._running[pool.executor.submit(run_batch, *task)] = self._take_tally
                room -= 1
            if not self._running:
                return
            done = wait(self._running, 0.5, FIRST_COMPLETED).done
            for future in [future for future in self._running if future in done]:
                self._running.pop(future)(future.result())
            progress(self._status())

    def _status(self) -> str:
        if not self.totals.games:
            return "warming up"
        failed = sum(group.count for group in self.groups if group.smallest)
        doing = {"shrinking" if c.smallest else "confirming" for c in self.groups if c.examined}
        return ", ".join([f"{self.totals.games:,} games", f"{failed:,} failed", *sorted(doing)])

    def _batches(self) -> Iterator[Batch]:
        """The user's games first, then drawn batches, until the planned number of games."""
        plan, task = self._plan, task_of(self._setup.subject)
        left = math.inf if plan.games is None else plan.games
        corpus = [as_posed(game, task) for game in plan.corpus]
        given = [tuple(corpus[start : start + DRAWN]) for start in range(0, len(corpus), DRAWN)]
        for number in count(-len(given)):
            if left <= 0:
                return
            games = given[number] if number < 0 else ()
            size = len(games) + BATCH - DRAWN if games else BATCH
            if max(map(len, games), default=0) > _MUTATED_CORPUS_STATES:
                size = len(games)
            yield Batch(plan.seed, number, 0, int(min(size, left)), games)
            left -= size

    def _has_seen_enough(self) -> bool:
        """Whether to hand out no batch, for good or until a ruling."""
        return any(
            (group.kind == "timeout" and group.count >= _MOST_TIMEOUTS)
            or (self._plan.stop_early and bool(group.smallest or group.is_open))
            for group in self.groups
        )

    def _take_tally(self, tally: Tally) -> None:
        totals = self.totals
        if not totals.games and self._plan.seconds is not None:  # Getting going is not timed.
            self._deadline = time.monotonic() + self._plan.seconds - tally.working_seconds
        totals.games += tally.games
        totals.declined += tally.declined
        totals.with_strategies += tally.with_strategies
        totals.states += tally.states
        totals.decided += tally.decided
        totals.sources[tally.source] = totals.sources.get(tally.source, 0) + tally.games
        if tally.rest:
            self._unfinished.append(tally.rest)
        if tally.warm_up_has_hung:
            self._setup = self._setup._replace(warm_up=())
        for trial in tally.failures:
            self.groups.file(trial)

    def _examine(self, pool: Pool, group: Group, trial: Trial) -> None:
        if group.smallest:
            future: Future[Any] = pool.executor.submit(shrink_failure, self._setup, trial)
            self._running[future] = partial(self.groups.take_shrunk, group)
        else:
            future = pool.executor.submit(confirm, self._setup, trial)
            self._running[future] = partial(self._take_finding, group)

    def _take_finding(self, group: Group, finding: Finding) -> None:
        if finding.ruling == Ruling.CONFIRMED:
            self._try_other_ways(finding.trial)
        elif finding.ruling == Ruling.NOT_REPEATED and group.kind == "timeout":
            # The solver may compile more at this game, and would do so in each new process.
            warm_up = (*self._setup.warm_up, finding.trial.game)[:_MOST_WARM_UP_GAMES]
            self._setup = self._setup._replace(warm_up=warm_up)
        self.groups.rule(group, finding)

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
