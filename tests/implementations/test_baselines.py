"""The sizes, counts and limits that make the baselines the algorithms of their papers."""

from itertools import pairwise, product
from unittest import mock

import numpy as np
import pytest

import wincore_fast as fast
import wincore_reference as reference
from properties.harness.views import FastView
from tests.implementations.test_refusals import ring
from wincore.generators import model_checker_ladder, recursive_ladder
from wincore_fast.board import run
from wincore_fast.solvers import measures
from wincore_fast.solvers.big_step import step_size
from wincore_fast.solvers.dominions import claim_small_dominions, size_limit
from wincore_fast.tuning import Branch, recording


def test_the_baselines_search_for_dominions_of_their_papers_sizes():
    assert [size_limit(n) for n in (1, 2, 3, 50, 51)] == [2, 2, 3, 10, 11]
    assert [step_size(1000, d) for d in (1, 3, 4, 8, 9)] == [1000, 1000, 159, 200, 209]


def test_a_baseline_recurses_exactly_when_a_dominion_is_past_its_size():
    """A ring is its only dominion, and its measures count all its odd states."""

    def recurses(solver, colours):
        arena = FastView(reference.Game(ring(len(colours), colours.__getitem__))).arena
        with recording() as taken:
            assert solver(arena).winner.tolist() == [0] * len(colours)
        return bool(taken[Branch.RECURSION])

    rings = [[2] * size for size in (3, 4)]
    assert [recurses(fast.dominion_decomposition, r) for r in rings] == [False, True]
    rings = [[6, 2, 4] + [1] * odd for odd in (7, 8, 9, 10)] + [[4, 2] + [1] * 30]
    assert [recurses(fast.big_step, r) for r in rings] == [False, False, False, True, False]


def test_a_root_that_fails_takes_its_attractor_out_of_the_search():
    """In steps. Without that the search is exponential on some of the large games."""
    arena, meter = FastView(reference.Game(ring(200))).arena, fast.Meter()
    assert run(claim_small_dominions, arena, meter).winner.max() < 0
    assert meter.steps < 40 * 200


def test_a_measure_counts_through_all_that_its_bounds_and_its_cap_allow():
    bounds = 2, 1, 3
    arena = FastView(reference.Game(ring(6, [1, 1, 1, 3, 5, 5].__getitem__))).arena
    for cap in range(1, 10):
        every = [m for m in product(*(range(b + 1) for b in bounds)) if sum(m) <= cap]
        for before, after in pairwise([*every, None]):
            kept = measures.new_measures(arena, 0, cap)
            first = kept.first[0] = next((i for i, count in enumerate(before) if count), 3)
            kept.counts[: 3 - first] = before[first:]
            measures.increment(kept, 0)
            first, end = kept.first[0], kept.end[0]
            found = (*[0] * first, *kept.counts[: end - first], *[0] * (3 - end))
            assert after == (None if first < 0 else found), (cap, before)


def test_measures_keep_only_the_counts_in_use():
    """Whole measures would take some 5,000 counts here."""
    with mock.patch.object(measures, "MAX_COUNTS", 1000):
        assert fast.progress_measures(model_checker_ladder(60).to_fast()).winner.min() >= 0


def test_measures_refuse_to_outgrow_their_limit():
    arena = recursive_ladder(6).to_fast()
    with mock.patch.object(np, "resize", wraps=np.resize) as resize:
        fast.progress_measures(arena)
    most = max(call.args[1] for call in resize.call_args_list)
    with mock.patch.object(measures, "MAX_COUNTS", most):
        assert fast.progress_measures(arena).winner.min() >= 0
    refusal = pytest.raises(MemoryError, match=f"limit of {most - 1} counts")
    with mock.patch.object(measures, "MAX_COUNTS", most - 1), refusal:
        fast.progress_measures(arena)
