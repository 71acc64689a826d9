"""Games large enough for windows, repairs and budgets, where the fast implementation checks itself.

Each shortcut is held against the paper's plain method, which small games tie to the reference.
"""

import numpy as np

import wincore_fast as fast
from properties.claims.twins import QUICK_SOLVERS, fast_check
from properties.harness.choices import random_for
from properties.harness.registry import obligation
from wincore_fast.arena import restrict
from wincore_fast.board import run
from wincore_fast.layers import new_layers
from wincore_fast.meter import DECIDED, LIMIT, STEPS, UNLIMITED
from wincore_fast.solvers import partial
from wincore_fast.solvers.improvement import advance_improvement
from wincore_fast.solvers.loops import claim_loops
from wincore_fast.solvers.partial import advance_partial
from wincore_fast.solvers.promotion import advance_promotion
from wincore_fast.solvers.tangle_learning import advance_learning
from wincore_fast.solvers.zielonka import advance_zielonka

COMPLETE = advance_zielonka, advance_improvement, advance_promotion, advance_learning


def on_larger_games(statement):
    return obligation(statement, domain="larger", implementations=("fast",))


def remove_while_found(arena, find, j):
    """Figure 8 for one player, each time afresh on the whole remaining game."""
    states = np.arange(len(arena.owner), dtype=np.int32)
    rest, won = arena, np.ones(len(states), bool)
    while (found := find(rest, j)).any():
        states = states[~fast.attractor(rest, j, found)]
        rest = restrict(arena, states, np.zeros(len(won), np.int32))
    won[states] = False
    return won


@on_larger_games("removal-order")
def local_search_decides_what_figure_8_decides(view, j):
    plain = remove_while_found(view.arena, fast.core_approximation, j)
    assert view.region(j, "partial_solver") == view.members(plain)
    assert view.region(j, "reward_order_solver") == view.members(plain)


@on_larger_games("closed-subgame")
def a_window_is_cut_down_to_its_largest_closed_part(view, j):
    """The soundness of the local search rests on this, and few games open a window unasked."""
    random, size = random_for(view.game), len(view.states)

    def close_one(arena, board):
        search = partial.new_search(arena)
        wanted = random.choices(range(size), k=random.choice([1, 2, 4]) * size)
        count = partial.admit(board, search, np.array(wanted, np.int32), 0)
        assert search.window[:count].tolist() == list(dict.fromkeys(wanted))
        board.queue[:] = random.randrange(size)
        states = search.states[: partial.close_window(arena, board, search, j, count)]
        closed = ~fast.attractor(arena, 1 - j, ~search.in_window)
        assert sorted(states) == np.flatnonzero(closed).tolist()
        assert (np.diff(arena.colour[states]) <= 0).all()
        inside = np.add.reduceat(closed[arena.targets].astype(int), arena.offsets[:-1])
        assert (search.kept == inside * closed).all()

    run(close_one, view.arena, None)


@on_larger_games("solvers")
def scratch_space_is_written_before_it_is_read(view, j):
    def on_rubbish(arena, board):
        layers, search = (
            new_layers(board.move, board.queue, board.meter),
            partial.new_search(arena),
        )
        for scratch in board.move, board.queue, layers.doubts, search.states, search.window:
            scratch[:] = (-1) ** j * 2**30
        partial.claim_all(arena, board, layers, search)

    solution = run(on_rubbish, view.arena, None)
    assert np.array_equal(solution, view.solution("partial_solver"))


@on_larger_games("fatal")
def fatal_solver_decides_what_the_fatal_attractors_give(view, j):
    plain = remove_while_found(view.arena, fast.fatal_attractors, j)
    assert view.region(j, "fatal_solver") == view.members(plain)
    assert view.fatal(j) <= view.approximation(j)


@on_larger_games("product")
def repaired_core_is_the_products_region(view, j):
    product, _ = view.product(j)
    assert view.members(fast.auto(product).winner[: len(view.states)] == j) == view.core(j)


@on_larger_games("solvers")
def every_solution_passes_the_checker(view, j):
    for solver, complete in list(QUICK_SOLVERS.items())[j::2]:
        assert fast_check(view.arena, *view.solution(solver)) is None, solver
        assert not complete or view.solution(solver).winner.min() >= 0, solver


@on_larger_games("solvers")
def an_interrupted_solver_leaves_a_board_that_any_other_finishes(view, j):
    random = random_for(view.game, j)
    size = len(view.arena.owner) + len(view.arena.targets)

    def take_turns(arena, board):
        for _ in range(6):
            board.meter[LIMIT] = board.meter[STEPS] + random.randint(0, (2 + 4 * j) * size)
            random.choice([advance_partial, claim_loops, *COMPLETE])(arena, board)
            assert board.meter[DECIDED] == np.count_nonzero(board.winner >= 0)
            assert ((board.degree == 0) == (board.winner >= 0)).all()
        board.meter[LIMIT] = UNLIMITED
        random.choice(COMPLETE)(arena, board)

    solution = run(take_turns, view.arena, None)
    assert solution.winner.min() >= 0
    assert fast_check(view.arena, *solution) is None
