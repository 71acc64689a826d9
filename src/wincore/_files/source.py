"""From a path or a stream to text: unpacking and decoding, within the limits."""

import codecs
import io
import lzma
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, TypeAlias, cast

import numpy as np

from wincore._files import archives
from wincore._files.lines import PADDING, line_at
from wincore._model import limits
from wincore._model.errors import InputError, LimitError
from wincore_fast.arrays import Bytes

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
Span: TypeAlias = tuple[int, int]
"""A part of a text: its first position, and the one after its last."""

_BLOCK = 1 << 18
_KEPT_UNCOUNTED = 1 << 28
"""An archive that unpacks to more is measured before any memory is spent on it."""

_ENCODINGS = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"[\t-~]\0[\t-~]\0": "utf-16-le",
    rb"\0[\t-~]\0[\t-~]": "utf-16-be",
}


@dataclass(frozen=True)
class Text:
    """A file's text in UTF-8 or a one-byte code page, padded for the kernels."""

    name: str
    data: Bytes
    first_line: int = 1

    @property
    def end(self) -> int:
        """The position after the last byte."""
        return len(self.data) - PADDING

    def match(self, pattern: bytes, at: int) -> re.Match[bytes] | None:
        """Match at a position, in any letter case."""
        return re.compile(pattern, re.IGNORECASE).match(self.data.data, at, self.end)

    def search(self, pattern: bytes, at: int) -> re.Match[bytes] | None:
        """The first match from a position on, in any letter case."""
        return re.compile(pattern, re.IGNORECASE).search(self.data.data, at, self.end)

    def matches(self, pattern: bytes) -> Iterator[re.Match[bytes]]:
        """All matches that do not overlap, in any letter case."""
        return re.compile(pattern, re.IGNORECASE).finditer(self.data.data, 0, self.end)

    def part(self, start: int, end: int) -> "Text":
        """A copy of a span, whose lines keep their numbers."""
        return Text(self.name, _joined([self.data[start:end].tobytes()]), self.line(start))

    def line(self, at: int) -> int:
        """The line of a position. The end of the text counts as the last line that has any."""
        if at >= self.end:
            tail = self.data[max(0, self.end - 4096) : self.end].tobytes()
            at = self.end - (len(tail) - len(tail.rstrip()))
        return self.first_line - 1 + line_at(self.data, at)

    def error(self, at: int, cause: str, kind: type[InputError] = InputError) -> InputError:
        """The error for the line of a position."""
        return kind(cause, self.name, self.line(at))


def name_of(source: Source) -> str:
    """What messages call a source."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Turn what the system raises while a file is read into errors that name it."""
    try:
        yield
    except MemoryError:
        raise LimitError("the file is too large for the memory that is available", name) from None
    except UnicodeError as error:
        raise InputError(f"the text is cut short or badly encoded: {error}", name) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}", name) from None


def load(source: Source) -> Text:
    """The text of a path or an open file. Call it within `reading`."""
    name = name_of(source)
    if isinstance(source, str | os.PathLike):
        if re.search(r"[\0\n]", name) and not os.path.exists(name):
            raise InputError("this is no file name; wincore.parse takes text", name[:40])
        with open(source, "rb") as file:
            return _text_of(_read_all(file, name), name)
    if not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not a {type(source).__name__}")
    if getattr(source, "closed", False):
        raise InputError("cannot read the file: it is closed", name)
    try:
        data = _read_all(cast(IO[bytes], source), name)
    except (EOFError, zlib.error, lzma.LZMAError) as error:  # The caller's own `gzip.open`.
        raise InputError(f"the archive is damaged or cut short: {error}", name) from None
    return _text_of(data, name)


def load_string(content: str | bytes, name: str) -> Text:
    """The text of a file's content. Call it within `reading`."""
    if not isinstance(content, str | bytes | bytearray):
        raise InputError(f"expected text or bytes, not a {type(content).__name__}")
    return _text_of(_joined([content.encode() if isinstance(content, str) else content]), name)


def _read_all(file: IO[bytes], name: str) -> Bytes:
    if isinstance(file, io.BufferedReader) and isinstance(file.raw, io.FileIO) and file.seekable():
        size = max(0, os.fstat(file.fileno()).st_size - file.tell())
        _require_within_limit(size, name)
        data = _padded(size)
        size = file.readinto(data.data[:size])
        if size == len(data) - PADDING and not file.peek(1):
            return data
        blocks = [data[:size].tobytes()]
    else:
        blocks = []
    size = sum(map(len, blocks))
    while block := file.read(_BLOCK):
        blocks.append(block.encode() if isinstance(block, str) else block)
        size += len(block)
        _require_within_limit(size, name)
        if size == len(block) and blocks[-1].startswith(bytes(4)):
            raise InputError("the file is not text: it holds zero bytes", name)
    return _joined(blocks)


def _text_of(data: Bytes, name: str) -> Text:
    for _ in range(2):  # A download can come packed twice.
        if archives.is_packed(data[:PADDING].tobytes()):
            data = _unpack(data[:-PADDING].tobytes(), name)
    head = data[:-PADDING][:512].tobytes()
    archives.refuse_archive(head, name)
    for pattern, encoding in _ENCODINGS.items():
        if re.match(pattern, head):
            text = codecs.iterdecode(_slices(data[:-PADDING]), encoding)
            data = _joined([piece.encode() for piece in text])
            break
    return Text(name, data[3:] if data[:3].tobytes() == codecs.BOM_UTF8 else data)


def _unpack(packed: bytes, name: str) -> Bytes:
    blocks, size = [], 0
    for block in archives.unpacked_blocks(packed, _BLOCK, name):
        size += len(block)
        _require_within_limit(size, name)
        blocks.append(block)
        if size > _KEPT_UNCOUNTED:
            blocks.clear()
    if size <= _KEPT_UNCOUNTED:
        return _joined(blocks)
    data, at = _padded(size), 0
    for block in archives.unpacked_blocks(packed, _BLOCK, name):
        data[at : (at := at + len(block))] = np.frombuffer(block, np.uint8)
    return data


def _require_within_limit(size: int, name: str) -> None:
    if size > limits.MAX_TEXT_BYTES:
        limit = f"{limits.MAX_TEXT_BYTES:,} bytes"
        raise LimitError(f"the unpacked text is larger than the limit of {limit}", name)


def _slices(data: Bytes) -> Iterator[bytes]:
    return (data[at : at + _BLOCK].tobytes() for at in range(0, len(data), _BLOCK))


def _padded(size: int) -> Bytes:
    data = np.empty(size + PADDING, np.uint8)
    data[size:] = 0
    return data


def _joined(blocks: list[bytes]) -> Bytes:
    """The blocks in one padded array. The list is emptied on the way, to spare memory."""
    at = sum(map(len, blocks))
    data = _padded(at)
    while blocks:
        block = blocks.pop()
        at -= len(block)
        data[at : at + len(block)] = np.frombuffer(block, np.uint8)
    return data
