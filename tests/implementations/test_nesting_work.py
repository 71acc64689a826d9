"""The checker's work on deeply nested cycles, counted in steps."""

import numpy as np
import pytest

import wincore_fast as fast
from properties.claims.twins import fast_check
from properties.test_nesting import SHAPES, nested


@SHAPES
@pytest.mark.parametrize("is_right", [True, False])
def test_ten_times_the_levels_take_under_twenty_times_the_steps(shape, is_right):
    steps = []
    for depth in 150, 1_500:
        arena, meter = nested(shape, depth, None if is_right else 0), fast.Meter()
        winner, move = np.zeros_like(arena.owner), np.full_like(arena.colour, -1)
        assert (fast_check(arena, winner, move, meter) is None) == is_right
        steps.append(meter.steps)
    assert 0 < steps[1] < 20 * steps[0]
