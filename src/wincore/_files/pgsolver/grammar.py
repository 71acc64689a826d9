"""What games and solutions share: the lines before the states, and words for what went wrong."""

import warnings
from typing import NamedTuple

from wincore._files.pgsolver.kernels.lexing import Stop, next_token
from wincore._files.source import Text
from wincore._model import limits
from wincore._model.errors import InputError, InputWarning, LimitError, located

CUT_SHORT = "the file may be cut short"

_EXPECTED = {
    Stop.BAD_STATE: ("a state", "not a state line: an id is a natural number"),
    Stop.BAD_PRIORITY: ("a priority", "a priority is a natural number"),
    Stop.BAD_OWNER: ("an owner", "an owner is 0 or 1"),
    Stop.BAD_SUCCESSOR: ("a successor", "a successor is the id of a state"),
    Stop.BAD_WINNER: ("a winner", "a winner is 0 or 1"),
    Stop.BAD_MOVE: ("a move", "a move is the id of a state"),
}


class Preamble(NamedTuple):
    """The lines before the first state."""

    header: int | None
    """The header's number, which only ever serves to suspect a cut."""
    has_header: bool
    start: int | None
    start_at: int
    body: int
    """Where the states begin."""
    realizability: dict[bool, int]
    """Where `REALIZABLE` stands, under True, and where `UNREALIZABLE` does, under False."""


class Scan(NamedTuple):
    """How a kernel's scan ended."""

    stop: int
    at: int
    last_begin: int
    count: int  # type: ignore[assignment]
    closed: int
    """How many rows ended in a semicolon."""


def read_preamble(text: Text, keyword: str, begin: int = 0) -> Preamble:
    """Read a verdict, the header `keyword` and a start line, each optional and in any order."""
    numbers: dict[str, int | None] = {}
    realizability: dict[bool, int] = {}
    at = start_at = next_token(text.data, begin)
    while word := text.match(
        rb"(?:(?:un)?realizable|paritysol|parity|start|HOA:|digraph|wincore-certificate)(?![a-z_])",
        at,
    ):
        name = bytes(word[0]).decode().lower()
        _refuse_other_format(text, at, name, keyword)
        if name == "digraph":
            raise text.error(at, "this is a DOT graph; only comments may stand before `digraph`")
        if name in numbers:
            raise text.error(at, f"a second {name!r} line; a file holds one game")
        if name == "start":
            start_at = at
        elif name.endswith("realizable"):
            realizability[name == "realizable"] = at
        numbers[name] = None
        at = next_token(text.data, word.end())
        if not name.endswith("realizable"):
            if number := text.match(rb"0*(\d{1,40})\d*(?![\w.])", at):
                numbers[name], at = int(number[1]), next_token(text.data, number.end())
            elif name == "paritysol" and (number := text.match(rb"-1\b", at)):
                at = next_token(text.data, number.end())
            elif name == "start" or not text.match(b";", at):
                raise text.error(at, f"{name!r} needs a natural number, found {token_at(text, at)}")
        if text.match(b";", at):
            at = next_token(text.data, at + 1)
    header, start = numbers.get(keyword), numbers.get("start")
    return Preamble(header, keyword in numbers, start, start_at, at, realizability)


def _refuse_other_format(text: Text, at: int, word: str, keyword: str) -> None:
    if word == "hoa:" and keyword == "parity":
        raise text.error(
            at, "this is an HOA automaton; only /* comments */ may stand before `HOA:`"
        )
    if word == "wincore-certificate":
        wanted = "game" if keyword == "parity" else "solution"
        cause = (
            f"this is a certificate, not a {wanted}; `wincore verify GAME CERTIFICATE` checks it"
        )
        raise text.error(at, cause)
    if word == "paritysol" != keyword:
        raise text.error(at, "this is a solution file, not a game; `wincore verify` checks it")
    if keyword == "paritysol" and word in ("parity", "hoa:", "digraph"):
        raise text.error(at, "this is a game, not a solution; the order is GAME SOLUTION")


def scan_error(text: Text, scan: Scan) -> InputError:
    """The error for a scan that did not reach the end."""
    stop, at = Stop(scan.stop), scan.at
    limit = {
        Stop.NO_ROOM_FOR_STATE: f"more states than the limit of {limits.MAX_STATES:,}",
        Stop.NO_ROOM_FOR_EDGE: f"more edges than the limit of {limits.MAX_EDGES:,}",
        Stop.LONG_LABEL: f"the label is longer than the limit of {limits.MAX_LABEL_BYTES:,} bytes",
    }.get(stop)
    if limit:
        return text.error(at, limit, LimitError)
    if stop == Stop.OPEN_LABEL:
        return text.error(at, 'the label is not closed; end it with " on the same line')
    if stop == Stop.NO_SEPARATOR:
        return text.error(at, "a row is `id winner` or `id winner move`; end each with a semicolon")
    if at >= text.end:
        return text.error(at, f"the file ends where {_EXPECTED[stop][0]} belongs; {CUT_SHORT}")
    if (number := text.match(rb"0*(\d{1,20})", at)) and int(number[1]) > limits.MAX_NUMBER:
        cause = f"the number {token_at(text, at)} is too large: the limit is {limits.MAX_NUMBER}"
        return text.error(at, cause, LimitError)
    if text.match(rb"\0", at):
        return text.error(at, "the file is not text: it holds a zero byte")
    if text.match(rb"/\*", at):
        return text.error(at, "the comment is not closed; end it with */")
    if stop == Stop.BAD_OWNER and text.match(rb"(?:,\s*\d+)++\s+[01]\b", at):
        return text.error(
            at,
            "the state has several priorities, so this is a generalized parity game; "
            "wincore reads games with one priority for each state",
        )
    cause = f"{_EXPECTED[stop][1]}, found {token_at(text, at)}"
    if stop == Stop.BAD_STATE and text.match(rb"(parity|paritysol|start)\b", at):
        cause += "; it belongs before the first state, and a file holds one game"
    elif stop == Stop.BAD_STATE and text.match(rb"[a-z]", at):
        cause += "; put a label in quotes, and begin a comment with #"
    elif text.match(b";", at) and stop in (Stop.BAD_PRIORITY, Stop.BAD_OWNER):
        cause += "; a state is `id priority owner successors;`, with commas between the successors"
    elif text.line(scan.last_begin) < text.line(at):
        cause += f", in the state that begins on line {text.line(scan.last_begin)}"
    return text.error(at, cause)


def ends_abruptly(text: Text, scan: Scan) -> bool:
    """Whether the last row lacks the semicolon or the line break that would show it whole."""
    if scan.closed == scan.count or text.match(
        rb'(?:[^"#%;]|"(?:[^"\\]|\\.)*")*+;', scan.last_begin
    ):
        return False
    return 0 < scan.closed == scan.count - 1 or bytes(text.data[text.end - 1 : text.end]).isdigit()


def warn_cut_short(text: Text, sign: str) -> None:
    """Warn that the file looks cut short, and why."""
    message = located(f"{sign}; {CUT_SHORT}", text.name, text.line(text.end))
    warnings.warn(message, InputWarning, stacklevel=5)


def token_at(text: Text, at: int) -> str:
    """What stands at a position, for a message."""
    found = text.match(rb"[^\s;,]{1,32}|.", at)
    return repr(bytes(found[0]).decode(errors="replace")) if found else "the end of the file"
