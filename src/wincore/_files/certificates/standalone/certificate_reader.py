"""The reader of certificates.

It only turns lines of numbers into arrays. The proved checkers test every length and every index.
"""

from array import array
from collections.abc import Callable, Iterator
from typing import Any

from wincore._files.certificates.standalone.game_reader import UnreadableError
from wincore_fast.checkers.proved.approximations import Facts, Step
from wincore_fast.checkers.proved.cores import CoreHints
from wincore_fast.checkers.proved.games import BEST, MIDDLE, Graph
from wincore_fast.checkers.proved.nesting import Nesting
from wincore_fast.checkers.proved.solutions import Answer

FORMAT, VERSION = "wincore-certificate", "1"
CLAIMS = "W", "W A", "W A B"
TYPE_CODES = {"flags": "b", "players": "b", "indices": "i", "values": "q"}
"""The theorems assume that these kinds of entries have 8, 8, 32 and 64 bits."""


def value_shift(game: Graph) -> int:
    """What to add to a value as a certificate writes it, to get the value that the checkers use."""
    highest = int(max(game.priority)) if game.min_parity else 0
    return MIDDLE - highest - highest % 2 if game.min_parity else -MIDDLE


class Certificate:
    """The claim and hints of a file. The steps and facts are read only when they are asked for."""

    def __init__(self, readline: Callable[[int], bytes], game: Graph) -> None:
        self.readline, self.shift, self.line = readline, value_shift(game), 0
        self.most_entries = 8 * (len(game.owner) + len(game.targets))
        self.advance()
        if self.take(FORMAT) != [VERSION.encode()]:
            raise UnreadableError(1, f"this checker reads only version {VERSION} of the format")
        self.claim = b" ".join(self.take("claim")).decode("latin-1")
        if self.claim not in CLAIMS:
            raise UnreadableError(2, "the claim is `W`, `W A` or `W A B`")
        self.answer = Answer(self.column("winner", "players"), self.column("move"))
        self.core = self.column("core", "flags") if "A" in self.claim else None
        self.approximation = self.column("approximation", "flags") if "B" in self.claim else None
        self.hints: Any = self.nesting("winning")
        if "A" in self.claim:
            keeping, rank = self.column("keeping", "values"), self.column("rank")
            spoiling = self.column("spoiling", "values")
            self.hints = CoreHints(self.hints, keeping, rank, spoiling, self.nesting("tail"))
        if "B" not in self.claim:
            self.finish()

    def nesting(self, name: str) -> Nesting:
        place, end, outer = (self.column(f"{name}.{part}") for part in ("place", "end", "outer"))
        return Nesting(place, end, outer, self.column(f"{name}.bound", "values"))

    def steps(self) -> Iterator[Step]:
        while self.words[:1] == [b"step.states"]:
            states, values = self.column("step.states"), self.column("step.values", "values")
            yield Step(states, values, self.column("step.ranks"))

    def facts(self) -> Iterator[Facts]:
        while self.words[:1] == [b"facts.state"]:
            state, values = self.column("facts.state"), self.column("facts.value", "values")
            rest = [self.column(f"facts.{part}") for part in ("edge", "offsets", "reasons")]
            yield Facts(state, values, *rest)
        self.finish()

    def finish(self) -> None:
        """Refuse a file that goes on after the hints, or that is cut short."""
        if self.words != [b"end"]:
            raise UnreadableError(self.line, "expected `end`")
        rest = [self.readline(100) for _ in range(100)]  # An editor may have added empty lines.
        if rest[-1] or b"".join(rest).strip():
            raise UnreadableError(self.line + 1, "the file goes on after `end`")

    def column(self, name: str, kind: str = "indices") -> Any:
        """The numbers of the next line, which must begin with `name`."""
        line, words = self.line, self.take(name)
        try:
            if kind == "values":
                numbers = [BEST if word == b"inf" else int(word) + self.shift for word in words]
            else:
                numbers = list(map(int, words))
            if kind != "flags" or set(numbers) <= {0, 1}:
                return array(TYPE_CODES[kind], numbers)
        except (ValueError, OverflowError):
            pass
        raise UnreadableError(line, f"an entry of `{name}` is no integer, or is out of range")

    def take(self, name: str) -> list[bytes]:
        """The other words of the next line, which must begin with `name`."""
        if self.words[:1] != [name.encode()]:
            raise UnreadableError(self.line, f"expected a line that begins with `{name}`")
        words = self.words[1:]
        self.advance()
        return words

    def advance(self) -> None:
        """Read one line ahead. Its length is bounded by the game's size, and so is memory."""
        longest, self.line = 24 * self.most_entries, self.line + 1
        text = self.readline(longest)
        self.words: list[bytes] = text.removeprefix(b"\xef\xbb\xbf").split(None, self.most_entries)
        if len(text) == longest or len(self.words) > self.most_entries:
            raise UnreadableError(self.line, "the line is too long for a game of this size")
