"""The tokens of HOA, and what a reader never needs to see: comments and aborted automata."""

import re

from wincore._files.source import Text

NUMBER = rb"(?:0|[1-9]\d{0,9})(?!\d)"
STRING = rb'"(?:[^"\\]++|\\[\s\S])*+"'
ALIAS = rb"@[\w.-]++"
_ABORT = rb"(?:(?<![\w.@-])|(?<=--END--)|(?<=--ABORT--))(?:\d++|--BODY--)*+--ABORT--"
"""It may touch any token but a name, of which it would be a part."""

_NO_BREAK_SPACE = "\xa0".encode()


class HoaError(Exception):
    """What is wrong, and at which position of the text."""

    def __init__(self, at: int, cause: str) -> None:
        super().__init__(at, cause)
        self.at, self.cause = at, cause


class HoaLimitError(HoaError):
    """A stated limit is passed."""


def recognises(text: Text) -> bool:
    """Whether the first token is `HOA:`."""
    at: int | None = 0
    while at is not None and (token := text.match(rb"\s*+(?:(HOA:)|/\*)", at)):
        if token[1]:
            return True
        at = _comment_end(text.data.data, token.end())
    return False


def significant(text: Text) -> bytes:
    """The text with blanks in place of comments and aborted automata, so that positions hold."""
    code = text.data[: text.end].tobytes()
    if not any(mark in code for mark in (b"/*", b"--ABORT--", _NO_BREAK_SPACE)):
        return code
    marks = re.compile(rb'%s|"|/\*|--END--|%s|%s' % (STRING, _ABORT, _NO_BREAK_SPACE))
    kept, at, automaton, aborted = bytearray(code), 0, 0, None
    while (mark := marks.search(code, at)) and mark[0] != b'"':
        start, at = mark.span()
        if mark[0] == b"/*":
            if (end := _comment_end(code, at)) is None:
                raise HoaError(start, "the comment is not closed; comments nest, and end with */")
            kept[start:end], at = b" " * (end - start), end
        elif mark[0].endswith(b"--ABORT--"):
            kept[automaton:at] = b" " * (at - automaton)
            automaton, aborted = at, start
        elif mark[0] == b"--END--":
            automaton = at
        elif mark[0] == _NO_BREAK_SPACE:
            kept[start:at] = b"  "
    if aborted is not None and kept.isspace():
        raise HoaError(aborted, "the tool that wrote this automaton gave it up with --ABORT--")
    return bytes(kept)


def unexpected(code: bytes, at: int, expected: str) -> HoaError:
    """The error for the next token."""
    token = re.compile(rb"\s*+(%s|[\w@:.\x80-\xff-]{1,32}|\S)?" % STRING).match(code, at)
    if not token or not token[1]:
        cause = f"the file ends where {expected} belongs; the file may be cut short"
        return HoaError(len(code), cause)
    if token[1] == b'"':
        return HoaError(token.start(1), 'the string is not closed; end it with "')
    return HoaError(token.start(1), f"expected {expected}, found {shown(token[1])}")


def shown(token: bytes) -> str:
    """A token, for a message."""
    return repr(token[:32].decode(errors="replace"))


def _comment_end(code: bytes | memoryview, at: int) -> int | None:
    """The end of the comment that was opened just before `at`."""
    depth = 1
    for mark in re.compile(rb"/\*|\*/").finditer(code, at):
        depth += 1 if mark[0] == b"/*" else -1
        if not depth:
            return mark.end()
    return None
