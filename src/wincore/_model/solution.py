"""`Solution`: who wins where, and how, in the user's own states."""

from collections.abc import Hashable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from wincore._model.caching import cached_property
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.indexed import IndexedSolution, Remarks
from wincore._model.migrations import Content
from wincore._model.pickling import Pickled, answer_of
from wincore._model.reaching import reachable
from wincore_fast.arena import checked_player


class Solution(Pickled):
    """A whole or partial answer for a game. Only `verify` says whether it is right."""

    _KIND = "Solution"
    _PRIVATE = ("_game", "_indexed", "_solver", "_steps", "_moves", "_remarks")
    _remarks = Remarks()

    def __init__(
        self,
        game: Game,
        regions: tuple[Iterable[Hashable], Iterable[Hashable]],
        strategy: Mapping[Any, Hashable] | None = None,
    ) -> None:
        """An answer from the states that players 0 and 1 win, and perhaps their moves."""
        try:
            even, odd = map(game._indexed.flags, regions)
            moves = dict(strategy or {})
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError("expected a pair of sets of states, and a dict of moves") from None
        if both := game._indexed.members(even & odd):
            raise InputError(f"state {both[0]!r} is in both regions")
        winner = np.select([even, odd], [0, 1], -1).astype(np.int8)
        move, names = np.full(len(game), -1, np.int32), game._indexed.names
        move[names.indices(moves)] = names.indices(moves.values())
        self._game, self._indexed = game, IndexedSolution(winner, move)
        self._solver: str | None = None
        self._steps: int | None = None

    @property
    def game(self) -> Game:
        """The game that this answers."""
        return self._game

    @property
    def solver(self) -> str | None:
        """The name of the solver that found it, if that was one of wincore's."""
        return self._solver

    @property
    def steps(self) -> int | None:
        """The work of one of wincore's fast solvers: roughly, the states and edges that it visited.

        The count is the same on every machine, but may change between releases.
        """
        return self._steps

    def region(self, player: int) -> frozenset[Any]:
        """The states that `player` wins."""
        won = self._indexed.winner == checked_player(player, InputError)
        return frozenset(self._game._indexed.members(won))

    def winner(self, state: Hashable) -> int | None:
        """Who wins a state, or None when it is undecided."""
        winner = int(self._indexed.winner[self._game._indexed.names.index(state)])
        return None if winner < 0 else winner

    @property
    def undecided(self) -> frozenset[Any]:
        """The states in neither region."""
        return frozenset(self._game._indexed.members(self._indexed.winner < 0))

    @property
    def strategy(self) -> Mapping[Any, Any]:
        """The winning move at each state that its owner wins, for both players."""
        return MappingProxyType(self._moves)

    @property
    def realizable(self) -> bool | None:
        """Of an automaton's game: whether the controller wins the start. Otherwise None."""
        game = self._game._indexed
        winner = self.winner(self._game.initial) if game.is_specification else None
        return None if winner is None else winner == 0

    def reachable(self) -> "Solution":
        """The part that plays from `game.initial` can meet while its winner follows the moves.

        All other states are undecided in it. If this solution is right, then so is that.
        """
        game, (winner, move) = self._game._indexed, self._indexed
        met = np.zeros(len(winner), np.bool_)
        if len(winner) and winner[game.initial] >= 0:
            owner, _, offsets, targets = game.arrays
            follows = (owner == winner[game.initial]) & (move >= 0)
            met = reachable(offsets, targets, np.where(follows, move, -1), game.initial)
        part = Solution.__new__(Solution)
        part._game, part._solver, part._steps = self._game, self._solver, self._steps
        part._indexed = IndexedSolution(np.where(met, winner, -1), np.where(met, move, -1))
        return part

    @cached_property
    def _moves(self) -> dict[Any, Any]:
        return self._game._indexed.moves(self._indexed.move)

    def _stored(self) -> Content:
        remarks = {"remarks": tuple(self._remarks)} if any(self._remarks) else {}
        return remarks | {
            "game": self._game,
            "winners": self._indexed.winner,
            "moves": self._indexed.move,
            "solver": self._solver,
            "steps": self._steps,
        }

    def _restore(self, content: Content) -> None:
        self._game, self._solver, self._steps = content["game"], content["solver"], content["steps"]
        self._indexed = IndexedSolution(*answer_of(content, least_winner=-1))
        self._remarks = Remarks(*content.get("remarks", ()))

    def __repr__(self) -> str:
        return "<Solution: player 0 wins {:,}, player 1 wins {:,}, {:,} undecided>".format(
            *self._indexed.counts()
        )

    def _repr_svg_(self) -> str | None:
        from wincore._pictures.drawing import notebook_svg

        return notebook_svg(self._game, self)
