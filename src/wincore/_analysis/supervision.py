"""Running kernels so that Ctrl-C and time limits work.

Python cannot interrupt compiled code. So the work runs on a thread of its own while the caller
waits, and the caller stops it through its meter.
"""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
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

    def run() -> None:
        _this_thread.meter = meter
        fulfil(outcome, lambda: work(meter))

    deadline = time.monotonic() + (timeout or math.inf)
    try:
        threading.Thread(target=run, name=THREAD_NAME, daemon=True).start()
        while not wait([outcome], min(_TICK_SECONDS, max(0, deadline - time.monotonic()))).done:
            if time.monotonic() >= deadline:
                raise TimeLimitError(f"the time limit of {timeout:g} s ended the work")
            if tick:
                tick(meter)
    finally:
        meter.stop()
    return outcome.result()
