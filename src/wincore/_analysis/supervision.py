"""Running kernels so that Ctrl-C and time limits work.

Python cannot interrupt compiled code. So the work runs on a thread of its own while the caller
waits, and the caller stops it through its meter.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import TypeVar

from wincore._model.errors import InputError, TimeLimitError
from wincore._model.game import Game
from wincore_fast.arrays import fulfil
from wincore_fast.meter import Meter, StoppedError, cells_of, raise_if_stopped
from wincore_fast.tuning import Branch, current, took

Result = TypeVar("Result")

THREAD_NAME = "wincore-work"
_TICK_SECONDS = 0.2

_this_thread = threading.local()


def raise_if_given_up() -> None:
    """End long work in plain Python once a time limit or Ctrl-C has ended the wait for it."""
    if meter := getattr(_this_thread, "meter", None):
        raise_if_stopped(cells_of(meter))


@contextmanager
def ended_if_given_up(end: Callable[[], object]) -> Iterator[None]:
    """Have the waiting thread call `end` if it gives up during this block, as to kill a process.

    This thread would notice too, but perhaps only after the program has ended.
    """
    endings = getattr(_this_thread, "endings", [])
    endings.append(end)
    try:
        raise_if_given_up()
        yield
    finally:
        endings.remove(end)


@contextmanager
def time_limit(timeout: float | None) -> Iterator[None]:
    """A limit for a block of this thread's own, which `raise_if_late` enforces."""
    _this_thread.limit = timeout and (time.monotonic() + timeout, timeout)
    try:
        yield
    finally:
        _this_thread.limit = None


def raise_if_late() -> None:
    """See `time_limit`."""
    if (limit := getattr(_this_thread, "limit", None)) and time.monotonic() >= limit[0]:
        raise _late(limit[1])


def _late(timeout: float | None) -> TimeLimitError:
    return TimeLimitError(f"the time limit of {timeout:g} s ended the work")


def checked_limit(timeout: float) -> float:
    """`timeout`, if it can be a time limit."""
    if not (isinstance(timeout, int | float) and timeout > 0):
        raise InputError(f"a time limit is a positive number of seconds, not {timeout!r}")
    return timeout


def supervised(
    work: Callable[[Meter], Result],
    *,
    on: Game | None = None,
    timeout: float | None = None,
    tick: Callable[[Meter], None] | None = None,
) -> Result:
    """`work(meter)`, calling `tick` now and then. Work within supervised work shares its meter.

    Name the game only for work that may run twice: a small one gets a quick try without a thread.
    """
    if timeout is not None:
        checked_limit(timeout)
    outer: Meter | None = getattr(_this_thread, "meter", None)
    if timeout is None and outer:
        return work(outer)
    tuning, size = current(), math.inf if on is None else len(on) + on.edge_count
    if timeout is None and size <= tuning.quick_size:
        with suppress(StoppedError):
            return work(Meter(patience=max(tuning.quick_passes * int(size), tuning.quick_steps)))
        took(Branch.UNDER_WATCH)
    meter = Meter()
    outcome: Future[Result] = Future()
    endings: list[Callable[[], object]] = []

    def run() -> None:
        _this_thread.meter, _this_thread.endings = meter, endings
        fulfil(outcome, lambda: work(meter))

    deadline = time.monotonic() + (timeout or math.inf)
    try:
        threading.Thread(target=run, name=THREAD_NAME, daemon=True).start()
        while not wait([outcome], min(_TICK_SECONDS, max(0, deadline - time.monotonic()))).done:
            if time.monotonic() >= deadline:
                raise _late(timeout)
            if tick:
                tick(meter)
    finally:
        meter.stop()
        for end in list(endings):
            end()
    return outcome.result()
