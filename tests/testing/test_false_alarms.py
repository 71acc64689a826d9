"""Solvers that are cold, slow or flaky: what is a failure, and what is only a notice."""

import os
import time

import pytest

import wincore
from tests import planted
from tests.testing.programs import outside
from wincore.generators import clique
from wincore.testing import Campaign, Subject, WrongSolverError, check_solver
from wincore.testing._fuzz import triage


def campaign(subject, **plan):
    return Campaign(subject, **plan).run(workers=0)


def test_the_first_game_of_each_process_is_not_timed():
    calls = []

    def compiles_first(game):
        calls.append(time.sleep(0 if calls else 1))
        return game.states, ()

    subject = Subject(function=compiles_first, timeout=0.5)
    report = campaign(subject, corpus=[wincore.parse("0 2 0 1; 1 0 0 0;")], games=1)
    assert (report.decided, report.failures, report.notices) == (2, [], [])


def test_a_delay_that_does_not_repeat_is_a_notice(tmp_path):
    subject = Subject(outside("cold", "pipe"), pipe=True, timeout=0.5, folder=str(tmp_path))
    report = campaign(subject, games=50, stop_early=True, out=tmp_path / "out")
    assert (report.games, report.failures) == (50, []) and not (tmp_path / "out").exists()
    assert "timeout on 1 game did not repeat" in str(report)


@pytest.mark.slow
def test_a_slow_solver_gets_smaller_games_and_a_notice(cli, tmp_path):
    options = "--pipe", "--timeout", 0.5, "--games", 400, "--workers", 1, "--json"
    result = cli("fuzz", "--command", outside("slow", "pipe"), *options)
    assert (result.status, result.record["games"], result.record["failures"]) == (0, 400, [])
    assert "the solver is slow" in result.record["notices"][0] and not list(tmp_path.iterdir())


@pytest.mark.slow
def test_slowness_on_a_tiny_game_is_a_failure():
    def dawdles(game):
        time.sleep(0.4 * (len(game) > 1))
        return planted.right(game)

    report = campaign(Subject(function=dawdles, timeout=0.2), corpus=[clique(2)], games=1)
    assert [(f.kind, len(f.game)) for f in report.failures] == [("timeout", 2)]


@pytest.mark.slow
def test_a_hang_on_no_small_game_is_saved_as_a_doubt(tmp_path, monkeypatch):
    monkeypatch.setattr(triage, "SMALL_STATES", 4)
    game = wincore.Game({s: (0, 0, [s]) for s in range(6)})
    solver = lambda game: time.sleep(1000) if len(game) > 4 else (game.states, ())  # noqa: E731
    subject = Subject(function=solver, timeout=0.3, warm_up=2)
    report = campaign(subject, corpus=[game, wincore.parse("0 0 0 0;")], games=2, out=tmp_path)
    assert not report.failures and "it may hang" in str(report)
    assert len(wincore.read(tmp_path / "slow-1" / "shrunk.pg")) == 5


def test_a_crash_that_does_not_repeat_is_a_warning_and_is_saved(tmp_path):
    def stumbles_once(game):
        if len(game) > 1 and not os.path.exists(tmp_path / "stumbled"):
            (tmp_path / "stumbled").touch()
            raise OSError("the disk hiccuped")
        return planted.right(game)

    with pytest.warns(UserWarning, match="not repeat in a fresh process.*hiccuped .test_false"):
        report = check_solver(stumbles_once, games=100, workers=1, timeout=60, out=tmp_path)
    assert (report.games, report.failures) == (100, [])
    assert "hiccuped" in (tmp_path / "crash-1" / "report.txt").read_text()


def test_wrong_answers_that_need_earlier_games_are_a_failure_and_marked():
    calls = []

    def tires(game):
        calls.append(game)
        even, odd = planted.regions(game)
        return (odd, even) if len(calls) > 20 else (even, odd)

    with pytest.raises(WrongSolverError, match="does not repeat in a fresh process") as caught:
        check_solver(tires, workers=1, timeout=60)
    assert [(f.kind, f.repeats) for f in caught.value.report.failures] == [("wrong-winner", False)]


def test_a_fault_that_needs_the_warm_up_game_is_not_put_down_to_the_process():
    memo = {}
    solver = lambda game: memo.setdefault(len(game), planted.regions(game))  # noqa: E731
    report = campaign(Subject(function=solver, timeout=60), games=4)
    assert ([f.kind for f in report.failures], report.notices) == (["wrong-winner"], [])


def test_the_warm_up_hides_no_fault():
    calls = []

    def fumbles_first(game):
        calls.append(game)
        return planted.right(game) if len(calls) > 1 else ((), game.states)

    with pytest.raises(WrongSolverError, match="wrong-winner"):
        check_solver(fumbles_first, games=5, workers=1, timeout=60)
