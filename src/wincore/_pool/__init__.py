"""One interface for running tasks: in this process, in threads, in local processes or on Dask.

Tasks are pure functions of their arguments, so a cluster may run one again after losing a worker.
Each future still yields one result, so nothing is lost or counted twice.
"""

from contextlib import AbstractContextManager

from wincore._model.validation import at_least
from wincore._pool.cluster import cluster_pool
from wincore._pool.local import Pool, process_pool
from wincore_fast.arrays import cpu_count

__all__ = ["Pool", "open_pool"]


def open_pool(workers: int | None, scheduler: str | None) -> AbstractContextManager[Pool]:
    """A pool on the cluster at `scheduler`, or of local processes. Closing it drops its tasks."""
    at_least(0, workers=workers or 0)
    return cluster_pool(scheduler) if scheduler else process_pool(workers or cpu_count())
