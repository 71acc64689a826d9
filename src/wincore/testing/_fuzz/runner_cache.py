"""Keeping a warm solver from one task of a campaign to the next, in whichever process runs them."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from wincore._model.game import Game
from wincore._pool.local import before_worker_ends
from wincore.testing._judging.trial import WarmRunner
from wincore.testing._runners.subject import Runner, Subject
from wincore.testing._runners.transport import Transport, runner_of

_IDLE_SECONDS = 180
"""An idle solver is ended after this long, since a cluster's worker may never hear that the
campaign is over."""

_UNWIND_SECONDS = 5
"""How long `stop_runners` waits for the cancelled tasks to return their runners."""


class RunnerSetup(NamedTuple):
    """What a task needs to run the solver."""

    campaign: str
    """A name that no other campaign has."""
    subject: Subject
    transport: Transport
    warm_up: tuple[Game, ...]


@dataclass
class _Cache:
    """The runners that one campaign has in this process."""

    cancelled: threading.Event = field(default_factory=threading.Event)
    idle: dict[Runner, threading.Timer] = field(default_factory=dict)
    lent: int = 0


_caches: dict[str, _Cache] = {}
_changed = threading.Condition()


def cancellation(campaign: str) -> threading.Event:
    """The event that `stop_runners` sets."""
    with _changed:
        return _caches.setdefault(campaign, _Cache()).cancelled


@contextmanager
def borrowed_runner(setup: RunnerSetup) -> Iterator[WarmRunner]:
    """Lend the solver to one task. It is a process that is warm already, if one is idle."""
    with _changed:
        cache = _caches.setdefault(setup.campaign, _Cache())
        if warmest := min(cache.idle, key=lambda runner: runner.is_cold, default=None):
            cache.idle.pop(warmest).cancel()
        runner = warmest or runner_of(setup.subject, setup.transport, cache.cancelled)
        cache.lent += 1
    try:
        solver = WarmRunner(setup.subject, runner, cache.cancelled)
        solver.warm_up = setup.warm_up
        yield solver
    except BaseException:
        runner.stop()
        raise
    finally:
        with _changed:
            keep_runner(setup.campaign, runner)
            cache.lent -= 1
            _changed.notify_all()


def keep_runner(campaign: str, runner: Runner) -> None:
    """Keep a runner for the campaign's next task."""

    def expire() -> None:
        with _changed:
            if cache.idle.get(runner) is timer:
                del cache.idle[runner]
                runner.stop()

    with _changed:
        if (cache := _caches[campaign]).cancelled.is_set():
            runner.stop()
            return
        timer = cache.idle[runner] = threading.Timer(_IDLE_SECONDS, expire)
        timer.daemon = True
        timer.start()


def stop_runners(campaign: str) -> None:
    """End the campaign's solvers in this process, and the tasks that are using them."""
    with _changed:
        # The entry stays, so that a late task is cancelled.
        cache = _caches.setdefault(campaign, _Cache())
        cache.cancelled.set()
        while cache.idle:
            runner, timer = cache.idle.popitem()
            timer.cancel()
            runner.stop()
        _changed.wait_for(lambda: not cache.lent, _UNWIND_SECONDS)


def _stop_all() -> None:
    for campaign in list(_caches):
        stop_runners(campaign)


before_worker_ends.append(_stop_all)
