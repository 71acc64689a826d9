"""The classes of games that people study, such as bipartite ones, and moving a game into one.

Nothing here is random. So when Hypothesis shrinks a game, the game of the class that is made from
it shrinks too.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

from wincore._model.errors import InputError
from wincore._model.validation import at_least
from wincore.testing._games.table import Table, table, with_row

_REPAIRS = 24
"""How many single edges are added to make a game strongly connected. If that is not enough, it gets
a ring through all its states."""


@dataclass(frozen=True)
class GameClass:
    """The options of `games` and `random_game`."""

    bipartite: bool = False
    one_player: bool = False
    self_loops: bool = True
    max_degree: int | None = None
    distinct_priorities: bool = False
    strongly_connected: bool = False

    def __post_init__(self) -> None:
        if self.max_degree is not None:
            at_least(1, max_degree=self.max_degree)
        if self.bipartite and self.one_player:
            raise InputError("no game is both bipartite and one-player: the players take turns")

    def has_size(self, states: int) -> bool:
        """Whether some game of the class has so many states."""
        is_even_ring = self.bipartite and self.strongly_connected and self.max_degree == 1
        fewest = 2 if self.bipartite or not self.self_loops else 1
        return states >= fewest and not (is_even_ring and states % 2)

    def conformed(self, rows: Table) -> Table:
        """A game of the class that is close to `rows` and has as many states.

        A game that is in the class already stays as it is. The class must have games of this size.
        """
        if self == GameClass():
            return rows
        owners = [owner for _, owner, _ in rows]
        if self.one_player:
            owners = owners[:1] * len(rows)
        if self.bipartite and len(set(owners)) == 1:
            owners = [state % 2 for state in range(len(rows))]
        rows = self._with_owners(rows, owners)
        if self.strongly_connected:
            rows = self._connected(rows)
        return _distinct(rows) if self.distinct_priorities else rows

    def allows(self, rows: Table, state: int, target: int) -> bool:
        """Whether a game of the class may have this edge."""
        if self.bipartite:
            return rows[state][1] != rows[target][1]
        return self.self_loops or state != target

    def _with_owners(self, rows: Table, owners: Sequence[int]) -> Table:
        """Set the owners, and lead each forbidden edge to the next state that is allowed."""
        rows = tuple((p, owner, ts) for (p, _, ts), owner in zip(rows, owners, strict=True))

        def allowed(state: int, target: int) -> int:
            while not self.allows(rows, state, target):
                target = (target + 1) % len(rows)
            return target

        return table(
            (p, o, [allowed(s, t) for t in ts[: self.max_degree]])
            for s, (p, o, ts) in enumerate(rows)
        )

    def _connected(self, rows: Table) -> Table:
        for _ in range(_REPAIRS):
            if not (trap := _trap(rows)):
                return rows
            outside = [t for t in reversed(range(len(rows))) if t not in trap]
            # One state of each owner is enough to try as a target, which keeps this linear.
            ends = {rows[t][1]: t for t in reversed(outside)}.values()
            exits = [(s, t) for s in sorted(trap) for t in ends if self.allows(rows, s, t)]
            if not exits:
                break
            state, target = min(exits, key=lambda edge: len(rows[edge[0]][2]))
            rows = with_row(rows, state, *rows[state][:2], self._first([target], rows[state][2]))
        return self._with_ring(rows)

    def _with_ring(self, rows: Table) -> Table:
        size = len(rows)
        ring = [[(state + 1) % size] for state in range(size)]
        if self.bipartite:
            rows = self._with_owners(rows, [state % 2 for state in range(size)])
            if size % 2:  # The last state stands beside the first.
                ring[-2:] = [0, size - 1], [1]
        return table((p, o, self._first(ring[s], ts)) for s, (p, o, ts) in enumerate(rows))

    def _first(self, new: Iterable[int], old: Iterable[int]) -> list[int]:
        return list(dict.fromkeys(chain(new, old)))[: self.max_degree]


def _trap(rows: Table) -> set[int]:
    """Some states, not all, that no edge leaves. There are none in a strongly connected game."""
    if len(ahead := _reached([targets for _, _, targets in rows])) < len(rows):
        return ahead
    sources: list[list[int]] = [[] for _ in rows]
    for state, (_, _, targets) in enumerate(rows):
        for target in targets:
            sources[target].append(state)
    return set(range(len(rows))) - _reached(sources)


def _reached(neighbours: Sequence[Sequence[int]]) -> set[int]:
    met, waiting = {0}, [0]
    while waiting:
        new = set(neighbours[waiting.pop()]) - met
        met |= new
        waiting += new
    return met


def _distinct(rows: Table) -> Table:
    """Ties are broken by raising priorities, which keep their order and parities."""
    raised, least = {}, 0
    for state in sorted(range(len(rows)), key=lambda s: rows[s][0]):
        priority = rows[state][0]
        raised[state] = max(priority, least + (least + priority) % 2)
        least = raised[state] + 1
    return tuple((raised[s], o, ts) for s, (_, o, ts) in enumerate(rows))
