"""The classes of `games` and `random_game`, and searches within a class."""

from collections import Counter
from itertools import product

import networkx as nx
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import wincore
from wincore.testing import (
    all_games,
    find_counterexample,
    games,
    maximise,
    random_game,
)
from wincore.testing._games.all_games import all_tables
from wincore.testing._games.table import game_of
from wincore.testing._search import counterexample, sampler


def is_bipartite(game):
    return all(game.owner(s) != game.owner(t) for s in game.states for t in game.successors(s))


def wc_solves(game):
    return not wincore.solve(game, "wc").undecided


def degree(game):
    return max(len(game.successors(state)) for state in game.states)


def is_of_class(game, options):
    holds = {
        "bipartite": lambda _: is_bipartite(game),
        "one_player": lambda _: len(set(map(game.owner, game.states))) == 1,
        "self_loops": lambda _: not any(s in game.successors(s) for s in game.states),
        "max_degree": lambda most: degree(game) <= most,
        "distinct_priorities": lambda _: len(set(map(game.priority, game.states))) == len(game),
        "strongly_connected": lambda _: nx.is_strongly_connected(game.to_networkx()),
    }
    return all(holds[name](value) for name, value in options.items())


CLASSES = [
    owners | loops | degrees | priorities | connection
    for owners, loops, degrees, priorities, connection in product(
        [{}, {"bipartite": True}, {"one_player": True}],
        [{}, {"self_loops": False}],
        [{}, {"max_degree": 1}, {"max_degree": 2}],
        [{}, {"distinct_priorities": True}],
        [{}, {"strongly_connected": True}],
    )
]


def test_random_games_are_in_every_combination_of_classes():
    for seed, (options, size) in enumerate(product(CLASSES, [1, 2, 3, 4, 7, 10, 61])):
        is_ring = options.get("max_degree") == 1 and "strongly_connected" in options
        needs_two = "bipartite" in options or "self_loops" in options
        if (size == 1 and needs_two) or (size % 2 and is_ring and "bipartite" in options):
            with pytest.raises(wincore.InputError, match=f"no game of this class has {size} "):
                random_game(size, **options)
        else:
            game = random_game(size, seed=seed, **options)
            assert len(game) == size and is_of_class(game, options), (options, game)
            assert wincore.Game(game.rows()).edge_count == game.edge_count


@settings(max_examples=150, deadline=None)
@given(st.sampled_from(CLASSES), st.data())
def test_hypothesis_draws_from_a_class(options, data):
    game = data.draw(games(max_states=7, **options))
    assert len(game) <= 7 and is_of_class(game, options)


def test_hypothesis_shrinks_within_a_class():
    smallest = find(games(bipartite=True), len, settings=settings(database=None))
    assert smallest == wincore.Game({0: (0, 0, [1]), 1: (0, 1, [0])})


def test_a_class_without_games_is_refused():
    for cause, attempt in {
        "both bipartite and one-player": lambda: games(bipartite=True, one_player=True),
        "has 1 state": lambda: games(max_states=1, self_loops=False),
        "max_degree must be": lambda: random_game(3, max_degree=0),
    }.items():
        with pytest.raises(wincore.InputError, match=cause):
            attempt()


def is_undirected(game):
    return all(s in game.successors(t) for s in game.states for t in game.successors(s))


def is_large_and_regular(game):
    sides = game.successors, game.predecessors
    return len(game) >= 8 and all(len(side(s)) == 2 for side in sides for s in game.states)


def has_no_short_cycle(game):
    """Games of this class that defeat wc are too rare to find by walking within it."""
    return not any(s in game.successors(t) for s in game.states for t in game.successors(s))


def counts_round_in_threes(game):
    """No guess of the search fits this, and there is no small game to grow from."""
    rises = (game.priority(t) - game.priority(s) for s in game.states for t in game.successors(s))
    return len(game) >= 10 and all(rise % 3 == 1 for rise in rises) and degree(game) > 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("premise", "claim", "most"),
    [
        (is_bipartite, wc_solves, 5),
        (is_undirected, lambda game: len(wincore.approximation_steps(game, 0)) < 5, 5),
        (is_large_and_regular, wc_solves, 8),
        (has_no_short_cycle, wc_solves, 9),
        (counts_round_in_threes, lambda game: not wincore.solve(game).region(0), 10),
    ],
    ids=lambda value: getattr(value, "__name__", None),
)
def test_a_false_claim_is_refuted_and_never_sees_another_game(premise, claim, most, monkeypatch):
    def guarded(game):
        if not premise(game):
            raise RuntimeError("outside the class")
        return claim(game)

    monkeypatch.setattr(sampler, "_SHRINKING_TRIES", 300)
    options = {"exhaustive_states": 2, "samples": 1500, "workers": 1}
    found = find_counterexample(guarded, assume=premise, **options)
    game = found.counterexample
    assert premise(game) and not claim(game) and len(game) <= most
    assert "no game has fewer" not in str(found)


def test_a_true_claims_report_counts_distinct_games_of_the_class():
    seen, heard = [], []
    search = find_counterexample(
        lambda game: seen.append(game) or True,
        assume=is_bipartite,
        exhaustive_states=2,
        samples=300,
        progress=heard.append,
    )
    tiny = sum(map(is_bipartite, all_games(2)))
    assert (search.exhaustive_games, search.sampled_games) == (tiny, 300)
    assert sum(search.sizes.values()) == tiny + 300 <= len(set(seen)) < search.candidates
    assert not Counter(search.sizes) - Counter(map(len, set(seen))) and max(search.sizes) == 12
    assert f"{tiny + 300} distinct games were in the class: {search.sizes[2]} with 2," in str(
        search
    )
    assert "too few" not in str(search) and heard[-1] == search != heard[0]


def test_games_that_are_sampled_before_they_are_listed_count_once(monkeypatch):
    some = {size: all_tables(size)[:: 1 + 50 * (size == 3)] for size in (1, 2, 3)}
    monkeypatch.setattr(counterexample, "all_tables", some.get)
    search = find_counterexample(len, assume=is_bipartite, samples=60, max_states=3, workers=1)
    listed = sum(is_bipartite(game_of(rows)) for tables in some.values() for rows in tables)
    assert (search.exhaustive_states, search.exhaustive_games) == (3, listed)
    assert sum(search.sizes.values()) - listed == search.sampled_games == 60


@pytest.fixture
def impatience(monkeypatch):
    monkeypatch.setattr(sampler, "_LEAST_TRIES", 300)


def test_too_few_games_and_none_are_said_plainly(impatience):
    options = {"exhaustive_states": 2, "samples": 30}
    few = find_counterexample(len, assume=lambda game: len(game) == 1, **options)
    assert few.sizes == {1: 4} and "too few to mean much: none had more than 3 states" in str(few)
    with pytest.warns(UserWarning, match="No game met the premise"):
        none = find_counterexample(lambda game: False, assume=lambda game: False, **options)
    assert not none and (none.sizes, none.exhaustive_games, none.sampled_games) == ({}, 0, 0)
    assert "may be impossible" in str(none) and "never tested" in str(none)
    with pytest.raises(wincore.InputError, match=r"no game met the premise.*impossible"):
        maximise(len, assume=lambda game: False, games=30, workers=1)


def subdivided(game):
    rows = {(s, t): (0, 1, [t]) for s in game.states for t in game.successors(s)}
    rows |= {s: (p, 0, [(s, t) for t in ts]) for s, (p, _, ts) in game.rows().items()}
    return wincore.Game(rows)


def test_a_transform_builds_the_games_that_premise_claim_and_report_are_about():
    options = {"transform": subdivided, "assume": lambda game: len(game) > 4, "workers": 1}
    search = find_counterexample(lambda game: degree(game) < 3, exhaustive_states=2, **options)
    assert is_bipartite(game := search.counterexample) and (degree(game), len(game)) == (3, 8)
    best = maximise(len, states=2, games=200, **options)
    assert (best.score, len(best.game), set(best.sizes)) == (6, 6, {5, 6})


def test_maximise_stays_in_its_class_on_any_number_of_cores():
    def edges(game):
        assert is_bipartite(game)
        return game.edge_count

    one, two = (
        maximise(edges, assume=is_bipartite, states=5, games=1000, workers=n) for n in (1, 2)
    )
    assert one == two and one.score == 12 and 100 < sum(one.sizes.values()) <= one.games == 1000
    assert "distinct games were in the class" in str(one)


def test_faulty_premises_and_transforms_are_named():
    loop = wincore.Game({0: (0, 0, [0])})
    for role, option in ("premise", "assume"), ("transform", "transform"):
        with pytest.raises(ZeroDivisionError) as caught:
            find_counterexample(len, **{option: lambda game: 1 / 0})
        assert caught.value.__notes__[0].startswith(f"The {role} raised this on:\nparity 0;")
    for cause, attempt in {
        "the premise returned None": lambda: find_counterexample(len, assume=lambda game: None),
        "must return a Game": lambda: find_counterexample(len, transform=wincore.Game.rows),
        "expected a function": lambda: find_counterexample(len, assume=True),
        "does not meet the premise": lambda: maximise(len, assume=is_bipartite, start=loop),
        "positive number of seconds": lambda: find_counterexample(len, seconds=0),
    }.items():
        with pytest.raises(wincore.InputError, match=cause):
            attempt()
