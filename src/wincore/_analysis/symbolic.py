"""What the set functions need of the game that `wincore.testing.prove` hands to a claim."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Literal, TypeAlias

from wincore._model.game import Game

States: TypeAlias = frozenset[Any]
SetName: TypeAlias = Literal["region", "core", "approximation", "fatal", "episodes", "lingering"]
SequenceName: TypeAlias = Literal["core", "approximation"]
Step: TypeAlias = Callable[[Sequence[States]], Sequence[Iterable[Hashable]]]
"""The function of a fixed point, from a list of sets to as many."""


class SymbolicGame(Game, ABC):
    """A game whose owners and edges are variables. It has no arrays, so it computes its sets."""

    open_states = frozenset[Any]()

    @abstractmethod
    def cpre(self, player: int, target: Iterable[Hashable]) -> States:
        """See `wincore.cpre`."""

    @abstractmethod
    def attractor(self, player: int, target: Iterable[Hashable]) -> States:
        """See `wincore.attractor`."""

    @abstractmethod
    def named_set(self, name: SetName, player: int) -> States:
        """W_j, A_j, B_j, the states in fatal attractors, F_j or L_j."""

    @abstractmethod
    def sequence_member(self, name: SequenceName, player: int, i: int) -> States:
        """A^i_j or B^i_j."""

    @abstractmethod
    def fixed_point(self, step: Step, count: int, is_greatest: bool) -> list[States]:
        """The least or greatest `count` sets that `step` maps to themselves."""
