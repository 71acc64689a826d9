"""Which functions may be compiled, and who wants to hear of compiling and of its troubles."""

import enum
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import CodeType
from typing import Any


class Role(enum.Enum):
    """What the decorators of the same names say of a function."""

    HELPER = enum.auto()
    HOT = enum.auto()
    VIEW = enum.auto()
    LEFT_OUT = enum.auto()
    """Machine code does nothing in its place."""


ROLES: dict[Callable[..., Any], Role] = {}
"""Each kernel and helper."""

LISTENERS: list[Callable[[], None]] = []

IMPORTED_CODE: dict[str, CodeType] = {}
"""For each module that shapes machine code, the code that it was imported from."""


def when_compiling(listen: Callable[[], None]) -> None:
    """Call `listen` whenever a kernel is not in the cache, and has to be compiled."""
    LISTENERS.append(listen)


def shapes_machine_code() -> None:
    """Keep the calling module's code for the cache's key: its file may change, and this cannot."""
    frame = sys._getframe(1)  # noqa: SLF001
    IMPORTED_CODE[frame.f_globals["__name__"]] = frame.f_code


def debug(message: str) -> None:
    """Say under `WINCORE_DEBUG` why a slower way is taken."""
    if os.environ.get("WINCORE_DEBUG") and sys.stderr:
        with suppress(OSError):
            print(f"wincore: debug: {message}", file=sys.stderr, flush=True)


@contextmanager
def falling_back(consequence: str, on: type[Exception] = Exception) -> Iterator[None]:
    """Go on after an error in the block, which `WINCORE_DEBUG` shows with its consequence."""
    try:
        yield
    except on:
        debug(f"{consequence}:\n{traceback.format_exc().rstrip()}")
