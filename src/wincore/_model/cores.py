"""`Cores`: W, A and B of both players, with the strategies that certify them. And `Play`."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wincore._model.caching import cached_property
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores
from wincore._model.migrations import Content
from wincore._model.pickling import Pickled, answer_of, copied
from wincore._model.solution import Solution
from wincore_fast.arena import checked_player
from wincore_fast.arrays import Flags

Pair: TypeAlias = tuple[Iterable[Hashable], Iterable[Hashable]]

_SHOWN = 12


class Play(NamedTuple):
    """The states of `stem`, and then those of `loop` for ever."""

    stem: tuple[Any, ...]
    loop: tuple[Any, ...]

    def __repr__(self) -> str:
        stem, loop = (f"({listed(part)})" if len(part) > _SHOWN else repr(part) for part in self)
        return f"Play(stem={stem}, loop={loop})"


def listed(states: Sequence[Any]) -> str:
    """States between commas, cut short when they are many."""
    shown = [repr(state) for state in states[:_SHOWN]]
    return ", ".join(shown + ([f"... {len(states):,} states"] if len(states) > _SHOWN else []))


class Cores(Pickled):
    """Both players' regions and cores, and a move at each state. `verify` says if they are right.

    `wincore.cores` computes them. The constructor is for cores that you claim yourself.
    """

    _KIND, _PRIVATE = "Cores", ("_game", "_indexed", "_strategies")

    def __init__(
        self,
        game: Game,
        regions: Pair,
        cores: Pair,
        strategy: Mapping[Any, Hashable],
        approximations: Pair | None = None,
    ) -> None:
        """Each pair has the states of players 0 and 1, and `strategy` the moves of both."""
        winner, move = Solution(game, regions, strategy)._indexed
        if missing := game._indexed.members(winner < 0):
            raise InputError(f"state {missing[0]!r} is in neither region")

        def within_regions(pair: Pair, name: str) -> Flags:
            part = Solution(game, pair)._indexed.winner
            if strays := game._indexed.members((part >= 0) & (part != winner)):
                raise InputError(f"state {strays[0]!r} is in a player's {name}, but not its region")
            return part >= 0

        core = within_regions(cores, "core")
        part = None if approximations is None else within_regions(approximations, "approximation")
        self._game, self._indexed = game, IndexedCores(winner, core, part, move)

    @property
    def game(self) -> Game:
        """The game that this answers."""
        return self._game

    def region(self, player: int) -> frozenset[Any]:
        """W_j: the states that `player` wins."""
        return self._part(player, np.ones(len(self._game), np.bool_))

    def core(self, player: int) -> frozenset[Any]:
        """A_j: where `player` can win with the greatest priority after the start an own one."""
        return self._part(player, self._indexed.core)

    def approximation(self, player: int) -> frozenset[Any]:
        """B_j: the part of the core that the paper computes in polynomial time."""
        if self._indexed.approximation is None:
            raise InputError("these cores were built without approximations, the sets B")
        return self._part(player, self._indexed.approximation)

    def strategy(self, player: int) -> Mapping[Any, Any]:
        """A move at every state of `player`, with the three guarantees of Theorem 2.

        It wins from the player's region, ensures Λ_j from the player's core, and prevents the
        opponent's Λ from every state outside the opponent's core.
        """
        return MappingProxyType(self._strategies[checked_player(player, InputError)])

    @cached_property
    def _strategies(self) -> list[dict[Any, Any]]:
        game, move = self._game._indexed, self._indexed.move
        return [game.moves(np.where(game.arrays.owner == j, move, -1)) for j in (0, 1)]

    def _part(self, player: int, flags: Flags) -> frozenset[Any]:
        won = self._indexed.winner == checked_player(player, InputError)
        return frozenset(self._game._indexed.members(won & flags))

    def _stored(self) -> Content:
        return {
            "game": self._game,
            "winners": self._indexed.winner,
            "cores": self._indexed.core,
            "approximations": self._indexed.approximation,
            "moves": self._indexed.move,
        }

    def _restore(self, content: Content) -> None:
        (winner, move), part = answer_of(content, least_winner=0), content["approximations"]
        core = copied(content["cores"], np.bool_, len(winner))
        part = None if part is None else copied(part, np.bool_, len(winner))
        self._game, self._indexed = content["game"], IndexedCores(winner, core, part, move)

    def __repr__(self) -> str:
        winner, core = self._indexed[:2]
        sizes = [np.count_nonzero(part & (winner == j)) for j in (0, 1) for part in (True, core)]
        text = "<Cores: player 0 wins {:,} with a core of {:,}, player 1 {:,} with a core of {:,}>"
        return text.format(*sizes)
