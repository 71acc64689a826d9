"""Tangle learning.

T. van Dijk, "Attracting tangles to solve parity games", 2018. Exponential time and space at worst.

A pass cuts the undecided game into layers from the largest colour down, attracting through the
tangles that are known, and learns the tangles of each layer. Nothing leads down from the last
layer, so it has one. That one is new or a dominion: if it were known and had escapes, the lowest
layer that holds one would have attracted it. There are finitely many tangles, so all is decided.

The states that a layer was grown from are its *heads*. A cycle of the layer's moves either lies in
a tangle that was attracted, or passes a head. So the layer's player wins it.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Ints, Longs, Small
from wincore_fast.board import Board, Solution, keep_inside, run
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import DECIDED, STEPS, Meter, spent
from wincore_fast.solvers.tangles import (
    ATTRACTED,
    LACKING,
    OUTSIDE,
    UNSEEN,
    USED,
    Tangles,
    attract,
    forget,
    new_tangles,
    store,
    watch_all,
)
from wincore_fast.tuning import Branch, took

_LIVE, _NEXT, _WON = range(3)
"""In the progress: the lengths of `live` and of `won`, and where in `live` the pass goes on."""

_LEAKS = 1
"""In place of a number in the search, for a head from which a play can go down."""


class _Pass(NamedTuple):
    live: Ints
    """The states that were undecided when the pass began, by falling colour."""
    degree: Ints
    """The subgame of those that are in no layer yet."""
    won: Ints
    """The states of the dominions that it has found."""
    winner: Small
    progress: Longs


class _Search(NamedTuple):
    """Arrays over the numbers that a search gives to states."""

    state: Ints
    parent: Ints
    low: Ints
    edge: Ints


def tangle_learning(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(advance_learning, arena, meter)


def advance_learning(arena: Arena, board: Board) -> None:
    """Solve the board, or claim the dominions of the passes that end before the meter is spent."""
    Learner(arena).advance(arena, board)


class Learner:
    """The tangles of one game. They stay true whoever decides more of it, so they are kept."""

    def __init__(self, arena: Arena, most_words: float = np.inf) -> None:
        """It does nothing more once the tangles need over `most_words`."""
        self.tangles, self._most_words = new_tangles(arena), most_words

    def advance(self, arena: Arena, board: Board) -> None:
        """Tangle learning, on a board that has decided all that the learner's earlier ones have."""
        self.begin(arena, board)()

    def begin(self, arena: Arena, board: Board) -> Callable[[], None]:
        """The same, in turns."""
        size = len(arena.owner)
        degree, won = np.zeros((2, size), np.int32)
        progress = np.array([size, size, 0], np.int64)
        pass_ = _Pass(arena.order.copy(), degree, won, np.empty(size, np.int8), progress)
        took(Branch.TANGLES_KEPT, self.tangles.tally[USED] > 1)
        return partial(
            self._go_on, arena, board, pass_, _Search(*np.empty((4, size + 2), np.int32))
        )

    def _go_on(self, arena: Arena, board: Board, pass_: _Pass, search: _Search) -> None:
        tally = self.tangles.tally
        while True:
            _solve(arena, board, self.tangles, pass_, search)
            took(Branch.TANGLE_ATTRACTED, bool(tally[ATTRACTED]))
            needed = 2 * len(self.tangles.words) + int(tally[LACKING])
            if not tally[LACKING] or needed > self._most_words:
                return
            if needed >= 2**31:
                raise MemoryError
            took(Branch.MORE_TANGLES)
            words = np.empty(needed, np.int32)
            words[: tally[USED]], tally[LACKING] = self.tangles.words[: tally[USED]], 0
            self.tangles = self.tangles._replace(words=words)


@kernel
def _solve(arena: Arena, board: Board, tangles: Tangles, pass_: _Pass, search: _Search) -> None:
    live, first = pass_.live[: pass_.progress[_LIVE]], pass_.progress[_NEXT]
    while not spent(board.meter):
        if first < len(live):
            if pass_.degree[live[first]]:
                _cut_and_learn(arena, board, tangles, pass_, search, live[first:])
            first += 1
            continue
        if pass_.progress[_WON]:
            _claim_won(arena, board, tangles, pass_)
        if board.meter[DECIDED] == len(board.degree) or tangles.tally[LACKING]:
            break
        live, first = live[: keep_inside(live, len(live), board.degree)], 0
        board.meter[STEPS] += len(live)
        for state in live:
            pass_.degree[state] = board.degree[state]
        watch_all(tangles, pass_.degree, board.meter)
    pass_.progress[_LIVE], pass_.progress[_NEXT] = len(live), first


@helper
def _cut_and_learn(
    arena: Arena, board: Board, tangles: Tangles, pass_: _Pass, search: _Search, states: Ints
) -> None:
    """Cut the layer of `states[0]`, the first state left by falling colour.

    Its heads are all the first states that favour one player, whatever their colours. With a layer
    for each colour, a chain of such states would be learned as n tangles, each around the last.
    """
    player, heads = arena.colour[states[0]] & 1, 0
    for state in states:
        if pass_.degree[state]:
            if arena.colour[state] & 1 != player:
                break
            board.queue[heads] = state
            heads += 1
    size = attract(arena, board, tangles, pass_.degree, heads, player)
    for head in board.queue[:heads]:
        if _goes_down(arena, board, tangles, head, player, pass_.degree):
            tangles.number[head] = _LEAKS
    count = _LEAKS + 1
    for head in board.queue[:heads]:
        if tangles.number[head] == UNSEEN:
            begin, count = _find_tangle(arena, board, tangles.number, search, head, count)
            states = search.state[begin:count]
            if len(states) and not store(arena, board, tangles, states, player):
                for state in states:
                    pass_.winner[state], pass_.won[pass_.progress[_WON]] = player, state
                    pass_.progress[_WON] += 1
    forget(board, tangles, size)


@helper
def _goes_down(
    arena: Arena, board: Board, tangles: Tangles, head: int, player: int, degree: Ints
) -> bool:
    """Whether the opponent can lead the play below the layer, or the player has to."""
    own = arena.owner[head] == player
    for target in successors(arena, head):
        board.meter[STEPS] += 1
        if own and tangles.number[target] != OUTSIDE:
            board.move[head] = target
            return False
        if not own and degree[target]:
            return True
    return bool(own)


@helper
def _find_tangle(
    arena: Arena, board: Board, number: Ints, search: _Search, head: int, first: int
) -> tuple[int, int]:
    """Tarjan's search along the plays from a head. Returns the span of numbers of a tangle, if any.

    It numbers from `first` to the end of that span. A tangle is a component that no play leaves
    within the layer, so it is the first to be complete. The search ends there, or at a head that
    leaks, or at a state of an earlier search. All other states that it met lead to that end, and
    so lie in no tangle.
    """
    count, at, target, player = first, 0, head, arena.colour[head] & 1
    while True:
        if number[target] == UNSEEN:
            number[target], search.state[count] = count, target
            search.parent[count], search.low[count] = at, count
            search.edge[count] = arena.offsets[target]
            at = count
            count += 1
        elif number[target] >= first:
            search.low[at] = min(search.low[at], number[target])
        elif number[target] != OUTSIDE:
            return count, count
        while search.edge[at] == arena.offsets[search.state[at] + 1]:
            if search.low[at] == at:
                return at, count
            low, at = search.low[at], search.parent[at]
            search.low[at] = min(search.low[at], low)
        board.meter[STEPS] += 1
        state = search.state[at]
        if arena.owner[state] == player:
            target, search.edge[at] = board.move[state], arena.offsets[state + 1]
        else:
            target = arena.targets[search.edge[at]]
            search.edge[at] += 1


@helper
def _claim_won(arena: Arena, board: Board, tangles: Tangles, pass_: _Pass) -> None:
    """Claim the dominions that a pass found, and all that they attract through tangles."""
    watch_all(tangles, board.degree, board.meter)
    for player in range(2):
        seeds = 0
        for state in pass_.won[: pass_.progress[_WON]]:
            if pass_.winner[state] == player:
                board.queue[seeds] = state
                seeds += 1
        size = attract(arena, board, tangles, board.degree, seeds, player)
        for state in board.queue[:size]:
            board.winner[state] = player
        board.meter[DECIDED] += size
        forget(board, tangles, size)
    pass_.progress[_WON] = 0
