"""`find_counterexample` and `shrink`."""

import pytest

import wincore
from wincore.generators import random
from wincore.testing import all_games, find_counterexample, shrink


def test_a_true_claim_gets_a_statement_of_what_was_covered():
    seen = []
    search = find_counterexample(
        lambda game: seen.append(game) or True, exhaustive_states=2, samples=50
    )
    tiny = len(list(all_games(2)))
    assert not search and len(seen) == tiny + 50
    assert f"all {tiny} games of up to 2 states" in str(search) and "50 sampled" in str(search)


def test_a_counterexample_past_the_tiny_games_is_shrunk():
    def has_few_priorities(game):
        assert len({game.priority(state) for state in game.states}) < 5
        return True

    search = find_counterexample(has_few_priorities, exhaustive_states=1, samples=100)
    assert (len(search.counterexample), search.counterexample.edge_count) == (5, 5)
    assert "no game has fewer" not in str(search)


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
