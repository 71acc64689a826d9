"""Checking what users build games from, so that no kernel reads out of bounds."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wincore._model.errors import InputError
from wincore._model.limits import MAX_NUMBER, require_size
from wincore._model.names import Names, is_natural
from wincore._model.tidying import drop_repeated_edges
from wincore_fast.arrays import Ints, Longs, Small


class Arrays(NamedTuple):
    """A game over the indices 0 to n − 1, with the user's priorities."""

    owner: Small
    priority: Longs
    offsets: Ints
    targets: Ints


def at_least(least: int, **arguments: object) -> None:
    """Refuse arguments that are not integers from `least`."""
    for name, value in arguments.items():
        if not is_natural(value) or value < least:  # type: ignore[operator]
            raise InputError(f"{name} must be an integer from {least}, not {value!r}")


def arrays_from_rows(rows: Mapping[Any, tuple[int, int, Iterable[Any]]], names: Names) -> Arrays:
    """The arrays of `{state: (priority, owner, successors)}`."""
    owners, priorities, offsets, targets = [], [], [0], []
    for state in names.states:
        try:
            priority, owner, successors = rows[state]
            successors = dict.fromkeys(successors)
        except (TypeError, ValueError):
            raise InputError(f"state {state!r}: expected (priority, owner, successors)") from None
        if not is_natural(priority):
            raise InputError(_bad_priority(state, priority))
        if not isinstance(owner, int | np.integer | np.bool_) or owner not in (0, 1):
            raise InputError(_bad_owner(state, owner))
        try:
            targets += [names.index(successor) for successor in successors]
        except InputError as error:
            raise InputError(f"state {state!r}: the successor {error.cause}") from None
        owners.append(owner)
        priorities.append(priority)
        offsets.append(len(targets))
    require_size(len(owners), len(targets))
    return Arrays(
        np.array(owners, np.int8),
        np.array(priorities, np.int64),
        np.array(offsets, np.int32),
        np.array(targets, np.int32),
    )


def arrays_from_numbers(
    owners: ArrayLike, priorities: ArrayLike, offsets: ArrayLike, targets: ArrayLike
) -> Arrays:
    """Checked copies of compressed adjacency arrays, without repeated edges."""
    arrays = checked_arrays(owners, priorities, offsets, targets)
    return arrays._replace(targets=drop_repeated_edges(arrays.offsets, arrays.targets))


def checked_arrays(
    owners: ArrayLike, priorities: ArrayLike, offsets: ArrayLike, targets: ArrayLike
) -> Arrays:
    """Checked copies of compressed adjacency arrays."""
    owner, priority = _integers(owners, "owners"), _integers(priorities, "priorities")
    starts, ends = _integers(offsets, "offsets"), _integers(targets, "targets")
    size = len(owner)
    require_size(size, len(ends))
    if len(priority) != size or len(starts) != size + 1:
        raise InputError(f"{size} owners need {size} priorities and {size + 1} offsets")
    if starts[0] != 0 or starts[-1] != len(ends) or (starts[1:] < starts[:-1]).any():
        raise InputError(f"the offsets must rise from 0 to the number of targets, {len(ends)}")
    if (state := _first_outside(owner, 1)) is not None:
        raise InputError(_bad_owner(state, int(owner[state])))
    if (state := _first_outside(priority, MAX_NUMBER)) is not None:
        raise InputError(_bad_priority(state, int(priority[state])))
    if (edge := _first_outside(ends, size - 1)) is not None:
        state = int(np.searchsorted(starts, edge, "right")) - 1
        raise InputError(f"state {state}: the successor {ends[edge]} is not a state of the game")
    return Arrays(
        owner.astype(np.int8),
        priority.astype(np.int64),
        starts.astype(np.int32),
        ends.astype(np.int32),
    )


def first_dead_end(offsets: Ints, dead_ends: str) -> int | None:
    """The first state without a successor, if there is one and such states are refused."""
    if dead_ends not in ("refuse", "lose", "open"):
        raise InputError(f"dead_ends is 'refuse', 'lose' or 'open', not {dead_ends!r}")
    stuck = offsets[1:] == offsets[:-1]
    return int(stuck.argmax()) if dead_ends == "refuse" and stuck.any() else None


def settle_dead_ends(arrays: Arrays, names: Names, dead_ends: str) -> Arrays:
    """Refuse dead ends, leave them open, or give each a loop that its owner loses."""
    owner, priority, offsets, targets = arrays
    if (index := first_dead_end(offsets, dead_ends)) is not None:
        raise InputError(
            f"state {names.states[index]!r} has no successor; "
            "dead_ends='lose' makes its owner lose there, and 'open' takes it as not explored"
        )
    if dead_ends != "lose":
        return arrays
    stuck = offsets[1:] == offsets[:-1]
    loops = np.flatnonzero(stuck)
    return Arrays(
        owner,
        priority ^ (stuck & (priority % 2 == owner)),
        offsets + np.append(0, np.cumsum(stuck)).astype(np.int32),
        np.insert(targets, offsets[loops], loops),
    )


def _integers(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.empty(())
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iub"):
        raise InputError(f"the {name} must be a one-dimensional array of 64-bit integers")
    return array


def _first_outside(values: NDArray[Any], largest: int) -> int | None:
    if not values.size or 0 <= int(values.min()) <= int(values.max()) <= largest:
        return None
    return int(((values < 0) | (values > largest)).argmax())


def _bad_priority(state: object, priority: object) -> str:
    return f"state {state!r}: a priority is a natural number below 2^63, not {priority!r}"


def _bad_owner(state: object, owner: object) -> str:
    return f"state {state!r}: an owner is 0 or 1, not {owner!r}"
