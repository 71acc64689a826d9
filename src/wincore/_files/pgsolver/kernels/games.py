"""Scanning the states of a game: `id priority owner successor,… "label";`.

One kernel reads every dialect. Blanks, line breaks and comments may stand between any two tokens,
and the semicolon is optional: a state ends with the first successor that no comma follows.
"""

from typing import NamedTuple

from wincore._files.lines import PADDING
from wincore._files.pgsolver.kernels.lexing import (
    COMMA,
    QUOTE,
    SEMICOLON,
    SPACE,
    Stop,
    breaks_line,
    byte,
    closing_quote,
    is_digit,
    numbers_on_line,
    read_number,
    skip_blanks,
)
from wincore_fast.arrays import Bytes, Ints, Longs, Small
from wincore_fast.compiling import helper, kernel


class Rows(NamedTuple):
    """The states in the order of the file. The scan stops rather than overrun an array."""

    ids: Longs
    priority: Longs
    owner: Small
    edge_ends: Ints
    targets: Ints | Longs
    """Ids, in 32 or 64 bits."""
    label_starts: Longs
    label_lengths: Ints
    """Zeros at first. Both label arrays may be empty when the text has no quote."""


@kernel
def scan_states(
    text: Bytes, at: int, stop: int, rows: Rows, longest_label: int, escapes: bool
) -> tuple[int, int, int, int, int]:
    """Scan the states that begin from `at` and before `stop`.

    Returns a `Stop`, the position reached, where the last state began, the number of states, and
    how many of them ended in a semicolon.
    """
    count = edges = closed = 0
    at = begin = skip_blanks(text, at)
    while at < stop:
        if byte(text, at) == SEMICOLON:
            at = skip_blanks(text, at + 1)
            continue
        begin = at
        state, at = read_number(text, at)
        if state < 0:
            return Stop.BAD_STATE.value, at, begin, count, closed
        if count == len(rows.ids):
            return Stop.NO_ROOM_FOR_STATE.value, begin, begin, count, closed
        priority, at = read_number(text, skip_blanks(text, at))
        if priority < 0:
            return Stop.BAD_PRIORITY.value, at, begin, count, closed
        token = skip_blanks(text, at)
        owner, end = read_number(text, token)
        if not 0 <= owner <= 1:
            return Stop.BAD_OWNER.value, token, begin, count, closed
        at = skip_blanks(text, end)
        more = (at == end + 1 and byte(text, end) == SPACE and is_digit(byte(text, at))) or (
            _has_successors(text, begin, end, at)
        )
        while more:
            target, end = read_number(text, at)
            if target < 0:
                return Stop.BAD_SUCCESSOR.value, at, begin, count, closed
            if edges == len(rows.targets):
                return Stop.NO_ROOM_FOR_EDGE.value, at, begin, count, closed
            if target >> (8 * rows.targets.itemsize - 1):
                return Stop.SUCCESSOR_TOO_WIDE.value, at, begin, count, closed
            rows.targets[edges] = target
            edges += 1
            at = skip_blanks(text, end)
            more = byte(text, at) == COMMA
            if more:
                at = skip_blanks(text, at + 1)
        if byte(text, at) == QUOTE:
            end = closing_quote(text, at, escapes)
            if end < 0:
                return Stop.OPEN_LABEL.value, at, begin, count, closed
            if end - at - 1 > longest_label:
                return Stop.LONG_LABEL.value, at, begin, count, closed
            if count >= len(rows.label_starts):
                return Stop.NO_ROOM_FOR_STATE.value, at, begin, count, closed
            rows.label_starts[count], rows.label_lengths[count] = at + 1, end - at - 1
            at = skip_blanks(text, end + 1)
        if byte(text, at) == SEMICOLON:
            closed += 1
            at = skip_blanks(text, at + 1)
        rows.ids[count], rows.priority[count] = state, priority
        rows.owner[count], rows.edge_ends[count] = owner, edges
        count += 1
    return Stop.DONE.value, at, begin, count, closed


@helper
def _has_successors(text: Bytes, begin: int, owner_end: int, at: int) -> bool:
    """Whether the token at `at`, after an owner, should be a successor.

    Without semicolons, a line of three numbers may be a dead end or the start of a longer state.
    It is a dead end when the next line opens like a state: with three or four numbers in a row.
    """
    if byte(text, at) == SEMICOLON or byte(text, at) == QUOTE or at == len(text) - PADDING:
        return False
    if not breaks_line(text, owner_end, at) or breaks_line(text, begin, owner_end):
        return True
    numbers = numbers_on_line(text, at, len(text))
    return numbers < 3 or numbers % 4 == 1
