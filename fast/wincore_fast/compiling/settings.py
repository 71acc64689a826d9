"""All that machine code depends on besides its kernel, found without importing Numba.

What is imported counts as it is in memory, and what is not as it would be imported. Compiling
imports it all, so the key under which code is stored describes what really made that code.
"""

import functools
import os
import sys
from importlib import import_module, machinery, util
from typing import Any

import numpy as np

from wincore_fast.compiling.marks import IMPORTED_CODE, falling_back
from wincore_fast.compiling.snapshots import digest

_COMPILER = (
    "snapshots",
    "signatures",
    "array_type",
    "numba_frontend",
    "object_files",
    "numba_backend",
)

_SETTINGS = {
    "OPT": "3",
    "LOOP_VECTORIZE": "1",
    "SLP_VECTORIZE": "0",
    "BOUNDSCHECK": "",
    "CPU_NAME": "",
    "CPU_FEATURES": "",
}
"""Numba's settings that change its output, with their defaults. A program may assign to them."""

_VARIABLES = (
    "DEBUGINFO",
    "DISABLE_INTEL_SVML",
    "ENABLE_AVX",
    "ENABLE_PROFILING",
    "EXTEND_VARIABLE_LIFETIMES",
    "JIT_COVERAGE",
    "LLVM_REFPRUNE_PASS",
)
"""More of them, which count as the environment has them."""


def is_on(name: str) -> bool:
    """Whether a switch of Numba's is set. As in Numba, what is no integer leaves it off."""
    try:
        return int(os.environ.get(f"NUMBA_{name}", "0")) != 0
    except ValueError:
        return False


def setting(name: str) -> str:
    """One of `_SETTINGS`."""
    value: Any = os.environ.get(f"NUMBA_{name}")
    value = getattr(sys.modules.get("numba.core.config"), name, value)
    value = "max" if getattr(value, "is_opt_max", False) else value
    return str(int(value) if isinstance(value, int) else value or _SETTINGS[name])


def toolchain() -> str:
    """A digest of the compiler: its code here, the versions of its libraries, and its settings."""
    names = [f"{__package__}.{name}" for name in _COMPILER]
    code = [_digest_of_code(IMPORTED_CODE.get(name) or _stored_code(name)) for name in names]
    versions = _version("numba"), _version("llvmlite"), np.__version__, sys.version
    variables = [os.environ.get(f"NUMBA_{name}") or None for name in _VARIABLES]
    return digest((code, versions, variables, list(map(setting, _SETTINGS))))[:16]


_digest_of_code = functools.cache(digest)


@functools.cache
def _stored_code(name: str) -> object:
    spec: Any = util.find_spec(name)
    return spec.loader.get_code(name)


def _version(library: str) -> str:
    return getattr(sys.modules.get(library), "__version__", None) or _installed_version(library)


@functools.cache
def _installed_version(library: str) -> str:
    """From the one file that says so, since `importlib.metadata` is slow to import."""
    with falling_back(f"{library} is imported to learn its version"):
        package: Any = util.find_spec(library)
        spec: Any = machinery.PathFinder.find_spec("_version", package.submodule_search_locations)
        spec.loader.exec_module(module := util.module_from_spec(spec))
        return str(module.get_versions()["version"])
    return str(import_module(library).__version__)
