"""`auto`: five algorithms, under growing budgets of steps.

No one of them is safe alone: each has games on which it is exponential or decides nothing.

1. Zielonka's algorithm needs only a few passes on most games from practice, so it has a short turn.
2. A short race settles most of the rest. On one side is PartialSolver, the best on random games,
   with tangle learning for where it stops. On the other is a glance by tangle learning, and then
   strategy improvement, the best on most games that were built to be hard.
3. A long race has all that can finish alone. Strategy improvement runs for both players, since a
   game that is hard for it from one side is often easy from the other.

What any of them has decided stays decided. The budgets grow geometrically, so an algorithm that
would finish soon is not kept waiting long.
"""

from collections.abc import Callable
from functools import partial

from wincore_fast.arena import Arena
from wincore_fast.board import Advance, Board, Solution, run
from wincore_fast.meter import DECIDED, LIMIT, STEPS, UNLIMITED, Meter, raise_if_stopped, spent
from wincore_fast.solvers.improvement import advance_improvement, begin_improvement
from wincore_fast.solvers.learning import begin_learning
from wincore_fast.solvers.loops import claim_loops
from wincore_fast.solvers.partial import advance_partial
from wincore_fast.solvers.promotion import begin_promotion
from wincore_fast.solvers.race import race
from wincore_fast.solvers.transient import without_transient
from wincore_fast.solvers.turns import in_turns, take_turn, with_players_swapped
from wincore_fast.solvers.zielonka import advance_zielonka
from wincore_fast.tuning import Path, current, took

_PROMOTION_SHARE = 7
"""Against 1 for the swapped improvement. No other algorithm is near it where it is needed."""


def auto(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(_advance, arena, meter)


def _advance(arena: Arena, board: Board) -> None:
    tuning, size = current(), len(arena.owner)
    budget = max(int(tuning.first_budget * (size + len(arena.targets))), tuning.smallest_budget)
    claim_loops(arena, board)
    took(Path.LOOPS, bool(board.meter[DECIDED]))
    has_few = size and arena.colour[arena.order[0]] <= tuning.few_colours
    share = tuning.few_colours_share if has_few else 1
    if _solves(advance_zielonka, arena, board, share * budget):
        return
    with without_transient(arena, board):
        while not (
            _solves(partial(_short_race, budget), arena, board, tuning.short_race_share * budget)
            or _solves(partial(_long_race, budget), arena, board, tuning.race_share * budget)
        ):
            took(Path.LARGER_BUDGET)
            budget *= tuning.budget_growth


def _solves(advance: Advance, arena: Arena, board: Board, budget: int) -> bool:
    """Give an algorithm turns for as long as it gains ground, and say whether all is decided."""
    while before := len(arena.owner) - board.meter[DECIDED]:
        board.meter[LIMIT] = min(int(board.meter[STEPS]) + budget, UNLIMITED)
        try:
            advance(arena, board)
        finally:
            board.meter[LIMIT] = UNLIMITED
        raise_if_stopped(board.meter)
        left = len(arena.owner) - board.meter[DECIDED]
        if left > current().keeps_turn * before:
            took(Path.HAND_OVER, bool(board.meter[DECIDED]))
            return False
        took(Path.SECOND_TURN, left > 0)
    return True


def _short_race(budget: int, arena: Arena, board: Board) -> None:
    def by_cores(arena: Arena, board: Board) -> None:
        advance_partial(arena, board)
        if _is_open(board):
            took(Path.AFTER_PARTIAL)
            _begin_learning(arena, board)()

    def by_improvement(arena: Arena, board: Board) -> None:
        take_turn(_begin_learning(arena, board), board, current().learning_share * budget)
        if _is_open(board):
            advance_improvement(arena, board)

    race(by_cores, by_improvement, arena, board)


def _long_race(budget: int, arena: Arena, board: Board) -> None:
    swapped = partial(with_players_swapped, begin_improvement)
    first = (_begin_learning, budget), (begin_improvement, budget)
    second = (begin_promotion, _PROMOTION_SHARE * budget), (swapped, budget)
    race(partial(in_turns, first), partial(in_turns, second), arena, board)


def _begin_learning(arena: Arena, board: Board) -> Callable[[], None]:
    """The others need only linear space, so this one is held to that."""
    size = len(arena.owner) + len(arena.targets)
    return begin_learning(arena, board, min(current().most_tangle_room * size, 2**31 - 1))


def _is_open(board: Board) -> bool:
    return bool(board.meter[DECIDED] < len(board.degree) and not spent(board.meter))
