"""Blanks, comments, numbers and labels.

Text is an array of bytes followed by `PADDING` zeros. Every loop here ends at a zero, so none
needs to test its position.
"""

import enum

import numpy as np

from wincore_fast.arrays import Bytes
from wincore_fast.compiling import helper, hot, kernel

_BLOCK = 1 << 15
"""Short enough for counts of 16 bits, and far longer than a step of any processor's vector loop.

A block that counts of 8 bits allow is shorter than one step with AVX-512, which then never runs.
"""

LARGEST_NUMBER = 2**63 - 1
NO_NUMBER, TOO_LARGE = -1, -2

TAB, LINE_FEED, RETURN, SPACE = b"\t\n\r "
QUOTE, HASH, PERCENT, STAR, COMMA, SLASH, SEMICOLON, BACKSLASH, ZERO, NINE = b'"#%*,/;\\09'


class Stop(enum.IntEnum):
    """Why a scan ended. The position that comes with it is that of the offending token."""

    DONE = 0
    NO_ROOM_FOR_STATE = 1
    NO_ROOM_FOR_EDGE = 2
    SUCCESSOR_TOO_WIDE = 3
    """A successor does not fit the array of targets; scan again with a wider one."""
    BAD_STATE = 4
    BAD_PRIORITY = 5
    BAD_OWNER = 6
    BAD_SUCCESSOR = 7
    OPEN_LABEL = 8
    LONG_LABEL = 9
    BAD_WINNER = 10
    BAD_MOVE = 11
    NO_SEPARATOR = 12


@hot
def byte(text: Bytes, at: int) -> int:
    """`text[at]`, without Numba's test for a negative index."""
    return int(np.int64(text[np.uint64(at)]))


@hot
def is_digit(value: int) -> bool:
    """Whether a byte is an ASCII digit."""
    return ZERO <= value <= NINE


@helper
def ends_line(value: int) -> bool:
    """Whether a byte ends a line, or the text."""
    return value == LINE_FEED or value == RETURN or value == 0


@hot
def skip_blanks(text: Bytes, at: int) -> int:
    """The position of the next token."""
    while True:
        value = byte(text, at)
        if ZERO <= value <= SEMICOLON or value == COMMA or value == QUOTE:
            return at
        if value != SPACE and value != LINE_FEED:
            return next_token(text, at)
        at += 1


@kernel
def next_token(text: Bytes, at: int) -> int:
    """`skip_blanks` for every kind of blank and comment."""
    while True:
        value = byte(text, at)
        if value == SPACE or TAB <= value <= RETURN or value == 0xA0:
            at += 1
        elif value == 0xC2 and byte(text, at + 1) == 0xA0:  # A no-break space in UTF-8.
            at += 2
        elif value == HASH or value == PERCENT or value == SLASH == byte(text, at + 1):
            while not ends_line(byte(text, at)):
                at += 1
        elif value == SLASH and byte(text, at + 1) == STAR:
            close = at + 2
            while byte(text, close) != STAR or byte(text, close + 1) != SLASH:
                if byte(text, close) == 0:
                    return at
                close += 1
            at = close + 2
        else:
            return at


@hot
def read_number(text: Bytes, at: int) -> tuple[int, int]:
    """The number at `at` and its end, or `NO_NUMBER` or `TOO_LARGE` and `at`."""
    end, number = at, 0
    while is_digit(byte(text, end)):
        number = 10 * number + byte(text, end) - ZERO
        end += 1
    if end - at > 18 and _overflows(text, at, end):
        return TOO_LARGE, at
    return (number if end > at else NO_NUMBER), end


@helper
def _overflows(text: Bytes, start: int, end: int) -> bool:
    number = 0
    for at in range(start, end):
        digit = byte(text, at) - ZERO
        if number > (LARGEST_NUMBER - digit) // 10:
            return True
        number = 10 * number + digit
    return False


@helper
def breaks_line(text: Bytes, start: int, end: int) -> bool:
    """Whether a line ends between two positions."""
    for at in range(start, end):
        if ends_line(byte(text, at)):
            return True
    return False


@helper
def numbers_on_line(text: Bytes, at: int, most: int) -> int:
    """How many numbers, up to `most`, follow each other on this line with only blanks between."""
    count = 0
    while count < most and is_digit(byte(text, at)):
        count += 1
        while is_digit(byte(text, at)):
            at += 1
        after = skip_blanks(text, at)
        if breaks_line(text, at, after):
            break
        at = after
    return count


@helper
def closing_quote(text: Bytes, at: int, escapes: bool) -> int:
    """The position of the quote that closes the label opened at `at`, or −1."""
    escaped_quote = -1
    at += 1
    while byte(text, at) != QUOTE:
        if ends_line(byte(text, at)):
            # PGSolver escapes nothing, so its labels can end in a backslash.
            return escaped_quote
        if escapes and byte(text, at) == BACKSLASH and not ends_line(byte(text, at + 1)):
            at += 1
            if byte(text, at) == QUOTE and byte(text, at + 1) == SEMICOLON:
                escaped_quote = at
        at += 1
    return at


@kernel
def count_tokens(text: Bytes, start: int, stop: int) -> tuple[int, int, int]:
    """Count the numbers that do not follow a comma directly, the commas, and the quotes."""
    numbers = int(is_digit(byte(text, start)))
    commas = quotes = 0
    for block in range(start, stop, _BLOCK):
        # The narrower the counts, the more positions the compiler handles at a time.
        new_numbers = new_commas = new_quotes = np.uint16(0)
        for at in range(block, min(stop, block + _BLOCK)):
            value, following = byte(text, at), byte(text, at + 1)
            apart = ((value < ZERO) | (value > NINE)) & (value != COMMA)
            new_numbers = np.uint16(
                new_numbers + (apart & (following >= ZERO) & (following <= NINE))
            )
            new_commas = np.uint16(new_commas + (value == COMMA))
            new_quotes = np.uint16(new_quotes + (value == QUOTE))
        numbers += int(np.int64(new_numbers))
        commas += int(np.int64(new_commas))
        quotes += int(np.int64(new_quotes))
    return numbers, commas, quotes
