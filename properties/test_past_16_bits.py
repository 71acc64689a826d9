"""Games made so that one count or index of a baseline, or of an explanation, passes 16 bits.

The inflated tier lets a baseline run out of budget. Here it must finish.
"""

import numpy as np

import wincore_fast as fast
from properties.claims.baselines import assert_solves, finished
from properties.harness.large_games import PAST_16_BITS, arena_of
from wincore_fast.drop_step import drop_step
from wincore_fast.solvers.decomposing import decompose

STATES, LAST = np.arange(PAST_16_BITS), PAST_16_BITS - 1


def assert_finishes(solve, arena):
    solution, _ = finished(solve, arena)
    assert_solves(arena, solution, fast.auto(arena).winner)


def test_a_measure_counts_the_odd_states_of_a_long_ring():
    ring = arena_of(STATES % 2, 1 + (STATES == 0), STATES, np.roll(STATES, 1))
    assert_finishes(fast.progress_measures, ring)


def test_measures_span_all_colours_or_use_only_the_last():
    """Loops with a colour each, beside a ring of least colours and one of least and greatest."""
    priority, targets = STATES.copy(), STATES.copy()
    priority[:8] = 1, 1, 2, 1, 1, 1, 2**17 + 1, 2**17 + 2
    targets[:8] = 1, 2, 0, 4, 5, 6, 7, 3
    assert_finishes(fast.progress_measures, arena_of(STATES * 0, priority, STATES, targets))


def test_the_search_for_dominions_comes_to_the_last_of_many_edges():
    """The first state has an edge to each other, and only the last leads straight back."""
    priority = np.where(STATES == 0, 4, 1)
    sources = np.append(STATES[1:] * 0, STATES[1:])
    targets = np.append(STATES[1:], np.where(STATES[1:] == LAST, 0, LAST))
    arena = arena_of(STATES * 0, priority, sources, targets)
    assert_finishes(fast.dominion_decomposition, arena)


def test_the_search_for_dominions_sees_an_escape_to_a_state_with_2_to_the_16_edges():
    arena = arena_of([1, 1], [2, 1], [0, 0] + [1] * 2**16, [0, 1] + [1] * 2**16)
    assert_finishes(fast.dominion_decomposition, arena)


def test_a_second_call_on_late_states():
    priority = np.where(STATES == LAST, 2, 1)
    arena = arena_of(STATES * 0 + 1, priority, STATES, np.minimum(STATES, LAST - 1))
    assert_finishes(lambda *given: decompose(lambda *_: None, *given), arena)


def test_a_long_chain_drops_out_state_by_state():
    chain = arena_of(STATES % 2, 2 - (STATES == LAST), STATES, np.minimum(STATES + 1, LAST))
    step, spoiler = drop_step(chain, 0, 0, fast.Meter(), 20 * LAST)
    assert step == LAST and spoiler
