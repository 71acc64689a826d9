"""The paper's figures and examples, and the errata, with their worked values."""

from itertools import product

import wincore
import wincore_reference as reference
from properties.harness.views import KINDS, view
from wincore_reference import Lasso

FIGURE_1 = "0 2 1 1,2; 1 1 0 0,4; 2 5 0 3; 3 4 0 3; 4 3 0 4;"
FIGURE_4 = "0 2 1 0,1; 1 4 1 2; 2 2 1 2,3; 3 3 1 0;"
FIGURE_7 = "0 1 1 2,3; 1 3 0 0; 2 4 0 1; 3 2 0 0;"


def game(text):
    return reference.Game(wincore.parse(text).rows())


def views(text):
    return [view(implementation, game(text)) for implementation in KINDS]


def test_figure_1():
    for v in views(FIGURE_1):
        assert (v.region(0), v.core(0), v.approximation(0)) == ({0, 1, 2, 3}, {2, 3}, {2, 3})
        assert v.region(1) == v.core(1) == v.approximation(1) == {4}
    assert reference.core_approximation(game(FIGURE_1), 0) == {2, 3}


def test_figure_2():
    left, right = [1, 4, 3, 4, 3], Lasso((6,), (2, 3))
    assert [reference.count_dominating(left, j) for j in (0, 1)] == [2, 0]
    assert reference.count_dominating(right.prefix(20), 0) == 1
    assert reference.begins_with_infinitely_many(right, 1)
    assert not reference.is_dominating([2], 0)


def test_figure_4():
    states = {0, 1, 2, 3}
    for v in views(FIGURE_4):
        assert (v.region(0), v.core(0), v.fatal(0)) == (states, {0, 3}, set())
        assert v.attractor(0, v.core(0)) == {0, 3}
        assert v.approximation_steps(0) == [states, {0, 1, 3}, {0, 3}, {3}, set()]
        assert v.regions_by("partial_solver") == (set(), set())
    assert reference.core_steps(game(FIGURE_4), 0) == [states, {0, 1, 3}, {0, 3}]
    assert reference.core_step(game(FIGURE_4), 0, 3) == {0, 3}
    assert reference.core_approximation(game(FIGURE_4), 0) == set()
    assert not reference.is_dominion(game(FIGURE_4), 0, {0, 3})
    assert not reference.is_dominion(game(FIGURE_4), 1, states)


def test_figure_7():
    for v in views(FIGURE_7):
        assert v.core(0) == v.approximation(0) == {0, 1, 3}
        assert v.fatal(0) == v.fatal(1) == set()


def test_the_three_states_that_defeat_the_partial_solver():
    for v in views("0 2 1 1; 1 1 0 1,2; 2 3 0 0,2;"):
        assert v.region(1) == {0, 1, 2}
        assert v.regions_by("partial_solver") == (set(), set())


def test_the_sequence_of_section_4_2_is_won_but_not_dominating():
    colours = Lasso((2, 3), (2,))
    assert reference.in_omega(colours, 0)
    assert not reference.in_lambda(colours, 0)
    assert reference.in_lambda(colours.suffix(1), 0)


def test_the_product_of_section_5_2():
    pairs = reference.product_game(game("0 2 1 1; 1 3 0 0,1;"), 0)
    assert pairs.states == set(product((0, 1), range(4)))
    assert [pairs.colour[0, v] for v in range(4)] == [2, 1, 2, 3]
    assert [pairs.colour[1, v] for v in range(4)] == [3, 1, 3, 3]
    assert pairs.successors[1, 1] == {(0, 2), (1, 3)}
    assert reference.product_game(game("0 2 1 1; 1 3 0 0,1;"), 1).colour[0, 0] == 2


def test_the_reward_order_of_section_6_2():
    for j, order in (0, [5, 3, 1, 0, 2, 4, 6]), (1, [6, 4, 2, 0, 1, 3, 5]):
        for v, u in product(order, order):
            assert reference.reward_less(v, u, j) == (order.index(v) < order.index(u))


def test_the_two_readings_of_the_positive_attractor_differ():
    example = game("0 2 1 0,1; 1 1 0 0;")
    assert reference.positive_attractor_by_formula(example, 0, {0}) == {1}
    assert reference.positive_attractor_by_prose(example, 0, {0}) == {0, 1}


def test_no_strategy_is_optimal_against_each_single_opponent():
    """Section 4.2 as printed: whichever side player 0 picks, some opponent favours the other."""
    example = game("0 1 0 1,2; 1 1 1 3,4; 2 1 1 3,4; 3 2 0 3; 4 1 0 4;")

    def wins(side, opponent):
        play = Lasso((0, side), (opponent[side],))
        return reference.in_lambda(reference.colours_of(example, play), 0)

    opponents = [{1: left, 2: right} for left, right in product((3, 4), repeat=2)]
    for side in 1, 2:
        assert any(wins(3 - side, opponent) > wins(side, opponent) for opponent in opponents)
