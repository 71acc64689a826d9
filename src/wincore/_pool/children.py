"""Python processes that exchange pickled messages with this one.

`multiprocessing` either forks, which breaks threads, or runs the caller's script again, which
breaks a script without a `__main__` guard. A child that starts here does neither.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, NamedTuple, NoReturn

_GREETING = b"wincore is listening\n"
_LENGTH_BYTES = 8
_LAST_WORDS_SECONDS = 5
_START = """\
import gc, sys
gc.disable()  # Importing makes many objects and no garbage.
sys.path[:], sys.argv[1:] = sys.argv[1:], []
from {module} import {name}
from wincore._pool.children import standard_channel
gc.freeze()
gc.enable()
{name}(standard_channel())
"""


class Channel(NamedTuple):
    """One end of a pair of pipes that carry pickled messages."""

    incoming: IO[bytes]
    outgoing: IO[bytes]

    def send(self, message: object) -> None:
        """Raises `OSError` when the other end is gone."""
        data = pickle.dumps(message)
        self.outgoing.write(len(data).to_bytes(_LENGTH_BYTES) + data)
        self.outgoing.flush()

    def receive(self) -> bytes:
        """The next message, still pickled, or nothing when the other end is gone."""
        length = int.from_bytes(self.incoming.read(_LENGTH_BYTES))
        data = self.incoming.read(length)
        return data if len(data) == length else b""


class Child:
    """A child process in a process group of its own.

    Ctrl-C therefore does not reach it, and `end` also ends the processes that it started.
    """

    def __init__(self, process: "subprocess.Popen[bytes] | _Forked", channel: Channel) -> None:
        self._process, self._channel = process, channel
        self._inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, name="wincore-listen", daemon=True).start()

    @classmethod
    def fresh(cls, serve: Callable[[Channel], object], log: IO[bytes] | None = None) -> "Child":
        """A new interpreter with this one's `sys.path`. What it prints goes to `log`."""
        code = _START.format(module=serve.__module__, name=serve.__name__)
        flags = ["-O" for _ in range(sys.flags.optimize)]
        if sys.dont_write_bytecode:
            flags.append("-B")
        process = subprocess.Popen(
            [sys.executable, *flags, "-c", code, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            start_new_session=True,
        )
        assert process.stdin and process.stdout
        return cls(process, Channel(process.stdout, process.stdin))

    @classmethod
    def forked(cls, serve: Callable[[Channel], object], log: IO[bytes]) -> "Child":
        """A copy of this process, with all its objects and none of its other threads."""
        (their_input, our_output), (our_input, their_output) = os.pipe(), os.pipe()
        with warnings.catch_warnings():
            # Python warns of a fork while other threads exist, but ours are idle.
            warnings.simplefilter("ignore", DeprecationWarning)
            pid = os.fork()
        if pid == 0:
            try:
                os.setsid()
                os.close(our_output)
                for source, target in (their_input, 0), (their_output, 1), (log.fileno(), 2):
                    os.dup2(source, target)
                serve(standard_channel())
            finally:
                os._exit(1)
        os.close(their_input)
        os.close(their_output)
        return cls(_Forked(pid), Channel(os.fdopen(our_input, "rb"), os.fdopen(our_output, "wb")))

    def send(self, message: object) -> None:
        """Send a message. A child that has died is noticed by `receive`."""
        with suppress(OSError, ValueError):
            self._channel.send(message)

    def receive(self, seconds: float | None = None) -> Any:
        """The next message. Raises `TimeoutError`, or `EOFError` when the child has ended."""
        try:
            data = self._inbox.get(timeout=seconds)
        except queue.Empty:
            if self._process.poll() is None:
                raise TimeoutError from None
            data = self._last_words()
        if not data:
            raise EOFError
        return pickle.loads(data)

    def signal(self, number: int) -> None:
        """Send a signal to the child alone."""
        if self._process.poll() is None:
            os.kill(self._process.pid, number)

    def hang_up(self) -> None:
        """Tell the child that no more messages come."""
        with suppress(OSError):
            self._channel.outgoing.close()

    def end(self, grace: float = 0) -> int:
        """Kill the child's group, once the child has had `grace` seconds. Returns its status."""
        if grace and isinstance(self._process, subprocess.Popen):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(grace)
        end_group(self._process.pid)
        # The system may have no groups, or the child may not have made its own yet.
        if self._process.poll() is None:
            self._process.terminate()
        self.hang_up()
        return self._process.wait()

    def _last_words(self) -> bytes:
        """What a child that has ended left in its pipe, which `_listen` may not have read yet."""
        end_group(self._process.pid)  # A process that the child started may hold the pipe open.
        try:
            return self._inbox.get(timeout=_LAST_WORDS_SECONDS)
        except queue.Empty:  # A process that left the child's group still holds the pipe open.
            return b""

    def _listen(self) -> None:
        with self._channel.incoming as incoming:
            # Whatever Python printed as it started comes before the greeting.
            if any(line.endswith(_GREETING) for line in incoming):
                while data := self._channel.receive():
                    self._inbox.put(data)
        self._inbox.put(b"")


class _Forked:
    """The part of `Popen` that `Child` needs."""

    def __init__(self, pid: int) -> None:
        self.pid = pid
        self._status: int | None = None

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def wait(self) -> int:
        return self._reap(0) or 0

    def terminate(self) -> None:
        os.kill(self.pid, signal.SIGKILL)

    def _reap(self, options: int) -> int | None:
        if self._status is None and (ended := os.waitpid(self.pid, options))[0]:
            self._status = os.waitstatus_to_exitcode(ended[1])
        return self._status


def standard_channel() -> Channel:
    """In a child: take the standard streams for the messages, and send printing to the log."""
    channel = Channel(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = os.fdopen(2, "w", 1, "utf-8", "backslashreplace", closefd=False)
    signal.signal(signal.SIGINT, lambda *_: None)  # The parent alone answers Ctrl-C.
    channel.outgoing.write(_GREETING)
    channel.outgoing.flush()
    return channel


def end_group(leader: int) -> None:
    """Kill the process group that we started with this leader, where there are groups."""
    if hasattr(os, "killpg") and hasattr(signal, "SIGKILL"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)


def leave() -> NoReturn:
    """In a child: end this process at once, and every process that it started."""
    end_group(os.getpid())
    os._exit(0)
