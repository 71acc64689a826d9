"""Choosing how each call of a kernel runs: as plain Python or as machine code.

Both give the same results, so the choice may depend on the clock. A process uses plain Python until
that has taken about as long as getting machine code would take. That is a short time if the code is
in the cache, and a longer one if it has to be compiled. A call with large arrays uses machine code
at once. If the time runs out in the middle of a kernel, its writes are undone and it runs again as
machine code.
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

from wincore_fast.compiling.kernel_snapshots import Snapshot, snapshot
from wincore_fast.compiling.numba_settings import is_on
from wincore_fast.compiling.python_backend import OverdueError, interpret, is_within_kernel
from wincore_fast.compiling.signatures import (
    ArrayLayoutError,
    EntryPoint,
    Signature,
    call_on_plain_copies,
    declared,
    flatten,
)


class Mode(enum.StrEnum):
    """How kernels run. The environment variable `WINCORE_KERNELS` sets it."""

    AUTO = "auto"
    PYTHON = "python"
    COMPILED = "compiled"
    NUMBA = "numba"
    """Always machine code, and from the Numba backend even where object files would work."""


class _Allowance(NamedTuple):
    """How much may run as plain Python."""

    seconds: float
    """The total time in one process."""
    elements: int
    """The number of elements in the arrays of one call."""


BEFORE_LOADING, BEFORE_COMPILING = _Allowance(0.06, 20_000), _Allowance(1.0, 200_000)

_lock = threading.RLock()
"""Held while importing the compiler, compiling or loading, all of which take further locks."""

if sys.platform != "win32":
    # A time limit abandons its thread, which may be inside the compiler and hold its locks. In a
    # child forked at that moment, nothing would ever release them. So a fork first waits for
    # `_lock`. The compiler needs the lock of `logging` to finish, which `logging` takes in a fork
    # hook of its own. Hooks run in reverse order of registration, so `logging` is imported first.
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
        """The seconds that kernels have spent as plain Python."""
        self.has_loaded = False


process = _Process()


@contextmanager
def running(mode: Mode, *, unless_set: bool = False) -> Iterator[None]:
    """Run all kernels of the process in this mode within the block.

    With `unless_set`, a mode that the user chose through the environment stays in force.
    """
    before = process.mode
    process.mode = before if unless_set and process.is_set else mode
    try:
        yield
    finally:
        process.mode = before


class Kernel:
    """A function, and its machine code for each signature that it has been called with."""

    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function
        self._entries: dict[tuple[bool, Signature], EntryPoint | None] = {}
        self._snapshot: Snapshot | None = None
        self._result = function.__annotations__["return"]
        self._result_count = len(get_args(self._result))

    def __call__(self, *arguments: Any) -> Any:
        if is_within_kernel():
            return self.py_func(*arguments)
        try:
            return self._call(*arguments)
        except ArrayLayoutError:
            pass
        return call_on_plain_copies(self._call, arguments)

    def build(self, *, wait: bool = True) -> None:
        """Put the machine code for the declared signatures into the cache.

        Without `wait`, skip any that another process is compiling.
        """
        for signature in declared(self.py_func):
            self._load_or_compile(signature, wait=wait)

    def is_built(self) -> bool:
        """Whether a new process would find the machine code for the declared types."""
        with _lock:
            from wincore_fast.compiling.load_or_compile import is_cached

            return all(is_cached(self._frozen(), signature) for signature in declared(self.py_func))

    def undeclared(self) -> set[Signature]:
        """The signatures that the kernel was called with, and that `build` does not compile."""
        return {signature for _, signature in self._entries}.difference(declared(self.py_func))

    def _call(self, *arguments: Any) -> Any:
        if process.mode == Mode.PYTHON:
            return interpret(self.py_func, arguments, math.inf)
        signature: list[object] = []
        words: list[int] = []
        elements = flatten(arguments, signature, words)
        key = process.mode == Mode.NUMBA, tuple(signature)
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
                    self._entries[key], process.has_loaded = self._load_or_compile(key[1]), True
        if not (entry := self._entries[key]):
            return interpret(self.py_func, arguments, math.inf)
        count = self._result_count
        buffer = array("q", words + [0] * count)
        if entry(buffer.buffer_info()[0]):
            raise IndexError(f"the kernel {self.py_func.__qualname__} went outside an array")
        return tuple(buffer[:count]) if count else self._result and self._result(buffer[0])

    def _seconds_allowed(self, elements: int) -> float:
        """How long a call may run as plain Python.

        The cache is searched only once the smaller allowance is used up, so small work reads no
        file.
        """
        seconds, most = BEFORE_LOADING
        if process.has_loaded or process.interpreted >= seconds or elements > most:
            with _lock:
                from wincore_fast.compiling.load_or_compile import seems_cached

                if seems_cached(self._frozen()):
                    return 0
            seconds, most = BEFORE_COMPILING
        return seconds - process.interpreted if elements <= most else 0

    def _load_or_compile(self, signature: Signature, *, wait: bool = True) -> EntryPoint | None:
        with _lock:
            from wincore_fast.compiling.load_or_compile import load_or_compile

            through_numba = process.mode == Mode.NUMBA
            return load_or_compile(
                self._frozen(), signature, through_numba=through_numba, wait=wait
            )

    def _frozen(self) -> Snapshot:
        self._snapshot = self._snapshot or snapshot(self.py_func)
        return self._snapshot
