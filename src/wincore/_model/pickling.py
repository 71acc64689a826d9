"""The form in which games, solutions and cores are pickled and copied.

A pickle calls `wincore._blank(kind, version)`, and gives the result the state `(version, content,
attributes that a user added)`. The content is a dict of NumPy arrays and plain values, over the
indices 0 to n − 1, with the keys that each class lists in its `_stored`. No cache is part of it.

Kernels trust their arrays, but those of a pickle may lie in buffers that are unaligned, or that
their owner changes later. So each is copied, and then checked.
"""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from wincore._model.errors import InputError
from wincore._model.indexed import IndexedGame
from wincore._model.migrations import VERSION, Content, blank, upgraded
from wincore._model.names import Labels, Names
from wincore._model.validation import checked_arrays, settle_dead_ends
from wincore_fast.arrays import Ints, Small


class Pickled:
    """A public class whose pickles do not depend on its private attributes."""

    _KIND: ClassVar[str]
    _PRIVATE: ClassVar[tuple[str, ...]]
    """Its own attributes, caches too. Any others are a user's, and are kept as they are."""

    def _stored(self) -> Content:
        raise NotImplementedError

    def _restore(self, content: Content) -> None:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        kind = self._KIND if "_KIND" in vars(type(self)) else type(self)
        return blank, (kind, VERSION), self.__getstate__()

    def __getstate__(self) -> tuple[int, Content, dict[str, Any]]:
        content = {key: _read_only(value) for key, value in self._stored().items()}
        return VERSION, content, self._added(vars(self))

    def __setstate__(self, state: object) -> None:
        content, attributes = upgraded(self._KIND, state)
        try:
            self._restore(content)
        except InputError as error:
            raise InputError(f"the pickled {self._KIND} is damaged: {error.cause}") from None
        vars(self).update(self._added(attributes))

    def _added(self, attributes: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in attributes.items() if name not in self._PRIVATE}


def content_of(game: IndexedGame) -> Content:
    """A game's content. Its labels are bytes as a file spells them, with their offsets."""
    names, labels = game.names, game.labels
    openness = {"dead_ends": "open"} if game.has_open_states else {}
    return openness | {
        "owners": game.arrays.owner,
        "priorities": game.arrays.priority,
        "offsets": game.arrays.offsets,
        "targets": game.arrays.targets,
        "ids": names.ids if names.has_gaps else None,
        "nodes": names.nodes,
        "labels": labels
        and (_read_only(labels.offsets), _read_only(labels.text), labels.has_escapes),
        "start": game.start,
        "first": game.first,
        "min_parity": game.min_parity,
        "is_specification": game.is_specification,
    }


def game_of(content: Content) -> IndexedGame:
    """The inverse of `content_of`."""
    arrays = checked_arrays(
        *map(content.__getitem__, ("owners", "priorities", "offsets", "targets"))
    )
    size, labels = len(arrays.owner), None
    ids = None if content["ids"] is None else copied(content["ids"], np.int64, size)
    if ids is not None and ((ids < 0).any() or (ids[1:] <= ids[:-1]).any()):
        raise InputError("its ids do not rise")
    if content["labels"]:
        offsets, text, has_escapes = content["labels"]
        offsets = copied(offsets, np.int64, size + 1)
        if (np.diff(offsets, prepend=0, append=len(text)) < 0).any():
            raise InputError("its labels do not fit their text")
        labels = Labels(offsets, np.array(text, np.uint8), has_escapes)
    names = Names(size, ids, content["nodes"])
    return IndexedGame(
        settle_dead_ends(arrays, names, content.get("dead_ends", "refuse")),
        names,
        labels,
        content["start"],
        content["min_parity"],
        content["first"],
        content["is_specification"],
    )


def answer_of(content: Content, least_winner: int) -> tuple[Small, Ints]:
    """The winners and moves of a solution or of cores."""
    # A game that a user has given its own solution as an attribute is still blank here.
    size = len(content["game"] if vars(content["game"]) else content["winners"])
    winner, move = (
        copied(content["winners"], np.int8, size),
        copied(content["moves"], np.int32, size),
    )
    if ((winner < least_winner) | (winner > 1) | (move < -1) | (move >= size)).any():
        raise InputError("a winner is no player, or a move leads to no state")
    return winner, move


def copied(values: NDArray[Any], kind: DTypeLike, size: int) -> NDArray[Any]:
    """An aligned copy in this machine's byte order."""
    if values.shape != (size,):
        raise InputError(f"an array has {values.size:,} entries, not {size:,}")
    return np.array(values, kind)


def _read_only(value: Any) -> Any:
    """Protocol 5 hands an array's own memory to the caller, who must not change a game by it."""
    if isinstance(value, np.ndarray):
        value = value.view()
        value.flags.writeable = False
    return value
