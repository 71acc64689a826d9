"""Strategy improvement, in linear space.

After H. Björklund, S. Sandberg and S. Vorobyov, "A discrete subexponential algorithm for parity
games", 2003, with the best responses of J. Fearnley, "Efficient parallel strategy improvement for
parity games", 2017. Exponential at worst, but on other games than the attractor algorithms.

Player 0 may halt the play just before any state, and at first halts before all. With a move fixed
at every state, a play either halts or loops. Halting plays are compared by the most important
state that only one of them visits. Player 1 switches to better moves until none is left; then
player 0 switches once, and stops halting where going on is better. Only loops that player 0 wins
can arise, so those that player 1 cannot leave are claimed. When nobody can switch, player 1 wins
the rest.

The halting plays form a tree. Each state keeps one far ancestor, chosen as in a skew-binary list,
so comparing two plays takes O(log n) steps and no vector of colour counts is stored.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Flags, Ints
from wincore_fast.attractors import successor_inside
from wincore_fast.board import Board, Solution, claim, keep_inside, run
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import STEPS, Meter, spent

UNVALUED, LOOPS = -2, -1
"""In place of a length."""


class _Plays(NamedTuple):
    """Arrays over the states and the root of the tree, n, which stands for having halted."""

    live: Ints
    weight: Ints
    """Distinct, in the order of the colours and with their parities."""
    halts: Flags
    length: Ints
    parent: Ints
    ancestor: Ints
    heaviest: Ints
    """The largest weight from the state up to its ancestor, without the ancestor."""


def strategy_improvement(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(advance_improvement, arena, meter)


def advance_improvement(arena: Arena, board: Board) -> None:
    """Solve the board, or what player 0 is seen to win before the meter is spent."""
    size = len(arena.owner)
    weight, length, parent, ancestor, heaviest = np.zeros((5, size + 1), np.int32)
    weight[arena.order] = 2 * np.arange(size, 0, -1) + (arena.colour[arena.order] & 1)
    ancestor[size] = size
    halts = np.ones(size, np.bool_)
    live = np.arange(size, dtype=np.int32)
    _solve(arena, board, _Plays(live, weight, halts, length, parent, ancestor, heaviest))


@kernel
def _solve(arena: Arena, board: Board, plays: _Plays) -> None:
    live = plays.live[: keep_inside(plays.live, len(plays.live), board.degree)]
    for state in live:
        board.move[state] = successor_inside(arena, board.degree, state)
    even, odd = 0, 1
    while not spent(board.meter):
        _value_plays(board, plays, live)
        if _switch(arena, board, plays, live, odd):
            continue
        looping = 0
        for state in live:
            if plays.length[state] == LOOPS:
                board.queue[looping] = state
                looping += 1
        if looping:
            claim(arena, board, looping, even)
            live = live[: keep_inside(live, len(live), board.degree)]
            for state in live:
                if not board.degree[board.move[state]]:
                    board.move[state] = successor_inside(arena, board.degree, state)
        elif _switch(arena, board, plays, live, even) + _stop_halting(plays, live) == 0:
            for index in range(len(live)):
                board.queue[index] = live[index]
            claim(arena, board, len(live), odd)
            return


@helper
def _entry(plays: _Plays, state: int) -> int:
    """The play after a move to `state`."""
    return len(plays.halts) if plays.halts[state] else state


@helper
def _value_plays(board: Board, plays: _Plays, live: Ints) -> None:
    """Build the tree of the halting plays, and mark the others."""
    board.meter[STEPS] += 4 * len(live)
    for state in live:
        plays.length[state] = UNVALUED
        plays.parent[state] = _entry(plays, board.move[state])
    for state in live:
        path = 0
        while plays.length[state] == UNVALUED:
            plays.length[state] = LOOPS
            board.queue[path] = state
            path += 1
            state = plays.parent[state]
        if plays.length[state] != LOOPS:
            for index in range(path - 1, -1, -1):
                _attach(plays, board.queue[index])


@helper
def _attach(plays: _Plays, state: int) -> None:
    parent = plays.parent[state]
    above = plays.ancestor[parent]
    plays.length[state] = plays.length[parent] + 1
    plays.ancestor[state], plays.heaviest[state] = parent, plays.weight[state]
    if 2 * plays.length[above] == plays.length[parent] + plays.length[plays.ancestor[above]]:
        plays.ancestor[state] = plays.ancestor[above]
        plays.heaviest[state] = max(
            plays.weight[state], plays.heaviest[parent], plays.heaviest[above]
        )


@helper
def _prefers(plays: _Plays, player: int, new: int, old: int) -> bool:
    """Whether the play from `new` is strictly better for `player` than that from `old`."""
    if plays.length[new] == LOOPS or plays.length[old] == LOOPS:
        return bool(plays.length[old if player == 0 else new] != LOOPS)
    only_new = only_old = 0
    while new != old:
        level = plays.length[new] - plays.length[old]
        apart = plays.ancestor[new] != plays.ancestor[old]
        floor = min(plays.length[new], plays.length[old])
        if level >= 0:
            far = apart if level == 0 else plays.length[plays.ancestor[new]] >= floor
            only_new = max(only_new, plays.heaviest[new] if far else plays.weight[new])
            new = plays.ancestor[new] if far else plays.parent[new]
        if level <= 0:
            far = apart if level == 0 else plays.length[plays.ancestor[old]] >= floor
            only_old = max(only_old, plays.heaviest[old] if far else plays.weight[old])
            old = plays.ancestor[old] if far else plays.parent[old]
    if only_new > only_old:
        return only_new & 1 == player
    return only_old > only_new and only_old & 1 != player


@helper
def _switch(arena: Arena, board: Board, plays: _Plays, live: Ints, player: int) -> int:
    """Switch every state of `player` to its best successor, and return how many moves changed."""
    switches = 0
    for state in live:
        if arena.owner[state] == player:
            targets = successors(arena, state)
            board.meter[STEPS] += 4 * len(targets)
            for target in targets:
                if board.degree[target] and _prefers(
                    plays, player, _entry(plays, target), _entry(plays, board.move[state])
                ):
                    board.move[state] = target
                    switches += 1
    return switches


@helper
def _stop_halting(plays: _Plays, live: Ints) -> int:
    """Go on wherever player 0 prefers that to halting, and return at how many states."""
    switches = 0
    for state in live:
        if plays.halts[state] and _prefers(plays, 0, state, len(plays.halts)):
            plays.halts[state] = False
            switches += 1
    return switches
