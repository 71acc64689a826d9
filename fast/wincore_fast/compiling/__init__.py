"""Kernels: plain Python functions over arrays, which run as they stand or as machine code.

A kernel never allocates: its caller hands it every array. It takes one-dimensional arrays, integers
and named tuples of those, and returns nothing, an integer, a flag or a tuple of integers. It uses
only the operations on arrays that `array_type` lists. Its annotations give each array's type, or a
union of the few that it may have, so that it can be compiled before its first call.
`docs/compiling.md` explains the design.

| Job | Modules |
| --- | --- |
| Choosing between plain Python and machine code | `dispatch` |
| Passing arguments to machine code | `signatures` |
| Trying the cache and each backend in turn | `load_or_compile`, `fallbacks`, `listeners` |
| The object-file backend | `numba_frontend` and `array_type`, then `object_files` |
| The other two backends | `numba_backend`, `python_backend` |
| The cache's files | `disk_cache`, `cache_permissions` |
| The kernel's part of the cache's key | `kernel_snapshots`, `roles` |
| The compiler's part of that key | `toolchain`, `numba_settings`, `imported_code` |
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from wincore_fast.compiling.dispatch import Kernel, Mode, running
from wincore_fast.compiling.listeners import when_compiling
from wincore_fast.compiling.roles import ROLES, Role

__all__ = ["Kernel", "Mode", "helper", "hot", "kernel", "running", "view", "when_compiling"]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """A function for Python and kernels to call. As machine code it releases the GIL."""
    return cast(Function, Kernel(helper(function)))


def helper(function: Function) -> Function:
    """A function for kernels to call."""
    ROLES[function] = Role.HELPER
    return function


def hot(function: Function) -> Function:
    """A helper so small and so often called that it must always be inlined."""
    ROLES[function] = Role.HOT
    return function


def view(function: Function) -> Function:
    """A helper that returns a slice of an array."""
    ROLES[function] = Role.VIEW
    return function
