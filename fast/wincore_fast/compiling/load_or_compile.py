"""Getting a kernel's machine code: from the cache if it is there, and else from the compiler.

Two backends make machine code. If one fails for any reason the next is tried, and if both fail the
caller runs the kernel as plain Python. The caller holds the lock of `dispatch` throughout.

Numba and llvmlite are imported inside functions, since importing them is slow and may fail.
"""

import enum
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from wincore_fast.compiling import disk_cache
from wincore_fast.compiling.fallbacks import Cost, falling_back, warn_of
from wincore_fast.compiling.kernel_snapshots import Snapshot, digest
from wincore_fast.compiling.listeners import announce_compiling
from wincore_fast.compiling.signatures import TRIAL_ADDRESS, EntryPoint, Signature
from wincore_fast.compiling.toolchain import toolchain


class _Backend(enum.StrEnum):
    OBJECT_FILE = "object file"
    NUMBA = "Numba"


def seems_cached(kernel: Snapshot) -> bool:
    """Whether the cache has any file for the kernel. This imports no compiler."""
    with falling_back("the cache cannot be searched"):
        return disk_cache.has_any(toolchain(), _folder_name(kernel))
    return False


def is_cached(kernel: Snapshot, signature: Signature) -> bool:
    """Whether the cache has an undamaged entry for this signature, from either backend."""
    with falling_back("the cache cannot be searched"):
        return any(disk_cache.read(_key(kernel, signature, backend)) for backend in _Backend)
    return False


def load_or_compile(
    kernel: Snapshot, signature: Signature, *, through_numba: bool, wait: bool
) -> EntryPoint | None:
    """The kernel's machine code, or None if no backend can give it. A failure gives a warning.

    Without `wait`, the result is also None if another process is compiling the same kernel.
    """
    request = _Request(kernel, signature, wait)
    entry = request.try_backends(through_numba=through_numba or sys.platform != "linux")
    if request.failure:
        warn_of(*request.failure)
    return entry


class _Request:
    """The search for the machine code of one kernel with one signature."""

    def __init__(self, kernel: Snapshot, signature: Signature, wait: bool) -> None:
        self._kernel, self._signature, self._wait = kernel, signature, wait
        self.failure: tuple[Cost, Exception] | None = None
        """The latest failure, which is also the one that costs most."""

    def try_backends(self, *, through_numba: bool) -> EntryPoint | None:
        may_execute_memory = True
        with self._falling_back(Cost.NUMBA, "has no object file, so Numba will call it"):
            from wincore_fast.compiling import object_files

            may_execute_memory = object_files.may_execute_memory()
            if may_execute_memory and not through_numba:
                return self._from_object_file()
        with self._falling_back(Cost.PYTHON, "runs as plain Python"):
            if not may_execute_memory:
                raise OSError("this system forbids executable memory")
            return self._from_numba()
        return None

    def _from_object_file(self) -> EntryPoint | None:
        from wincore_fast.compiling import object_files

        if content := disk_cache.read(key := self._key(_Backend.OBJECT_FILE)):
            return _tried(object_files.load(content, _symbol(key)))
        # If the Numba backend has an entry, this backend has probably failed before. It will then
        # fail again at once, and there is no wait to announce.
        if not disk_cache.read(self._key(_Backend.NUMBA)):
            announce_compiling()
        from wincore_fast.compiling import numba_frontend

        key = self._final_key(_Backend.OBJECT_FILE)
        with disk_cache.claim(key, wait=self._wait) as ours:
            if content := disk_cache.read(key):
                return _tried(object_files.load(content, _symbol(key)))
            if not ours:
                return None
            assembly = numba_frontend.assembly(self._kernel, self._signature)
            content = object_files.object_file(assembly, numba_frontend.ENTRY, _symbol(key))
            entry = _tried(object_files.load(content, _symbol(key)))
            self._store(key, _Backend.OBJECT_FILE, content)
            return entry

    def _from_numba(self) -> EntryPoint | None:
        from wincore_fast.compiling import numba_backend

        def load(key: disk_cache.Key) -> EntryPoint | None:
            with self._falling_back(Cost.NOT_CACHED, "cannot be loaded, so it is compiled again"):
                if content := disk_cache.read(key):
                    return _tried(numba_backend.load(content))
            return None

        if entry := load(self._key(_Backend.NUMBA)):
            return entry
        announce_compiling()
        with disk_cache.claim(key := self._final_key(_Backend.NUMBA), wait=self._wait) as ours:
            if (entry := load(key)) or not ours:
                return entry
            entry = _tried(numba_backend.compiled(self._kernel, self._signature, _symbol(key)))
            with self._falling_back(Cost.NOT_CACHED, "cannot be cached"):
                self._store(key, _Backend.NUMBA, numba_backend.serialised(entry))
            return entry

    def _key(self, backend: _Backend) -> disk_cache.Key:
        return _key(self._kernel, self._signature, backend)

    def _final_key(self, backend: _Backend) -> disk_cache.Key:
        """The key once Numba is imported, when its version and settings are known for certain."""
        with falling_back("Numba's settings are not read again before compiling"):
            import_module("numba.core.config").reload_config()
        return self._key(backend)

    def _store(self, key: disk_cache.Key, backend: _Backend, content: bytes) -> None:
        """Cache machine code, unless a setting changed while it was being compiled."""
        if key == self._key(backend):
            disk_cache.write(key, content)

    @contextmanager
    def _falling_back(self, cost: Cost, consequence: str) -> Iterator[None]:
        """Go on after an error in the block, and keep it for the warning."""
        with falling_back(f"{self._kernel.code.co_name} {consequence}"):
            try:
                yield
            except Exception as error:
                self.failure = cost, error
                raise


def _tried(entry: EntryPoint) -> EntryPoint:
    """The entry point, after a trial call. A failure in a real call could spoil the arrays."""
    if entry(TRIAL_ADDRESS):
        raise RuntimeError("the machine code reports an error in a call that does nothing")
    return entry


def _key(kernel: Snapshot, signature: Signature, backend: _Backend) -> disk_cache.Key:
    from wincore_fast.compiling import object_files

    variant = digest((signature, object_files.target_cpu(), backend.value))
    return disk_cache.Key(toolchain(), _folder_name(kernel), variant)


def _folder_name(kernel: Snapshot) -> str:
    return f"{kernel.code.co_name}_{kernel.digest}"


def _symbol(key: disk_cache.Key) -> str:
    return "_".join(("kernel", *key))
