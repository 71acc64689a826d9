"""Games and solutions as arrays over the indices 0 to n − 1. Nobody changes these arrays."""

import zlib
from collections.abc import Hashable, Iterable, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wincore._model.caching import cached_property
from wincore._model.errors import InputError
from wincore._model.names import Labels, Names
from wincore._model.validation import Arrays, settle_dead_ends
from wincore_fast.arena import Arena, index_arena
from wincore_fast.arrays import Flags, Ints, Longs, Small

_ROW_BYTES = 4096
_SMALLEST_TABLE = 16 * _ROW_BYTES


def checksum(arrays: Iterable[NDArray[Any] | None]) -> int:
    """A number that shows whether some arrays have been written to.

    CRC-32 is slow on a large array. So that is seen as a table of 64-bit words, and only the sums
    of its rows and columns go in. If up to three words change, as in a swap, then some sum does.
    """
    total = 0
    for data in (np.ascontiguousarray(a).view(np.uint8) for a in arrays if a is not None):
        if len(data) >= _SMALLEST_TABLE:
            whole = len(data) - len(data) % _ROW_BYTES
            table, data = data[:whole].reshape(-1, _ROW_BYTES).view(np.uint64), data[whole:]
            total = zlib.crc32(table.sum(axis=0), zlib.crc32(table.sum(axis=1), total))
        total = zlib.crc32(data.data, total)
    return total


@dataclass(frozen=True, eq=False)
class IndexedGame:
    """A game without repeated edges, and what its user calls the states.

    It is total, unless it was made with `dead_ends="open"`.
    """

    arrays: Arrays
    names: Names
    labels: Labels | None = None
    start: int | None = None
    min_parity: bool = False
    first: int = 0
    """The state that its file gave first, if that had no start."""
    is_specification: bool = False
    """Whether it is an automaton's game, which player 0 wins from the start if it is realizable."""
    first_checksum: int = field(init=False)
    """The checksum of the arrays before any solver saw them. Solvers share them, to save memory."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_checksum", checksum(self.arrays))

    @property
    def initial(self) -> int:
        """Where plays begin: at the declared start, or else at the first state."""
        return self.first if self.start is None else self.start

    def file_order(self) -> tuple[range, range, range]:
        """The indices as a file lists them: rising, except that the first state stays first."""
        size, first = self.names.size, self.first
        return range(first, min(first + 1, size)), range(first), range(first + 1, size)

    @cached_property
    def arena(self) -> Arena:
        """The game as the solvers take it."""
        self.require_total()
        owner, _, offsets, targets = self.arrays
        return index_arena(owner, self.max_priority(), offsets, targets)

    @property
    def open_flags(self) -> Flags:
        """The states without successors."""
        return np.asarray(self.arrays.offsets[1:] == self.arrays.offsets[:-1])

    @cached_property
    def has_open_states(self) -> bool:
        """Whether the game is only partly explored."""
        return bool(self.open_flags.any())

    def require_total(self) -> None:
        """Refuse a game with open states, for work that has no meaning there."""
        if self.has_open_states:
            raise InputError(
                f"state {self.state_at(int(self.open_flags.argmax()))!r} is open, that is, not "
                "explored yet. Such a game can be solved and its solution verified, but this needs "
                "every state's successors"
            )

    def max_priority(self) -> Longs:
        """Numbers with the priorities' parities, of which the greatest decides."""
        return -self.arrays.priority if self.min_parity else self.arrays.priority

    def state_at(self, index: int) -> Any:
        """The user's state at an index."""
        return self.names.at(np.array([index]))[0]

    def flags(self, states: Iterable[Hashable]) -> Flags:
        """A set of the user's states as flags."""
        flags = np.zeros(self.names.size, np.bool_)
        flags[self.names.indices(states)] = True
        return flags

    def members(self, flags: Flags) -> list[Any]:
        """The user's states that are flagged, in order."""
        return self.names.at(np.flatnonzero(flags))

    def moves(self, move: Ints) -> dict[Any, Any]:
        """`{state: successor}` in the user's states, wherever `move` is not −1."""
        movers = np.flatnonzero(move >= 0)
        return dict(zip(self.names.at(movers), self.names.at(move[movers]), strict=True))

    def subgame(self, inside: Flags) -> "IndexedGame":
        """The game on the flagged states. Raises `InputError` unless each keeps a successor."""
        self.require_total()
        owner, priority, offsets, targets = self.arrays
        indices, renumbered = np.flatnonzero(inside), np.cumsum(inside, dtype=np.int32) - 1
        kept = np.repeat(inside, np.diff(offsets)) & inside[targets]
        before = np.append(0, np.cumsum(kept)).astype(np.int32)
        new_offsets = np.append(before[offsets[indices]], before[-1])
        arrays = Arrays(owner[indices], priority[indices], new_offsets, renumbered[targets[kept]])
        names = self.names.select(indices)
        if stuck := names.at(np.flatnonzero(np.diff(new_offsets) == 0)[:1]):
            raise InputError(f"state {stuck[0]!r} would have no successor in the subgame")
        labels = self.labels and self.labels.select(indices)
        keeps_start = self.start is not None and inside[self.start]
        start = int(renumbered[self.start]) if keeps_start else None
        first = int(renumbered[self.first]) if len(inside) and inside[self.first] else 0
        return IndexedGame(arrays, names, labels, start, self.min_parity, first)

    def without_edges(self, edges: Iterable[Any], dead_ends: str) -> "IndexedGame":
        """See `Game.without_edges`. Like a subgame, the result is no automaton's game."""
        if dead_ends != "open":
            self.require_total()
        if not isinstance(edges, Iterable):
            raise InputError(f"expected pairs (state, successor), not {edges!r}")
        (owner, priority, offsets, targets), size = self.arrays, self.names.size
        codes = np.repeat(np.arange(size, dtype=np.int64) * size, np.diff(offsets)) + targets
        cut = np.array([self._edge_code(edge) for edge in edges], np.int64)
        kept = ~np.isin(codes, cut)
        if len(strays := cut[~np.isin(cut, codes[~kept])]):
            state, target = map(self.state_at, divmod(int(strays[0]), size))
            raise InputError(f"{state!r} -> {target!r} is not an edge of the game")
        before = np.append(0, np.cumsum(kept)).astype(np.int32)
        arrays = Arrays(owner, priority, before[offsets], targets[kept])
        arrays = settle_dead_ends(arrays, self.names, dead_ends)
        return IndexedGame(arrays, self.names, self.labels, self.start, self.min_parity, self.first)

    def _edge_code(self, edge: Any) -> int:
        is_ordered = isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Set)
        if not is_ordered or len(ends := tuple(edge)) != 2:
            raise InputError(f"an edge is a pair (state, successor), not {edge!r}")
        return self.names.index(ends[0]) * self.names.size + self.names.index(ends[1])


class IndexedSolution(NamedTuple):
    """A player or −1, and an index or −1, for each state of a game."""

    winner: Small
    move: Ints

    def counts(self) -> tuple[int, int, int]:
        """How many states player 0 wins, player 1 wins, and are undecided."""
        even, odd = (int(np.count_nonzero(self.winner == player)) for player in (0, 1))
        return even, odd, len(self.winner) - even - odd

    def has_moves(self) -> bool:
        """Whether it gives a move anywhere."""
        return bool((self.move >= 0).any())


class Remarks(NamedTuple):
    """What the file of a solution says beside winners and moves."""

    realizability: tuple[tuple[int, bool], ...] = ()
    """The lines that call the specification realizable or not, each with what it says."""
    skipped_lines: tuple[int, ...] = ()
    """The lines that claim nothing that can be checked, such as those of a banner or a log."""


class IndexedCores(NamedTuple):
    """For each state of a game: its winner, whether it is in that player's A and B, and a move."""

    winner: Small
    core: Flags
    approximation: Flags | None
    move: Ints
