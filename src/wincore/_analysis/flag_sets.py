"""Sets of a real game's states as arrays of flags, for as long as a fixed point is computed.

Converting between a `frozenset` and flags costs several times what `cpre` does. So while `least` or
`greatest` runs, the set functions give `StateSet`s, and each `frozenset` is converted only once.
"""

import weakref
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, cast

from wincore._analysis.state_sets import StateSet, Universe
from wincore._analysis.symbolic import States
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore_fast.arrays import Flags


class FlagUniverse(Universe):
    """The states of a real game."""

    def __init__(self, game: Game) -> None:
        self.game, self._view = game, indexed(game)
        self._converted: dict[int, tuple[object, Flags]] = {}
        """By the `id` of a living `frozenset`: a weak reference that drops the entry, and flags."""

    def bits_of_plain(self, states: Iterable[Any]) -> Flags:
        if type(states) is not frozenset:
            return self._view.flags(states)
        converted, key = self._converted, id(states)
        if key not in converted:
            flags = self._view.flags(states)
            converted[key] = weakref.ref(states, lambda _: converted.pop(key)), flags
        return converted[key][1]

    def members(self, bits: Flags) -> list[Any]:
        return self._view.members(bits)

    def has(self, bits: Flags, item: object) -> bool:
        try:
            return bool(bits[self._view.names.index(item)])
        except InputError:
            return False


_current: ContextVar[FlagUniverse | None] = ContextVar("universe", default=None)


def _universe_of(game: Game) -> FlagUniverse | None:
    universe = _current.get()
    return universe if universe and universe.game is game else None


@contextmanager
def keeping_flags(game: Game) -> Iterator[None]:
    """Within this, `states_of` converts nothing for this game."""
    token = _current.set(_universe_of(game) or FlagUniverse(game))
    try:
        yield
    finally:
        _current.reset(token)


def flags_of(game: Game, states: Iterable[Hashable]) -> Flags:
    """A user's set as flags, which must not be changed."""
    universe = _universe_of(game)
    return cast(Flags, universe.bits_of(states)) if universe else indexed(game).flags(states)


def states_of(game: Game, flags: Flags) -> States:
    """Flags as a set for the user."""
    if universe := _universe_of(game):
        return cast(States, StateSet(universe, flags))
    return frozenset(indexed(game).members(flags))
