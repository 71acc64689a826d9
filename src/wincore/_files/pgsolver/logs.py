"""Finding a solution between a solver's banner and its closing log.

Skipping must never hide a row, since the rest would pass for a partial solution. So text is a
log only if it holds no row, and, unless every state is decided, nothing like a damaged one.
"""

import re
from collections.abc import Callable

import numpy as np

from wincore._files.pgsolver.kernels.lexing import next_token
from wincore._files.source import Text

_ESCAPE, _NO_BREAK = 0x1B, 0xA0
_LINE_START = rb"(?<![^\r\n])[ \t]*"
_HEADER = rb"paritysol(?=\s*(?:-?\d|;))"
_ROW = _LINE_START + rb"\d+[ \t]+[01](?:[ \t]+\d+)?[ \t]*(?:;|(?![^\r\n]))"
_CLOSED_ROW = _LINE_START + rb"\d+[ \t]+[01](?:[ \t]+\d+)?[ \t]*;"
_OPENS_PLAINLY = rb"(?:(?:un)?realizable[\s;]*)?(?:paritysol|parity[ \t]+\d+[ \t]*;|HOA:|digraph\b)"


def uncoloured(text: Text) -> Text:
    """The text with blanks in place of a terminal's colour codes, and of no-break spaces."""
    if not ((text.data == _ESCAPE) | (text.data == _NO_BREAK)).any():
        return text
    plain = re.sub(rb"\x1b\[[\d;]*[mK]|\xc2\xa0", lambda code: b" " * len(code[0]), text.data.data)
    return Text(text.name, np.frombuffer(plain, np.uint8).copy())


def header_after_banner(text: Text) -> int | None:
    """Where a header stands that a banner comes before."""
    first = next_token(text.data, 0)
    if text.match(b"paritysol", first) or text.match(_CLOSED_ROW, first):
        return None
    for pattern in _LINE_START + _HEADER, rb"\b" + _HEADER:
        if found := text.search(pattern, first):
            return found.start()
    return None


def first_row_after_banner(text: Text) -> int | None:
    """Where the rows begin, if they have a banner and no header."""
    first = next_token(text.data, 0)
    if text.match(_OPENS_PLAINLY + rb"|[\d \t]+(?:[;#%/\r\n]|\Z)", first):
        return None
    found = text.search(_ROW, first)
    return found.start() if found else None


def is_closing_log(text: Text, at: int) -> bool:
    """Whether the text from `at` on stands apart from the rows, and holds no more of them."""
    apart = text.data[max(0, at - 256) : at].tobytes().rstrip(b" \t").endswith((b";", b"\r", b"\n"))
    return apart and not text.search(rb"%s|%s%s|\0" % (_CLOSED_ROW, _LINE_START, _HEADER), at)


def closed_row(text: Text, stop: int) -> int | None:
    """Where a whole row stands before `stop`."""
    found = re.compile(_CLOSED_ROW).search(text.data.data, 0, stop)
    return found.start() if found else None


def damaged_row(
    text: Text, start: int, stop: int, is_undecided: Callable[[int], bool]
) -> int | None:
    """Where a line begins, in the banner or the log of a partial solution, that may be a row."""
    lines = list(
        re.compile(rb"[^\s#%/][^\r\n]*|[#%/][^\r\n]*()").finditer(text.data.data, start, stop)
    )
    for line in lines:
        words = bytes(line[0]).rstrip()
        if line[1] is not None or not re.search(rb"[\d;]", words):
            continue
        is_prose = re.search(rb"[A-Za-z]{2}|\d[.:]\d+\D", words)
        if not is_prose or re.search(rb";$|\d[ \t]+[01](?:[ \t]+\d+)?[ \t]*;", words):
            return line.start()
        number = re.match(rb"\d{1,19}(?![\d.:-])", words)
        if number and line is lines[0 if start else -1] and is_undecided(int(number[0])):
            return line.start()
    return None
