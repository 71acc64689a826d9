"""Watching a solver's process: bounded output, a deadline, and limits."""

import math
import os
import select
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from threading import Event
from typing import IO, NamedTuple

from wincore._model.errors import InputError
from wincore_fast.arrays import cpu_count

if sys.platform == "linux":
    try:
        import resource
    except ImportError:
        resource = None  # type: ignore[assignment]

LOG_BYTES = 2**16
POLL_SECONDS = 0.02
_LARGEST_FILE = 2**30


class Tail:
    """Keeps the last `limit` bytes of a stream, and counts all of them."""

    def __init__(self, limit: int = LOG_BYTES) -> None:
        self._limit, self.kept, self.total = limit, bytearray(), 0

    def add(self, data: bytes, skipped: int = 0) -> None:
        """Take more of the stream, after some bytes that were never read."""
        self.total += skipped + len(data)
        self.kept += data
        del self.kept[: -self._limit]

    def __bytes__(self) -> bytes:
        dropped = self.total - len(self.kept)
        return (b"[%d bytes dropped]\n" % dropped if dropped else b"") + self.kept


class Deadline(NamedTuple):
    """When a wait ends, and the event that calls it off sooner."""

    moment: float
    cancelled: Event

    @classmethod
    def after(cls, seconds: float, cancelled: Event) -> "Deadline":
        """The deadline this long from now."""
        return cls(time.monotonic() + seconds, cancelled)

    def step(self) -> float:
        """How long to wait before looking again: 0 once it has passed. Raises if called off."""
        if self.cancelled.is_set():
            raise CancelledError
        return max(0, min(self.moment - time.monotonic(), POLL_SECONDS))


def launch(words: Sequence[str], stdin: IO[bytes] | int, folder: str) -> "subprocess.Popen[bytes]":
    """Start a program in a process group of its own."""
    try:
        return subprocess.Popen(
            words,
            bufsize=0,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder if os.path.isdir(folder) else None,
            start_new_session=True,
        )
    except OSError as error:
        raise InputError(f"the command cannot start: {words[0]}: {error.strerror}") from None


def pump(
    process: "subprocess.Popen[bytes]",
    output: Tail,
    errors: Tail,
    deadline: Deadline,
    finished: Callable[[], object] = lambda: False,
    feed: bytes = b"",
) -> bool:
    """Feed a program and drain its output, until it ends or `finished()`. False at the deadline.

    If `process.returncode` is set afterwards, all the output has been read. So callers must look at
    that attribute: a new `poll()` could see an end that came after the last read.
    """
    assert process.stdout and process.stderr
    pipes = {process.stdout.fileno(): output, process.stderr.fileno(): errors}
    poller, unfed, pause = select.poll(), memoryview(feed), 0.0001
    for descriptor in pipes:
        poller.register(descriptor, select.POLLIN)
    if process.stdin and feed:
        poller.register(process.stdin, select.POLLOUT)
    while True:
        done, step = bool(finished()) or process.poll() is not None, deadline.step()
        if not pipes and not done:  # It closed its output: its end is near.
            time.sleep(pause := min(2 * pause, POLL_SECONDS))
        for descriptor, _ in poller.poll(0 if done or not pipes else 1000 * step):
            if descriptor in pipes:
                is_over = not _drain(descriptor, pipes)
            else:
                is_over = not (unfed := _feed(descriptor, unfed))
            if is_over:
                poller.unregister(descriptor)
                pipes.pop(descriptor, None)
        if done or not step:
            return done or bool(finished())


def _drain(descriptor: int, pipes: Mapping[int, Tail]) -> bytes:
    """One read empties a pipe, so nothing that a finished solver wrote is left."""
    pipes[descriptor].add(data := os.read(descriptor, 1 << 20))
    return data


def _feed(descriptor: int, data: memoryview) -> memoryview:
    try:
        return data[os.write(descriptor, data) :]
    except BlockingIOError:
        return data
    except BrokenPipeError:
        return data[:0]


def confine(pid: int, seconds: float | None) -> None:
    """Bound a solver's files, and its life in case we are killed before we can end it."""
    if sys.platform == "linux" and resource:
        limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_FSIZE: _LARGEST_FILE}
        if seconds:
            limits[resource.RLIMIT_CPU] = math.ceil(min(seconds, 1e6) * cpu_count()) + 5
        for name, limit in limits.items():
            with suppress(OSError, ValueError):
                resource.prlimit(pid, name, (limit, limit))


def describe_exit(status: int) -> str:
    """An exit status as `subprocess` gives it, in words."""
    if status < 0:
        return f"signal {-status} ({signal.strsignal(-status)})"
    return f"exit status {status}"
