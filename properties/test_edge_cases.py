"""Answers and verdicts on games that are made by hand, each for a case that samples rarely meet."""

from functools import partial

import numpy as np
import pytest

import wincore_fast as fast
import wincore_reference as reference
from properties.claims.twins import fast_check, fast_check_cores, graph_of
from properties.harness.views import FastView
from properties.test_worked_values import FIGURE_1, FIGURE_4, game
from wincore_fast.board import run
from wincore_fast.checkers.cores import check_cores
from wincore_fast.checkers.layout import Plays
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import DisagreementError, Flaw, lost_cycle
from wincore_fast.core import cores_from_solution
from wincore_fast.meter import LIMIT
from wincore_fast.solvers.dominions import claim_small_dominions
from wincore_fast.solvers.zielonka import advance_zielonka
from wincore_reference import Lasso

SOLVERS = [
    fast.auto,
    fast.zielonka,
    fast.partial_solver,
    fast.fatal_solver,
    fast.reward_order_solver,
    fast.priority_promotion,
    fast.strategy_improvement,
    fast.parity_game_solver,
    fast.progress_measures,
    fast.dominion_decomposition,
    fast.big_step,
]


SETS = [
    fast.winning_core,
    fast.core_approximation,
    fast.fatal_attractors,
    fast.approximation_steps,
    fast.approximation_limit,
]


def test_plays_follow_edges_and_strategies():
    figure = game(FIGURE_1)
    assert reference.is_play(figure, Lasso((0, 2), (3,)))
    for broken in Lasso((0,), (3,)), Lasso((), (0, 2)), Lasso((9, 2), (3,)), Lasso((0,), (1, 4)):
        assert not reference.is_play(figure, broken)
    assert reference.is_compatible(figure, 0, {1: 0}, Lasso((), (0, 1)))
    assert not reference.is_compatible(figure, 0, {1: 0, 4: 4}, Lasso((0, 1), (4,)))


def test_the_reference_checker_names_the_state_or_the_cycle():
    figure, strategy = game(FIGURE_1), {1: 0, 2: 3, 3: 3}
    assert reference.check_winning_strategy(figure, 0, {0}, strategy) is None
    assert "state 3" in reference.check_winning_strategy(figure, 0, {0}, {1: 0, 2: 3})
    assert "state 2" in reference.check_winning_strategy(figure, 0, {0}, strategy | {2: 2})
    assert "colour 5" in reference.check_core_strategy(figure, 0, {0}, strategy)
    assert "cycle [4]" in reference.check_winning_strategy(figure, 0, {1}, {1: 4, 4: 4})
    detours = game("0 3 1 1,3; 1 1 1 2; 2 2 1 0; 3 2 1 4; 4 2 1 5; 5 2 1 0,6; 6 4 1 0;")
    assert "cycle [0, 1, 2]" in reference.check_winning_strategy(detours, 0, {0}, {})
    assert reference.check_winning_strategy(figure, 0, {0}, strategy | {0: 1, 3: 2})


def test_the_fast_checker_wants_a_move_along_an_edge():
    arena = FastView(game(FIGURE_1)).arena
    winner = np.array([0, 0, 0, 0, 1], np.int8)
    for moves, rejection in [
        ([-1, 0, 3, 3, -1], None),
        ([-1, -1, 3, 3, -1], (Flaw.NO_MOVE, [1])),
        ([-1, 0, 2, 3, -1], (Flaw.NO_SUCH_EDGE, [2, 2])),
        ([-1, 0, 99, 3, -1], (Flaw.NO_SUCH_EDGE, [2, 99])),
        ([-1, 0, -2, 3, -1], (Flaw.NO_SUCH_EDGE, [2, -2])),
        ([-1, 4, 3, 3, -1], (Flaw.ESCAPE, [1, 4])),
    ]:
        assert fast_check(arena, winner, np.array(moves, np.int32)) == rejection
    for winners, moves in (winner[:4], np.zeros(5, np.int32)), (winner, np.zeros(4, np.int32)):
        with pytest.raises(ValueError, match="for each state"):
            fast_check(arena, winners, moves)


def test_the_fast_implementation_takes_any_priority_of_63_bits_and_many_colours_in_a_product():
    priorities = [2**63 - 1, 2**32, 2**31, 3]
    assert fast.make_arena([0] * 4, priorities, range(5), range(4)).colour.tolist() == [5, 4, 2, 1]
    loop = fast.make_arena([0], [1], [0, 1], [0])
    product = fast.product_game(loop._replace(colour=loop.colour + 2**16), 1)
    assert set(product.targets.tolist()) == {2**16 + 1}


def test_the_game_without_states_has_empty_answers():
    arena = fast.make_arena([], [], [0], [])
    cores = fast.winning_cores(arena)
    assert fast_check_cores(arena, cores) is None
    answers = [*cores, *(part for solver in SOLVERS for part in solver(arena))]
    assert not any(map(np.size, answers + [function(arena, 0) for function in SETS]))
    assert not fast.product_game(arena, 0).owner.size


def test_the_checker_of_cores_names_the_start_and_the_play_whatever_the_peak():
    for peak in 2, 2**16 - 2, 2**16, 2**16 + 2:
        arena = fast.make_arena([0] * 4, [0, 1, peak, 1], range(5), [1, 2, 3, 3])
        graph = graph_of(arena)._replace(priority=np.array([0, 1, peak, 1]))
        answer = Answer(fast.auto(arena).winner, arena.targets)
        assert check_cores(graph, answer, np.array([False, False, True, True])) is None
        found = check_cores(graph, answer, np.array([True, False, True, True]))
        assert found == ((Flaw.NOT_DOMINATING, [0]), [0, 1, 2], [3])


def test_a_threshold_that_falls_again_and_again_waits_in_the_queue_once():
    """Eight states each hear eight better offers before their turn: more than the ring holds."""
    rows = {0: (1, 0, [0])} | {s: (2 * s, 0, [0]) for s in range(1, 9)}
    rows |= {8 + s: (1, 0, range(1, 9)) for s in range(1, 9)}
    rows |= {16 + s: (1, 0, [s]) for s in range(1, 9)}
    view = FastView(reference.Game(rows))
    found = fast.force_dominating(view.arena, 0, view.flags({0}))
    assert view.members(found) == reference.force_dominating(view.game, 0, {0}) == set(range(9, 25))


def test_the_fast_product_is_the_references():
    figure = game(FIGURE_4.replace("2 2 1", "2 1 1"))
    for j in 0, 1:
        (product, pairs), literal = FastView(figure).product(j), reference.product_game(figure, j)
        assert dict(zip(pairs, product.colour.tolist(), strict=True)) == literal.colour


def test_the_checker_shows_a_shortest_lost_cycle_or_blames_no_state():
    arena = FastView(game("0 2 1 1,2; 1 2 1 2; 2 2 1 3; 3 3 1 0; 4 3 1 0; 5 2 1 4;")).arena
    graph, plays = graph_of(arena), Plays(np.zeros(6, np.int8), np.full(6, -1, np.int32), False)
    assert lost_cycle(graph, plays, 3) == [3, 0, 2]
    for innocent in 0, 4:
        with pytest.raises(DisagreementError):
            lost_cycle(graph, plays, innocent)


def test_repeated_edges_change_nothing_in_the_fast_implementation():
    plain = FastView(game(FIGURE_4)).arena
    twice = fast.make_arena(plain.owner, plain.colour, 2 * plain.offsets, plain.targets.repeat(2))
    for j in 0, 1:
        for function in SETS:
            assert np.array_equal(function(twice, j), function(plain, j))


def test_zielonka_keeps_what_it_has_settled_when_its_budget_ends():
    arena = FastView(game("0 4 1 1; 1 3 0 1; 2 2 0 2,3; 3 1 0 2;")).arena

    def decided_within(limit):
        def briefly(arena, board):
            board.meter[LIMIT] = limit
            advance_zielonka(arena, board)

        return tuple(run(briefly, arena, None).winner)

    assert {decided_within(limit) for limit in range(60)} == {
        (-1,) * 4,
        (1, 1, -1, -1),
        (1, 1, 0, 0),
    }


def test_the_core_is_the_same_from_any_winning_strategy():
    """Here states 0 and 3 both win through the 5, and only state 0 wins without it."""
    arena = FastView(game("0 2 0 0,1; 1 5 0 2; 2 2 0 2; 3 1 0 3,1;")).arena
    solution = fast.Solution(np.zeros(4, np.int8), np.array([1, 2, 2, 1], np.int32))
    assert fast_check(arena, *solution) is None
    assert cores_from_solution(arena, (0,), solution, None).core.tolist() == [
        True,
        True,
        True,
        False,
    ]


def test_a_member_that_gets_worse_again_and_again_waits_once():
    """Six members hear of a worse path from each of six others: more than the stack holds."""
    ends, chain = list(range(1, 7)), list(range(7, 13))
    rows = {0: (20, 1, [*ends, *chain, 13]), 13: (1, 0, [7])} | {s: (1, 1, [0]) for s in ends}
    rows |= {s: (2 * s - 11, 1, [*ends, s + 1] if s < 12 else ends) for s in chain}
    found = run(partial(claim_small_dominions, most=14), FastView(reference.Game(rows)).arena, None)
    assert found.winner.tolist() == [0] * 14
