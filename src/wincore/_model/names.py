"""What users call their states: ids from a file, or any hashable nodes, and labels."""

import operator
import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wincore._model.caching import cached_property
from wincore._model.errors import InputError, LimitError
from wincore._model.limits import MAX_LABEL_BYTES, MAX_NUMBER
from wincore._model.tidying import find_ids, gather_spans
from wincore_fast.arrays import Bytes, Longs


def is_natural(value: object) -> bool:
    """Whether a value is an integer that a file can hold."""
    return (
        isinstance(value, int | np.integer)
        and not isinstance(value, bool)
        and 0 <= int(value) <= MAX_NUMBER
    )


class Names:
    """The state at each index: the index itself, a rising id, or a node."""

    def __init__(
        self, size: int, ids: Longs | None = None, nodes: Sequence[Hashable] | None = None
    ) -> None:
        self.size, self.nodes = size, nodes
        self._ids = None if ids is None or not size or ids[-1] == size - 1 else ids

    @classmethod
    def of(cls, states: Iterable[Any]) -> "Names":
        """Natural numbers are sorted; other nodes keep their order."""
        nodes = tuple(states)
        if all(map(is_natural, nodes)):
            return cls(len(nodes), ids=np.array(sorted(nodes), np.int64))
        return cls(len(nodes), nodes=nodes)

    @property
    def has_gaps(self) -> bool:
        """Whether the ids in a file would not be 0 to n − 1."""
        return self._ids is not None

    @property
    def ids(self) -> Longs:
        """The ids in a file. Nodes that are not numbers are numbered in their order."""
        return np.arange(self.size) if self._ids is None else self._ids

    @cached_property
    def states(self) -> Sequence[Any]:
        """All states, by index."""
        if self.nodes is not None:
            return self.nodes
        return range(self.size) if self._ids is None else tuple(self._ids.tolist())

    def at(self, indices: NDArray[Any]) -> list[Any]:
        """The states at these indices."""
        if self.nodes is not None:
            return [self.nodes[index] for index in indices.tolist()]
        states: list[int] = (indices if self._ids is None else self._ids[indices]).tolist()
        return states

    def index(self, state: Any) -> int:
        """The index of a state. Raises `InputError` when it is none."""
        try:
            if self.nodes is not None or self._ids is not None:
                return self._indices[state]
            if 0 <= operator.index(state) < self.size:
                return int(state)
        except (KeyError, TypeError):
            pass
        raise InputError(f"{state!r} is not a state of the game")

    def indices(self, states: Iterable[Any]) -> list[int]:
        """`index` of each state, at a fraction of the cost for many."""
        listed = list(states)
        with suppress(KeyError, TypeError):
            if self.nodes is not None or self._ids is not None:
                return list(map(self._indices.__getitem__, listed))
            found = list(map(operator.index, listed))
            if min(found, default=-1) >= 0 and max(found) < self.size:
                return found
        return list(map(self.index, listed))

    def find(self, ids: NDArray[Any]) -> NDArray[Any]:
        """The index for each id of a file, or −1."""
        if self._ids is not None:
            return find_ids(self._ids, ids)
        return np.where(ids < self.size, ids, -1).astype(np.int32)

    def select(self, indices: NDArray[Any]) -> "Names":
        """The names of the states at these rising indices."""
        if self.nodes is not None:
            return Names(len(indices), nodes=tuple(self.at(indices)))
        return Names(len(indices), ids=self.ids[indices])

    @cached_property
    def _indices(self) -> dict[Any, int]:
        return {state: index for index, state in enumerate(self.states)}


_ESCAPE = re.compile(r'\\(["\\n]|x[01][0-9a-f]|x22|x7f)')
_SURROGATE = r"\\ud[89a-f][0-9a-f]{2}"
"""How half of a UTF-16 pair is written. It is read as it stands."""
_SPECIAL = re.compile(r'["\\\x00-\x1f\x7f]')
_BACKSLASH, _QUOTE, _LINE_FEED = b'\\"\n'


class Labels:
    """The labels as a file spells them, decoded on demand. An empty label is no label."""

    def __init__(self, offsets: Longs, text: Bytes, has_escapes: bool = True) -> None:
        self.offsets, self.text, self.has_escapes = offsets, text, has_escapes

    @classmethod
    def of(cls, labels: Iterable[str | None]) -> "Labels":
        """Spell labels so that every tool reads them: on one line, and with no quote inside."""
        return cls(*_packed([spelled(label or "") for label in labels]))

    @classmethod
    def of_file(cls, offsets: Longs, text: Bytes) -> "Labels":
        """All labels of a file. One backslash that no escape explains means there are none."""
        if not (text == _BACKSLASH).any():
            return cls(offsets, text)
        apart = np.insert(text, offsets, _LINE_FEED).tobytes()
        explained = f"{_ESCAPE.pattern}|{_SURROGATE}".encode()
        return cls(offsets, text, _BACKSLASH not in re.sub(explained, b"", apart))

    @classmethod
    def of_spellings(cls, spellings: list[bytes]) -> "Labels":
        """`of_file`, from a list."""
        return cls.of_file(*_packed(spellings))

    def __getitem__(self, index: int) -> str | None:
        label = decoded(self.text[self.offsets[index] : self.offsets[index + 1]].tobytes())
        return (_ESCAPE.sub(_unescape, label) if self.has_escapes else label) or None

    def select(self, indices: NDArray[Any]) -> "Labels":
        """The labels at these indices."""
        lengths = np.diff(self.offsets).astype(np.int32)[indices]
        return Labels(*gather_spans(self.text, self.offsets[indices], lengths), self.has_escapes)

    def respelled(self) -> "Labels":
        """These labels as `of` spells them."""
        text = self.text
        if ((text < 32) | (text > 126) | (text == _BACKSLASH) | (text == _QUOTE)).any():
            return Labels.of(self[index] for index in range(len(self.offsets) - 1))
        return self


def spelled(label: str) -> bytes:
    """A label as a file has it between quotes."""
    return _SPECIAL.sub(_escape, label).encode(errors="backslashreplace")


def decoded(text: bytes) -> str:
    """A name from a file: UTF-8 if it can be, and otherwise Windows-1252."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("latin-1").translate(_WINDOWS_1252)


def _packed(spellings: list[bytes]) -> tuple[Longs, Bytes]:
    if max(map(len, spellings), default=0) > MAX_LABEL_BYTES:
        raise LimitError(f"a label is longer than the limit of {MAX_LABEL_BYTES:,} bytes")
    offsets = np.cumsum([0, *map(len, spellings)], dtype=np.int64)
    return offsets, np.frombuffer(b"".join(spellings), np.uint8).copy()


_WINDOWS_1252 = {
    code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0)
}


def _escape(match: re.Match[str]) -> str:
    return {"\\": "\\\\", "\n": "\\n"}.get(match[0], f"\\x{ord(match[0]):02x}")


def _unescape(match: re.Match[str]) -> str:
    return chr(int(match[1][1:], 16)) if match[1][0] == "x" else match[1].replace("n", "\n")
