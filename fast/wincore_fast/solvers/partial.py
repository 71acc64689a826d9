"""The paper's PartialSolver (Figure 8): remove the attractor of B_0 or B_1 while one is not empty.

Remove the attractor of some states that player j wins. That takes no other state out of B_j: j
keeps every edge in the rest, and the opponent has fewer. And it leaves B_{1-j} as it was: no play
from there met those states, and the rest is (1−j)-closed.

So the result does not depend on the order of the removals, and any part of B_j may go first. We use
that freedom to stay local: a removal can only help where the opponent lost an edge, so we look in a
growing window around that place before we look everywhere.

All of this holds of F_j and L_j too (see `episodes`), so the same search serves their solvers.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from wincore_fast.approximation import find_anchors
from wincore_fast.arena import Arena, predecessors, sort_by_falling_colour, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.attractors import carve
from wincore_fast.board import Board, Solution, claim, keep_inside, run
from wincore_fast.compiling import helper, kernel
from wincore_fast.layers import DOMINATING, EPISODES, LINGERING, Layers, new_layers
from wincore_fast.meter import DECIDED, STEPS, Meter, spent
from wincore_fast.tuning import Branch, current, took

_CLAIMS, _WIDENINGS = range(2)


class _Search(NamedTuple):
    live: Ints
    """The undecided states by falling colour, and some decided ones."""
    states: Ints
    """The subgame being searched."""
    kept: Ints
    """Its degrees."""
    window: Ints
    """The states nearest to the last removal, nearest first."""
    in_window: Flags
    first_window: int
    window_growth: int
    window_part: int
    tally: Longs
    """How many windows held a part of B_j, and how often one was widened."""


def partial_solver(arena: Arena, meter: Meter | None = None) -> Solution:
    """PartialSolver: O(d · n² · (n + m)) time at worst, O(n + m + d) space; not complete."""
    return run(advance_partial, arena, meter)


def episode_solver(arena: Arena, meter: Meter | None = None) -> Solution:
    """psolC, which is PartialSolver with F_j in place of B_j: O(n + m + d) space; not complete."""
    return run(partial(advance_partial, goal=EPISODES), arena, meter)


def lingering_solver(arena: Arena, meter: Meter | None = None) -> Solution:
    """PartialSolver with L_j in place of B_j: O(n + m + d) space; not complete."""
    return run(partial(advance_partial, goal=LINGERING), arena, meter)


def advance_partial(arena: Arena, board: Board, goal: int = DOMINATING) -> None:
    """Decide what PartialSolver decides, unless the meter is spent first."""
    search = new_search(arena)
    claim_all(arena, board, new_layers(board.move, board.queue, board.meter, goal), search)
    took(Branch.WINDOW, search.tally[_CLAIMS])
    took(Branch.WIDER_WINDOW, search.tally[_WIDENINGS])


def new_search(arena: Arena) -> _Search:
    """Room for the search, with an empty window."""
    states, kept, window = np.zeros((3, len(arena.owner)), np.int32)
    in_window, tuning = np.zeros(len(kept), np.bool_), current()
    sizes = tuning.first_window, tuning.window_growth, tuning.window_part
    return _Search(
        arena.order.copy(), states, kept, window, in_window, *sizes, np.zeros(2, np.int64)
    )


@kernel
def claim_all(arena: Arena, board: Board, layers: Layers, search: _Search) -> None:
    """Claim parts of B_0 and B_1 until both are empty."""
    live = len(search.live)
    player = 0
    exhausted = 0  # Bit j is set once B_j is empty; it then stays empty.
    while exhausted != 3 and not spent(board.meter):
        live = keep_inside(search.live, live, board.degree)
        for index in range(live):
            state = search.live[index]
            search.states[index] = state
            search.kept[state] = board.degree[state]
        removed = _claim_anchors(arena, board, layers, search, player, live)
        if removed == 0:
            exhausted |= 1 << player
        while removed:
            removed = _search_nearby(arena, board, layers, search, player, removed)
        if not exhausted & (2 >> player):
            player = 1 - player


@helper
def _claim_anchors(
    arena: Arena, board: Board, layers: Layers, search: _Search, player: int, count: int
) -> int:
    """Claim B_j of the subgame `search.states[:count]`. Returns how many states that decides."""
    count = find_anchors(arena, layers, player, search.states[:count], search.kept)
    if spent(board.meter):
        return 0
    for index in range(count):
        state = search.states[index]
        board.queue[index] = state
        search.kept[state] = 0
    return claim(arena, board, count, player)


@helper
def _search_nearby(
    arena: Arena, board: Board, layers: Layers, search: _Search, player: int, removed: int
) -> int:
    """Claim a part of B_j near `board.queue[:removed]`, if a small window holds one."""
    largest = (len(board.degree) - board.meter[DECIDED]) // search.window_part
    room = search.first_window * removed
    if room > largest:
        return 0
    size = 0
    for target in board.queue[:removed]:
        size = admit(board, search, predecessors(arena, target), size)
    head = found = 0
    while room <= largest and not found and head < size and not spent(board.meter):
        search.tally[_WIDENINGS] += head > 0
        while head < size < room:
            size = admit(board, search, successors(arena, search.window[head]), size)
            head += 1
        count = close_window(arena, board, search, player, size)
        found = _claim_anchors(arena, board, layers, search, player, count)
        room = search.window_growth * max(room, size)
    for state in search.window[:size]:
        search.in_window[state] = False
    search.tally[_CLAIMS] += found > 0
    return found


@kernel
def admit(board: Board, search: _Search, states: Ints, size: int) -> int:
    """Add the undecided ones among `states` to the window, and return its new size."""
    board.meter[STEPS] += len(states)
    for state in states:
        if board.degree[state] and not search.in_window[state]:
            search.in_window[state] = True
            search.window[size] = state
            size += 1
    return size


@kernel
def close_window(arena: Arena, board: Board, search: _Search, player: int, size: int) -> int:
    """List the largest j-closed part of the window by falling colour, and return its size."""
    leaks = 0
    for index in range(size):
        state = search.window[index]
        search.states[index] = state
        inside = 0
        for target in successors(arena, state):
            inside += search.in_window[target]
        search.kept[state] = inside
        if inside < (1 if arena.owner[state] == player else board.degree[state]):
            board.queue[leaks] = state
            leaks += 1
    carve(arena, search.kept, board.queue, leaks, 1 - player, board.move, board.meter)
    count = keep_inside(search.states, size, search.kept)
    sort_by_falling_colour(search.states[:count], arena.colour)
    return count
