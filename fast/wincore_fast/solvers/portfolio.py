"""`auto`: five algorithms, under growing budgets of steps.

No one of them is safe alone: each has games on which it is exponential or decides nothing.

1. Zielonka's algorithm needs only a few passes on most games from practice, so it has a short turn.
2. A game that `reduction` makes much smaller is *sparse*, and the smaller one takes its place.
3. A short race settles most of the rest. On one side is PartialSolver, the best on sparse games,
   with tangle learning for where it stops. On the other is strategy improvement, the best on most
   games that were built to be hard, or on a sparse game first Zielonka's algorithm.
4. A long race has all that can finish alone. Strategy improvement runs for both players, since a
   game that is hard for it from one side is often easy from the other.

What any of them has decided stays decided. The budgets grow geometrically, so an algorithm that
would finish soon is not kept waiting long.
"""

from functools import partial

import numpy as np

from wincore_fast.arena import Arena
from wincore_fast.board import Advance, Begin, Board, Solution, run
from wincore_fast.meter import DECIDED, LIMIT, STEPS, UNLIMITED, Meter, raise_if_stopped, spent
from wincore_fast.solvers.improvement import advance_improvement, begin_improvement
from wincore_fast.solvers.loops import claim_loops
from wincore_fast.solvers.partial import advance_partial
from wincore_fast.solvers.promotion import begin_promotion
from wincore_fast.solvers.race import race
from wincore_fast.solvers.reduction import solves_reduced
from wincore_fast.solvers.tangle_learning import Learner
from wincore_fast.solvers.turns import in_turns, take_turn, with_players_swapped
from wincore_fast.solvers.zielonka import advance_zielonka
from wincore_fast.tuning import Branch, current, took

_PROMOTION_SHARE = 6
"""Against 1 for each other on its thread. None is near it where it is needed."""


def auto(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(_advance, arena, meter)


def _advance(arena: Arena, board: Board) -> None:
    claim_loops(arena, board)
    took(Branch.LOOPS, bool(board.meter[DECIDED]))
    if not (
        _solves(advance_zielonka, arena, board, _zielonkas_share(arena) * _first_budget(arena))
        or solves_reduced(partial(_race_to_the_end, is_sparse=True), arena, board)
    ):
        _race_to_the_end(arena, board, is_sparse=False)


def _first_budget(arena: Arena) -> int:
    tuning, size = current(), len(arena.owner) + len(arena.targets)
    return max(int(tuning.first_budget * size), tuning.smallest_budget)


def _zielonkas_share(arena: Arena) -> int:
    """A game from practice is what some first state leads to, so few lack a predecessor."""
    tuning, ends = current(), arena.source_offsets
    if len(arena.order) and arena.colour[arena.order[0]] <= tuning.few_colours:
        return tuning.few_colours_share
    return int(np.count_nonzero(ends[1:] == ends[:-1]) <= tuning.unreached_part * len(arena.order))


def _race_to_the_end(arena: Arena, board: Board, *, is_sparse: bool) -> None:
    tuning, budget = current(), _first_budget(arena)
    room = tuning.most_tangle_room * (len(arena.owner) + len(arena.targets))
    learner = Learner(arena, min(room, 2**31 - 1))  # Linear space, as the others need.
    while True:
        for sides, share in (_short_race, tuning.short_race_share), (_long_race, tuning.race_share):
            advance = partial(race, *sides(learner, budget, is_sparse=is_sparse))
            if _solves(advance, arena, board, share * budget):
                return
        took(Branch.LARGER_BUDGET)
        budget *= tuning.budget_growth


def _solves(advance: Advance, arena: Arena, board: Board, budget: int) -> bool:
    """Give an algorithm turns for as long as it gains ground, and say whether all is decided."""
    while before := len(arena.owner) - board.meter[DECIDED]:
        if not budget:
            return False
        board.meter[LIMIT] = min(int(board.meter[STEPS]) + budget, UNLIMITED)
        try:
            advance(arena, board)
        finally:
            board.meter[LIMIT] = UNLIMITED
        raise_if_stopped(board.meter)
        left = len(arena.owner) - board.meter[DECIDED]
        if left > current().keeps_turn * before:
            took(Branch.HAND_OVER, bool(board.meter[DECIDED]))
            return False
        took(Branch.SECOND_TURN, left > 0)
    return True


def _short_race(learner: Learner, budget: int, *, is_sparse: bool) -> tuple[Advance, Advance]:
    def by_layers(arena: Arena, board: Board) -> None:
        if not is_sparse:
            take_turn(learner.begin(arena, board), board, current().learning_share * budget)
        if _is_open(board):
            advance_partial(arena, board)
        if _is_open(board):
            took(Branch.AFTER_PARTIAL)
            learner.advance(arena, board)

    def by_improvement(arena: Arena, board: Board) -> None:
        if is_sparse:
            steps = current().short_race_share * budget // 2
            take_turn(partial(advance_zielonka, arena, board), board, steps)
        if _is_open(board):
            advance_improvement(arena, board)

    return by_layers, by_improvement


def _long_race(learner: Learner, budget: int, *, is_sparse: bool) -> tuple[Advance, Advance]:
    turn = current().learning_share * budget
    swapped: Begin = partial(with_players_swapped, begin_improvement)
    promotion = begin_promotion, _PROMOTION_SHARE * turn
    improvement = (begin_improvement, turn), (swapped, turn)
    if is_sparse:
        return learner.advance, partial(in_turns, (promotion, *improvement))
    return partial(in_turns, improvement), partial(in_turns, (promotion, (learner.begin, turn)))


def _is_open(board: Board) -> bool:
    return bool(board.meter[DECIDED] < len(board.degree) and not spent(board.meter))
