"""`Game`: validated arrays, with the user's own states, priorities and labels."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from wincore._errors import InputError
from wincore._names import Labels, Names
from wincore._validation import Arrays, arrays_from_numbers, arrays_from_rows, settle_dead_ends
from wincore_fast.arena import Arena, index_arena
from wincore_fast.arrays import Flags, Longs

if TYPE_CHECKING:
    import networkx as nx

    import wincore_reference

DeadEnds: TypeAlias = Literal["refuse", "lose"]


class Row(NamedTuple):
    """One state of a game."""

    priority: int
    owner: int
    successors: tuple[Any, ...]


class Game:
    """An immutable parity game. Player 0 wins when the deciding priority is even.

    The deciding priority is the greatest that recurs, or with `min_parity` the least. A state
    without a successor is refused, unless `dead_ends="lose"`: it then loops, at a priority that
    makes its owner lose.

    >>> game = Game({"a": (2, 0, ["a", "b"]), "b": (1, 1, ["a"])})
    >>> game.priority("a"), game.owner("a"), game.successors("a")
    (2, 0, ('a', 'b'))
    """

    def __init__(
        self,
        rows: Mapping[Any, tuple[int, int, Iterable[Hashable]]],
        *,
        labels: Mapping[Any, str] | None = None,
        start: Hashable | None = None,
        min_parity: bool = False,
        dead_ends: DeadEnds = "refuse",
    ) -> None:
        """Build a game from `{state: (priority, owner, successors)}`."""
        if not isinstance(rows, Mapping):
            raise InputError("a game is built from {state: (priority, owner, successors)}")
        self._names = Names.of(rows)
        arrays = arrays_from_rows(rows, self._names)
        self._arrays = settle_dead_ends(arrays, self._names, dead_ends)
        self._labels = None
        if labels:
            by_index = {self._names.index(state): str(label) for state, label in labels.items()}
            self._labels = Labels.of(map(by_index.get, range(len(rows))))
        self._start = None if start is None else self._names.index(start)
        self._min_parity = bool(min_parity)

    @classmethod
    def from_arrays(
        cls,
        *,
        priorities: ArrayLike,
        owners: ArrayLike,
        offsets: ArrayLike,
        targets: ArrayLike,
        min_parity: bool = False,
        dead_ends: DeadEnds = "refuse",
    ) -> "Game":
        """A game on 0 to n − 1, where s has the successors `targets[offsets[s]:offsets[s + 1]]`."""
        arrays = arrays_from_numbers(owners, priorities, offsets, targets)
        arrays = settle_dead_ends(arrays, Names(len(arrays.owner)), dead_ends)
        return cls._trusted(arrays, min_parity=bool(min_parity))

    @classmethod
    def from_networkx(
        cls,
        graph: "nx.DiGraph[Any]",
        *,
        priority: str = "priority",
        owner: str = "owner",
        min_parity: bool | None = None,
        dead_ends: DeadEnds = "refuse",
    ) -> "Game":
        """The game of a directed graph whose nodes have the two named attributes.

        The node attribute `label` and the graph attributes `start` and `min_parity` are used too.
        """
        from wincore._interchange import from_networkx

        return from_networkx(graph, priority, owner, min_parity, dead_ends)

    @classmethod
    def _trusted(
        cls,
        arrays: Arrays,
        names: Names | None = None,
        labels: Labels | None = None,
        start: int | None = None,
        min_parity: bool = False,
    ) -> "Game":
        """Wrap arrays that are known to be a total game without repeated edges."""
        game = cls.__new__(cls)
        game._arrays, game._names = arrays, names or Names(len(arrays.owner))
        game._labels, game._start, game._min_parity = labels, start, min_parity
        return game

    @property
    def states(self) -> Sequence[Any]:
        """The states: numbers in rising order, other nodes in the order given."""
        return self._names.states

    @property
    def edge_count(self) -> int:
        """The number of distinct edges."""
        return len(self._arrays.targets)

    @property
    def start(self) -> Any:
        """The declared start state, or None."""
        return None if self._start is None else self._state_at(self._start)

    @property
    def min_parity(self) -> bool:
        """Whether the least priority that recurs decides, rather than the greatest."""
        return self._min_parity

    def priority(self, state: Hashable) -> int:
        """The priority of a state, as given."""
        return int(self._arrays.priority[self._names.index(state)])

    def owner(self, state: Hashable) -> int:
        """The player who moves at a state."""
        return int(self._arrays.owner[self._names.index(state)])

    def successors(self, state: Hashable) -> tuple[Any, ...]:
        """The successors of a state, in the order given."""
        index, offsets = self._names.index(state), self._arrays.offsets
        return tuple(self._names.at(self._arrays.targets[offsets[index] : offsets[index + 1]]))

    def label(self, state: Hashable) -> str | None:
        """The label of a state, or None."""
        index = self._names.index(state)
        return self._labels[index] if self._labels else None

    def rows(self) -> dict[Any, Row]:
        """`{state: (priority, owner, successors)}`, from which the constructor builds this game."""
        owner, priority, offsets = (array.tolist() for array in self._arrays[:3])
        targets = self._names.at(self._arrays.targets)
        return {
            state: Row(priority[i], owner[i], tuple(targets[offsets[i] : offsets[i + 1]]))
            for i, state in enumerate(self.states)
        }

    def restrict(self, states: Iterable[Hashable]) -> "Game":
        """The subgame on `states`. Each must keep a successor."""
        return self._subgame(self._flags(states))

    def remove(self, states: Iterable[Hashable]) -> "Game":
        """The subgame without `states`, such as an attractor."""
        return self._subgame(~self._flags(states))

    def to_networkx(self) -> "nx.DiGraph[Any]":
        """The graph that `from_networkx` turns into this game."""
        from wincore._interchange import to_networkx

        return to_networkx(self)

    def to_reference(self) -> "wincore_reference.Game":
        """This game for the reference layer: the same states, max parity, and colours from 1."""
        from wincore._interchange import to_reference

        return to_reference(self)

    def to_fast(self) -> Arena:
        """A copy of this game for the fast layer, in which state i is `states[i]`."""
        return Arena._make(array.copy() for array in self._arena)

    def __len__(self) -> int:
        return self._names.size

    def __eq__(self, other: object) -> bool:
        """Equal games have the same states, priorities, owners, edges and parity convention."""
        return isinstance(other, Game) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())

    def __repr__(self) -> str:
        if len(self) > 30 or self.edge_count > 200:
            return f"<Game with {len(self):,} states and {self.edge_count:,} edges>"
        rows = {state: (p, o, list(targets)) for state, (p, o, targets) in self.rows().items()}
        return f"Game({rows}{', min_parity=True' if self._min_parity else ''})"

    def _repr_svg_(self) -> str | None:
        from wincore._drawing import notebook_svg

        return notebook_svg(self, None)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_arena"}

    @cached_property
    def _arena(self) -> Arena:
        owner, _, offsets, targets = self._arrays
        return index_arena(owner, self._max_priority(), offsets, targets)

    def _max_priority(self) -> Longs:
        """Numbers with the priorities' parities, of which the greatest decides."""
        return -self._arrays.priority if self._min_parity else self._arrays.priority

    def _state_at(self, index: int) -> Any:
        return self._names.at(np.array([index]))[0]

    def _flags(self, states: Iterable[Hashable]) -> Flags:
        flags = np.zeros(len(self), np.bool_)
        flags[[self._names.index(state) for state in states]] = True
        return flags

    def _members(self, flags: Flags) -> list[Any]:
        return self._names.at(np.flatnonzero(flags))

    def _content(self) -> Hashable:
        rows = self.rows().items()
        return self._min_parity, frozenset((s, p, o, frozenset(ts)) for s, (p, o, ts) in rows)

    def _subgame(self, inside: Flags) -> "Game":
        owner, priority, offsets, targets = self._arrays
        indices, renumbered = np.flatnonzero(inside), np.cumsum(inside, dtype=np.int32) - 1
        kept = np.repeat(inside, np.diff(offsets)) & inside[targets]
        before = np.append(0, np.cumsum(kept)).astype(np.int32)
        new_offsets = np.append(before[offsets[indices]], before[-1])
        arrays = Arrays(owner[indices], priority[indices], new_offsets, renumbered[targets[kept]])
        names = self._names.select(indices)
        if stuck := names.at(np.flatnonzero(np.diff(new_offsets) == 0)[:1]):
            raise InputError(f"state {stuck[0]!r} would have no successor in the subgame")
        labels = self._labels and self._labels.select(indices)
        keeps_start = self._start is not None and inside[self._start]
        start = int(renumbered[self._start]) if keeps_start else None
        return Game._trusted(arrays, names, labels, start, self._min_parity)
