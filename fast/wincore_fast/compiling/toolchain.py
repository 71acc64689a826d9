"""A digest of everything besides the kernel that machine code depends on.

The digest is found without importing Numba. A module that is already imported counts as it is in
memory, and any other as it is on disk. Compiling imports them all, so the key under which machine
code is stored describes what really made that code.
"""

import functools
import sys
from importlib import import_module, machinery, util
from typing import Any

import numpy as np

from wincore_fast.compiling.fallbacks import falling_back
from wincore_fast.compiling.imported_code import IMPORTED_CODE
from wincore_fast.compiling.kernel_snapshots import digest
from wincore_fast.compiling.numba_settings import all_settings

_COMPILER = (
    "kernel_snapshots",
    "signatures",
    "array_type",
    "numba_frontend",
    "object_files",
    "numba_backend",
)
"""The modules of this package whose code decides what machine code is made."""


def toolchain() -> str:
    """A digest of the compiler: its code here, the versions of its libraries, and its settings."""
    names = [f"{__package__}.{name}" for name in _COMPILER]
    code = [_digest_of_code(IMPORTED_CODE.get(name) or _stored_code(name)) for name in names]
    versions = _version("numba"), _version("llvmlite"), np.__version__, sys.version
    return digest((code, versions, all_settings()))[:16]


_digest_of_code = functools.cache(digest)


@functools.cache
def _stored_code(name: str) -> object:
    spec: Any = util.find_spec(name)
    return spec.loader.get_code(name)


def _version(library: str) -> str:
    return getattr(sys.modules.get(library), "__version__", None) or _installed_version(library)


@functools.cache
def _installed_version(library: str) -> str:
    """Read a library's `_version.py` alone, since `importlib.metadata` is slow to import."""
    with falling_back(f"{library} is imported to learn its version"):
        package: Any = util.find_spec(library)
        spec: Any = machinery.PathFinder.find_spec("_version", package.submodule_search_locations)
        spec.loader.exec_module(module := util.module_from_spec(spec))
        return str(module.get_versions()["version"])
    return str(import_module(library).__version__)
