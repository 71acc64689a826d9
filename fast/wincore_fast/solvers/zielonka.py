"""Zielonka's recursive algorithm, on an explicit stack.

W. Zielonka, "Infinite games on finitely coloured graphs with applications to automata on infinite
trees", 1998. O(n + m) space; exponential time at worst, and few passes on most games.

A *frame* sets aside the attractor of the largest colours, as long as they favour one player, and
leaves the rest to the next frame. States are pushed on one stack as they are set aside, so the
subgame of a frame is everything from its `begin` upwards. When the rest is solved, the frame is
too, unless the opponent can pull one of its top-coloured states into what the opponent won. Then
that attractor is settled and the frame starts again on what remains.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.attractors import carve
from wincore_fast.board import Board, Solution, run, settle
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import DECIDED, STEPS, Meter, spent

FREE = 2
"""In place of a winner: not on the stack yet."""

_HEIGHT, _DEPTH, _CURSOR, _SETTLED = range(4)
"""In the progress. The last counts the states at the bottom of the stack whose winner is final."""


class Stack(NamedTuple):
    degree: Ints
    """The subgame of the free states."""
    states: Ints
    place: Ints
    """The index of each state in `states`, and −1 for those that were decided before."""
    winner: Small
    """Who wins each state in the subgame of the lowest solved frame that holds it."""
    is_top: Flags
    """Whether a state was set aside for its colour, rather than attracted."""
    begin: Ints
    """For each frame, where its attractor begins on the stack."""
    end: Ints
    cursor: Ints
    """For each frame, an index into the order before which it has no state."""
    progress: Longs


def zielonka(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(advance_zielonka, arena, meter)


def advance_zielonka(arena: Arena, board: Board) -> None:
    """Solve the board, or as much as the outermost frame settles before the meter is spent."""
    begin_zielonka(arena, board)()


def begin_zielonka(arena: Arena, board: Board) -> Callable[[], None]:
    """The same, in turns."""
    total = len(board.degree) - board.meter[DECIDED]
    return partial(_go_on, arena, board, new_stack(board.degree.copy()), total)


def new_stack(degree: Ints) -> Stack:
    """An empty stack, for the subgame with these degrees."""
    states, place = np.full((2, len(degree)), -1, np.int32)
    winner, is_top = np.zeros(len(degree), np.int8), np.empty(len(degree), np.bool_)
    begin, end, cursor = np.empty((3, len(degree)), np.int32)
    return Stack(degree, states, place, winner, is_top, begin, end, cursor, np.zeros(4, np.int64))


@kernel
def _go_on(arena: Arena, board: Board, stack: Stack, total: int) -> None:
    claimed = stack.progress[_SETTLED]
    _solve(arena, board, stack, arena.order, total)
    settle(arena, board, stack.states[claimed : stack.progress[_SETTLED]], stack.winner)


@helper
def solves_part(arena: Arena, board: Board, stack: Stack, states: Ints) -> bool:
    """Solve the subgame on `states`, which are listed by falling colour, in time that ignores n.

    Says whether the meter allowed that. The winners are left in `board.winner`, and the stack is
    left empty.
    """
    for state in states:
        stack.place[state] = 0
    for state in states:
        for target in successors(arena, state):
            stack.degree[state] += stack.place[target] == 0
    _solve(arena, board, stack, states, len(states))
    is_solved = stack.progress[_SETTLED] == len(states)
    for state in states:
        board.winner[state] = stack.winner[state]
        stack.degree[state], stack.place[state], stack.winner[state] = 0, -1, 0
    for index in range(len(stack.progress)):
        stack.progress[index] = 0
    return bool(is_solved)


@helper
def _solve(arena: Arena, board: Board, stack: Stack, order: Ints, total: int) -> None:
    """`order` lists, by falling colour, the `total` states of the subgame and perhaps others."""
    height, depth, cursor = stack.progress[_HEIGHT], stack.progress[_DEPTH], stack.progress[_CURSOR]
    while not spent(board.meter):
        if height < total:
            stack.begin[depth], stack.cursor[depth] = height, cursor
            height, cursor = _set_aside_top(arena, board, stack, order, height, cursor, total)
            stack.end[depth] = height
            depth += 1
        elif depth == 0:
            stack.progress[_SETTLED] = total
            break
        else:
            depth -= 1
            if not _holds(arena, board, stack, depth):
                height = _reopen(arena, board, stack, stack.begin[depth], total)
                cursor = stack.cursor[depth]
                if depth == 0:
                    stack.progress[_SETTLED] = height
    stack.progress[_HEIGHT], stack.progress[_DEPTH], stack.progress[_CURSOR] = height, depth, cursor


@helper
def _set_aside_top(
    arena: Arena, board: Board, stack: Stack, order: Ints, height: int, cursor: int, total: int
) -> tuple[int, int]:
    """Push a frame's attractor. Returns the new height and cursor."""
    start, player, colour = cursor, -1, -1
    seeds = 0
    while True:
        ended = cursor == len(order)
        if seeds and (ended or arena.colour[order[cursor]] != colour):
            height = _push_attractor(arena, board, stack, height, seeds, player)
            seeds = 0
        if ended or height == total:
            break
        state = order[cursor]
        if stack.degree[state]:
            colour = arena.colour[state]
            if colour & 1 == 1 - player:
                break
            player = colour & 1
            board.queue[seeds] = state
            seeds += 1
        cursor += 1
    board.meter[STEPS] += (cursor - start) // 4
    return height, cursor


@helper
def _push_attractor(
    arena: Arena, board: Board, stack: Stack, height: int, seeds: int, player: int
) -> int:
    """Push the attractor of `board.queue[:seeds]`, and return the new height."""
    size = carve(arena, stack.degree, board.queue, seeds, player, board.move, board.meter)
    for index in range(size):
        state = board.queue[index]
        stack.states[height + index], stack.place[state] = state, height + index
        stack.winner[state], stack.is_top[state] = player, index < seeds
    return height + size


@helper
def _holds(arena: Arena, board: Board, stack: Stack, depth: int) -> bool:
    """Whether the player keeps the play from the opponent's part at every top-coloured state.

    Sets the player's moves at those states on the way.
    """
    begin = stack.begin[depth]
    player = stack.winner[stack.states[begin]]
    for state in stack.states[begin : stack.end[depth]]:
        if stack.is_top[state]:
            own = arena.owner[state] == player
            holds = not own
            for target in successors(arena, state):
                board.meter[STEPS] += 1
                if (stack.winner[target] == player) == own and stack.place[target] >= begin:
                    board.move[state] = target
                    holds = own
                    break
            if not holds:
                return False
    return True


@helper
def _reopen(arena: Arena, board: Board, stack: Stack, begin: int, total: int) -> int:
    """Keep the opponent's part of a frame and its attractor, free the rest, return the height."""
    player = stack.winner[stack.states[begin]]
    height, freed = begin, 0
    for state in stack.states[begin:total]:
        if stack.winner[state] == player:
            stack.winner[state] = FREE
            board.queue[freed] = state
            freed += 1
        else:
            stack.states[height], stack.place[state] = state, height
            height += 1
    seeds = edges = 0
    for state in board.queue[:freed]:
        degree = 0
        targets = successors(arena, state)
        for target in targets:
            degree += stack.winner[target] == FREE
        stack.degree[state] = degree
        edges += len(targets)
        pulled = degree == 0
        if stack.is_top[state] and arena.owner[state] != player:
            for target in targets:
                if stack.winner[target] == 1 - player and stack.place[target] >= begin:
                    board.move[state] = target
                    pulled = True
        if pulled:
            board.queue[seeds] = state
            seeds += 1
    board.meter[STEPS] += (total - begin + edges) // 4  # These take less time than an attractor's.
    return _push_attractor(arena, board, stack, height, seeds, 1 - player)
