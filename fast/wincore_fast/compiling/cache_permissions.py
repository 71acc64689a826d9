"""Where the cache is, and whose files in it may be run.

Whoever can write an entry can run code as the user who loads it. So the default folder is private,
and an entry counts only if it and its folders belong to the user or to root, and nobody else may
write them. A folder named by `NUMBA_CACHE_DIR` may be shared, by making it writable for one of the
user's groups.
"""

import os
import stat
import sys
from pathlib import Path
from typing import NamedTuple


class CacheRoot(NamedTuple):
    """The cache's top folder."""

    path: Path
    is_named: bool
    """Whether the user chose it with `NUMBA_CACHE_DIR`."""

    def require_trust(self, path: Path, status: os.stat_result | None = None) -> None:
        """Raise `PermissionError` if a stranger may have written a file or a folder."""
        # Windows has no permission bits, and keeps a user's folders private.
        if sys.platform == "win32":
            return
        status, top = status or path.stat(), self.path.stat()
        groups = (os.getegid(), *os.getgroups()) if self.is_named else ()
        is_shared = status.st_gid == top.st_gid and top.st_gid in groups and self._is_for_a_group()
        is_like_tmp = self.is_named and path == self.path and status.st_mode & stat.S_ISVTX
        if status.st_uid not in (0, os.geteuid()) and not is_shared:
            raise PermissionError(0, "another user owns it", str(path))
        others = stat.S_IWOTH | (0 if status.st_gid in groups else stat.S_IWGRP)
        if status.st_mode & others and not is_like_tmp:
            raise PermissionError(0, "other users may write to it", str(path))

    def folders_down_to(self, folder: Path) -> list[Path]:
        """The top folder, the folders between it and `folder`, and `folder` itself."""
        return [
            path for path in (*reversed(folder.parents), folder) if path.is_relative_to(self.path)
        ]

    def make(self, folder: Path) -> None:
        """See that a folder of the cache exists and can be trusted, or raise `OSError`."""
        for path in self.folders_down_to(folder):
            is_new = not path.is_dir()
            path.mkdir(0o700, parents=path == self.path, exist_ok=True)
            if not (self.is_named and path == self.path) and (is_new or not self._trusts(path)):
                self.set_access(path)
            self.require_trust(path)

    def set_access(self, path: Path) -> None:
        """Make a path of the user's private, or give it the permissions of a named top folder."""
        if sys.platform == "win32" or (status := path.lstat()).st_uid != os.geteuid():
            return
        top = self.path.stat()
        is_open = self.is_named and not top.st_mode & stat.S_IWOTH
        if is_open and self._is_for_a_group() and top.st_gid in (os.getegid(), *os.getgroups()):
            os.chown(path, -1, top.st_gid)
            mode = top.st_mode & 0o2775
        else:
            mode = top.st_mode & 0o755 if is_open else 0
        if not stat.S_ISLNK(status.st_mode):
            path.chmod((mode | 0o700) & (0o2777 if stat.S_ISDIR(status.st_mode) else 0o666))

    def _is_for_a_group(self) -> bool:
        return self.path.stat().st_mode & (stat.S_IWGRP | stat.S_IWOTH) == stat.S_IWGRP

    def _trusts(self, path: Path) -> bool:
        try:
            self.require_trust(path)
        except PermissionError:
            return False
        return True


def find_cache_root() -> CacheRoot:
    """The cache's top folder, which need not exist. Raises `OSError` if there can be none."""
    if named := os.environ.get("NUMBA_CACHE_DIR"):
        if (named := os.path.expanduser(named)).startswith("~"):
            raise FileNotFoundError(0, "there is no such home folder", named)
        return CacheRoot(Path(os.path.abspath(named)), is_named=True)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
    for folder in base, os.path.expanduser("~/.cache"):
        if os.path.isabs(folder):
            return CacheRoot(Path(folder, "wincore"), is_named=False)
    raise FileNotFoundError(0, "there is no home folder", "~")
