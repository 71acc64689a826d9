"""Getting a kernel's machine code: from the cache if it is there, and else from the compiler.

There are two forms. An object file loads without Numba; Numba's own form is the fallback. The
caller holds the lock of `calling`.
"""

import functools
import sys
import warnings
from importlib import import_module

from wincore_fast.compiling import store
from wincore_fast.compiling.marks import LISTENERS, falling_back
from wincore_fast.compiling.settings import toolchain
from wincore_fast.compiling.signatures import Entry, Kinds
from wincore_fast.compiling.snapshots import Snapshot, digest


def is_stored(kernel: Snapshot) -> bool:
    """Whether the cache seems to have the kernel. This imports no compiler."""
    return store.has_any(toolchain(), _folder_name(kernel))


def is_whole(kernel: Snapshot, kinds: Kinds) -> bool:
    """Whether the cache has a sound entry for the kernel, in either form."""
    return any(store.read(_key(kernel, kinds, form)) for form in (False, True))


def obtain(kernel: Snapshot, kinds: Kinds, *, through_numba: bool, wait: bool) -> Entry | None:
    """The machine code. None if none may run here, or if we do not wait for who is compiling it."""
    if not _may_run_machine_code():
        return None
    if sys.platform == "linux" and not through_numba:
        with falling_back(f"{kernel.code.co_name} has no object file, so Numba will call it"):
            return _obtain(kernel, kinds, through_numba=False, wait=wait)
    return _obtain(kernel, kinds, through_numba=True, wait=wait)


def _obtain(kernel: Snapshot, kinds: Kinds, *, through_numba: bool, wait: bool) -> Entry | None:
    from wincore_fast.compiling import object_files

    key_now = functools.partial(_key, kernel, kinds, through_numba)

    def load(key: store.Key) -> Entry | None:
        if (content := store.read(key)) is None:
            return None
        if not through_numba:
            return object_files.load(content, _symbol(key))
        with falling_back(f"Numba cannot load {kernel.code.co_name}, so it is compiled again"):
            return numba_backend.load(content)
        return None

    if through_numba:
        from wincore_fast.compiling import numba_backend
    if entry := load(key_now()):
        return entry
    for listen in LISTENERS:
        listen()
    if not through_numba:
        from wincore_fast.compiling import numba_frontend
    # Only now is the compiler in memory, and it may differ from what was on disk a moment ago.
    import_module("numba.core.config").reload_config()
    with store.claim(key := key_now(), wait=wait) as is_ours:
        if (entry := load(key)) or not is_ours:
            return entry
        if through_numba:
            entry, content = numba_backend.compiled(kernel, kinds, _symbol(key))
        else:
            assembly = numba_frontend.assembly(kernel, kinds)
            content = object_files.object_file(assembly, numba_frontend.ENTRY, _symbol(key))
        if content and key == key_now():
            store.write(key, content)
        return entry or object_files.load(content or b"", _symbol(key))


@functools.cache
def _may_run_machine_code() -> bool:
    from wincore_fast.compiling import object_files

    try:
        object_files.require_executable_memory()
    except OSError:
        warning = "this system forbids executable memory, so wincore runs as slow, plain Python"
        warnings.warn(warning, RuntimeWarning, stacklevel=1)
        return False
    return True


def _key(kernel: Snapshot, kinds: Kinds, through_numba: bool) -> store.Key:
    from wincore_fast.compiling import object_files

    variant = digest((kinds, object_files.processor(), through_numba))
    return store.Key(toolchain(), _folder_name(kernel), variant)


def _folder_name(kernel: Snapshot) -> str:
    return f"{kernel.code.co_name}_{kernel.digest}"


def _symbol(key: store.Key) -> str:
    return "_".join(("kernel", *key))
