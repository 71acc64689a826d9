"""The regions and strategies that PGSolver prints when it is not asked for a `paritysol`."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from wincore._files.pgsolver.grammar import CUT_SHORT, token_at
from wincore._files.source import Text
from wincore_fast.arrays import Longs

_TITLE = rb"Player[ \t]+([01])[ \t]+wins[ \t]+from[ \t]+nodes[ \t]*:"
STATE = rb"(?:\d{1,18}|[1-8]\d{18}|9[01]\d{17})(?!\d)"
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


def printed_sides(text: Text) -> tuple[Side, Side] | None:
    """Both players' parts, if the text has this form."""
    sides: dict[int, Side] = {}
    at = 0
    while title := text.search(_TITLE, at):
        player = int(title[1])
        if player in sides:
            cause = f"a second region of player {player}; a file holds one solution"
            raise text.error(title.start(), cause)
        region, at = _list(text, title.end(), b"{}", STATE, "a region is `{id, id, ...}`")
        moves = NO_NUMBERS
        if words := text.match(rb"\s*with\s+strategy\s*:?", at):
            moves, at = _list(text, words.end(), b"[]", _MOVE, "a strategy is `[id->id, ...]`")
        elif stray := text.match(
            rb"\s*(?=w(?:i(?:th?)?)?\b|[^\r\n]*+\s*(?:with\s+strategy|\[\s*\d+\s*->))", at
        ):
            cause = f"`with strategy` belongs here, found {token_at(text, stray.end())}"
            raise text.error(stray.end(), cause)
        sides[player] = Side(region, moves)
    if len(sides) == 1:
        raise text.error(at, f"the region of player {1 - min(sides)} is missing; {CUT_SHORT}")
    return (sides[0], sides[1]) if sides else None


def _list(text: Text, at: int, brackets: bytes, item: bytes, form: str) -> tuple[Numbers, int]:
    """A list in brackets, and the position after it."""
    items = rb"(?:%s(?:\s*,\s*%s)*+)?\s*" % (item, item)
    found = text.match(rb"\s*(?:\%c\s*%s(\%c)?)?" % (brackets[0], items, brackets[1]), at)
    assert found
    if not found[1]:
        cause = f"{form}, found {token_at(text, found.end())}"
        raise text.error(found.end(), cause + f"; {CUT_SHORT}" * (found.end() == text.end))
    numbers = bytes(found[0]).replace(b"->", b" ").translate(bytes.maketrans(b",{}[]", b" " * 5))
    values = np.fromstring(numbers, np.int64, sep=" ") if numbers.strip() else np.empty(0, np.int64)

    def position(index: int) -> int:
        return next(islice(_NUMBER.finditer(text.data.data, at), index, None)).start()

    return Numbers(values, position), found.end()
