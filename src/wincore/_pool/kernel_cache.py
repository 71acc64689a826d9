"""The cache of machine code: describing it, emptying it, and filling it on several CPUs.

A *helper process* compiles kernels into the cache and does nothing else. It stores each under the
digest of the code that it imported, so it does no harm if the source on disk has changed. It prints
nothing: if the compiler fails, the parent meets the same failure and gives the warning.
"""

import gc
import os
import pickle
import pkgutil
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from wincore._model.errors import OutputError
from wincore._pool.children import Channel, Child, leave
from wincore_fast.arrays import cpu_count
from wincore_fast.compiling import Kernel, disk_cache
from wincore_fast.compiling.cache_permissions import find_cache_root
from wincore_fast.compiling.fallbacks import falling_back

_WITH_KERNELS = (
    "wincore_fast",
    "wincore._files.lines",
    "wincore._files.pgsolver.kernels",
    "wincore._model.reaching",
    "wincore._model.tidying",
    "wincore.generators._random_kernels",
)
"""The modules and packages that define kernels. A test checks that no kernel is outside them."""

NEEDED_SOON = (
    "wincore_fast.solvers.improvement",
    "wincore_fast.solvers.partial",
    "wincore_fast.checkers",
    "wincore_fast.approximation",
    "wincore_fast.core",
)
"""The modules whose kernels a helper process compiles while a command compiles its reader and its
first solver."""

_MOST_HELPERS = 7


class KernelCache(NamedTuple):
    """What the cache holds, for all versions of wincore."""

    folder: Path
    entries: int
    size: int
    """In bytes."""


def kernel_cache(*, build: bool = False, clear: bool = False) -> KernelCache:
    """Describe the cache of machine code, after emptying it or compiling all kernels, or both.

    Raises `OutputError` where there can be no cache, or it cannot be changed.
    """
    try:
        root = find_cache_root()
        if clear:
            disk_cache.clear(root)
    except OSError as error:
        raise OutputError(f"cannot use the cache: {error.filename}: {error.strerror}") from None
    if build:
        _build()
    sizes = [status.st_size for _, status in disk_cache.files(root)]
    return KernelCache(root.path, len(sizes), sum(sizes))


def kernels_in(names: Iterable[str] = _WITH_KERNELS) -> Iterator[Kernel]:
    """The kernels that some modules or packages define."""
    for name in names:
        module = import_module(name)
        for value in list(vars(module).values()):
            if isinstance(value, Kernel) and value.py_func.__module__ == name:
                yield value
        within = pkgutil.iter_modules(getattr(module, "__path__", ()), f"{name}.")
        yield from kernels_in(found.name for found in within if ".compiling" not in found.name)


def compile_ahead() -> None:
    """Start a helper process for the kernels that a command will probably need. It ends with us."""
    if cpu_count() > 1 and not disk_cache.trouble():
        with falling_back("no helper process compiles", OSError):
            _start_helper(NEEDED_SOON)


def _build() -> None:
    if trouble := disk_cache.trouble():
        raise OutputError(f"cannot fill the cache: {trouble}; NUMBA_CACHE_DIR names another folder")
    kernels = list(kernels_in())
    with ExitStack() as helpers:
        for _ in range(min(cpu_count() - 1, _MOST_HELPERS)):
            with falling_back("fewer CPUs compile", OSError):
                helpers.callback(_start_helper(_WITH_KERNELS).end)
        # The first round skips the kernels that a helper process is compiling.
        for wait in False, True:
            for kernel in reversed(kernels):
                kernel.build(wait=wait)
    if missing := [kernel.py_func.__name__ for kernel in kernels if not kernel.is_built()]:
        cause = f"{len(missing)} kernels are not in it (WINCORE_DEBUG=1 shows why)"
        raise OutputError(f"cannot fill the cache: {find_cache_root().path}: {cause}")


def _start_helper(names: tuple[str, ...]) -> Child:
    with open(os.devnull, "wb") as log:
        helper = Child.fresh(_compile_in_helper, log)
    helper.send(names)
    return helper


def _compile_in_helper(channel: Channel) -> None:
    names = pickle.loads(channel.receive())

    def leave_with_the_parent() -> None:
        channel.receive()
        leave()

    threading.Thread(target=leave_with_the_parent, daemon=True).start()
    gc.set_threshold(100_000)
    for kernel in kernels_in(names):
        kernel.build(wait=False)
    leave()
