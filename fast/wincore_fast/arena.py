"""A game as compressed adjacency arrays over the states 0 to n − 1."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wincore_fast.arrays import Ints, Longs, Small, side_by_side
from wincore_fast.compiling import helper, kernel, view
from wincore_fast.tuning import Branch, current, took


class Arena(NamedTuple):
    """Build one with `make_arena`, and never change its arrays: kernels trust them."""

    owner: Small
    colour: Ints
    """From 1."""
    offsets: Ints
    """The successors of s are `targets[offsets[s]:offsets[s + 1]]`."""
    targets: Ints
    source_offsets: Ints
    """The predecessors of t are `sources[source_offsets[t]:source_offsets[t + 1]]`."""
    sources: Ints
    order: Ints
    """The states, from the largest colour to the smallest."""


@view
def successors(arena: Arena, state: int) -> Ints:
    """The successors of a state."""
    return arena.targets[arena.offsets[state] : arena.offsets[state + 1]]


@view
def predecessors(arena: Arena, state: int) -> Ints:
    """The predecessors of a state."""
    return arena.sources[arena.source_offsets[state] : arena.source_offsets[state + 1]]


@helper
def sort_by_falling_colour(states: Ints, colour: Ints) -> None:
    """Shell sort, since Numba's own sorts allocate."""
    gap = len(states)
    while gap > 1:
        gap = (gap // 3) | 1
        for index in range(gap, len(states)):
            state, place = states[index], index
            while place >= gap and colour[states[place - gap]] < colour[state]:
                states[place] = states[place - gap]
                place -= gap
            states[place] = state


def degrees(arena: Arena) -> Ints:
    """A new array with the number of successors of each state."""
    return arena.offsets[1:] - arena.offsets[:-1]


def checked_player(player: object, error: type[ValueError] = ValueError) -> int:
    """`player` as a plain 0 or 1."""
    if not isinstance(player, int | np.integer | np.bool_) or player not in (0, 1):
        raise error(f"a player is 0 or 1, not {player!r}")
    return int(player)


def make_arena(
    owner: ArrayLike, priority: ArrayLike, offsets: ArrayLike, targets: ArrayLike
) -> Arena:
    """Check and copy the arrays of a max-parity game. Raises `ValueError` when they are no game."""
    owners, priorities, starts, ends = map(_integers, (owner, priority, offsets, targets))
    size = len(owners)
    if len(priorities) != size or len(starts) != size + 1:
        raise ValueError("n states need n owners, n priorities and n + 1 offsets")
    if max(2 * size + 2, len(ends)) >= 2**31:
        raise ValueError("the game does not fit 32-bit indices")
    if starts[0] != 0 or starts[-1] != len(ends) or (starts[1:] <= starts[:-1]).any():
        raise ValueError("offsets must rise strictly from 0 to the number of edges")
    if ((owners < 0) | (owners > 1)).any() or (priorities.astype(np.int64) < 0).any():
        raise ValueError("an owner is 0 or 1, and a priority is a natural number")
    if ((ends < 0) | (ends >= size)).any():
        raise ValueError("a successor is not a state")
    return index_arena(
        owners.astype(np.int8),
        priorities.astype(np.int64),
        starts.astype(np.int32),
        ends.astype(np.int32),
    )


def _integers(values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iub"):
        raise ValueError("expected a one-dimensional array of integers")
    return array


def index_arena(owner: Small, priority: Longs, offsets: Ints, targets: Ints) -> Arena:
    """The arena over arrays that are known to be a game. Priorities may be negative."""
    jobs: list[Callable[[], tuple[Ints, Ints]]] = [
        lambda: _transpose(offsets, targets),
        lambda: _colour_and_order(priority),
    ]
    large = len(owner) >= current().threads_from
    took(Branch.THREADS, large)
    backward, (colour, order) = side_by_side(jobs) if large else [job() for job in jobs]
    return Arena(owner, colour, offsets, targets, *backward, order)


def with_edges(arena: Arena, offsets: Ints, targets: Ints) -> Arena:
    """The same states with other edges, which must leave none without a successor."""
    return Arena(
        arena.owner, arena.colour, offsets, targets, *_transpose(offsets, targets), arena.order
    )


def restrict(arena: Arena, states: Ints, scratch: Ints) -> Arena:
    """G ↾ `states`, which must be total, with `states[i]` as state i.

    `scratch` holds n zeros before and after, so the cost follows the size of the result.
    """
    most_edges = (arena.offsets[states + 1] - arena.offsets[states]).sum()
    scratch[states] = np.arange(1, len(states) + 1)
    subgame = redirect(arena, states, scratch, most_edges)
    scratch[states] = 0
    return subgame


def redirect(arena: Arena, states: Ints, number: Ints, most_edges: int) -> Arena:
    """The game with `states[i]` as state i, in which an edge to t leads to `number[t]` − 1.

    Where that number is 0, the edge is dropped. The result must be total.
    """
    offsets, targets = np.zeros(len(states) + 1, np.int32), np.empty(most_edges, np.int32)
    _copy_inner_edges(arena, states, number, offsets, targets)
    colour = arena.colour[states].astype(np.int64)
    return index_arena(arena.owner[states], colour, offsets, targets[: offsets[-1]])


def colours_of(priority: Longs) -> Ints:
    """The smallest colours from 1 with the order and the parities of the priorities."""
    if not len(priority):
        return np.empty(0, np.int32)
    low, high = int(priority.min()), int(priority.max())
    if high - low > 2 * len(priority) + current().table_slack:
        took(Branch.RANK_BY_SORTING)
        values, ranks = np.unique(priority, return_inverse=True)
        gaps = np.where(np.diff(values & 1), 1, 2)
        table: Ints = np.append(2 - (low & 1), gaps).cumsum(dtype=np.int32)
        return table[ranks]
    took(Branch.RANK_BY_TABLE)
    colour = np.empty(len(priority), np.int32)
    _rank_by_table(priority, low, np.zeros(high - low + 1, np.int32), colour)
    return colour


def _colour_and_order(priority: Longs) -> tuple[Ints, Ints]:
    colour = colours_of(priority)
    order = np.empty(len(colour), np.int32)
    _sort_by_colour(colour, np.zeros(colour.max(initial=0) + 1, np.int32), order)
    return colour, order


def _transpose(offsets: Ints, targets: Ints) -> tuple[Ints, Ints]:
    source_offsets = np.zeros(len(offsets) + 1, np.int32)
    sources = np.empty(len(targets), np.int32)
    _fill_sources(offsets, targets, source_offsets, sources)
    return source_offsets[:-1], sources


@kernel
def _rank_by_table(priority: Longs, low: int, table: Ints, colour: Ints) -> None:
    for state in range(len(priority)):
        table[priority[state] - low] = 1
    last = 0
    for index in range(len(table)):
        if table[index]:
            last += 2 - ((last ^ (low + index)) & 1)
            table[index] = last
    for state in range(len(priority)):
        colour[state] = table[priority[state] - low]


@kernel
def _sort_by_colour(colour: Ints, ends: Ints, order: Ints) -> None:
    for state in range(len(colour)):
        ends[colour[state]] += 1
    for value in range(len(ends) - 2, -1, -1):
        ends[value] += ends[value + 1]
    for state in range(len(colour) - 1, -1, -1):
        ends[colour[state]] -= 1
        order[ends[colour[state]]] = state


@kernel
def _fill_sources(offsets: Ints, targets: Ints, cursors: Ints, sources: Ints) -> None:
    # `cursors[t + 1]` runs from the start of t's predecessors to their end, the start of t + 1's.
    for edge in range(len(targets)):
        cursors[np.uint32(targets[edge] + 2)] += 1
    for index in range(1, len(cursors)):
        cursors[index] += cursors[index - 1]
    for state in range(len(offsets) - 1):
        for edge in range(np.uint32(offsets[state]), np.uint32(offsets[state + 1])):
            slot = np.uint32(targets[edge] + 1)
            sources[np.uint32(cursors[slot])] = state
            cursors[slot] += 1


@kernel
def _copy_inner_edges(
    arena: Arena, states: Ints, number: Ints, offsets: Ints, targets: Ints
) -> None:
    count = 0
    for index in range(len(states)):
        for target in successors(arena, states[index]):
            if number[target]:
                targets[count] = number[target] - 1
                count += 1
        offsets[index + 1] = count
