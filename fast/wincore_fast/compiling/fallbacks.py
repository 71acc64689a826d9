"""Going on after a failure of the compiler or the cache, and telling the user what it costs.

A process gives at most one warning, however many kernels fail. With `WINCORE_DEBUG=1` it also
prints each failure with its traceback.
"""

import enum
import os
import signal
import sys
import textwrap
import threading
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress


class Cost(enum.StrEnum):
    """What a failure means for the user, in the words of the warning."""

    NUMBA = (
        "kernels are compiled by Numba's slower method, and each run takes longer to start; "
        "any kernel that fails there too runs as plain Python, often 100 times slower"
    )
    NOT_CACHED = (
        "machine code cannot be cached, so each run spends seconds compiling it again; "
        "any kernel that fails to compile runs as plain Python, often 100 times slower"
    )
    PYTHON = "kernels run as plain Python, which is often 100 times slower on large games"


class _OnlyWarning:
    """The one warning of this process."""

    def __init__(self) -> None:
        self.message: str | None = None
        self.is_shown_here = True
        """A worker process turns this off, and sends `message` for its parent to show."""
        self._unused = threading.Lock()

    def give(self, message: str) -> None:
        """Warn, unless this process has done so before."""
        if self._unused.acquire(blocking=False):
            self.message = message
            if self.is_shown_here:
                warnings.warn(message, RuntimeWarning, stacklevel=1)


only_warning = _OnlyWarning()


def warn_of(cost: Cost, error: Exception) -> None:
    """Tell the user what a failure costs and what caused it, unless a warning was given before."""
    cause = textwrap.shorten(f"{type(error).__name__}: {error}", 200, placeholder=" ...")
    only_warning.give(
        f"{cost}. The answers are the same. The cause is {cause} (WINCORE_DEBUG=1 shows more)"
    )


@contextmanager
def falling_back(consequence: str, on: type[Exception] = Exception) -> Iterator[None]:
    """Go on after an error in the block, which `WINCORE_DEBUG` shows with its consequence.

    An interruption, such as Ctrl-C or a program's own time limit, is raised as usual.
    """
    earlier = sys.exception()
    try:
        yield
    except on as error:
        if interruption := _interruption_behind(error, earlier):
            raise interruption from None
        if os.environ.get("WINCORE_DEBUG") and sys.stderr:
            message = f"wincore: debug: {consequence}:\n{traceback.format_exc().rstrip()}"
            with suppress(OSError):
                print(message, file=sys.stderr, flush=True)


def _interruption_behind(error: Exception, earlier: BaseException | None) -> BaseException | None:
    """The exception that interrupted the work, if `error` is one or was raised because of one.

    An interruption is what `except Exception` lets through, and whatever a signal handler raises.
    Numba wraps such exceptions in errors of its own. `earlier` was already being handled when the
    work began, so it does not count.
    """
    handlers = [_code_of(signal.getsignal(number)) for number in signal.valid_signals()]
    seen = [earlier]
    cause: BaseException | None = error
    while cause and cause not in seen:
        frames = traceback.walk_tb(cause.__traceback__)
        if not isinstance(cause, Exception) or any(frame.f_code in handlers for frame, _ in frames):
            return cause
        seen.append(cause)
        cause = cause.__cause__ or cause.__context__
    return None


def _code_of(handler: object) -> object:
    """The code of a function, a method or a `functools.partial`."""
    return getattr(getattr(handler, "func", handler), "__code__", None)
