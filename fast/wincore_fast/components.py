"""The strongly connected components of a subgame, by Tarjan's algorithm without recursion.

The checkers have a search of their own, since they share no code with the solvers.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena
from wincore_fast.arrays import Ints, Longs
from wincore_fast.compiling import kernel
from wincore_fast.meter import STEPS

_UNSEEN, _CLOSED = 0, 2**31 - 1
"""In place of the time of a visit. A closed state lowers no link."""


class _Search(NamedTuple):
    time: Ints
    """For each state: when it was visited."""
    open_states: Ints
    """A stack of the visited states that are in no component yet."""
    path: Ints
    """The states whose visit is under way. The next two arrays run beside this one."""
    edge: Ints
    low: Ints


def name_components(arena: Arena, degree: Ints, component: Ints, meter: Longs) -> None:
    """Give the states of a subgame equal numbers exactly if they share a component. O(n + m)."""
    _search(arena, degree, component, _Search(*np.zeros((5, len(degree)), np.int32)))
    meter[STEPS] += len(degree) + len(arena.targets)


@kernel
def _search(arena: Arena, degree: Ints, component: Ints, search: _Search) -> None:
    clock = opened = depth = 0
    for root in range(len(degree)):
        state = root
        while depth or (degree[state] and search.time[state] == _UNSEEN):
            if degree[state] and search.time[state] == _UNSEEN:
                clock += 1
                search.time[state], search.open_states[opened] = clock, state
                search.path[depth], search.low[depth] = state, clock
                search.edge[depth] = arena.offsets[state]
                opened, depth = opened + 1, depth + 1
            top, here = depth - 1, search.path[depth - 1]
            if search.edge[top] < arena.offsets[here + 1]:
                state = arena.targets[search.edge[top]]
                search.edge[top] += 1
                if search.time[state] != _UNSEEN:
                    search.low[top] = min(search.low[top], search.time[state])
                continue
            depth = top
            if search.low[top] < search.time[here]:
                search.low[top - 1] = min(search.low[top - 1], search.low[top])
                continue
            while search.time[here] != _CLOSED:
                opened -= 1
                member = search.open_states[opened]
                search.time[member], component[member] = _CLOSED, here
