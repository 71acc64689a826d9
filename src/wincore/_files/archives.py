"""Unpacking gzip, bzip2 and xz, stream by stream.

The standard library's file readers stop in silence at whatever follows a good bzip2 or xz stream.
Here every byte of an archive is part of a sound stream, or padding.
"""

import bz2
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from wincore._model import limits
from wincore._model.errors import InputError, LimitError

_FEED = 1 << 14
_PADDING = re.compile(rb"\0*+")


class _Kind(NamedTuple):
    decompressor: Callable[[], Any]
    padding_unit: int
    """Zeros may follow a stream, in multiples of this."""


_GZIP = _Kind(lambda: zlib.decompressobj(16 + zlib.MAX_WBITS), 1)
_KINDS = {
    b"\x1f\x8b": _GZIP,
    b"BZh": _Kind(bz2.BZ2Decompressor, 1),
    b"\xfd7zXZ\x00": _Kind(lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ), 4),
}
_OTHERS = {
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"7z\xbc\xaf": "7z",
    b"\x04\x22\x4d\x18": "lz4",
    b"\x5d\x00\x00": "lzma",
    b"\x1f\x9d": "compress",
}


def is_packed(head: bytes) -> bool:
    """Whether a file that begins so can be unpacked here."""
    return head.startswith(tuple(_KINDS))


def refuse_archive(head: bytes, name: str) -> None:
    """Refuse a file that begins like an archive of any kind."""
    if is_packed(head):
        raise InputError("the file is packed more than twice over; unpack it", name)
    for magic, kind in _OTHERS.items():
        if head.startswith(magic):
            raise InputError(f"this is a {kind} archive; unpack it, or use gzip, bzip2 or xz", name)
    if head[257:263] == b"ustar\0" or head[257:265] == b"ustar  \0":
        raise InputError("this is a tar archive; unpack it and name the files inside", name)


def unpacked_blocks(packed: bytes, block_size: int, name: str) -> Iterator[bytes]:
    """The content of all streams, which may be of different kinds."""
    at = size = 0
    while at < len(packed):
        kind = next((kind for magic, kind in _KINDS.items() if packed.startswith(magic, at)), None)
        if not kind:
            raise InputError(f"the archive is damaged: no stream begins at byte {at:,}", name)
        expansion = limits.MAX_GZIP_EXPANSION if kind is _GZIP else limits.MAX_EXPANSION
        stream, is_hungry = kind.decompressor(), True
        while not stream.eof:
            if is_hungry and at == len(packed):
                raise InputError("the archive is cut short", name)
            feed = packed[at : at + _FEED] if is_hungry else getattr(stream, "unconsumed_tail", b"")
            at += len(feed) if is_hungry else 0
            try:
                block = stream.decompress(feed, block_size)
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"the archive is damaged: {error}", name) from None
            is_hungry = len(block) < block_size
            size += len(block)
            if size > max(limits.EXPANSION_FREE_BYTES, expansion * at):
                raise LimitError(
                    f"the archive unpacks to more than the limit of {expansion:,} times "
                    "its size; if it is a game, unpack it first",
                    name,
                )
            if block:
                yield block
        end = at - len(stream.unused_data)
        at = padding.end() if (padding := _PADDING.match(packed, end)) else end
        if (at - end) % kind.padding_unit:
            raise InputError(f"the archive is damaged: stray zeros at byte {end:,}", name)
