"""`find_counterexample` and `shrink`."""

import os
import sys
import time

import pytest

import wincore
from wincore.generators import random
from wincore.testing import all_games, find_counterexample, shrink
from wincore.testing._search import counterexample, hardness, parallel_jobs, rounds, status_line


def test_a_true_claim_gets_a_statement_of_what_was_covered():
    seen = []
    search = find_counterexample(
        lambda game: seen.append(game) or True, exhaustive_states=2, samples=50
    )
    tiny = len(list(all_games(2)))
    assert not search and len(seen) == tiny + 50
    assert f"all {tiny} games of up to 2 states" in str(search) and "50 sampled" in str(search)


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({}, 3000),
        ({"assume": len}, 15_000),
        ({"seconds": 9}, float("inf")),
        ({"samples": 3000, "assume": len, "seconds": 9}, 3000),
    ],
)
def test_how_many_samples_are_wanted_by_default(options, wanted, monkeypatch):
    asked = []
    monkeypatch.setattr(rounds.Rounds, "sample", lambda _, games, *rest: asked.append(games) or [])
    find_counterexample(len, exhaustive_states=1, workers=1, **options)
    assert asked == [wanted]


def test_a_counterexample_past_the_tiny_games_is_shrunk():
    def has_few_priorities(game):
        assert len({game.priority(state) for state in game.states}) < 5
        return True

    search = find_counterexample(has_few_priorities, exhaustive_states=1, samples=100)
    assert (len(search.counterexample), search.counterexample.edge_count) == (5, 5)
    assert "no game has fewer" not in str(search)


def test_a_tiny_counterexample_comes_before_any_sample():
    search = find_counterexample(lambda game: game.edge_count < 3)
    assert (search.exhaustive_states, search.sampled_games) == (
        1,
        0,
    ) and search.exhaustive_games > 4
    assert "2 states; no game has fewer" in str(search)


def test_a_claim_that_breaks_is_not_taken_for_refuted():
    with pytest.raises(ZeroDivisionError) as caught:
        find_counterexample(lambda game: 1 / 0)
    assert "parity 0;" in caught.value.__notes__[0]
    with pytest.raises(wincore.InputError, match="returned None"):
        find_counterexample(lambda game: None)


def test_shrinking_lowers_states_edges_priorities_and_owners():
    def both_players_win(game):
        return all(wincore.solve(game).region(player) for player in (0, 1))

    smallest = shrink(random(200, 50, 1, 4, seed=1), both_players_win)
    assert smallest == wincore.Game({0: (0, 0, [0]), 1: (1, 0, [1])})


def test_a_game_that_cannot_shrink_is_returned():
    game = random(6, 5, 1, 3)
    assert shrink(game, lambda other: other == game) == game


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_claim_that_only_a_long_chain_refutes(seed):
    def takes_under_8_steps(game):
        return len(wincore.approximation_steps(game, 0)) - 1 < 8

    found = find_counterexample(takes_under_8_steps, exhaustive_states=1, seed=seed).counterexample
    assert not takes_under_8_steps(found) and len(found) <= 9


def test_the_samples_hold_the_families():
    ladder = wincore.generators.recursive_ladder(2)
    assert find_counterexample(lambda game: game != ladder, exhaustive_states=1).counterexample


def test_games_grow_from_the_nearest_misses():
    def loops(game):
        return sum(game.successors(s) == (s,) and game.priority(s) % 3 == 1 for s in game.states)

    options = {"exhaustive_states": 1, "samples": 2400, "max_states": 8}
    assert not find_counterexample(lambda game: loops(game) < 6, **options)
    assert find_counterexample(lambda game: loops(game) < 6, nearness=loops, **options)


def test_workers_find_what_one_process_finds(tmp_path):
    def claim(game):
        (tmp_path / str(os.getpid())).touch()
        return len(game) < 6 or game.edge_count != 2 * len(game) + 1

    options = {"assume": lambda game: game.owner(0) == 1, "exhaustive_states": 2, "max_states": 6}
    one, two = (find_counterexample(claim, workers=n, **options) for n in (1, 2))
    assert one and one == two and len(list(tmp_path.iterdir())) == 3


@pytest.fixture
def two_cpus_at_once(monkeypatch):
    monkeypatch.setattr(counterexample, "cpu_count", lambda: 2)
    monkeypatch.setattr(parallel_jobs, "_SECONDS_ALONE", 0)


def test_unasked_it_uses_all_cores_unless_the_claim_keeps_state(tmp_path, two_cpus_at_once):
    options, seen = {"exhaustive_states": 1, "samples": 40}, []
    find_counterexample(lambda game: (tmp_path / str(os.getpid())).touch() or True, **options)
    assert len(list(tmp_path.iterdir())) == 3
    find_counterexample(lambda game: seen.append(game) or True, **options)
    assert len(seen) == 44


def test_workers_do_not_try_another_claim_than_this_process_has(tmp_path, monkeypatch):
    (tmp_path / "bounded.py").write_text("MOST = 99\ndef claim(game): return len(game) <= MOST\n")
    monkeypatch.syspath_prepend(tmp_path)
    module = __import__("bounded")
    module.MOST = 2
    with pytest.warns(UserWarning, match="one CPU"):
        assert find_counterexample(module.claim, exhaustive_states=1, workers=2)
    del sys.modules["bounded"]


def test_seconds_end_a_search_which_says_only_what_it_covered(monkeypatch):
    """Each game takes a second of a clock that nothing else moves."""
    seen = []
    monkeypatch.setattr(time, "time", lambda: len(seen))
    search = find_counterexample(lambda game: seen.append(game) or True, seconds=500, workers=1)
    assert (search.exhaustive_states, search.exhaustive_games) == (2, 190)
    assert 400 < len(seen) == 190 + search.sampled_games <= 500 and max(map(len, seen)) > 3


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_terminal_is_shown_the_progress(is_terminal, capsys, monkeypatch):
    monkeypatch.setattr(status_line, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    find_counterexample(len, exhaustive_states=1, samples=5, workers=1)
    assert ("no counterexample in 9 games" in capsys.readouterr().err) == is_terminal


def test_ranking_gives_up_on_a_game_that_takes_zielonka_for_ever():
    game = wincore.generators.recursive_ladder(100)
    values = [hardness.hardness(game, place).values() for place in range(len(hardness.MEASURES))]
    assert hardness.PASSES < max(max(found, default=0) for found in values) < 3 * hardness.PASSES
