"""Least and greatest fixed points of a user's function on sets of states."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from wincore._analysis.flag_sets import flags_of, keeping_flags, states_of
from wincore._analysis.supervision import raise_if_given_up
from wincore._analysis.symbolic import States, Step, SymbolicGame
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed
from wincore._model.validation import at_least


def least(
    game: Game,
    function: Callable[[Any], Any],
    *,
    sets: int | None = None,
    keys: Iterable[Hashable] | None = None,
) -> Any:
    """The least set X of states with `function(X) == X`, for a monotone function.

    With `sets`, X is a tuple of so many sets. With `keys`, it is a dict with a set for each key.
    The function is applied from the empty set until nothing changes. If a round loses a state, the
    function is not monotone, and that raises `InputError`.

    >>> from wincore import cpre
    >>> game = Game({0: (1, 0, [0, 1]), 1: (1, 1, [2]), 2: (2, 1, [2]), 3: (1, 1, [2, 3])})
    >>> sorted(least(game, lambda X: {2} | cpre(game, 0, X)))
    [0, 1, 2]
    """
    return _fixed_point(game, function, _Shape(sets, keys), is_greatest=False)


def greatest(
    game: Game,
    function: Callable[[Any], Any],
    *,
    sets: int | None = None,
    keys: Iterable[Hashable] | None = None,
) -> Any:
    """The greatest set X of states with `function(X) == X`: like `least`, but from all the states.

    >>> from wincore import cpre
    >>> game = Game({0: (1, 0, [0, 1]), 1: (1, 1, [2]), 2: (2, 1, [2]), 3: (1, 1, [2, 3])})
    >>> sorted(greatest(game, lambda X: cpre(game, 0, X) - {2}))
    [0]
    """
    return _fixed_point(game, function, _Shape(sets, keys), is_greatest=True)


class _Shape:
    """Whether the unknown is a set, a tuple of sets or a dict of sets. Inside, it is a list."""

    def __init__(self, sets: int | None, keys: Iterable[Hashable] | None) -> None:
        if sets is not None and keys is not None:
            raise InputError("give sets= for a tuple of sets or keys= for a dict, but not both")
        if sets is not None:
            at_least(0, sets=sets)
        if keys is not None and not isinstance(keys, Iterable):
            raise InputError(f"keys= lists the keys of a dict of sets; for {keys!r}, try sets=")
        self._sets, self._keys = sets, None if keys is None else dict.fromkeys(keys)
        self.count = len(self._keys) if self._keys is not None else 1 if sets is None else sets

    def packed(self, parts: Sequence[States]) -> Any:
        """The value that the user sees."""
        if self._keys is not None:
            return dict(zip(self._keys, parts, strict=True))
        return parts[0] if self._sets is None else tuple(parts)

    def unpacked(self, value: Any) -> list[Iterable[Hashable]]:
        """The sets in what the user's function returned."""
        if self._keys is not None:
            if not isinstance(value, Mapping) or value.keys() != self._keys.keys():
                raise InputError(f"the function must return a dict with the keys {[*self._keys]}")
            parts = [value[key] for key in self._keys]
        elif self._sets is not None:
            if not isinstance(value, tuple | list) or len(value) != self._sets:
                raise InputError(f"the function must return a tuple of {self._sets} sets")
            parts = list(value)
        else:
            parts = [value]
        for part in parts:
            if not isinstance(part, set | frozenset | range):
                raise InputError(
                    f"the function of a fixed point gave a {type(part).__name__} where a set of "
                    "states belongs; for a tuple or a dict of sets, give sets= or keys="
                )
        return parts


def _fixed_point(
    game: Game, function: Callable[[Any], Any], shape: _Shape, is_greatest: bool
) -> Any:
    if not callable(function):
        raise InputError(f"a fixed point needs a function, not a {function.__class__.__name__}")

    def step(parts: Sequence[States]) -> list[Iterable[Hashable]]:
        return shape.unpacked(function(shape.packed(parts)))

    if isinstance(game, SymbolicGame):
        return shape.packed(game.fixed_point(step, shape.count, is_greatest))
    return shape.packed(_iterated(checked_game(game), step, shape.count, is_greatest))


def _iterated(game: Game, step: Step, count: int, is_greatest: bool) -> list[States]:
    """Each round must add states, or for `greatest` remove some, so the rounds come to an end."""
    before, after = None, [np.full(len(game), is_greatest)] * count
    with keeping_flags(game):
        while before is None or not all(map(np.array_equal, before, after)):
            raise_if_given_up()
            before = after
            after = [flags_of(game, part) for part in step([states_of(game, f) for f in before])]
            for old, new in zip(before, after, strict=True):
                if (strays := new > old if is_greatest else old > new).any():
                    state = indexed(game).state_at(int(strays.argmax()))
                    raise InputError(
                        f"the function of a fixed point is not monotone: its result has state "
                        f"{state!r} for one argument, and lacks it for a larger one"
                    )
    return [states_of(game, flags) for flags in after]
