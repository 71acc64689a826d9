"""The line that a long search shows to someone who is watching."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1


@contextmanager
def status_line(is_wanted: bool) -> Iterator[Callable[[str], None]]:
    """Redraws one line of standard error in a terminal or a notebook, and erases it at the end."""
    is_watched = bool(sys.stderr and (sys.stderr.isatty() or "ipykernel" in sys.modules))
    begun, width = time.monotonic(), 0

    def show(message: str) -> None:
        nonlocal width
        if is_wanted and is_watched and (seconds := time.monotonic() - begun) >= _QUIET_SECONDS:
            line = f"{message} ({seconds:.0f} s)".ljust(width)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            width = len(line)

    try:
        yield show
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
