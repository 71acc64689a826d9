"""Keeping tangles, and attracting through them.

A *tangle* is a set of states with a move for each state of its player, such that the set is
strongly connected and the player wins every cycle in it. The opponent must lose there, or take an
*escape*, an edge that leaves it. So the player attracts the whole tangle to a set that holds all
its escapes, and a tangle with no escape is a dominion.

Each tangle *watches* one escape that is still in the subgame, and is looked at only when that one
goes. So a pass over the game costs little for the tangles that it does not attract.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Ints, Longs
from wincore_fast.attractors import carve
from wincore_fast.board import Board
from wincore_fast.compiling import helper, view
from wincore_fast.meter import STEPS
from wincore_fast.tuning import current

PLAYER, SIZE, ESCAPES, WATCHED, NEXT_WATCHER, _HEADER = range(6)
"""A tangle is an index into `words`: these fields, then its states, their moves and its escapes."""

NO_TANGLE = 0

USED, LACKING, ATTRACTED = range(3)
"""In the tally: the words in use, those that did not fit, and how many tangles were attracted."""

OUTSIDE, UNSEEN = 0, -1


class Tangles(NamedTuple):
    """What has been learned."""

    words: Ints
    watcher: Ints
    """For each state, the first tangle that watches it."""
    number: Ints
    """`UNSEEN` in the attractor at hand, until its caller numbers the states; else `OUTSIDE`."""
    tally: Longs


def new_tangles(arena: Arena) -> Tangles:
    """None yet, and room for some."""
    room = int(current().tangle_room * (len(arena.owner) + len(arena.targets)))
    watcher, number = np.zeros((2, len(arena.owner)), np.int32)
    return Tangles(np.empty(1 + room, np.int32), watcher, number, np.array([1, 0, 0], np.int64))


@helper
def store(arena: Arena, board: Board, tangles: Tangles, states: Ints, player: int) -> bool:
    """Keep a tangle of the attractor at hand, or note the room it lacks. False for a dominion."""
    words, tangle = tangles.words, tangles.tally[USED]
    start = end = tangle + _HEADER + 2 * len(states)
    for state in states:
        if arena.owner[state] != player:
            for target in successors(arena, state):
                board.meter[STEPS] += 1
                if board.degree[target] and tangles.number[target] == OUTSIDE:
                    if end < len(words):
                        words[end] = target
                    end += 1
    if end == start:
        return False
    if end > len(words):
        tangles.tally[LACKING] += end - tangle
        return True
    for index in range(len(states)):
        words[tangle + _HEADER + index] = states[index]
        words[tangle + _HEADER + len(states) + index] = board.move[states[index]]
    words[tangle + PLAYER], words[tangle + SIZE] = player, len(states)
    words[tangle + ESCAPES], words[tangle + WATCHED] = end - start, 0
    tangles.tally[USED] = end
    return True


@view
def _escapes(words: Ints, tangle: int) -> Ints:
    start = tangle + _HEADER + 2 * words[tangle + SIZE]
    return words[start : start + words[tangle + ESCAPES]]


@helper
def watch_all(tangles: Tangles, degree: Ints, meter: Longs) -> None:
    """Let the tangles watch a subgame, before any attractor is taken out of it."""
    words = tangles.words
    for is_linking in range(2):
        tangle = 1
        while tangle < tangles.tally[USED]:
            meter[STEPS] += 1
            if not is_linking:
                tangles.watcher[_escapes(words, tangle)[words[tangle + WATCHED]]] = NO_TANGLE
            elif degree[words[tangle + _HEADER]]:
                _watch(tangles, tangle, degree, meter)
            tangle += _HEADER + 2 * words[tangle + SIZE] + words[tangle + ESCAPES]


@helper
def _watch(tangles: Tangles, tangle: int, degree: Ints, meter: Longs) -> bool:
    """Watch the next escape that is in the subgame, if there is one."""
    words, escapes = tangles.words, _escapes(tangles.words, tangle)
    index = words[tangle + WATCHED]
    for _ in range(len(escapes)):
        meter[STEPS] += 1
        if degree[escapes[index]]:
            words[tangle + WATCHED] = index
            words[tangle + NEXT_WATCHER] = tangles.watcher[escapes[index]]
            tangles.watcher[escapes[index]] = tangle
            return True
        index = index + 1 if index + 1 < len(escapes) else 0
    return False


@helper
def attract(
    arena: Arena, board: Board, tangles: Tangles, degree: Ints, seeds: int, player: int
) -> int:
    """`carve`, through the player's tangles as well. Pass the size that it returns to `forget`."""
    head = size = 0
    while seeds:
        size += carve(arena, degree, board.queue[size:], seeds, player, board.move, board.meter)
        for state in board.queue[head:size]:
            tangles.number[state] = UNSEEN
        seeds = 0
        for state in board.queue[head:size]:
            tangle = tangles.watcher[state]
            while tangle != NO_TANGLE:
                tangles.watcher[state] = tangles.words[tangle + NEXT_WATCHER]
                is_shut = not _watch(tangles, tangle, degree, board.meter)
                if is_shut and tangles.words[tangle + PLAYER] == player:
                    seeds = _take(board, tangles, degree, tangle, size + seeds) - size
                tangle = tangles.watcher[state]
        head = size
    return size


@helper
def _take(board: Board, tangles: Tangles, degree: Ints, tangle: int, tail: int) -> int:
    """Queue a tangle's states as seeds, unless an earlier layer took one. Returns the new tail.

    A seed keeps its degree until `carve` takes it, which only makes its watchers wait for that.
    """
    words, size = tangles.words, tangles.words[tangle + SIZE]
    states = words[tangle + _HEADER : tangle + _HEADER + size]
    for state in states:
        board.meter[STEPS] += 1
        if not (degree[state] or tangles.number[state]):
            return tail
    tangles.tally[ATTRACTED] += 1
    for index in range(size):
        if tangles.number[states[index]] == OUTSIDE:
            board.move[states[index]] = words[tangle + _HEADER + size + index]
            tangles.number[states[index]], board.queue[tail] = UNSEEN, states[index]
            tail += 1
    return tail


@helper
def forget(board: Board, tangles: Tangles, size: int) -> None:
    """End the work on the attractor in `board.queue[:size]`."""
    for state in board.queue[:size]:
        tangles.number[state] = OUTSIDE
