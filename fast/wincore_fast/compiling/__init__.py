"""Kernels: plain Python functions over arrays, which run as they stand or as machine code.

A kernel never allocates: its caller hands it every array. It takes one-dimensional arrays, integers
and named tuples of those, and returns nothing, an integer, a flag or a tuple of integers. Of an
array it asks only what `array_type` lists. Its annotations give each array's type, or a union of
the few that it may have, so that it can be compiled ahead of its first call.

| Job | Modules |
| --- | --- |
| Running a call | `calling` chooses the way; `python_backend` runs the Python; `signatures` |
| Naming what is compiled | `snapshots` for the kernel, and `settings` for the compiler |
| Getting machine code | `load_or_compile`, from `store` or from a compiler |
| Whose files may be run | `cache_permissions` |
| Object files | `numba_frontend` with `array_type`; then `object_files`, without Numba |
| Numba's own way | `numba_backend` |
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from wincore_fast.compiling.calling import Kernel, Mode, running
from wincore_fast.compiling.marks import ROLES, Role, when_compiling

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
