"""`Solution`: who wins where, and how, in the user's own states."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from wincore._errors import InputError
from wincore._game import Game
from wincore_fast.arrays import Ints, Small


def checked_player(player: object) -> int:
    """`player` as a plain 0 or 1."""
    if not isinstance(player, int | np.integer) or player not in (0, 1):
        raise InputError(f"a player is 0 or 1, not {player!r}")
    return int(player)


class Solution:
    """A whole or partial answer for a game. Only `verify` says whether it is right."""

    def __init__(
        self,
        game: Game,
        regions: tuple[Iterable[Hashable], Iterable[Hashable]],
        strategy: Mapping[Any, Hashable] | None = None,
    ) -> None:
        """An answer from the states that players 0 and 1 win, and perhaps their moves."""
        try:
            even, odd = map(game._flags, regions)
            moves = dict(strategy or {})
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError("expected a pair of sets of states, and a dict of moves") from None
        if both := game._members(even & odd):
            raise InputError(f"state {both[0]!r} is in both regions")
        self._game, self._solver = game, ""
        self._winner: Small = np.select([even, odd], [0, 1], -1).astype(np.int8)
        self._move: Ints = np.full(len(game), -1, np.int32)
        for state, successor in moves.items():
            self._move[game._names.index(state)] = game._names.index(successor)

    @classmethod
    def _trusted(cls, game: Game, winner: Small, move: Ints, solver: str = "") -> "Solution":
        """Wrap arrays of the game's length that hold players, states and −1 alone."""
        solution = cls.__new__(cls)
        solution._game, solution._solver = game, solver
        solution._winner, solution._move = winner, move
        return solution

    @property
    def game(self) -> Game:
        """The game that this answers."""
        return self._game

    @property
    def solver(self) -> str | None:
        """The name of the solver that found it, if that was one of wincore's."""
        return self._solver or None

    def region(self, player: int) -> frozenset[Any]:
        """The states that `player` wins."""
        return frozenset(self._game._members(self._winner == checked_player(player)))

    def winner(self, state: Hashable) -> int | None:
        """Who wins a state, or None when it is undecided."""
        winner = int(self._winner[self._game._names.index(state)])
        return None if winner < 0 else winner

    @property
    def undecided(self) -> frozenset[Any]:
        """The states in neither region."""
        return frozenset(self._game._members(self._winner < 0))

    @property
    def strategy(self) -> Mapping[Any, Any]:
        """The winning move at each state that its owner wins, for both players."""
        return MappingProxyType(self._moves)

    @cached_property
    def _moves(self) -> dict[Any, Any]:
        movers, names = np.flatnonzero(self._move >= 0), self._game._names
        return dict(zip(names.at(movers), names.at(self._move[movers]), strict=True))

    def _counts(self) -> tuple[int, int, int]:
        """How many states player 0 wins, player 1 wins, and are undecided."""
        even, odd = (int(np.count_nonzero(self._winner == player)) for player in (0, 1))
        return even, odd, len(self._winner) - even - odd

    def __repr__(self) -> str:
        return "<Solution: player 0 wins {:,}, player 1 wins {:,}, {:,} undecided>".format(
            *self._counts()
        )

    def _repr_svg_(self) -> str | None:
        from wincore._drawing import notebook_svg

        return notebook_svg(self._game, self)
