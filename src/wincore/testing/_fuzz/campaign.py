"""A campaign: one whole run of the fuzzer on one solver."""

import os
import uuid
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path

from wincore._analysis.solving import solve
from wincore._analysis.supervision import supervised
from wincore._analysis.verifying import verify
from wincore._files.reading import parse_solution
from wincore._files.writing import format_game, format_solution
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.validation import at_least
from wincore._pool import Pool, open_pool
from wincore._pool.local import INLINE, thread_pool
from wincore.generators import hanoi, language_inclusion
from wincore.testing._fuzz.dispatcher import Dispatcher, WrongTransportError
from wincore.testing._fuzz.plan import Plan
from wincore.testing._fuzz.report import Report
from wincore.testing._fuzz.runner_cache import cancellation, keep_runner, stop_runners
from wincore.testing._judging.cores import certified_cores
from wincore.testing._runners.function import InFork, InThread
from wincore.testing._runners.subject import Subject
from wincore.testing._runners.transport import Transport, choose_transports, describe
from wincore_fast.arrays import cpu_count
from wincore_fast.compiling import Mode, running

_DEFAULT_SECONDS = 30


class Campaign:
    """One run of the fuzzer on one solver. `report` is up to date at any time, after Ctrl-C too."""

    def __init__(
        self,
        subject: Subject,
        *,
        games: int | None = None,
        seconds: float | None = None,
        seed: int = 0,
        max_states: int | None = None,
        corpus: Iterable[Game] = (),
        stop_early: bool = False,
        out: str | os.PathLike[str] | None = None,
        workers: int | None = None,
        scheduler: str | None = None,
    ) -> None:
        """Plan what `wincore fuzz` does with the options of these names.

        With neither `games` nor `seconds`, it runs for 30 s. Without `max_states`, hard games have
        up to 300 states and easy ones about 70,000.
        """
        at_least(1, max_states=1 if max_states is None else max_states)
        at_least(0, workers=workers or 0)
        if seconds is None and games is None:
            seconds = _DEFAULT_SECONDS
        folder = None if out is None else Path(out)
        given = tuple(map(checked_game, corpus))
        if not all(map(len, given)):
            raise InputError("the corpus has a game without states, which tests nothing")
        self._plan = Plan(games, seconds, seed, max_states, given, stop_early, folder)
        self._subject, self._dispatcher = subject, Dispatcher(subject, self._plan, [None])
        self._workers, self._scheduler = workers, scheduler
        self._notices: list[str] = []

    @property
    def report(self) -> Report:
        """What has been run and found so far."""
        report = self._dispatcher.report
        return replace(report, notices=self._notices + report.notices)

    def run(
        self,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        progress: Callable[[str], None] = lambda _: None,
    ) -> Report:
        """Run `workers` solvers at once, one for each CPU by default, or run on a Dask cluster.

        With 0 workers, one solver is run and judged from this thread. Raises `InputError` when
        the solver cannot start, or when nothing was checked. A wrong solver raises nothing, and
        shows in the report's `failures`; `check_solver` is for tests.
        """
        workers = self._workers if workers is None else workers
        scheduler = scheduler or self._scheduler
        at_least(0, workers=workers or 0)
        subject, name = self._subject, uuid.uuid4().hex
        supervised(lambda _: _compile_once(subject), tick=lambda _: progress("starting"))
        try:
            transports, runner, notice = choose_transports(subject, cancellation(name))
            keep_runner(name, runner)
            self._notices = [notice] if notice else []
            while True:
                self._dispatcher = Dispatcher(
                    subject, self._plan, transports[:1] if scheduler else transports, name
                )
                try:
                    with self._pool(transports[0], workers, scheduler) as pool:
                        self._dispatcher.run(pool, progress)
                    break
                except WrongTransportError as error:
                    (transport,) = error.args
                    transports, name = transports[transports.index(transport) :], uuid.uuid4().hex
                    self._notices = [
                        f"the solver needs more of this process than it got at first, so it ran in "
                        f"{describe(transport)}"
                    ]
        finally:
            stop_runners(name)
        report = self.report
        if not report.failures and not report.decided:
            cause = "the solver decided no state" if report.games else "no game was run"
            if report.games and report.declined == report.games:
                cause = f"the solver declined all {report.games:,} games"
            raise InputError("; ".join([f"nothing was checked: {cause}", *report.notices]))
        return report

    def _pool(
        self, transport: Transport, workers: int | None, scheduler: str | None
    ) -> AbstractContextManager[Pool]:
        if isinstance(transport, InFork | InThread):
            if scheduler:
                raise InputError(
                    f"the solver {self._subject} cannot be sent to a cluster: put it in a module "
                    "that the workers have, and name it as module:function"
                )
            return nullcontext(INLINE)
        if not scheduler and workers == 0:
            return nullcontext(INLINE)
        # A function may have to move to a fork of this process, so threads of it watch its solvers.
        if not scheduler and callable(self._subject.function):
            return thread_pool(workers or cpu_count())
        return open_pool(workers, scheduler)


@running(Mode.COMPILED, unless_set=True)
def _compile_once(subject: Subject) -> None:
    """Compile what judging needs here, rather than in every worker and on the campaign's time."""
    for game in hanoi(2), language_inclusion(2, 2):
        format_game(game)
        verify(game, parse_solution(format_solution(solve(game)), game))
        if subject.computes != "regions":
            certified_cores(game)
