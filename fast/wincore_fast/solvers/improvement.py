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
so comparing two plays takes O(log n) steps and no vector of colour counts is stored. A switch
changes only the plays that run through it, so only those are valued again, and only the states
before them are looked at again.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, predecessors, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.attractors import successor_inside
from wincore_fast.board import Board, Solution, claim, run
from wincore_fast.compiling import helper, hot, kernel
from wincore_fast.meter import STEPS, Meter, spent

UNVALUED, LOOPS = -2, -1
"""In place of a length."""

_LOOPING = 2
"""In place of a player, for the third list."""


class _Plays(NamedTuple):
    """Arrays over the states and the root of the tree, n, which stands for having halted."""

    weight: Ints
    """Distinct, in the order of the colours and with their parities."""
    halts: Flags
    length: Ints
    parent: Ints
    ancestor: Ints
    heaviest: Ints
    """The largest weight from the state up to its ancestor, without the ancestor."""
    stale: Ints
    """A list of the states whose play has changed."""
    pending: Ints
    """Three lists of length n: where each player may have a new switch, and what came to loop."""
    is_pending: Flags


def strategy_improvement(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(advance_improvement, arena, meter)


def advance_improvement(arena: Arena, board: Board) -> None:
    """Solve the board, or what player 0 is seen to win before the meter is spent."""
    begin_improvement(arena, board)()


def begin_improvement(arena: Arena, board: Board) -> Callable[[], None]:
    """The same, in turns."""
    size = len(arena.owner)
    weight, length, parent, ancestor, heaviest = np.zeros((5, size + 1), np.int32)
    weight[arena.order] = 2 * np.arange(size, 0, -1) + (arena.colour[arena.order] & 1)
    ancestor[size] = size
    halts = np.ones(size, np.bool_)
    stale, pending = np.empty(size, np.int32), np.empty(3 * size, np.int32)
    tree = length, parent, ancestor, heaviest
    plays = _Plays(weight, halts, *tree, stale, pending, np.zeros(3 * size, np.bool_))
    lengths = _choose_any_moves(arena, board, plays.stale), 0, 0, 0

    def go_on() -> None:
        nonlocal lengths
        lengths = _solve(arena, board, plays, *lengths)

    return go_on


@kernel
def _choose_any_moves(arena: Arena, board: Board, stale: Ints) -> int:
    count = 0
    for state in range(len(board.degree)):
        if board.degree[state]:
            board.move[state] = successor_inside(arena, board.degree, state)
            stale[count] = state
            count += 1
    return count


@kernel
def _solve(
    arena: Arena, board: Board, plays: _Plays, stale: int, even: int, odd: int, looping: int
) -> tuple[int, int, int, int]:
    """It takes and returns the lengths of the lists."""
    while not spent(board.meter):
        if stale:
            stale, even, odd = _spread_change(arena, board, plays, stale, even, odd)
            looping = _value_plays(board, plays, plays.stale[:stale], looping)
            stale, odd = _switch(arena, board, plays, odd, 1), 0
            continue
        won = _claim_loops(arena, board, plays, looping)
        looping = 0
        if won:
            stale, odd = _leave_claimed(arena, board, plays, won)
        elif even:
            stale, even = _switch(arena, board, plays, even, 0), 0
        else:
            for state in range(len(board.degree)):
                if board.degree[state]:
                    board.queue[stale] = state
                    stale += 1
            claim(arena, board, stale, 1)
            break
    return stale, even, odd, looping


@hot
def _entry(plays: _Plays, state: int) -> int:
    """The play after a move to `state`."""
    return len(plays.halts) if plays.halts[state] else state


@hot
def _note(plays: _Plays, player: int, state: int, count: int) -> int:
    """Put a state on a player's list, which has `count` states, and return its new length."""
    base = player * len(plays.halts)
    if plays.is_pending[base + state]:
        return count
    plays.is_pending[base + state], plays.pending[base + count] = True, state
    return count + 1


@helper
def _spread_change(
    arena: Arena, board: Board, plays: _Plays, stale: int, even: int, odd: int
) -> tuple[int, int, int]:
    """Add each play that runs into a stale one, note who may switch, and return the lengths."""
    for state in plays.stale[:stale]:
        plays.length[state] = UNVALUED
    head = 0
    while head < stale:
        target = plays.stale[head]
        head += 1
        if plays.halts[target]:
            even = _note(plays, 0, target, even)
            continue
        sources = predecessors(arena, target)
        board.meter[STEPS] += len(sources)
        for source in sources:
            if board.degree[source]:
                if arena.owner[source] == 0:
                    even = _note(plays, 0, source, even)
                else:
                    odd = _note(plays, 1, source, odd)
                if board.move[source] == target and plays.length[source] != UNVALUED:
                    plays.length[source], plays.stale[stale] = UNVALUED, source
                    stale += 1
    return stale, even, odd


@helper
def _claim_loops(arena: Arena, board: Board, plays: _Plays, listed: int) -> int:
    """Claim the plays that loop, once player 1 cannot leave them. Returns how many states go."""
    looping, base = 0, _LOOPING * len(plays.halts)
    for state in plays.pending[base : base + listed]:
        plays.is_pending[base + state] = False
        if plays.length[state] == LOOPS:
            board.queue[looping] = state
            looping += 1
    return claim(arena, board, looping, 0)


@helper
def _leave_claimed(arena: Arena, board: Board, plays: _Plays, won: int) -> tuple[int, int]:
    """Give player 1 other moves than into `board.queue[:won]`. Returns two of the lengths."""
    stale = odd = 0
    for target in board.queue[:won]:
        for source in predecessors(arena, target):
            if board.degree[source] and board.move[source] == target:
                board.move[source] = successor_inside(arena, board.degree, source)
                plays.stale[stale] = source
                stale += 1
                odd = _note(plays, 1, source, odd)
    return stale, odd


@helper
def _value_plays(board: Board, plays: _Plays, stale: Ints, looping: int) -> int:
    """Put the halting ones among the stale plays into the tree, and list the others."""
    board.meter[STEPS] += 3 * len(stale)
    for state in stale:
        path = 0
        while plays.length[state] == UNVALUED:
            plays.length[state] = LOOPS
            board.queue[path] = state
            path += 1
            plays.parent[state] = _entry(plays, board.move[state])
            state = plays.parent[state]
        if plays.length[state] != LOOPS:
            for index in range(path - 1, -1, -1):
                _attach(plays, board.queue[index])
        else:
            for index in range(path):
                looping = _note(plays, _LOOPING, board.queue[index], looping)
    return looping


@hot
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


@hot
def _prefers(plays: _Plays, meter: Longs, player: int, new: int, old: int) -> bool:
    """Whether the play from `new` is strictly better for `player` than that from `old`."""
    if plays.length[new] == LOOPS or plays.length[old] == LOOPS:
        return bool(plays.length[old if player == 0 else new] != LOOPS)
    only_new = only_old = 0
    while new != old:
        meter[STEPS] += 2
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
def _switch(arena: Arena, board: Board, plays: _Plays, count: int, player: int) -> int:
    """Empty a player's list: take the best successor, and for player 0 go on where that is better.

    The states that change become the stale ones, and their number is returned.
    """
    stale, base = 0, player * len(plays.halts)
    for state in plays.pending[base : base + count]:
        plays.is_pending[base + state] = False
        if not board.degree[state]:
            continue
        move = board.move[state]
        if arena.owner[state] == player:
            targets = successors(arena, state)
            board.meter[STEPS] += 2 * len(targets)
            for target in targets:
                if board.degree[target] and _prefers(
                    plays, board.meter, player, _entry(plays, target), _entry(plays, move)
                ):
                    move = target
        may_go_on = player == 0 and plays.halts[state]
        goes_on = may_go_on and _prefers(plays, board.meter, 0, state, len(plays.halts))
        if goes_on or move != board.move[state]:
            plays.halts[state] &= not goes_on
            board.move[state], plays.stale[stale] = move, state
            stale += 1
    return stale
