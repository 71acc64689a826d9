"""Output that appears whole or not at all."""

import bz2
import errno
import gzip
import io
import lzma
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import IO, Any, TypeAlias, cast

from wincore._analysis.supervision import raise_if_late
from wincore._model.errors import InputError, OutputError, TimeLimitError, located

Target: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]


_DESCRIPTORS = "/dev/fd"


def write_blocks(target: Target, blocks: Iterable[bytes]) -> None:
    """Write to an open file, or replace the file at a path. `.gz`, `.bz2` and `.xz` are packed."""
    is_path = isinstance(target, str | os.PathLike)
    if not is_path and not hasattr(target, "write"):
        raise InputError(f"expected a path or an open file, not a {type(target).__name__}")
    name = str(
        os.fspath(target)
        if isinstance(target, str | os.PathLike)
        else getattr(target, "name", "<stream>")
    )
    try:
        if is_path:
            _write_path(name, blocks)
        else:
            _write_stream(target, blocks)
    except (BrokenPipeError, InputError, TimeLimitError):
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise OutputError(located(f"cannot write: {cause}", name)) from None


def is_read_only(path: str) -> bool:
    """Whether a file is marked as not to be changed. Its folder would still let it be replaced."""
    try:
        mode = os.stat(path).st_mode
    except OSError:
        return False
    return _named_descriptor(path) is None and not (mode & 0o222 and os.access(path, os.W_OK))


def folder_refusal(path: str) -> str | None:
    """Why no draft of this file could be made in its folder, if it needs one."""
    with suppress(OSError):
        status = os.stat(path)
        is_in_place = _named_descriptor(path) is not None or not stat.S_ISREG(status.st_mode)
        if is_in_place or _descriptors_writing(status):
            return None
    try:
        with tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))):
            return None
    except OSError as error:
        return error.strerror


def _write_stream(stream: Any, blocks: Iterable[bytes]) -> None:
    pieces: Iterable[bytes | str] = blocks
    try:
        stream.write(b"")
    except TypeError:  # Wrappers of text files, such as `NamedTemporaryFile`, have no common class.
        pieces = (block.decode() for block in blocks)
    for piece in pieces:
        written = stream.write(piece)
        while isinstance(stream, io.RawIOBase) and (piece := piece[written or 0 :]):
            written = stream.write(cast(bytes, piece))
    if hasattr(stream, "flush"):
        stream.flush()


def _write_path(path: str, blocks: Iterable[bytes]) -> None:
    fill = partial(_write_packed, suffix=os.path.splitext(path)[1].lower(), blocks=blocks)
    fill_in_time = partial(fill, blocks=_in_time(blocks))  # Only a draft can be given up unseen.
    try:
        status = os.stat(path)
    except FileNotFoundError:
        return _replace(path, fill_in_time, None)
    if is_read_only(path):
        raise PermissionError(errno.EACCES, "the file is read-only")
    is_regular = stat.S_ISREG(status.st_mode)
    holders = _descriptors_writing(status) if is_regular else set()
    if (descriptor := _named_descriptor(path)) is not None or holders & {1, 2}:
        # Whoever opened it may have written there already, and may go on after us.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        with open(
            min(holders & {1, 2}) if descriptor is None else descriptor, "wb", closefd=False
        ) as file:
            return fill(file)
    if not is_regular:
        with open(path, "wb") as device:
            return fill(device)
    if not holders:
        return _replace(path, fill_in_time, stat.S_IMODE(status.st_mode))
    with tempfile.TemporaryFile() as spool:  # A replacement would not reach who holds it open.
        fill_in_time(spool)
        spool.seek(0)
        with open(path, "wb") as file:
            return shutil.copyfileobj(spool, file)


def _in_time(blocks: Iterable[bytes]) -> Iterator[bytes]:
    for block in blocks:
        raise_if_late()
        yield block


def _replace(path: str, fill: Callable[[IO[bytes]], None], mode: int | None) -> None:
    final = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(final), f".wincore-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, mode)
            fill(file)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, final)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def _named_descriptor(path: str) -> int | None:
    """The descriptor that a path such as /dev/stdout stands for."""
    with suppress(OSError):
        for _ in range(40):
            folder, name = os.path.split(path)
            if name.isdecimal() and os.path.realpath(folder) == os.path.realpath(_DESCRIPTORS):
                return int(name)
            path = os.path.join(folder, os.readlink(path))
    return None


def _descriptors_writing(status: os.stat_result) -> set[int]:
    """The descriptors by which this process has a file open for writing."""
    found = set()
    for descriptor in map(int, os.listdir(_DESCRIPTORS) if os.path.isdir(_DESCRIPTORS) else ()):
        with suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                os.write(descriptor, b"")  # This fails on one that is open for reading.
                found.add(descriptor)
    return found


def _write_packed(file: IO[bytes], suffix: str, blocks: Iterable[bytes]) -> None:
    packer: io.BufferedIOBase
    match suffix:
        case ".gz":
            packer = gzip.GzipFile("", "wb", 6, file, mtime=0)
        case ".bz2":
            packer = bz2.BZ2File(file, "wb")
        case ".xz":
            packer = lzma.LZMAFile(file, "wb", preset=2)  # noqa: SIM115
        case _:
            file.writelines(blocks)
            return
    with packer:
        packer.writelines(blocks)
