"""Pools on this machine: the calling thread, other threads, or child processes."""

import pickle
import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, NoReturn, TypeVar

from wincore._model.errors import WincoreError
from wincore._pool.children import Channel, Child, leave
from wincore_fast.compiling.fallbacks import only_warning

Result = TypeVar("Result")

_GRACE_SECONDS = 10

before_worker_ends: list[Callable[[], None]] = []
"""Functions that a worker process calls before it ends."""


class Pool(NamedTuple):
    """An executor, and a function that says how many tasks it can run at once at present."""

    executor: Executor
    width: Callable[[], int]
    on_lasting_workers: Callable[..., object] = lambda function, *arguments: function(*arguments)
    """Calls a function in each process that runs tasks and lives on after the pool is closed.

    That is this process for a local pool, and each worker for a cluster.
    """


class _Inline(Executor):
    def submit(self, task: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        future.set_result(task(*args, **kwargs))
        return future


INLINE = Pool(_Inline(), lambda: 1)
"""Runs each task in this process, as it is submitted."""


@contextmanager
def thread_pool(workers: int) -> Iterator[Pool]:
    """A pool of threads, for tasks that wait on other processes. The caller must stop its tasks."""
    executor = ThreadPoolExecutor(workers, "wincore-lane")
    try:
        yield Pool(executor, lambda: workers)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


@contextmanager
def process_pool(workers: int) -> Iterator[Pool]:
    """Fresh processes, each started when it is first needed."""
    executor = _Processes(workers)
    try:
        yield Pool(executor, lambda: workers)
    finally:
        executor.end()


class _Processes(ThreadPoolExecutor):
    """Each thread hands its tasks to a child of its own."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, "wincore-lane")
        self._children: dict[int, Child] = {}
        self._starting_child, self._has_ended = threading.Lock(), False

    def submit(self, task: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        return super().submit(self._delegate, (task, args, kwargs))

    def end(self) -> None:
        with self._starting_child:
            self._has_ended = True
        self.shutdown(wait=False, cancel_futures=True)
        for child in self._children.values():
            child.hang_up()
        for child in self._children.values():
            child.end(_GRACE_SECONDS)

    def _delegate(self, call: object) -> Any:
        with self._starting_child:
            if self._has_ended:
                raise CancelledError
            if (thread := threading.get_ident()) not in self._children:
                self._children[thread] = Child.fresh(work)
        self._children[thread].send(call)
        try:
            result, error, warning = self._children[thread].receive()
        except EOFError:
            raise WincoreError("a worker process died, perhaps for lack of memory") from None
        if warning:
            only_warning.give(warning)
        if error:
            raise error
        return result


def work(channel: Channel) -> NoReturn:
    """Run the parent's tasks in a worker process, until the parent hangs up.

    Tasks run in other threads, so that this one notices at once when the parent is gone.
    """

    def run(call: bytes) -> None:
        with suppress(OSError):
            try:
                task, args, kwargs = pickle.loads(call)
                channel.send((task(*args, **kwargs), None, only_warning.message))
            except BaseException as error:
                error.add_note(f"In a worker:\n{traceback.format_exc()}")
                channel.send((None, error, only_warning.message))

    # If the compiler fails, the parent warns once for all its workers.
    only_warning.is_shown_here = False
    threading.excepthook = lambda _: leave()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        while call := channel.receive():
            threading.Thread(target=run, args=[call], daemon=True).start()
    finally:
        for cleanup in before_worker_ends:
            cleanup()
        leave()
