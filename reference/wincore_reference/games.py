"""Parity games (Sections 2.1 and 2.2).

Two players move a token along the edges of a finite graph, for ever. The owner of the current
state picks the next. Player 0 wins when the greatest colour that recurs is even, and player 1
when it is odd.
"""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, TypeAlias

from wincore_reference.limits import MAX_EDGES, MAX_STATES, require_at_most

State: TypeAlias = Hashable
States: TypeAlias = frozenset[Any]
Strategy: TypeAlias = Mapping[Any, State]
"""A memoryless strategy: the successor that a player picks at each state."""


@dataclass(frozen=True, init=False)
class Game:
    """Definition 1: states, their owners, a total transition relation, and colours from 1.

    >>> game = Game({"a": (2, 0, ["a", "b"]), "b": (1, 1, ["a"])})
    >>> game.colour["a"], game.owner["a"], sorted(game.successors["a"])
    (2, 0, ['a', 'b'])
    """

    states: States
    colour: Mapping[Any, int]
    owner: Mapping[Any, int]
    successors: Mapping[Any, States]

    def __init__(self, rows: Mapping[Any, tuple[int, int, Iterable[State]]]) -> None:
        """Build a game from `{state: (colour, owner, successors)}`."""
        require_at_most(len(rows), MAX_STATES, "states")
        states = frozenset(rows)
        colour = {s: row[0] for s, row in rows.items()}
        owner = {s: row[1] for s, row in rows.items()}
        successors = {s: frozenset(row[2]) for s, row in rows.items()}
        require_at_most(sum(map(len, successors.values())), MAX_EDGES, "edges")
        for s in rows:
            if not isinstance(colour[s], int) or colour[s] < 1:
                raise ValueError(f"state {s!r}: colours are integers from 1; add 2 to all of them")
            if owner[s] not in (0, 1):
                raise ValueError(f"state {s!r}: an owner is 0 or 1")
            if not successors[s]:
                raise ValueError(f"state {s!r} has no successor")
            if not successors[s] <= states:
                raise ValueError(f"state {s!r} has a successor that is not a state")
        object.__setattr__(self, "states", states)
        object.__setattr__(self, "colour", MappingProxyType(colour))
        object.__setattr__(self, "owner", MappingProxyType(owner))
        object.__setattr__(self, "successors", MappingProxyType(successors))

    def __hash__(self) -> int:
        return hash(
            frozenset((s, self.colour[s], self.owner[s], self.successors[s]) for s in self.states)
        )


def opponent(player: int) -> int:
    """The paper's 1 − j."""
    return 1 - player


def favours(colour: int, player: int) -> bool:
    """The paper's e ≡ j (mod 2)."""
    return colour % 2 == player


def largest_colour(game: Game) -> int:
    """The paper's d; 0 for the game without states."""
    return max(game.colour.values(), default=0)


def coloured(game: Game, colour: int) -> States:
    """S^e, the states of one colour (Section 4.1)."""
    return frozenset(s for s in game.states if game.colour[s] == colour)


def owned(game: Game, player: int) -> States:
    """S_j, the states of one player (Definition 1)."""
    return frozenset(s for s in game.states if game.owner[s] == player)


def restrict(game: Game, states: Set[State]) -> Game:
    """G ↾ S' (Section 2.2). Raises `ValueError` when the result is not total."""
    return Game({s: (game.colour[s], game.owner[s], game.successors[s] & states) for s in states})


def remove(game: Game, states: Set[State]) -> Game:
    """G ↾ (S ∖ S')."""
    return restrict(game, game.states - states)


def pick(states: Set[State]) -> State:
    """An arbitrary member, and the same one in every run."""
    return min(states, key=repr)
