"""Writing a claim and its hints as the lines of a certificate."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wincore._files.certificates.standalone.certificate_reader import FORMAT, VERSION, value_shift
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores
from wincore._model.internal import indexed
from wincore_fast.arrays import Longs
from wincore_fast.checkers.proved.approximations import Facts, Step
from wincore_fast.checkers.proved.cores import CoreHints
from wincore_fast.checkers.proved.games import BEST, Graph
from wincore_fast.checkers.proved.nesting import Nesting
from wincore_fast.checkers.proved.solutions import Answer

END = b"end\n"
_BLOCK = 1 << 16


class Speller:
    """Spells the parts of a certificate for one game: first the claim, and then each hint."""

    def __init__(self, game: Game) -> None:
        arrays = indexed(game).arrays
        highest = int(arrays.priority.max(initial=0))
        self._shift = value_shift(Graph(*arrays, int(game.min_parity)))
        # A written value of a state lies from 0 to the even bound of the priorities, plus 1.
        self._below, self._above = self._shift - 2, self._shift + highest + highest % 2 + 2

    def lines(self, part: object) -> Iterator[bytes]:
        """The text of a part, in blocks."""
        for name, entries in self._columns(part):
            yield name.encode()
            for start in range(0, len(entries), _BLOCK):
                block = entries[start : start + _BLOCK]
                words = self._values(block) if block.dtype == np.int64 else block.tolist()
                yield f" {' '.join(map(str, words))}".encode()
            yield b"\n"

    def _columns(self, part: object) -> Iterator[tuple[str, NDArray[Any]]]:
        """The lines of a part. Those of 64 bits, and no others, hold values."""
        match part:
            case Answer(winner, move):
                yield from _opening("W")
                yield from (("winner", winner), ("move", move))
            case IndexedCores(winner, core, approximation, move):
                yield from _opening("W A" if approximation is None else "W A B")
                yield from (("winner", winner), ("move", move), ("core", core.view(np.int8)))
                if approximation is not None:
                    yield "approximation", approximation.view(np.int8)
            case Nesting():
                yield from self._nesting("winning", part)
            case CoreHints(winning, keeping, rank, spoiling, tail):
                yield from self._nesting("winning", winning)
                yield from (("keeping", keeping), ("rank", rank), ("spoiling", spoiling))
                yield from self._nesting("tail", tail)
            case Step():
                yield from _fields("step", part)
            case Facts(state, _, _, offsets, reasons):
                used = reasons[: offsets[len(state)]]
                yield from _fields("facts", part._replace(reasons=used))
            case _:
                raise TypeError(f"a certificate has no such part: {part!r}")

    def _nesting(self, name: str, nesting: Nesting) -> Iterator[tuple[str, NDArray[Any]]]:
        """Only the order of bounds matters, so each is cut to just beyond the states' values."""
        bound = np.clip(nesting.bound, self._below + 1, self._above)
        return _fields(name, nesting._replace(bound=bound))

    def _values(self, values: Longs) -> list[int | str]:
        """One that lies beyond all the states' values becomes the nearest such of its parity."""
        parity = values & 1
        near = np.clip(values, self._below + parity, self._above + parity)
        kept = np.where(values == BEST, BEST, near).tolist()
        return ["inf" if value == BEST else value - self._shift for value in kept]


def _opening(claim: str) -> Iterator[tuple[str, NDArray[Any]]]:
    for line in f"{FORMAT} {VERSION}", f"claim {claim}":
        yield line, np.empty(0, np.int8)


def _fields(name: str, part: Nesting | Step | Facts) -> Iterator[tuple[str, NDArray[Any]]]:
    return ((f"{name}.{field}", array) for field, array in part._asdict().items())
