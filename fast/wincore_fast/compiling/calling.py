"""How each call of a kernel runs: as plain Python while that is cheaper, then as machine code.

The ways give the same results, so the choice may follow the clock. A process stays with Python
until that has cost about what machine code would: little if it is on disk, and more if it has to be
compiled. A large input goes to machine code at once. A kernel that outruns its time in Python is
undone, and runs again as machine code.
"""

import enum
import functools
import math
import os
import sys
import threading
import time
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NamedTuple, get_args

from wincore_fast.compiling.python_backend import OverdueError, interpret, is_within_kernel
from wincore_fast.compiling.settings import is_on
from wincore_fast.compiling.signatures import (
    Entry,
    Kinds,
    NotARowError,
    call_on_rows,
    declared,
    flatten,
)
from wincore_fast.compiling.snapshots import Snapshot, snapshot


class Mode(enum.StrEnum):
    """How kernels run. The environment variable `WINCORE_KERNELS` sets it."""

    AUTO = "auto"
    PYTHON = "python"
    COMPILED = "compiled"
    NUMBA = "numba"
    """Compiled, and called through Numba. That is the fallback."""


class _Allowance(NamedTuple):
    """What may run as plain Python."""

    seconds: float
    """In all, in one process."""
    elements: int
    """In the arrays of one call."""


BEFORE_LOADING, BEFORE_COMPILING = _Allowance(0.06, 20_000), _Allowance(1.0, 200_000)

_lock = threading.RLock()
"""Held for all that imports, compiles or loads, since those take locks of their own."""

if sys.platform != "win32":
    # A time limit abandons its thread, perhaps within the compiler. A child forked then would have
    # those locks taken for ever, so a fork waits for the kernel at hand. Such hooks run last to
    # first: this one must come after that of `logging`, whose lock the compiler needs to finish.
    import_module("logging")
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


class _Process:
    def __init__(self) -> None:
        setting = os.environ.get("WINCORE_KERNELS", "")
        self.mode = Mode(setting) if setting in tuple(Mode) else Mode.AUTO
        if is_on("BOUNDSCHECK") and self.mode != Mode.NUMBA:
            self.mode = Mode.COMPILED
        if is_on("DISABLE_JIT"):
            self.mode = Mode.PYTHON
        self.is_set = self.mode != Mode.AUTO
        self.interpreted = 0.0
        """Seconds so far."""
        self.has_loaded = False


process = _Process()


@contextmanager
def running(mode: Mode, *, unless_set: bool = False) -> Iterator[None]:
    """Run all kernels of the process in one way within a block; or leave a user's choice alone."""
    before = process.mode
    process.mode = before if unless_set and process.is_set else mode
    try:
        yield
    finally:
        process.mode = before


class Kernel:
    """A function, and its machine code for each list of types that it has been called with."""

    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function
        self._entries: dict[tuple[bool, Kinds], Entry | None] = {}
        self._snapshot: Snapshot | None = None
        self._result = function.__annotations__["return"]
        self._result_count = len(get_args(self._result))

    def __call__(self, *arguments: Any) -> Any:
        if is_within_kernel():
            return self.py_func(*arguments)
        try:
            return self._call(*arguments)
        except NotARowError:
            pass
        return call_on_rows(self._call, arguments)

    def build(self, *, wait: bool = True) -> None:
        """Get the machine code for the declared types, or leave it to a process that is at it."""
        for kinds in declared(self.py_func):
            self._obtain(kinds, wait=wait)

    def is_built(self) -> bool:
        """Whether a new process would find the machine code for the declared types."""
        with _lock:
            from wincore_fast.compiling.load_or_compile import is_whole

            return all(is_whole(self._frozen(), kinds) for kinds in declared(self.py_func))

    def undeclared(self) -> set[Kinds]:
        """The types that it has met, and that `build` would not have foreseen."""
        return {kinds for _, kinds in self._entries}.difference(declared(self.py_func))

    def _call(self, *arguments: Any) -> Any:
        if process.mode == Mode.PYTHON:
            return interpret(self.py_func, arguments, math.inf)
        kinds: list[object] = []
        words: list[int] = []
        elements = flatten(arguments, kinds, words)
        key = process.mode == Mode.NUMBA, tuple(kinds)
        if key not in self._entries:
            while process.mode == Mode.AUTO and (seconds := self._seconds_allowed(elements)) > 0:
                begun = time.perf_counter()
                try:
                    with suppress(OverdueError):
                        return interpret(self.py_func, arguments, seconds)
                finally:
                    process.interpreted += time.perf_counter() - begun
            with _lock:
                if key not in self._entries:
                    self._entries[key], process.has_loaded = self._obtain(key[1]), True
        if not (entry := self._entries[key]):
            return interpret(self.py_func, arguments, math.inf)
        count = self._result_count
        buffer = array("q", words + [0] * count)
        if entry(buffer.buffer_info()[0]):
            raise IndexError(f"the kernel {self.py_func.__qualname__} went outside an array")
        return tuple(buffer[:count]) if count else self._result and self._result(buffer[0])

    def _seconds_allowed(self, elements: int) -> float:
        """The disk is looked at only once a call is past the smaller allowance."""
        seconds, most = BEFORE_LOADING
        if process.has_loaded or process.interpreted >= seconds or elements > most:
            with _lock:
                from wincore_fast.compiling.load_or_compile import is_stored

                if is_stored(self._frozen()):
                    return 0
            seconds, most = BEFORE_COMPILING
        return (seconds - process.interpreted) * (elements <= most)

    def _obtain(self, kinds: Kinds, *, wait: bool = True) -> Entry | None:
        with _lock:
            from wincore_fast.compiling.load_or_compile import obtain

            through_numba = process.mode == Mode.NUMBA
            return obtain(self._frozen(), kinds, through_numba=through_numba, wait=wait)

    def _frozen(self) -> Snapshot:
        self._snapshot = self._snapshot or snapshot(self.py_func)
        return self._snapshot
