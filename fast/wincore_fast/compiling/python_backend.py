"""Running a kernel as plain Python, for as long as that is cheaper than getting machine code.

The kernel sees memory views in place of arrays. They are faster to index, and give integers that do
not wrap at the array's width, just as Numba widens them.
"""

import math
import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from wincore_fast.compiling.marks import ROLES, Role
from wincore_fast.compiling.signatures import NotARowError, arrays_in, is_row
from wincore_fast.tuning import Branch, took


class OverdueError(Exception):
    """The time for plain Python is over. The arrays are as they were before the call."""


class _Progress(threading.local):
    deadline: float | None = None
    """Set while this thread is within a kernel."""


_progress = _Progress()


def is_within_kernel() -> bool:
    """Whether this thread is running a kernel as plain Python."""
    return _progress.deadline is not None


def pulse(cells: Any, own: int) -> None:
    """Where a long kernel may be given up. Machine code leaves this out.

    Other threads write to `cells` from the index `own` on, so those are never put back.
    """
    if time.perf_counter() > (_progress.deadline or math.inf):
        raise OverdueError(cells.obj, own)


ROLES[pulse] = Role.LEFT_OUT


def interpret(function: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
    """`function(*arguments)`, or `OverdueError` at the first `pulse` after `seconds`."""
    at_risk = arrays_in(arguments) if seconds < math.inf else ()
    saved = [(array, array.copy()) for array in at_risk if array.flags.writeable]
    _progress.deadline = time.perf_counter() + seconds
    try:
        with np.errstate(over="ignore"):  # Hashes wrap on purpose.
            return function(*map(_viewed, arguments))
    except OverdueError as error:
        took(Branch.CHANGE_OVER)
        shared, own = error.args
        for array, before in saved:
            end = own if array is shared else len(array)
            array[:end] = before[:end]
        raise
    finally:
        _progress.deadline = None


def _viewed(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_viewed, value))
    if not isinstance(value, np.ndarray):
        return int(value)
    if not is_row(value):
        raise NotARowError
    return value.data
