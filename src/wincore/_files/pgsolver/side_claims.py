"""Claims outside the solution of a file: in its banner, in its log, or between its parts.

A verdict must cover all that a file claims. So the text around the solution is searched for claims
in every form that wincore knows. A claim about states must repeat a part of the solution, or else
the file is refused. `REALIZABLE` and `UNREALIZABLE` are noted, for `verify` to check. The lines
that remain claim nothing, and are noted as skipped.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator

from wincore._files.pgsolver import oink, printed
from wincore._files.source import Span, Text
from wincore._model.errors import InputError
from wincore._model.indexed import Remarks
from wincore._model.internal import indexed
from wincore._model.solution import Solution

_TO_BLANKS = bytes(byte if byte in b"\r\n" else ord(" ") for byte in range(256))

_LINE_START = rb"(?<![^\r\n])[ \t]*+"
_COMMENT = _LINE_START + rb"(?:(?:[#%]|//)[^\r\n]*+|/\*(?:[^*/]|\*(?!/)|/(?!\*))*+\*/)"

_OPENING = rb"(?:(?<![^\r\n;])|(?<=\]))[ \t]*+"
"""Where an entry without a semicolon can begin: a line's start, or after `;` or a time in `[]`."""
_ENDING = rb"[ \t]*+(?=[\r\n#%]|/[/*]|\Z)"
_WORD_START = rb"(?<![\w.,/-])(?<!\d:)"

_ROWS = (
    # Numbers before a semicolon. If they are more than three, they are a row of a game.
    _WORD_START + rb"(\d++(?:[ \t]++\d++)*+)(?P<closed>\s*+;)?",
    # A row that is spread over several lines.
    _OPENING + rb"(\d++\s++[01](?:\s++\d++)?)(?P<closed>\s*+;)",
)
_ROW_WITHOUT_SEMICOLON = _OPENING + rb"(\d++[ \t]++[01](?:[ \t]++\d++)?)" + _ENDING

_OWN_SUMMARY = rb"player ([01]) wins [\d,]++ states?:((?:[ \t]++\d++)++)"
_REALIZABILITY = (
    rb"(?-i:(?<![\w-])(NOT[ \t]++|UN)?REALIZABLE(?![\w-])[ \t]*+[.;!]?)",
    _OPENING + rb"(un)?realizable(?:: the \w+ wins|[ \t]*+;|[.!]?" + _ENDING + rb")",
)
_OTHER_ANSWERS = {
    rb"with\s++strategy\s*+:?\s*+\[": "a strategy without its region",
    _OPENING + rb"\[\s*+\d++\s*+->\s*+\d": "a strategy without its region",
    rb"\bHOA:\s*+v\d": "an automaton in HOA",
    rb"\bwincore-certificate\b": "a certificate",
    rb'"(?:winning|strategy)"\s*+:\s*+[\[{]': "an answer in JSON",
}


class _Solution:
    """The solution of the file, asked about one id at a time."""

    def __init__(self, whole: Solution) -> None:
        self.whole, self._ids = whole, indexed(whole.game).names.ids.data
        self._winners, self._moves = (array.data for array in indexed(whole))

    def index(self, state: int) -> int:
        """The index of the state with this id, or −1."""
        index = bisect_left(self._ids, state)
        return index if index < len(self._ids) and self._ids[index] == state else -1

    def winner(self, state: int) -> int:
        """A player, or −1."""
        index = self.index(state)
        return -1 if index < 0 else self._winners[index]

    def difference(self, state: int, player: int, move: int = -1) -> str | None:
        """What a claim about one state says that the solution does not say."""
        if (index := self.index(state)) < 0:
            return f"gives player {player} the state {state}, which the game does not have"
        if (winner := self._winners[index]) != player:
            other = "leaves it undecided" if winner < 0 else f"gives it to player {winner}"
            return f"gives state {state} to player {player}, but the file's solution {other}"
        if move >= 0 and not 0 <= self.index(move) == self._moves[index]:
            return f"has the move {state} -> {move}, which the file's solution does not have"
        return None


def remarks_around(text: Text, spans: Iterable[Span], solution: Solution) -> Remarks:
    """What a file says outside the spans of its solution. Raises `InputError` for another claim."""
    realizability: list[tuple[int, bool]] = []
    skipped: set[int] = set()
    for part in _parts_between(text, spans):
        _blank(part, [found.span() for found in part.matches(_COMMENT)])
        for check in _printed_regions, _oink_regions, _own_summaries, _closed_rows, _loose_rows:
            _blank(part, list(check(part, _Solution(solution))))
        for pattern, kind in _OTHER_ANSWERS.items():
            if found := part.search(pattern, 0):
                raise part.error(found.start(), f"this is {kind}; a file holds one answer")
        realizability += _take_realizability(part)
        lines = part.data[: part.end].tobytes().splitlines()
        skipped.update(n for n, line in enumerate(lines, part.first_line) if line.strip(b" \t;"))
    return Remarks(tuple(realizability), tuple(sorted(skipped)))


def _parts_between(text: Text, spans: Iterable[Span]) -> Iterator[Text]:
    at = 0
    for start, end in sorted([*spans, (text.end, text.end)]):
        if at < start:
            yield text.part(at, start)
        at = end


def _blank(part: Text, spans: Iterable[Span]) -> None:
    """Overwrite what has been dealt with. Line breaks stay, so that lines keep their numbers."""
    for start, end in spans:
        part.data.data[start:end] = bytes(part.data.data[start:end]).translate(_TO_BLANKS)


def _printed_regions(part: Text, solution: _Solution) -> Iterator[Span]:
    for player, side in printed.sides(part):
        for index, state in enumerate(side.region.values.tolist()):
            if cause := solution.difference(state, player):
                raise _refusal(part, side.region.position(index), cause)
        for index, (state, move) in enumerate(side.moves.values.reshape(-1, 2).tolist()):
            # As in the solution itself, a move in the opponent's region claims nothing.
            is_own = move >= 0 and solution.winner(state) != 1 - player
            if is_own and (cause := solution.difference(state, player, move)):
                raise _refusal(part, side.moves.position(2 * index), cause)
        yield side.span


def _oink_regions(part: Text, solution: _Solution) -> Iterator[Span]:
    for line in part.matches(oink.REGION):
        player = oink.player_of(line)
        for state in oink.states_named(part, line, solution.whole):
            if cause := solution.difference(state, player):
                raise _refusal(part, line.start(), cause)
        yield line.span()


def _own_summaries(part: Text, solution: _Solution) -> Iterator[Span]:
    """The lines that `wincore solve` prints. The number of states is left as skipped text."""
    for line in part.matches(_OWN_SUMMARY):
        for state in _numbers(line[2]):
            if cause := solution.difference(state, int(line[1])):
                raise _refusal(part, line.start(), cause)
        yield line.span(2)


def _closed_rows(part: Text, solution: _Solution) -> Iterator[Span]:
    for pattern in _ROWS:
        for row in part.matches(pattern):
            numbers = _numbers(row[1]) if row["closed"] else []
            if len(numbers) in (2, 3) and numbers[1] <= 1:
                if cause := solution.difference(*numbers):
                    raise _refusal(part, row.start(1), cause)
                yield row.span()


def _loose_rows(part: Text, solution: _Solution) -> Iterator[Span]:
    """Two or three numbers alone on a line are a row only if the first is the id of a state."""
    for row in part.matches(_ROW_WITHOUT_SEMICOLON):
        numbers = _numbers(row[1])
        if solution.index(numbers[0]) >= 0:
            if cause := solution.difference(*numbers):
                raise _refusal(part, row.start(1), cause)
            yield row.span()


def _take_realizability(part: Text) -> Iterator[tuple[int, bool]]:
    for pattern in _REALIZABILITY:
        found = list(part.matches(pattern))
        # Finding a line takes a pass over the text, so only one of each kind is kept.
        first = {not word[1]: word.start() for word in reversed(found)}
        yield from ((part.line(at), claim) for claim, at in first.items())
        _blank(part, [word.span() for word in found])


def _numbers(words: bytes) -> list[int]:
    """A number of more than 20 digits is cut there, and is still no id."""
    return [int(number) for number in re.findall(rb"0*(\d{1,20})\d*", words)]


def _refusal(part: Text, at: int, cause: str) -> InputError:
    return part.error(at, f"this line {cause}; a file holds one solution")
