"""Machine code on disk, as `TOOLCHAIN/KERNEL/VARIANT.kernel`. Any trouble counts as no file.

The three names are digests of all that made the code, so nothing is ever stale. A file opens with
a checksum of those names and its content. The folder may hold other things, such as Numba's own
cache, so only files of this pattern are ever counted or deleted.
"""

import hashlib
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from wincore_fast.compiling.cache_permissions import Home, find_home
from wincore_fast.compiling.marks import falling_back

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

    def path(self, home: Home) -> Path:
        return home.path / self.toolchain / self.kernel / f"{self.variant}.kernel"


def has_any(toolchain: str, kernel: str) -> bool:
    """Whether some variant of a kernel seems to be there."""
    try:
        return bool(os.listdir(os.path.join(find_home().path, toolchain, kernel)))
    except OSError:
        return False


def read(key: Key) -> bytes | None:
    """What was written under a key, if it is whole and no stranger's."""
    with falling_back("an entry of the cache is passed over", OSError), suppress(FileNotFoundError):
        path = key.path(home := find_home())
        for folder in home.folders_down_to(path.parent):
            home.require_trust(folder)
        with open(path, "rb") as file:
            home.require_trust(path, status := os.fstat(file.fileno()))
            checksum, content = file.read(_CHECKSUM_BYTES), file.read()
        if checksum != _checksum(key, content):
            raise OSError(0, "it is damaged", str(path))
        if status.st_mtime < time.time() - _DAY:
            with suppress(OSError):  # The cache may be read-only.
                path.touch()
                _expire(home, sparing=key.toolchain)
        return content
    return None


def write(key: Key, content: bytes) -> None:
    """Keep some code, if there is a place for it."""
    with falling_back("machine code is not cached", OSError):
        path = key.path(home := find_home())
        home.make(path.parent)
        draft = path.with_suffix(f".{os.urandom(6).hex()}")
        try:
            draft.touch(0o600, exist_ok=False)
            draft.write_bytes(_checksum(key, content) + content)
            home.set_access(draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        _expire(home)


@contextmanager
def claim(key: Key, *, wait: bool) -> Iterator[bool]:
    """Keep other processes from compiling the same. Gives False if one is at it, unless we wait.

    It only saves work. So where there are no locks, or the other takes too long, both compile.
    """
    with ExitStack() as stack:
        is_ours = True
        with falling_back("other processes may compile the same", OSError):
            folder = key.path(home := find_home()).parent
            home.make(folder)
            if sys.platform != "win32":
                stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
                is_ours = _lock(descriptor, _LONGEST_WAIT_SECONDS * wait) or wait
        yield is_ours


def trouble() -> str | None:
    """Why nothing can be cached, if so. It makes the folder."""
    try:
        home = find_home()
        home.make(home.path)
    except OSError as error:
        return f"{error.filename}: {error.strerror}"
    return None if os.access(home.path, os.W_OK) else f"{home.path}: it is read-only"


def files(home: Home) -> Iterator[tuple[Path, os.stat_result]]:
    """The entries of all versions, and the drafts of processes that were killed."""
    for folder in _folders(home):
        for path in folder.glob(_FILES):
            with suppress(OSError):
                if path.suffix == ".kernel" or path.match(f"*.{_HEX * 12}"):
                    yield path, path.lstat()


def clear(home: Home) -> None:
    """Delete every entry. Raises `OSError` for one that cannot go."""
    for path, _ in list(files(home)):
        path.unlink(missing_ok=True)
    for folder in _folders(home):
        _remove_if_empty(folder)


def _folders(home: Home) -> list[Path]:
    """A link may lead anywhere, so none is followed."""
    folders = home.path.glob(_KERNELS)
    return [path for path in folders if not (path.is_symlink() or path.parent.is_symlink())]


def _expire(home: Home, sparing: str | None = None) -> None:
    """A reader spares its own toolchain: a cache that was built long ago must stay whole."""
    for path, status in list(files(home)):
        # Releases before 0.3.0 do not touch what they use, but the file system may.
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
