"""What the generators share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wincore._errors import InputError
from wincore._game import Game
from wincore._names import is_natural
from wincore._validation import Arrays
from wincore_fast.text.tidying import drop_repeated_edges

ABSENT = -1


def at_least(least: int, **arguments: object) -> None:
    """Refuse arguments that are not integers from `least`."""
    for name, value in arguments.items():
        if not is_natural(value) or value < least:  # type: ignore[operator]
            raise InputError(f"{name} must be an integer from {least}, not {value!r}")


def from_table(priority: NDArray[Any], owner: NDArray[Any], successors: NDArray[Any]) -> Game:
    """The game in which each state's row of `successors` lists them, padded with `ABSENT`."""
    present = successors != ABSENT
    offsets = np.zeros(len(owner) + 1, np.int32)
    np.cumsum(present.sum(axis=1, dtype=np.int32), out=offsets[1:])
    return from_lists(priority, owner, offsets, successors[present])


def from_lists(
    priority: NDArray[Any], owner: NDArray[Any], offsets: NDArray[Any], targets: NDArray[Any]
) -> Game:
    """The game of compressed adjacency arrays, which it takes over."""
    offsets = offsets.astype(np.int32, copy=False)
    targets = drop_repeated_edges(offsets, targets.astype(np.int32, copy=False))
    return Game._trusted(Arrays(owner.astype(np.int8), priority.astype(np.int64), offsets, targets))
