"""How kernels are compiled and cached.

A kernel never allocates: its caller hands it every array. That lets Numba leave out reference
counting, which otherwise dominates kernels that pass tuples of arrays to each other.

Numba's own cache notices changes to a kernel's file, but not to the kernels that it calls, and
not to the bounds-check setting. So each module gets a cache folder named after all of those.
"""

import functools
import hashlib
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^from (wincore_fast\.[\w.]+) import", re.MULTILINE)
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile `function` at its first call from Python, and cache it. It releases the GIL."""
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = os.path.join(
        users_folder or _cache_home(),
        f"{_fingerprint(function.__module__)}-{numba.config.BOUNDSCHECK or 0}",
    )
    try:
        os.makedirs(numba.config.CACHE_DIR, exist_ok=True)
        return _compile(function, nogil=True, cache=os.access(numba.config.CACHE_DIR, os.W_OK))
    except (OSError, RuntimeError):  # Nowhere to write: compile in every process.
        return _compile(function, nogil=True)
    finally:
        numba.config.CACHE_DIR = users_folder


def helper(function: Function) -> Function:
    """Compile `function` for kernels to call. Python must not call it."""
    return _compile(function, no_cpython_wrapper=True)


def hot(function: Function) -> Function:
    """A helper so small and so often called that it must always be inlined."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def view(function: Function) -> Function:
    """A helper that returns a slice, which without reference counts only inlined code can do."""
    return _compile(function, no_cpython_wrapper=True, inline="always")


def _compile(function: Function, **options: object) -> Function:
    compiled = numba.njit(**_OPTIONS, **options)(function)
    if not numba.config.DISABLE_JIT:
        # Numba would compile a callee again for each constant and width of integer it is given.
        resolve = compiled.get_call_template
        compiled.get_call_template = lambda types, named: resolve(tuple(map(_widen, types)), named)
    return cast(Function, compiled)


def _widen(argument: object) -> object:
    if isinstance(argument, numba.types.Integer):
        return numba.types.int64
    return numba.types.unliteral(argument)


def _cache_home() -> str:
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return os.path.join(base or os.path.expanduser("~/.cache"), "wincore")


@functools.cache
def _fingerprint(module: str) -> str:
    """A digest of a module's source, and of every module of this package that it imports."""
    source = _PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py").read_bytes()
    imported = "".join(_fingerprint(name.decode()) for name in _IMPORT.findall(source))
    return hashlib.sha256(source + imported.encode()).hexdigest()[:16]
