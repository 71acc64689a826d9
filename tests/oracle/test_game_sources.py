"""The oracle's enumeration misses no game, and its sampler reaches the hard kinds."""

from itertools import product

import pytest
from hypothesis import find, settings

from properties.test_exhaustive import small_games
from properties.test_sampled import tells_a_from_b
from wincore.testing import games


def all_tables(size):
    return [tuple(game.rows().values()) for game in small_games() if len(game) == size]


def test_the_enumeration_misses_no_two_state_game():
    """Each of the 576 games with priorities up to 3 is listed, once its states are sorted."""
    listed = set(all_tables(2))
    rows = list(product(range(4), (0, 1), [(0,), (1,), (0, 1)]))
    for first, second in product(rows, rows):
        forms = []
        for (p, o, ts), (q, r, us), name in (first, second, (0, 1)), (second, first, (1, 0)):
            if p <= q:
                gap = (q - p) % 2 or min(q - p, 2)
                renamed = [tuple(sorted(name[t] for t in targets)) for targets in (ts, us)]
                forms.append(((p % 2, o, renamed[0]), (p % 2 + gap, r, renamed[1])))
        assert len(listed & set(forms)) == 1


def test_the_enumeration_has_the_size_that_burnsides_lemma_gives():
    shapes = (2 * 7) ** 3
    fixed_by_swap, fixed_by_rotation = (2 * 7) * (2 * 3), 2 * 7
    all_tied = (shapes + 3 * fixed_by_swap + 2 * fixed_by_rotation) // 6
    two_tied = (shapes + fixed_by_swap) // 2
    assert len(set(all_tables(3))) == 2 * (all_tied + 4 * two_tied + 4 * shapes)


@pytest.mark.parametrize(
    ("feature", "least_states"),
    [
        (lambda game: any(game.priority(s) == 0 for s in game.states), 1),
        (lambda game: len(game) > 2 and {game.owner(s) for s in game.states} == {1}, 3),
        (lambda game: len(game) > 3 and game.edge_count == len(game), 4),
        (lambda game: len(game) > 1 and all(s in game.successors(s) for s in game.states), 2),
        (lambda game: {game.priority(s) for s in game.states} >= set(range(6)), 6),
        (tells_a_from_b, 3),
    ],
    ids=["priority-0", "one-player", "sparse", "self-loops", "alternating", "b-not-a"],
)
def test_games_reach_a_feature_and_shrink_to_its_least_size(feature, least_states):
    assert len(find(games(), feature, settings=settings(max_examples=1000))) == least_states
