"""Running a kernel as plain Python, on small inputs or when there is no machine code.

The kernel sees memory views in place of arrays. They are faster to index, and they give Python
integers, which do not wrap at the array's width. Machine code likewise widens what it reads.
"""

import math
import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from wincore_fast.compiling.roles import ROLES, Role
from wincore_fast.compiling.signatures import ArrayLayoutError, arrays_in, has_plain_layout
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
    """Mark a point at which plain Python may give up a long kernel. Machine code leaves this out.

    Giving up restores the arrays. Other threads write to `cells` from the index `own` on, so that
    part is not restored.
    """
    if time.perf_counter() > (_progress.deadline or math.inf):
        raise OverdueError(cells.obj, own)


ROLES[pulse] = Role.LEFT_OUT


def interpret(function: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
    """Call the function. Raises `OverdueError` at its first `pulse` after `seconds`."""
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
    if not has_plain_layout(value):
        raise ArrayLayoutError
    return value.data
