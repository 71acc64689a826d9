"""The regions and strategies that PGSolver prints when it is not asked for a `paritysol`."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from wincore._files.pgsolver.grammar import CUT_SHORT, token_at
from wincore._files.source import Span, Text
from wincore._model.limits import MAX_NUMBER
from wincore_fast.arrays import Longs


def _numbers_up_to(highest: int) -> bytes:
    """A pattern for the natural numbers up to `highest`."""
    digits = str(highest)
    lower = [
        rf"{digits[:place]}[0-{int(digit) - 1}]\d{{{len(digits) - place - 1}}}"
        for place, digit in enumerate(digits)
        if digit != "0"
    ]
    return rf"(?:\d{{1,{len(digits) - 1}}}|{'|'.join(lower)}|{digits})(?!\d)".encode()


_TITLE = rb"Player[ \t]+([01])[ \t]+wins[ \t]+from[ \t]+nodes[ \t]*:"
STATE = _numbers_up_to(MAX_NUMBER)
_MOVE = rb"%s\s*->\s*(?:%s|-1(?!\d))" % (STATE, STATE)
_NUMBER = re.compile(rb"-?\d+")


Position = Callable[[int], int]
"""Where in the text the entry with an index stands."""


class Numbers(NamedTuple):
    """The numbers of a list, and where each stands."""

    values: Longs
    position: Position


NO_NUMBERS = Numbers(np.empty(0, np.int64), lambda _: 0)


class Side(NamedTuple):
    """What is printed for one player. The moves are pairs of ids, and −1 is no move."""

    region: Numbers
    moves: Numbers
    span: Span


def both_sides(text: Text) -> tuple[Side, Side] | None:
    """Both players' parts, if the text has this form."""
    found: dict[int, Side] = {}
    for player, side in sides(text):
        if found.setdefault(player, side) is not side:
            cause = f"a second region of player {player}; a file holds one solution"
            raise text.error(side.span[0], cause)
    if len(found) == 1:
        cause = f"the region of player {1 - player} is missing; {CUT_SHORT}"
        raise text.error(side.span[1], cause)
    return (found[0], found[1]) if found else None


def sides(text: Text) -> Iterator[tuple[int, Side]]:
    """Each part of this form in the text, with its player."""
    at = 0
    while title := text.search(_TITLE, at):
        region, at = _list(text, title.end(), b"{}", STATE, "a region is `{id, id, ...}`")
        moves = NO_NUMBERS
        if words := text.match(rb"\s*with\s+strategy\s*:?", at):
            moves, at = _list(text, words.end(), b"[]", _MOVE, "a strategy is `[id->id, ...]`")
        elif stray := text.match(
            rb"\s*(?=w(?:i(?:th?)?)?\b|[^\r\n]*+\s*(?:with\s+strategy|\[\s*\d+\s*->))", at
        ):
            cause = f"`with strategy` belongs here, found {token_at(text, stray.end())}"
            raise text.error(stray.end(), cause)
        yield int(title[1]), Side(region, moves, (title.start(), at))


def _list(text: Text, at: int, brackets: bytes, item: bytes, form: str) -> tuple[Numbers, int]:
    """A list in brackets, and the position after it."""
    items = rb"(?:%s(?:\s*,\s*%s)*+)?\s*" % (item, item)
    found = text.match(rb"\s*(?:\%c\s*%s(\%c)?)?" % (brackets[0], items, brackets[1]), at)
    assert found
    if not found[1]:
        cause = f"{form}, found {token_at(text, found.end())}"
        raise text.error(found.end(), f"{cause}; {CUT_SHORT}" if found.end() == text.end else cause)
    numbers = bytes(found[0]).replace(b"->", b" ").translate(bytes.maketrans(b",{}[]", b" " * 5))
    values = np.fromstring(numbers, np.int64, sep=" ") if numbers.strip() else np.empty(0, np.int64)

    def position(index: int) -> int:
        return next(islice(_NUMBER.finditer(text.data.data, at), index, None)).start()

    return Numbers(values, position), found.end()
