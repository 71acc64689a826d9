"""A pool on a Dask cluster, with clear errors if the cluster lacks workers or the same wincore."""

import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from wincore._model.errors import InputError, MissingExtraError, WincoreError
from wincore._pool.local import Pool

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 30
_REMEDY = "install the same wincore, with the extra 'cluster', for the scheduler and each worker"


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """The cluster whose scheduler is at `address`."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise MissingExtraError.needs("cluster", "--scheduler") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def on_workers(function: Callable[..., object], *arguments: object) -> None:
        with suppress(OSError, RuntimeError, CancelledError):
            client.run(function, *arguments, on_error="ignore")

    try:
        # The scheduler unpacks each task, so it needs wincore as well.
        _require_wincore(f"the scheduler at {address}", client.run_on_scheduler(_version_probe()))
        yield Pool(client.get_executor(pure=False), _Workers(client, address).width, on_workers)
    except ModuleNotFoundError as error:
        raise InputError(f"a worker of the cluster at {address}: {error}; {_REMEDY}") from None
    except (KilledWorker, OSError, CancelledError) as error:
        raise WincoreError(f"the cluster at {address} failed: {error}") from None
    finally:
        client.close()


class _Workers:
    """The cluster's workers. Each one's version of wincore is checked when it first appears."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._inspected: set[str] = set()
        self._empty_since: float | None = None

    def width(self) -> int:
        threads = self._client.nthreads()
        if new := [worker for worker in threads if worker not in self._inspected]:
            found = self._client.run(_version_probe(), workers=new, on_error="ignore")
            for worker, version in found.items():
                _require_wincore(f"the worker at {worker}", version)
            self._inspected.update(found)
        if threads:
            self._empty_since = None
            return int(sum(threads.values()))
        lack = f"the cluster at {self._address} has no workers"
        remedy = f"start one with `dask worker {self._address}`"
        if self._empty_since is None:
            self._empty_since = time.monotonic()
            how_long = "" if self._inspected else f" for {_FIRST_WORKER_SECONDS:g} s"
            warnings.warn(f"{lack}; waiting{how_long}; {remedy}", stacklevel=1)
        elif not self._inspected and time.monotonic() > self._empty_since + _FIRST_WORKER_SECONDS:
            raise InputError(f"{lack}; {remedy}")
        return 1  # An adaptive cluster starts workers only if a task is waiting.


def _version_probe() -> Callable[[], str | ImportError]:
    """A function that returns the version of wincore where it runs, or the error from importing it.

    It is nested so that Dask sends its code and not its name. It can then run without wincore.
    """

    def inspect() -> str | ImportError:
        try:
            import_module("wincore._pool.cluster")
            return str(import_module("wincore").__version__)
        except ImportError as error:
            return error

    return inspect


def _require_wincore(place: str, found: str | ImportError) -> None:
    if isinstance(found, ImportError):
        raise InputError(f"{place} cannot import wincore: {found}; {_REMEDY}")
    if found != (ours := _version_probe()()):
        raise InputError(f"{place} has wincore {found}, and this is {ours}; {_REMEDY}")
