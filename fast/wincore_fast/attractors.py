"""Attractors, in time proportional to the edges into them.

A subgame is one array of *degrees*: for a state inside, how many of its successors are inside,
and 0 for a state outside. Taking an attractor out of a subgame leaves a subgame, so one array
serves any series of attractors, for either player.
"""

import numpy as np

from wincore_fast.arena import Arena, checked_player, degrees, predecessors, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import STEPS, cells_of


def attractor(arena: Arena, player: int, target: Flags) -> Flags:
    """Attr_j(G, T) (Definition 2), in O(n + m)."""
    degree = degrees(arena)
    seeds = np.flatnonzero(checked_set(arena, target))
    queue, move = np.empty_like(degree), np.empty_like(degree)
    queue[: len(seeds)] = seeds
    _carve(arena, degree, queue, len(seeds), checked_player(player), move, cells_of(None))
    return np.asarray(degree == 0)


def force_step(arena: Arena, player: int, target: Flags) -> Flags:
    """The states from which `player` forces `target` in exactly one step, in O(n + m)."""
    forced = np.empty(len(arena.owner), np.bool_)
    _force_step(arena, checked_player(player), checked_set(arena, target), forced)
    return forced


def checked_set(arena: Arena, states: Flags) -> Flags:
    """A copy of a set of states that has one flag for each state."""
    flags = np.array(states)
    if flags.shape != arena.owner.shape or flags.dtype != np.bool_:
        raise ValueError("a set of states is a Boolean array with one flag for each state")
    return flags


@helper
def carve(
    arena: Arena, degree: Ints, queue: Ints, seeds: int, player: int, move: Ints, meter: Longs
) -> int:
    """Take the attractor of `queue[:seeds]` out of a subgame, and return its size.

    The attractor is left in `queue`, seeds first. The player's attracted states get a `move`.
    """
    for index in range(seeds):
        degree[queue[index]] = 0
    head, tail, edges = 0, seeds, 0
    while head < tail:
        target = queue[head]
        head += 1
        sources = predecessors(arena, target)
        edges += len(sources)
        for source in sources:
            if degree[source]:
                if arena.owner[source] == player:
                    degree[source] = 0
                    move[source] = target
                else:
                    degree[source] -= 1
                if degree[source] == 0:
                    queue[tail] = source
                    tail += 1
    meter[STEPS] += tail + edges
    return tail


@helper
def successor_inside(arena: Arena, degree: Ints, state: int) -> int:
    """Some successor in the subgame, or −1."""
    for target in successors(arena, state):
        if degree[target]:
            return int(target)
    return -1


@helper
def forces(arena: Arena, player: int, target: Flags, state: int) -> bool:
    """Whether `player` forces `target` from `state` in exactly one step."""
    own = bool(arena.owner[state] == player)
    for successor in successors(arena, state):
        if target[successor] == own:
            return own
    return not own


@kernel
def _carve(
    arena: Arena, degree: Ints, queue: Ints, seeds: int, player: int, move: Ints, meter: Longs
) -> None:
    carve(arena, degree, queue, seeds, player, move, meter)


@kernel
def _force_step(arena: Arena, player: int, target: Flags, forced: Flags) -> None:
    for state in range(len(forced)):
        forced[state] = forces(arena, player, target, state)


@kernel
def count_inside(arena: Arena, inside: Flags, degree: Ints) -> None:
    """Fill in the degrees of the subgame on the flagged states."""
    for state in range(len(inside)):
        degree[state] = 0
        if inside[state]:
            for target in successors(arena, state):
                degree[state] += inside[target]
