"""Dominion decomposition.

M. Jurdziński, M. Paterson and U. Zwick, "A deterministic subexponential algorithm for solving
parity games", 2006. O(n + m) space, and n^O(√n) time at worst.

Before each step of the recursion, a search finds every dominion of up to ⌈√(2n)⌉ states. It does
not try all sets. A dominion holds one that its strategy connects strongly, and whose largest colour
is the player's. So from each such *root* the search grows a set, by one edge at each own state and
by all edges at the others, among the states that

- are no *earlier* in the order of falling colours, and from which the player can avoid those, and
- lead back to the root within the size limit.

It gives up a choice that closes a lost cycle, and tries small limits first.
"""

import math
from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, predecessors, successors
from wincore_fast.arrays import Flags, Ints
from wincore_fast.attractors import carve
from wincore_fast.board import Board, Solution, claim, keep_inside
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import DECIDED, STEPS, Meter, spent
from wincore_fast.reward_order import NEVER, reward
from wincore_fast.solvers.decomposing import decompose

_FAR, _NEAR = -2, -1
"""In place of an index into the members."""


class _Search(NamedTuple):
    degree: Ints
    """The subgame in which the player avoids all earlier states."""
    near: Ints
    """The states that lead back to the root, nearest first."""
    place: Ints
    members: Ints
    """The set. Each member in turn gets its edges, which may add more."""
    sizes: Ints
    """For each member, the size of the set before it got its edges."""
    tried: Ints
    """For each member, how many choices it has used up."""
    origin: Ints
    """For each member, where it stood before its turn came."""
    worst: Ints
    """For each member, the least reward of the largest colour on a path from the last member."""
    pending: Flags


def dominion_decomposition(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return decompose(claim_small_dominions, arena, meter)


def size_limit(states: int) -> int:
    """⌈√(2n)⌉, which balances the search and the recursion."""
    return math.ceil(math.sqrt(2 * states))


def claim_small_dominions(arena: Arena, board: Board, most: int | None = None) -> None:
    """Claim dominions until none is left of up to `most` states, or else of the paper's size."""
    size = len(arena.owner)
    degree, near, members, sizes, tried, origin, worst = np.empty((7, size), np.int32)
    place, pending = np.full(size, _FAR, np.int32), np.zeros(size, np.bool_)
    search, limit = _Search(degree, near, place, members, sizes, tried, origin, worst, pending), 1
    while left := size - int(board.meter[DECIDED]):
        largest = most or size_limit(left)
        for player in 0, 1:
            degree[:] = board.degree
            _sweep(arena, board, search, player, min(limit, largest))
        if left == size - board.meter[DECIDED]:
            if limit >= largest:
                break
            limit *= 2


@kernel
def _sweep(arena: Arena, board: Board, search: _Search, player: int, limit: int) -> None:
    """Try each root once, and claim what is found."""
    board.meter[STEPS] += len(arena.order)
    for root in arena.order:
        if search.degree[root] and not spent(board.meter):
            size = 0
            if arena.colour[root] & 1 == player:
                near = _mark_near(arena, board, search, root, limit)
                size = _grow(arena, board, search, player, limit)
                for state in search.near[:near]:
                    search.place[state] = _FAR
            if size:
                size = claim(arena, board, size, player)
                inside = keep_inside(board.queue, size, search.degree)
                carve(arena, search.degree, board.queue, inside, player, board.move, board.meter)
            else:
                board.queue[0] = root
                carve(arena, search.degree, board.queue, 1, 1 - player, board.move, board.meter)


@helper
def _mark_near(arena: Arena, board: Board, search: _Search, root: int, limit: int) -> int:
    """List the states within `limit` − 1 edges of the root, and return their number."""
    search.near[0], search.place[root] = root, _NEAR
    head, tail = 0, 1
    for _ in range(limit - 1):
        layer, head = search.near[head:tail], tail
        for target in layer:
            sources = predecessors(arena, target)
            board.meter[STEPS] += len(sources)
            for source in sources:
                if search.degree[source] and search.place[source] == _FAR:
                    search.near[tail], search.place[source] = source, _NEAR
                    tail += 1
    return tail


@helper
def _grow(arena: Arena, board: Board, search: _Search, player: int, limit: int) -> int:
    """Queue a dominion of near states around the root, with its moves. Returns its size, or 0."""
    size, level = _admit(search, search.near[0], 0), 0
    _begin_turn(arena, search, player, level, size)
    while level >= 0 and not spent(board.meter):
        for state in search.members[search.sizes[level] : size]:
            search.place[state] = _NEAR
        size = search.sizes[level]
        if arena.owner[search.members[level]] == player:
            size, has_edges = _choose_edge(arena, board, search, level, limit)
        else:
            size, has_edges = _take_all_edges(arena, board, search, level, limit)
        if not has_edges:
            _swap(search, level, search.origin[level])
            level -= 1
        elif not _closes_lost_cycle(arena, board, search, player, level):
            level += 1
            if level == size:
                for index in range(size):
                    board.queue[index] = search.members[index]
                return size
            _begin_turn(arena, search, player, level, size)
    return 0


@helper
def _begin_turn(arena: Arena, search: _Search, player: int, level: int, size: int) -> None:
    """It goes to the waiting member with the fewest choices, so that a dead end shows early."""
    best, fewest = level, NEVER
    for index in range(level, size):
        state = search.members[index]
        choices = search.degree[state] if arena.owner[state] == player else 0
        if choices < fewest:
            best, fewest = index, choices
    _swap(search, level, best)
    search.sizes[level], search.tried[level], search.origin[level] = size, 0, best


@helper
def _swap(search: _Search, one: int, other: int) -> None:
    search.members[one], search.members[other] = search.members[other], search.members[one]
    search.place[search.members[one]], search.place[search.members[other]] = one, other


@helper
def _admit(search: _Search, state: int, size: int) -> int:
    search.members[size], search.place[state] = state, size
    return size + 1


@helper
def _choose_edge(
    arena: Arena, board: Board, search: _Search, level: int, limit: int
) -> tuple[int, bool]:
    """The next move of an own member: first those to members. Returns the new size, if any."""
    state, size = search.members[level], search.sizes[level]
    targets = successors(arena, state)
    while search.tried[level] < len(targets) * (2 if size < limit else 1):
        choice = search.tried[level]
        search.tried[level] += 1
        board.meter[STEPS] += 1
        target = board.move[state] = targets[choice % len(targets)]
        if choice < len(targets) and search.place[target] >= 0:
            return size, True
        if choice >= len(targets) and search.place[target] == _NEAR:
            return _admit(search, target, size), True
    return size, False


@helper
def _take_all_edges(
    arena: Arena, board: Board, search: _Search, level: int, limit: int
) -> tuple[int, bool]:
    """The one choice of an opposing member. Returns the new size, and whether all fit."""
    size = search.sizes[level]
    if search.tried[level]:
        return size, False
    search.tried[level] = 1
    for target in successors(arena, search.members[level]):
        board.meter[STEPS] += 1
        if search.degree[target] and search.place[target] < 0:
            if search.place[target] == _FAR or size == limit:
                return size, False
            size = _admit(search, target, size)
    return size, True


@helper
def _closes_lost_cycle(arena: Arena, board: Board, search: _Search, player: int, last: int) -> bool:
    """Whether the edges of the members up to `last` give a lost cycle through that one."""
    for index in range(last):
        search.worst[index], search.pending[index] = NEVER, False
    search.worst[last] = reward(arena.colour[search.members[last]], player)
    board.queue[0], waiting = last, 1
    while waiting:
        waiting -= 1
        source = board.queue[waiting]
        search.pending[source] = False
        state = search.members[source]
        targets = successors(arena, state)
        if arena.owner[state] == player:
            targets = board.move[state : state + 1]
        board.meter[STEPS] += len(targets)
        for target in targets:
            index = search.place[target]
            if 0 <= index <= last:
                value = reward(max(abs(search.worst[source]), arena.colour[target]), player)
                if index == last:
                    if value < 0:
                        return True
                elif value < search.worst[index]:
                    search.worst[index] = value
                    if not search.pending[index]:
                        board.queue[waiting], search.pending[index] = index, True
                        waiting += 1
    return False
