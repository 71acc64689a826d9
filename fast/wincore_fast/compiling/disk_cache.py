"""The cache of machine code on disk. An entry is a file `TOOLCHAIN/KERNEL/VARIANT.kernel`.

The three names hold digests of everything that made the code, so no entry is ever out of date. A
file begins with a checksum of those names and of its content. A file that is damaged, unreadable or
not trusted counts as missing. The folder may hold other things, such as Numba's own cache, so only
files of this pattern are ever counted or deleted.
"""

import hashlib
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from wincore_fast.compiling.cache_permissions import CacheRoot, find_cache_root
from wincore_fast.compiling.fallbacks import falling_back

KEPT_DAYS = 90
"""An entry that nothing has used for so long is deleted."""

_DAY = 24 * 60 * 60
_LONGEST_WAIT_SECONDS = 30
_CHECKSUM_BYTES = 32
_HEX = "[0-9a-f]"
_KERNELS = f"{_HEX * 16}/*"
_FILES = f"{_HEX * 24}.*"


class Key(NamedTuple):
    """The name of an entry."""

    toolchain: str
    kernel: str
    variant: str

    def path(self, root: CacheRoot) -> Path:
        return root.path / self.toolchain / self.kernel / f"{self.variant}.kernel"


def has_any(toolchain: str, kernel: str) -> bool:
    """Whether some variant of a kernel seems to be there."""
    try:
        return bool(os.listdir(os.path.join(find_cache_root().path, toolchain, kernel)))
    except OSError:
        return False


def read(key: Key) -> bytes | None:
    """What was written under a key, if it is undamaged and only trusted users can change it."""
    with falling_back("an entry of the cache is passed over", OSError), suppress(FileNotFoundError):
        path = key.path(root := find_cache_root())
        for folder in root.folders_down_to(path.parent):
            root.require_trust(folder)
        with open(path, "rb") as file:
            root.require_trust(path, status := os.fstat(file.fileno()))
            checksum, content = file.read(_CHECKSUM_BYTES), file.read()
        if checksum != _checksum(key, content):
            raise OSError(0, "it is damaged", str(path))
        if status.st_mtime < time.time() - _DAY:
            with suppress(OSError):  # The cache may be read-only.
                path.touch()
                _expire(root, sparing=key.toolchain)
        return content
    return None


def write(key: Key, content: bytes) -> None:
    """Store machine code, if the cache can be written."""
    with falling_back("machine code is not cached", OSError):
        path = key.path(root := find_cache_root())
        root.make(path.parent)
        draft = path.with_suffix(f".{os.urandom(6).hex()}")
        try:
            draft.touch(0o600, exist_ok=False)
            draft.write_bytes(_checksum(key, content) + content)
            root.set_access(draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        _expire(root)


@contextmanager
def claim(key: Key, *, wait: bool) -> Iterator[bool]:
    """Keep other processes from compiling the same kernel, and say whether we should compile it.

    If another process is compiling it, this yields False, or with `wait` yields True once the other
    is done. The lock only saves work. So if the system has no locks, or the other process takes too
    long, both compile.
    """
    with ExitStack() as stack:
        is_ours = True
        with falling_back("other processes may compile the same", OSError):
            folder = key.path(root := find_cache_root()).parent
            root.make(folder)
            if sys.platform != "win32":
                stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
                is_ours = _lock(descriptor, _LONGEST_WAIT_SECONDS if wait else 0) or wait
        yield is_ours


def trouble() -> str | None:
    """The reason why nothing can be cached, or None. This creates the folder if it is missing."""
    try:
        root = find_cache_root()
        root.make(root.path)
    except OSError as error:
        return f"{error.filename}: {error.strerror}"
    return None if os.access(root.path, os.W_OK) else f"{root.path}: it is read-only"


def files(root: CacheRoot) -> Iterator[tuple[Path, os.stat_result]]:
    """The entries of all versions, and the half-written files of processes that were killed."""
    for folder in _folders(root):
        for path in folder.glob(_FILES):
            with suppress(OSError):
                if path.suffix == ".kernel" or path.match(f"*.{_HEX * 12}"):
                    yield path, path.lstat()


def clear(root: CacheRoot) -> None:
    """Delete every entry. Raises `OSError` for one that cannot go."""
    for path, _ in list(files(root)):
        path.unlink(missing_ok=True)
    for folder in _folders(root):
        _remove_if_empty(folder)


def _folders(root: CacheRoot) -> list[Path]:
    """The kernels' folders. Symbolic links are left out, since they may lead anywhere."""
    folders = root.path.glob(_KERNELS)
    return [path for path in folders if not (path.is_symlink() or path.parent.is_symlink())]


def _expire(root: CacheRoot, sparing: str | None = None) -> None:
    """Delete the entries not used for `KEPT_DAYS`, except those of the toolchain `sparing`.

    A reader spares its own toolchain, so that a cache that was built long ago stays complete.
    """
    for path, status in list(files(root)):
        # Releases before 0.3.0 do not update the modification time of an entry that they use, so
        # the time of access counts too.
        is_unused = max(status.st_mtime, status.st_atime) < time.time() - KEPT_DAYS * _DAY
        if is_unused and path.parent.parent.name != sparing:
            with suppress(OSError):
                path.unlink()
                _remove_if_empty(path.parent)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
        folder.parent.rmdir()


def _lock(descriptor: int, seconds: float) -> bool:
    import fcntl

    deadline = time.monotonic() + seconds
    while True:
        with suppress(BlockingIOError):
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.01)


def _checksum(key: Key, content: bytes) -> bytes:
    return hashlib.sha256("/".join(key).encode() + content).digest()
