"""`maximise`. The searches count games, not seconds, so that they repeat."""

import os
import sys
import threading

import pytest

import wincore
from wincore.testing import maximise

LOOP = wincore.Game({0: (0, 0, [0])})


def steps_of_b(game):
    return len(wincore.approximation_steps(game, 0)) - 1


@pytest.mark.slow
@pytest.mark.parametrize("start", [None, LOOP])
def test_the_number_of_steps_alone_leads_to_the_chain(start):
    heard = []
    best = maximise(steps_of_b, states=9, games=3000, start=start, workers=1, progress=heard.append)
    assert best.score == steps_of_b(best.game) >= 8 and len(best.game) <= 9 and best.games == 3000
    scores = [optimum.score for optimum in heard]
    assert scores == sorted(set(scores)) and scores[-1] == best.score


def test_the_result_is_shrunk_and_is_the_same_on_any_number_of_cores():
    def priorities(game):
        return min(5, len({game.priority(state) for state in game.states}))

    one, two = (maximise(priorities, games=300, seed=3, workers=n) for n in (1, 2))
    assert one == two and (one.score, len(one.game), one.game.edge_count) == (5, 5, 5)
    assert "Score 5 with 5 states, the best of 300 games (seed 3)" in str(one)


def test_workers_do_the_scoring(tmp_path):
    def score(game):
        (tmp_path / str(os.getpid())).touch()
        return len(game)

    assert maximise(score, states=5, games=300, workers=2).score == 5
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("trouble", ["cannot travel", "differs"])
def test_a_score_that_works_only_here_is_run_here(trouble):
    here, tied = os.getpid(), threading.Condition() if trouble == "cannot travel" else None

    def score(game):
        return len(game) + (os.getpid() != here) + 0 * bool(tied)

    with pytest.warns(UserWarning, match="one CPU"):
        assert maximise(score, states=4, games=200, workers=2).score == 4


def test_a_module_that_searches_when_imported_does_not_start_workers_for_ever(
    tmp_path, monkeypatch
):
    (tmp_path / "eager.py").write_text(
        "from wincore.testing import maximise\n"
        "def size(game): return len(game)\n"
        "best = maximise(size, states=3, games=100, workers=2)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.warns(UserWarning, match="one CPU"):
        assert __import__("eager").best.score == 3
    del sys.modules["eager"]


def test_with_no_time_there_is_still_a_game_of_the_starts_parity():
    start = wincore.Game({0: (1, 0, [0])}, min_parity=True)
    best = maximise(len, seconds=1e-9, start=start)
    assert (best.game, best.games) == (start, 1)


def test_bad_scores_and_arguments_are_named():
    with pytest.raises(ZeroDivisionError) as caught:
        maximise(lambda game: 1 / 0)
    assert "parity" in caught.value.__notes__[0]
    for cause, attempt in {
        "not None": lambda: maximise(lambda game: None),
        "not nan": lambda: maximise(lambda game: float("nan")),
        "expected a function": lambda: maximise(3),
        "states must be": lambda: maximise(len, states=0),
        "workers must be": lambda: maximise(len, workers=0),
        "positive number of seconds": lambda: maximise(len, seconds=-1),
        "the start has 2 states": lambda: maximise(
            len, states=1, start=wincore.generators.ladder(1)
        ),
    }.items():
        with pytest.raises(wincore.InputError, match=cause):
            attempt()
