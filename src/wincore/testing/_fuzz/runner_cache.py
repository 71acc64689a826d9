"""Keeping a warm solver from one task of a campaign to the next, in whichever process runs them."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from wincore._model.game import Game
from wincore._pool.local import before_worker_ends
from wincore.testing._judging.trial import Bench
from wincore.testing._runners.subject import Runner, Subject
from wincore.testing._runners.transport import Way, runner_of

_IDLE_SECONDS = 180
"""A cluster's worker may never hear that the campaign is over."""

_UNWIND_SECONDS = 5


class Setup(NamedTuple):
    """What a task needs to run the solver."""

    campaign: str
    """A name that no other campaign has."""
    subject: Subject
    way: Way
    warm_up: tuple[Game, ...]


@dataclass
class _Shelf:
    cancelled: threading.Event = field(default_factory=threading.Event)
    idle: dict[Runner, threading.Timer] = field(default_factory=dict)
    lent: int = 0


_shelves: dict[str, _Shelf] = {}
_changed = threading.Condition()


def cancellation(campaign: str) -> threading.Event:
    """The event that `dismiss` sets."""
    with _changed:
        return _shelves.setdefault(campaign, _Shelf()).cancelled


@contextmanager
def borrowed(setup: Setup) -> Iterator[Bench]:
    """A bench with a runner that no other task is using: a warm one, if there is one."""
    with _changed:
        shelf = _shelves.setdefault(setup.campaign, _Shelf())
        if warmest := min(shelf.idle, key=lambda runner: runner.is_cold, default=None):
            shelf.idle.pop(warmest).cancel()
        runner = warmest or runner_of(setup.subject, setup.way, shelf.cancelled)
        shelf.lent += 1
    try:
        bench = Bench(setup.subject, runner, shelf.cancelled)
        bench.warm_up = setup.warm_up
        yield bench
    except BaseException:
        runner.stop()
        raise
    finally:
        with _changed:
            shelve(setup.campaign, runner)
            shelf.lent -= 1
            _changed.notify_all()


def shelve(campaign: str, runner: Runner) -> None:
    """Keep a runner for the campaign's next task."""

    def expire() -> None:
        with _changed:
            if shelf.idle.get(runner) is timer:
                del shelf.idle[runner]
                runner.stop()

    with _changed:
        if (shelf := _shelves[campaign]).cancelled.is_set():
            runner.stop()
            return
        timer = shelf.idle[runner] = threading.Timer(_IDLE_SECONDS, expire)
        timer.daemon = True
        timer.start()


def dismiss(campaign: str) -> None:
    """End the campaign's solvers in this process, and the tasks that are using them."""
    with _changed:
        shelf = _shelves.setdefault(campaign, _Shelf())  # It stays, to turn a late task away.
        shelf.cancelled.set()
        while shelf.idle:
            runner, timer = shelf.idle.popitem()
            timer.cancel()
            runner.stop()
        _changed.wait_for(lambda: not shelf.lent, _UNWIND_SECONDS)


def _dismiss_all() -> None:
    for campaign in list(_shelves):
        dismiss(campaign)


before_worker_ends.append(_dismiss_all)
