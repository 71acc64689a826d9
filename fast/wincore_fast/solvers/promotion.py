"""Priority promotion, on an explicit stack.

M. Benerecetti, D. Dell'Erba and F. Mogavero, "Solving parity games via priority promotion", 2016.
O(n + m) space; exponential time at worst.

From the largest colour down, cut the free states into *regions*: the attractor of the largest
colours, as long as they favour one player. That player wins every play that stays in the region,
and it can be left downwards only at its *heads*, the states that were taken for their colour. A
region that cannot be left downwards is *promoted*: it joins the lowest region above to which the
opponent can escape, and the regions between are freed. With no escape at all it is a dominion.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, predecessors, successors
from wincore_fast.arrays import Flags, Ints, Small
from wincore_fast.board import Board, Solution, run, settle
from wincore_fast.compiling import helper, hot, kernel
from wincore_fast.meter import DECIDED, STEPS, Meter, spent

FREE, SETTLED = 2**31 - 1, 0
"""In place of a region. The regions count from 1, the highest."""

_STATE, _EDGE = 5, 2
"""What each costs, in quarters of a step, so that a step takes as long as a rival's in a race."""


class _Regions(NamedTuple):
    states: Ints
    """The settled states, and then the regions from the highest down."""
    region: Ints
    winner: Small
    """Whose region holds the state."""
    is_head: Flags
    ways_down: Ints
    """For every state, how many of its successors are free."""
    end: Ints
    """For each region, where it ends in `states`."""
    sealed: Ints
    """For each region, an index into `states` before which none of its heads leads down."""
    cursor: Ints
    """For each region, an index into `arena.order` before which no lower region has a state."""


def priority_promotion(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(advance_promotion, arena, meter)


def advance_promotion(arena: Arena, board: Board) -> None:
    """Solve the board, or claim the dominions that are found before the meter is spent."""
    begin_promotion(arena, board)()


def begin_promotion(arena: Arena, board: Board) -> Callable[[], None]:
    """The same, in turns."""
    size = len(arena.owner)
    states, region, end, sealed, cursor = np.empty((5, size + 1), np.int32)
    winner, is_head = np.empty(size, np.int8), np.empty(size, np.bool_)
    ways_down = board.degree.copy()
    region[:size] = np.where(board.degree, FREE, SETTLED)
    end[SETTLED] = cursor[SETTLED] = 0
    regions = _Regions(states, region, winner, is_head, ways_down, end, sealed, cursor)
    depth, total = SETTLED, size - board.meter[DECIDED]

    def go_on() -> None:
        nonlocal depth
        claimed = end[SETTLED]
        depth = _solve(arena, board, regions, depth, total)
        settle(arena, board, states[claimed : end[SETTLED]], winner)

    return go_on


@kernel
def _solve(arena: Arena, board: Board, regions: _Regions, depth: int, total: int) -> int:
    while regions.end[SETTLED] < total and not spent(board.meter):
        if depth != SETTLED and _is_closed(arena, board, regions, depth):
            depth = _promote(arena, board, regions, depth)
        else:
            depth += 1
            _open_region(arena, board, regions, depth, total)
    return depth


@helper
def _open_region(arena: Arena, board: Board, regions: _Regions, depth: int, total: int) -> None:
    start = cursor = regions.cursor[depth - 1]
    height = regions.sealed[depth] = regions.end[depth - 1]
    while regions.region[arena.order[cursor]] != FREE:
        cursor += 1
    regions.cursor[depth - 1] = cursor
    player = arena.colour[arena.order[cursor]] & 1
    while height < total:
        state = arena.order[cursor]
        if regions.region[state] == FREE:
            if arena.colour[state] & 1 != player:
                break
            regions.states[height], regions.region[state] = state, depth
            regions.winner[state], regions.is_head[state] = player, True
            height = _attract(arena, board, regions, depth, height, height, height + 1)
        cursor += 1
    board.meter[STEPS] += (cursor - start) // 4
    regions.end[depth], regions.cursor[depth] = height, cursor


@hot
def _attract(
    arena: Arena, board: Board, regions: _Regions, depth: int, head: int, fresh: int, tail: int
) -> int:
    """Add the attractor of `states[head:tail]` to a region, and return where it then ends.

    `ways_down` still counts the states from `fresh` on as free.
    """
    player, quarters = regions.winner[regions.states[head]], 0
    while head < tail:
        target, was_free = regions.states[head], head >= fresh
        head += 1
        sources = predecessors(arena, target)
        quarters += _STATE + _EDGE * len(sources)
        for source in sources:
            regions.ways_down[source] -= was_free
            if regions.region[source] == FREE and (
                arena.owner[source] == player or regions.ways_down[source] == 0
            ):
                regions.states[tail], regions.region[source] = source, depth
                regions.winner[source], regions.is_head[source] = player, False
                board.move[source] = target
                tail += 1
    board.meter[STEPS] += quarters // 4
    return tail


@helper
def _is_closed(arena: Arena, board: Board, regions: _Regions, depth: int) -> bool:
    """Whether no head leads down. A region only grows, so a head that is sealed stays so."""
    while regions.sealed[depth] < regions.end[depth]:
        state = regions.states[regions.sealed[depth]]
        if regions.is_head[state]:
            is_sealed = regions.ways_down[state] == 0
            if arena.owner[state] == regions.winner[state]:
                is_sealed = False
                for target in successors(arena, state):
                    board.meter[STEPS] += 1
                    if regions.region[target] == depth:
                        board.move[state], is_sealed = target, True
                        break
            if not is_sealed:
                return False
        regions.sealed[depth] += 1
    return True


@helper
def _promote(arena: Arena, board: Board, regions: _Regions, depth: int) -> int:
    """Join a closed region to the lowest that the opponent can reach, and return that one."""
    closed = regions.states[regions.end[depth - 1] : regions.end[depth]]
    above, quarters = SETTLED, _STATE * len(closed)
    for state in closed:
        if arena.owner[state] != regions.winner[state]:
            targets = successors(arena, state)
            quarters += _EDGE * len(targets)
            for target in targets:
                if above < regions.region[target] < depth:
                    above = regions.region[target]
    begin = regions.end[above]
    for state in regions.states[begin : regions.end[depth - 1]]:
        regions.region[state] = FREE
        sources = predecessors(arena, state)
        quarters += _STATE + _EDGE * len(sources)
        for source in sources:
            regions.ways_down[source] += 1
    for index in range(len(closed)):
        state = regions.states[begin + index] = closed[index]
        regions.region[state], regions.is_head[state] = above, False
    board.meter[STEPS] += quarters // 4
    tail = begin + len(closed)
    regions.end[above] = _attract(arena, board, regions, above, begin, tail, tail)
    return above
