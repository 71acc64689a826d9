"""The states and edges between `--BODY--` and `--END--`."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from wincore._files.hoa.header import Header
from wincore._files.hoa.lexing import ALIAS, NUMBER, STRING, HoaError, unexpected

_LABEL, _COLOURS = rb"\[([^]\[]*+)\]", rb"\{((?:\s*+%s)*+)\s*+\}" % NUMBER
_STATE = re.compile(
    rb"State:\s*+(?:%s\s*+)?(%s)\s*+(?:(%s)\s*+)?(?:%s\s*+)?" % (_LABEL, NUMBER, STRING, _COLOURS)
)
_EDGE = re.compile(rb"(?:%s\s*+)?(%s)\s*+(?:%s\s*+)?" % (_LABEL, NUMBER, _COLOURS))
_BLANKS = re.compile(rb"\s*+")

Label: TypeAlias = bytes | None
Step: TypeAlias = tuple[int, int]
"""The target and the priority of an edge."""


class State(NamedTuple):
    """A state, with a label and a step for each edge. Positions follow from `at` on demand."""

    number: int
    name: bytes | None
    label: Label
    edge_labels: tuple[Label, ...]
    steps: list[Step]
    at: int


def read_states(code: bytes, header: Header, at: int) -> Iterator[State]:
    """The states from a position on, in the order of the file."""
    priorities: dict[tuple[bytes | None, bytes | None], int] = {}
    at = _past_blanks(code, at)
    while state := _STATE.match(code, at):
        label, number, name, colours = state.groups()
        at, labels, steps = state.end(), [], []
        while edge := _EDGE.match(code, at):
            edge_label, target, edge_colours = edge.groups()
            if (priority := priorities.get((colours, edge_colours))) is None:
                seen = _colours(header, state, 4) | _colours(header, edge, 3)
                priority = priorities[colours, edge_colours] = header.acceptance.priority(seen)
            labels.append(edge_label)
            steps.append((int(target), priority))
            at = edge.end()
        if not code.startswith((b"State:", b"--END--"), at):
            raise _syntax_error(code, at)
        if not steps:
            _colours(header, state, 4)
        yield State(int(number), name and name[1:-1], label, tuple(labels), steps, state.start())
    if not code.startswith(b"--END--", at):
        raise (
            _syntax_error(code, at)
            if code.startswith(b"State:", at)
            else unexpected(code, at, "`State:`")
        )
    at = _past_blanks(code, at + len(b"--END--"))
    if code.startswith(b"HOA:", at):
        remedy = "" if header.players is None else ", or run ltlsynt with --decompose=no"
        raise HoaError(at, f"the file holds several automata; give each a file of its own{remedy}")
    if at < len(code):
        raise unexpected(code, at, "nothing after --END--")


def matches_of(code: bytes, at: int) -> list[re.Match[bytes]]:
    """The state at a position, and then its edges. In each, group 1 is the label."""
    found = _STATE.match(code, at)
    matches = []
    while found:
        matches.append(found)
        found = _EDGE.match(code, found.end())
    return matches


def _colours(header: Header, found: re.Match[bytes], group: int) -> set[int]:
    numbers = (found[group] or b"").split()
    return {header.acceptance.checked(int(number), found.start(group)) for number in numbers}


def _past_blanks(code: bytes, at: int) -> int:
    blanks = _BLANKS.match(code, at)
    return blanks.end() if blanks else at


def _syntax_error(code: bytes, at: int) -> HoaError:
    """Why no state, edge or end stands at a position."""
    if code.startswith(b"&", at):
        return HoaError(
            at, "the automaton is alternating: an edge leads to a conjunction of states"
        )
    for opening, expected in (
        (rb"(?:State:\s*+)?%s" % _LABEL, "the number of a state"),
        (rb"(?:State:\s*+)?\[(?:[\s\d!&|()]|[tf]\b|%s)*+" % ALIAS, "] to end the label"),
        (rb"State:", "the number of a state"),
        (rb"\{(?:\s*+%s)*+" % NUMBER, "a colour or }, after a state or an edge"),
    ):
        if found := re.compile(opening).match(code, at):
            return unexpected(code, found.end(), expected)
    return unexpected(code, at, "an edge, `State:` or --END--")
