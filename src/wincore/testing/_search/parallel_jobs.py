"""Running the jobs of a search on all CPUs, for as long as that gives this process's results.

Jobs are seeded, so they find the same wherever they run. If a round goes wrong in the workers, it
is run again in this process, where a faulty function fails with its own traceback.
"""

import math
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import wait
from typing import Any, Generic, TypeVar

import cloudpickle  # type: ignore[import-untyped]

from wincore._model.errors import InputError
from wincore._pool import Pool
from wincore.testing._runners.pickling import Pickled
from wincore.testing._runners.portability import (
    Fingerprint,
    changed_globals,
    globals_fingerprint,
    is_loading,
    try_in_fresh_process,
)

Job = TypeVar("Job")
Result = TypeVar("Result")


_LATE_SECONDS = 1
"""How long past a deadline the workers' results are still waited for."""
_SECONDS_ALONE = 1
"""About what starting workers costs. Unless it asked for them, a search runs this long without."""

_is_opening = threading.Event()
_opened: dict[bytes, Callable[[Any], Any]] = {}


def refuse_while_opening() -> None:
    """A worker that imports a user's module must not run that module's search again."""
    if _is_opening.is_set():
        raise InputError("importing it starts a search, which would import it again")


class JobRunner(Generic[Job, Result]):
    """Runs `work(job)` in this process at first, and then on the workers.

    `agrees` checks a round of the workers' results in this process.

    `role` is what the user calls the function, such as "claim". It is given if the user expects
    workers, and then there is a warning if the function cannot use them. Without it, a function
    that keeps state, such as a list of the games that it saw, silently stays in this process.
    """

    def __init__(
        self,
        work: Callable[[Job], Result],
        pool: Pool,
        agrees: Callable[[list[Result]], bool],
        role: str | None,
    ) -> None:
        self._work, self._agrees, self._role = work, agrees, role
        self._pool = pool if pool.width() > 1 and not is_loading.is_set() else None
        self._state = _state_of(work) if self._pool and not role else None
        self._fingerprint = globals_fingerprint() if self._pool else {}
        self._leaves_at = time.time() + (0 if role else _SECONDS_ALONE)
        self._has_begun = False
        self._packed: Pickled | None = None

    def run(
        self,
        jobs: Sequence[Job],
        deadline: float,
        is_last: Callable[[Result], object] = lambda _: False,
    ) -> list[Result]:
        """The results in order, up to one that `is_last`. Those past `deadline` are left out."""
        if not (self._pool and self._has_begun and time.time() >= self._leaves_at):
            self._has_begun = True
            return _until(is_last, map(self._work, jobs))
        if packed := self._packed or self._pack(self._pool, deadline):
            self._packed, results = packed, _ask(self._pool, _do, packed, jobs, deadline)
            if results is not None and self._agrees(results := _until(is_last, results)):
                return results
        self._pool = None
        results = self.run(jobs, deadline, is_last)
        if self._role and time.time() < deadline:
            warnings.warn(
                f"the {self._role} does not work the same in another process, "
                "so the search uses one CPU",
                stacklevel=2,
            )
        return results

    def _pack(self, pool: Pool, deadline: float) -> Pickled | None:
        """The pickled work, unless it would not do the same in a worker."""
        changed_by_work = changed_globals(self._fingerprint)
        if not self._role and (
            changed_by_work or not self._state or self._state != _state_of(self._work)
        ):
            return None

        def load(packed: Pickled) -> Iterator[Fingerprint]:
            return iter(_ask(pool, _fingerprint, packed, [None, None], deadline) or [])

        portable = try_in_fresh_process(self._work, load)
        if portable and set(portable.changed_globals) <= set(changed_by_work):
            return portable.pickled
        return None


def _until(is_last: Callable[[Result], object], results: Iterable[Result]) -> list[Result]:
    taken = []
    for result in results:
        taken.append(result)
        if is_last(result):
            break
    return taken


def _ask(
    pool: Pool, task: Callable[..., Any], packed: Pickled, jobs: Sequence[Any], deadline: float
) -> list[Any] | None:
    """The results that are not late, or None if a task raised."""
    futures = [pool.executor.submit(task, packed, job) for job in jobs]
    patience = deadline + _LATE_SECONDS - time.time()
    done = wait(futures, patience if patience < math.inf else None).done
    if any(future.exception() for future in done):
        return None
    return [future.result() for future in futures if future in done]


def _state_of(work: object) -> bytes | None:
    try:
        return bytes(cloudpickle.dumps(work))
    except Exception:
        return None


def _open(packed: Pickled) -> Callable[[Any], Any]:
    if packed.data not in _opened:
        is_loading.set()
        _is_opening.set()
        try:
            _opened[packed.data] = packed.open()
        finally:
            is_loading.clear()
            _is_opening.clear()
    return _opened[packed.data]


def _fingerprint(packed: Pickled, _: None) -> Fingerprint:
    _open(packed)
    return globals_fingerprint()


def _do(packed: Pickled, job: object) -> Any:
    return _open(packed)(job)
