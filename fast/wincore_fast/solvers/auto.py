"""`auto`: five algorithms, under growing budgets of steps.

None of them is safe alone: each has games on which it is exponential, or decides nothing.

1. States that their own loop wins are claimed.
2. Zielonka's algorithm gets a short turn, since it needs only a few passes on most games from
   practice. Such a game is what some first state leads to. So the turn is left out if there are
   many colours, and many states have no predecessor but themselves.
3. Loops that their owner loses are dropped. If `reduction` then makes the game much smaller, the
   game counts as *sparse*, and the smaller one takes its place.
4. The algorithms race in pairs of threads, as `auto_line_ups` lists them.

What any of them has decided stays decided. The budgets grow geometrically, so an algorithm that
would finish soon is not kept waiting long.
"""

from functools import partial

import numpy as np

from wincore_fast.arena import Arena
from wincore_fast.arrays import Ints, Longs
from wincore_fast.auto_line_ups import Entrant, Race
from wincore_fast.board import Advance, Begin, Board, Solution, run
from wincore_fast.meter import DECIDED, LIMIT, STEPS, UNLIMITED, Meter, raise_if_stopped
from wincore_fast.solvers.improvement import begin_improvement
from wincore_fast.solvers.loops import claim_loops, without_lost_loops
from wincore_fast.solvers.partial import advance_partial
from wincore_fast.solvers.promotion import begin_promotion
from wincore_fast.solvers.race import race
from wincore_fast.solvers.reduction import solves_reduced
from wincore_fast.solvers.tangle_learning import Learner
from wincore_fast.solvers.turns import in_turns, one_after_another, with_players_swapped
from wincore_fast.solvers.zielonka import advance_zielonka, begin_zielonka
from wincore_fast.tuning import Branch, current, took


def auto(arena: Arena, meter: Meter | Longs | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(_advance, arena, meter)


def _advance(arena: Arena, board: Board) -> None:
    tuning = current()
    looping = claim_loops(arena, board)
    took(Branch.LOOPS, bool(board.meter[DECIDED]))
    has_many_sources = _has_many_sources(arena, looping)
    passes = _opening_passes(arena, has_many_sources=has_many_sources)
    if _solves(advance_zielonka, arena, board, int(passes * _pass_of(arena))):
        return
    arena = without_lost_loops(arena, board, looping)
    most_kept = 1 if has_many_sources else tuning.reduced_part
    if not solves_reduced(
        partial(_race_to_the_end, tuning.line_ups.sparse), arena, board, most_kept
    ):
        _race_to_the_end(tuning.line_ups.dense, arena, board)


def _opening_passes(arena: Arena, *, has_many_sources: bool) -> float:
    if len(arena.order) and arena.colour[arena.order[0]] <= current().few_colours:
        return current().few_colours_passes
    return 0 if has_many_sources else current().opening_passes


def _pass_of(arena: Arena) -> int:
    return max(len(arena.owner) + len(arena.targets), current().shortest_pass)


def _has_many_sources(arena: Arena, looping: Ints) -> bool:
    """Whether no other state leads to a good part of the states, as in a sparse random game."""
    ends = arena.source_offsets
    count = np.count_nonzero(ends[1:] == ends[:-1])
    count += np.count_nonzero(ends[looping + 1] - ends[looping] == 1)
    return bool(count > current().unreached_part * len(arena.owner))


def _race_to_the_end(races: tuple[Race, ...], arena: Arena, board: Board) -> None:
    entrants, steps = _entrants(arena), _pass_of(arena)
    while True:
        for passes, repeats, sides in races:
            schedule = in_turns if repeats else one_after_another
            first, second = (
                partial(schedule, [(entrants[name], turn * steps) for name, turn in side])
                for side in sides
            )
            if _solves(partial(race, first, second), arena, board, passes * steps):
                return
        took(Branch.LARGER_BUDGET)
        steps *= current().budget_growth


def _entrants(arena: Arena) -> dict[Entrant, Begin]:
    room = current().most_tangle_room * (len(arena.owner) + len(arena.targets))
    return {
        "zielonka": begin_zielonka,
        "wc": lambda arena, board: partial(advance_partial, arena, board),
        "tangles": Learner(arena, min(room, 2**31 - 1)).begin,  # Linear space, as the others need.
        "promotion": begin_promotion,
        "improvement": begin_improvement,
        "improvement, swapped": partial(with_players_swapped, begin_improvement),
    }


def _solves(advance: Advance, arena: Arena, board: Board, steps: int) -> bool:
    """Let an algorithm have so many steps, and say whether all is decided."""
    if steps and board.meter[DECIDED] < len(arena.owner):
        board.meter[LIMIT] = min(int(board.meter[STEPS]) + steps, UNLIMITED)
        try:
            advance(arena, board)
        finally:
            board.meter[LIMIT] = UNLIMITED
        raise_if_stopped(board.meter)
    took(Branch.HAND_OVER, bool(0 < board.meter[DECIDED] < len(arena.owner)))
    return bool(board.meter[DECIDED] == len(arena.owner))
