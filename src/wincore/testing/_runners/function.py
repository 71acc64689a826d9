"""Running a solver that is a Python function."""

import ctypes
import os
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.indexed import IndexedSolution
from wincore._model.internal import trusted_solution
from wincore._pool.children import Child
from wincore.testing._runners.answers import Interrupted, call_solver
from wincore.testing._runners.function_process import BROKEN_OFF, INTERRUPT, serve_function
from wincore.testing._runners.pickling import ByName, Pickled
from wincore.testing._runners.portability import Fingerprint
from wincore.testing._runners.process_io import LOG_BYTES, Deadline, Tail, describe_exit
from wincore.testing._runners.subject import (
    Fault,
    Outcome,
    Run,
    Subject,
    timed_out,
    warm_up_seconds,
)

_IMPORT_SECONDS = 120
_BREAK_OFF_SECONDS = 0.2
_EXIT_SECONDS = 1

_IDLE_SHARE = 0.1
"""A solver that timed out with less than this share of a CPU was blocked, and not computing."""


@dataclass(frozen=True)
class InFork:
    """A function that runs in a copy of this process."""

    function: Callable[..., object]


class ProcessRunner:
    """Keeps one process that answers game after game, and replaces it after a hang or a crash."""

    def __init__(
        self, subject: Subject, source: ByName | Pickled | InFork, cancelled: threading.Event
    ) -> None:
        self._subject, self._source, self._cancelled = subject, source, cancelled
        self._child: Child | None = None
        self._log: IO[bytes]
        self.is_cold = True

    def start(self) -> Fingerprint:
        """Start the process, and return its fingerprint. Raises `InputError` if it cannot."""
        self.stop()
        # A file, unlike a pipe, holds all that was printed by the time that the reply comes.
        self._log = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        source, seconds = self._source, max(_IMPORT_SECONDS, warm_up_seconds(self._subject))
        if isinstance(source, InFork):
            self._child = Child.forked(partial(serve_function, function=source.function), self._log)
        else:
            self._child = Child.fresh(serve_function, self._log)
        pickled = None if isinstance(source, InFork) else source
        self._child.send((pickled, self._subject.computes, seconds))
        if isinstance(reply := self._receive(Tail(), seconds), dict):
            return reply
        self.stop()
        cause = reply.reason if isinstance(reply, Fault) else reply
        raise InputError(f"the solver {self._subject} cannot start: {cause}")

    def run(self, game: Game, timeout: float, gently: bool = False) -> Run:
        """See `Runner`."""
        if not self._child:
            self.start()
        assert self._child
        log, begun, self.is_cold = Tail(), time.monotonic(), False
        self._child.send((game, timeout))
        reply = self._receive(log, timeout)
        seconds = time.monotonic() - begun
        if isinstance(reply, IndexedSolution):
            reply = trusted_solution(game, *reply)
        if not isinstance(reply, Fault) or reply.kind == "unreadable":
            return Run(reply, seconds, log=bytes(log))
        # A fork loses the solver's threads. GNU OpenMP then hangs without using the CPU, Numba ends
        # the process with a message about the fork, and other libraries raise an exception.
        may_lack_threads = bool(self._child) or b"fork" in log.kept
        if reply.kind == "timeout":
            before = _children_seconds()
            if not (self._break_off(log) and gently):
                self.stop()
            may_lack_threads = _children_seconds() - before < _IDLE_SHARE * seconds
        return Run(reply, seconds, b"", bytes(log), may_lack_threads)

    def stop(self) -> None:
        """See `Runner`."""
        if self._child:
            self._child.end()
            self._log.close()
        self._child, self.is_cold = None, True

    def _receive(self, log: Tail, timeout: float) -> Any:
        assert self._child
        deadline = Deadline.after(timeout, self._cancelled)
        while True:
            try:
                reply = self._child.receive(step := deadline.step())
            except TimeoutError:
                if step:
                    self._collect(log, beyond=LOG_BYTES)
                    continue
                self._collect(log)
                return timed_out(timeout, log.total)
            except EOFError:
                ending = describe_exit(self._child.end(_EXIT_SECONDS))
                self._collect(log)
                self.stop()
                return Fault("crash", f"the solver's process ended with {ending}", ending)
            self._collect(log)
            return reply

    def _break_off(self, log: Tail) -> bool:
        """Have the solver say where it is. True if its process is fit for another game."""
        if not (INTERRUPT and self._child):
            return False
        self._child.signal(INTERRUPT)
        return bool(self._receive(log, _BREAK_OFF_SECONDS) == BROKEN_OFF)

    def _collect(self, log: Tail, beyond: int = 0) -> None:
        """Move what was printed from the file to `log`."""
        if (size := os.fstat(self._log.fileno()).st_size) > beyond:
            skipped = self._log.seek(max(0, size - LOG_BYTES))
            log.add(self._log.read(LOG_BYTES), skipped)
            self._log.truncate(self._log.seek(0))


def _children_seconds() -> float:
    """The processor time of all children that have ended."""
    times = os.times()
    return times.children_user + times.children_system


@dataclass(frozen=True)
class InThread:
    """A function that works only in this process, and so runs on one of its threads."""

    function: Callable[..., object]


class ThreadRunner:
    """Calls the function on a thread of this process.

    A time limit can interrupt only Python code, and a crash of the function ends this process.
    """

    def __init__(self, subject: Subject, source: InThread, cancelled: threading.Event) -> None:
        self._call = partial(call_solver, source.function, computes=subject.computes)
        self._cancelled, self.is_cold = cancelled, True

    def run(self, game: Game, timeout: float, gently: bool = False) -> Run:
        """See `Runner`."""
        outcome: Future[Outcome] = Future()

        def answer() -> None:
            with suppress(Interrupted):
                outcome.set_result(self._call(game))

        begun, deadline = time.monotonic(), Deadline.after(timeout, self._cancelled)
        (thread := threading.Thread(target=answer, name="wincore-solver", daemon=True)).start()
        try:
            while not outcome.done() and (step := deadline.step()):
                wait([outcome], step)
        finally:
            if not (is_done := outcome.done()):
                target = ctypes.c_ulong(thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(target, ctypes.py_object(Interrupted))
        self.is_cold = False
        return Run(outcome.result() if is_done else timed_out(timeout), time.monotonic() - begun)

    def stop(self) -> None:
        """There is nothing to end."""
