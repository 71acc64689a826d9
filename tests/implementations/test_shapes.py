"""No plain shape makes the steps grow much faster than the game. Steps depend on no machine."""

import pytest

import wincore_fast as fast
from benchmarks import families, shapes
from benchmarks.shapes import MOST_GROWTH, growth_of
from wincore_fast.tuning import Tuning, tuned


@pytest.mark.parametrize("name", shapes.NAMED)
def test_shapes_that_were_slow_grow_about_linearly(name):
    shape = shapes.NAMED[name]
    assert shapes.growth(shape).solving <= MOST_GROWTH
    if name != "lost self-loops":  # The cores of a random game need many solutions of its parts.
        assert shapes.growth(shape).whole <= MOST_GROWTH
    for j in 0, 1:
        assert growth_of(lambda a, m, j=j: fast.core_approximation(a, j, m), shape) <= MOST_GROWTH


def test_tangle_learning_is_linear_on_a_chain_of_one_parity():
    assert growth_of(fast.tangle_learning, families.even_chain) <= MOST_GROWTH


def test_nearly_all_drawn_families_grow_about_linearly():
    grown = shapes.drawn_growth(range(100)).values()
    assert sum(work.solving <= MOST_GROWTH for work in grown) >= 99
    assert sum(work.whole <= MOST_GROWTH for work in grown) >= 97


def test_the_measure_notices_quadratic_work():
    with tuned(Tuning(passes_between_splits=10**9)):
        assert shapes.growth(families.falling_loops).whole > MOST_GROWTH
