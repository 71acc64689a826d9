"""Names for the array types, and running kernels side by side."""

import _thread
import os
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Bytes: TypeAlias = NDArray[np.uint8]
Flags: TypeAlias = NDArray[np.bool_]
Small: TypeAlias = NDArray[np.int8]
Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]

Result = TypeVar("Result")


def cpu_count() -> int:
    """How many CPUs this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def side_by_side(jobs: Sequence[Callable[[], Result]]) -> list[Result]:
    """Run the first job on this thread and each other on its own, and return their results."""
    others: list[Future[Result]] = []
    try:
        for job in jobs[1:]:
            # `threading` would wait for the thread to start, and Linux then tends to leave both on
            # one core for some milliseconds. That is longer than many jobs take.
            _thread.start_new_thread(_fulfil_traced, (outcome := Future[Result](), job))
            others.append(outcome)
        first = jobs[0]()
    finally:
        wait(others)
    return [first, *(other.result() for other in others)]


def fulfil(outcome: Future[Result], job: Callable[[], Result]) -> None:
    """Run a job, and leave its result or its error in `outcome`."""
    try:
        outcome.set_result(job())
    except BaseException as error:
        outcome.set_exception(error)


def _fulfil_traced(outcome: Future[Result], job: Callable[[], Result]) -> None:
    sys.settrace(threading.gettrace())  # As `threading` does, for debuggers and coverage.
    fulfil(outcome, job)
