"""`Game`: validated arrays, with the user's own states, priorities and labels."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from wincore._model import interchange, pickling
from wincore._model.errors import InputError
from wincore._model.indexed import IndexedGame
from wincore._model.migrations import Content
from wincore._model.names import Labels, Names
from wincore._model.validation import arrays_from_numbers, arrays_from_rows, settle_dead_ends
from wincore_fast.arena import Arena

if TYPE_CHECKING:
    import networkx as nx

    import wincore_reference

DeadEnds: TypeAlias = Literal["refuse", "lose", "open"]


class Row(NamedTuple):
    """One state of a game."""

    priority: int
    owner: int
    successors: tuple[Any, ...]


class Game(pickling.Pickled):
    """An immutable parity game. Player 0 wins when the deciding priority is even.

    The deciding priority is the greatest that recurs, or with `min_parity` the least. A state
    without a successor is refused by default. With `dead_ends="lose"` it loops, at a priority that
    makes its owner lose. With `dead_ends="open"` it is *open*: not explored yet.

    >>> game = Game({"a": (2, 0, ["a", "b"]), "b": (1, 1, ["a"])})
    >>> game.priority("a"), game.owner("a"), game.successors("a")
    (2, 0, ('a', 'b'))
    """

    _KIND, _PRIVATE = "Game", ("_indexed",)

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
        names = Names.of(rows)
        arrays = settle_dead_ends(arrays_from_rows(rows, names), names, dead_ends)
        spelled = None
        if labels:
            by_index = {names.index(state): str(label) for state, label in labels.items()}
            spelled = Labels.of(map(by_index.get, range(len(rows))))
        first = None if start is None else names.index(start)
        self._indexed = IndexedGame(arrays, names, spelled, first, bool(min_parity))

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
        names = Names(len(arrays.owner))
        arrays = settle_dead_ends(arrays, names, dead_ends)
        return cls._of(IndexedGame(arrays, names, min_parity=bool(min_parity)))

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
        rows, labels = interchange.rows_of_graph(graph, priority, owner)
        return Game(
            rows,
            labels=labels,
            start=graph.graph.get("start"),
            min_parity=graph.graph.get("min_parity", False) if min_parity is None else min_parity,
            dead_ends=dead_ends,
        )

    @classmethod
    def _of(cls, indexed: IndexedGame) -> "Game":
        game = cls.__new__(cls)
        game._indexed = indexed
        return game

    @property
    def states(self) -> Sequence[Any]:
        """The states: numbers in rising order, other nodes in the order given."""
        return self._indexed.names.states

    @property
    def edge_count(self) -> int:
        """The number of distinct edges."""
        return len(self._indexed.arrays.targets)

    @property
    def start(self) -> Any:
        """The declared start state, or None."""
        start = self._indexed.start
        return None if start is None else self._indexed.state_at(start)

    @property
    def initial(self) -> Any:
        """Where plays begin: `start`, or else the first state of its file or of `states`."""
        return self._indexed.state_at(self._indexed.initial) if len(self) else None

    @property
    def min_parity(self) -> bool:
        """Whether the least priority that recurs decides, rather than the greatest."""
        return self._indexed.min_parity

    @property
    def open_states(self) -> frozenset[Any]:
        """The states without successors, in a game that was made with `dead_ends="open"`."""
        view = self._indexed
        return frozenset(view.members(view.open_flags) if view.has_open_states else ())

    def priority(self, state: Hashable) -> int:
        """The priority of a state, as given."""
        return int(self._indexed.arrays.priority[self._indexed.names.index(state)])

    def owner(self, state: Hashable) -> int:
        """The player who moves at a state."""
        return int(self._indexed.arrays.owner[self._indexed.names.index(state)])

    def successors(self, state: Hashable) -> tuple[Any, ...]:
        """The successors of a state, in the order given."""
        names, (_, _, offsets, targets) = self._indexed.names, self._indexed.arrays
        index = names.index(state)
        return tuple(names.at(targets[offsets[index] : offsets[index + 1]]))

    def predecessors(self, state: Hashable) -> tuple[Any, ...]:
        """The states with an edge to a state, in the order of `states`."""
        names, (_, _, offsets, targets) = self._indexed.names, self._indexed.arrays
        if self._indexed.has_open_states:
            edges = (targets == names.index(state)).nonzero()[0]
            return tuple(names.at(offsets.searchsorted(edges, "right") - 1))
        arena = self._indexed.arena
        start, end = arena.source_offsets[names.index(state) :][:2]
        return tuple(names.at(arena.sources[start:end]))

    def label(self, state: Hashable) -> str | None:
        """The label of a state, or None."""
        index = self._indexed.names.index(state)
        return self._indexed.labels[index] if self._indexed.labels else None

    def rows(self) -> dict[Any, Row]:
        """`{state: (priority, owner, successors)}`, from which the constructor builds this game."""
        owner, priority, offsets = (array.tolist() for array in self._indexed.arrays[:3])
        targets = self._indexed.names.at(self._indexed.arrays.targets)
        return {
            state: Row(priority[i], owner[i], tuple(targets[offsets[i] : offsets[i + 1]]))
            for i, state in enumerate(self.states)
        }

    def restrict(self, states: Iterable[Hashable]) -> "Game":
        """The subgame on `states`. Each must keep a successor."""
        return Game._of(self._indexed.subgame(self._indexed.flags(states)))

    def remove(self, states: Iterable[Hashable]) -> "Game":
        """The subgame without `states`, such as an attractor."""
        return Game._of(self._indexed.subgame(~self._indexed.flags(states)))

    def without_edges(
        self, edges: Iterable[tuple[Hashable, Hashable]], *, dead_ends: DeadEnds = "refuse"
    ) -> "Game":
        """The game on the same states without `edges`, each a pair (state, successor).

        >>> Game({0: (1, 0, [0, 1]), 1: (2, 1, [0])}).without_edges([(0, 0)])
        Game({0: (1, 0, [1]), 1: (2, 1, [0])})
        """
        return Game._of(self._indexed.without_edges(edges, dead_ends))

    def to_networkx(self) -> "nx.DiGraph[Any]":
        """The graph that `from_networkx` turns into this game."""
        return interchange.graph_of(self.rows(), self.label, self.start, self.min_parity)

    def to_reference(self) -> "wincore_reference.Game":
        """This game for `wincore_reference`: the same states, max parity, and colours from 1."""
        self._indexed.require_total()
        return interchange.reference_game(self.rows, len(self), self.edge_count, self.min_parity)

    def to_fast(self) -> Arena:
        """A copy of this game for `wincore_fast`, in which state i is `states[i]`."""
        return Arena._make(array.copy() for array in self._indexed.arena)

    def __len__(self) -> int:
        return self._indexed.names.size

    def __eq__(self, other: object) -> bool:
        """Equal games have the same states, priorities, owners, edges and parity convention."""
        return isinstance(other, Game) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())

    def __repr__(self) -> str:
        if len(self) > 30 or self.edge_count > 200:
            return f"<Game with {len(self):,} states and {self.edge_count:,} edges>"
        rows = {state: (p, o, list(targets)) for state, (p, o, targets) in self.rows().items()}
        options = ", min_parity=True" if self._indexed.min_parity else ""
        options += ', dead_ends="open"' if self._indexed.has_open_states else ""
        return f"Game({rows}{options})"

    def _repr_svg_(self) -> str | None:
        from wincore._pictures.drawing import notebook_svg

        return notebook_svg(self, None)

    def _stored(self) -> Content:
        return pickling.content_of(self._indexed)

    def _restore(self, content: Content) -> None:
        self._indexed = pickling.game_of(content)

    def _content(self) -> Hashable:
        rows = self.rows().items()
        return self._indexed.min_parity, frozenset(
            (s, p, o, frozenset(ts)) for s, (p, o, ts) in rows
        )
