"""How much work the fast implementation does, counted in steps and not in seconds."""

import numpy as np
import pytest

import wincore_fast as fast
from properties.harness.views import FastView
from properties.test_worked_values import FIGURE_1, game
from wincore.generators import jurdzinski, model_checker_ladder
from wincore_fast.arena import restrict
from wincore_fast.board import run, settle
from wincore_fast.drop_step import drop_step


def test_a_chain_drops_out_in_linear_work_or_says_how_far_it_got():
    size = 300
    arena = fast.make_arena(
        [0] * size,
        [2] * (size - 1) + [1],
        range(size + 1),
        np.minimum(range(1, size + 1), size - 1),
    )
    meter = fast.Meter()
    step, spoiler = drop_step(arena, 0, 0, meter, 10**6)
    assert step == size - 1 and spoiler
    assert meter.steps < 12 * size
    step, spoiler = drop_step(arena, 0, 0, fast.Meter(), meter.steps // 2)
    assert 0 < step < size - 1 and not spoiler
    with pytest.raises(fast.StoppedError):
        drop_step(arena, 0, 0, fast.Meter(patience=meter.steps // 2), 10**6)


def test_strategy_improvement_values_only_the_plays_that_change():
    """In steps. Following a change past a state that halts would be quadratic here."""
    arena, meter = model_checker_ladder(60).to_fast(), fast.Meter()
    assert fast.strategy_improvement(arena, meter).winner.min() >= 0
    assert meter.steps < 100 * (len(arena.owner) + len(arena.targets))


def test_a_subgame_and_an_attractor_cost_what_they_hold():
    arena, meter = FastView(game(FIGURE_1)).arena, fast.Meter()
    part = restrict(arena, np.array([2, 3], np.int32), np.zeros(5, np.int32))
    assert len(part.targets.base) == 2
    run(
        lambda _, board: settle(arena, board, np.array([3], np.int32), np.zeros(5, np.int8)),
        arena,
        meter,
    )
    assert meter.steps == 2 + 3  # States 3 and 2, and the edges into them.


def test_work_grows_gently_where_one_algorithm_alone_is_slow():
    """In steps, not seconds. Zielonka is exponential here, and wc without windows is quadratic."""
    for solver in fast.auto, fast.partial_solver:
        arena, meter = jurdzinski(4, 150).to_fast(), fast.Meter()
        assert solver(arena, meter).winner.min() >= 0
        assert meter.steps < 60 * (len(arena.owner) + len(arena.targets))
