"""What `python -m benchmarks.tester` counts on. The measure itself is too long for the suite."""

from importlib import import_module

import pytest

from benchmarks.tester.__main__ import KINDS
from benchmarks.tester.faulty import (
    SOLVERS,
    changes_an_answer,
    uniform_games,
    with_small_changes,
    with_thresholds,
)


@pytest.mark.parametrize("kind", KINDS)
def test_each_solver_is_right_and_its_threshold_faults_hide_on_tiny_games(kind):
    games, solve = uniform_games()[:200], import_module(f"{SOLVERS}.{kind}").solve
    assert all(list(map(set, solve(game))) == regions for game, regions in games)
    assert not any(changes_an_answer(faulty, games) for faulty in with_thresholds(kind))
    assert any(changes_an_answer(faulty, games) for faulty in with_small_changes(kind))
