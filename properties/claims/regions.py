"""Winning regions and attractors (Section 2, and Lemma 6)."""

import wincore_reference as reference
from properties.harness.choices import subsets
from properties.harness.registry import obligation


@obligation("determinacy", outside={"regions": "Its W_0 and W_1 partition the states"})
def regions_partition_the_states(view, j):
    assert view.region(j) == view.game.states - view.region(1 - j)


@obligation("determinacy")
def one_memoryless_strategy_wins_the_region(view, j):
    game, region, strategy = view.game, view.region(j), view.strategy(j)
    assert set(strategy) == {s for s in region if game.owner[s] == j}
    assert reference.check_winning_strategy(game, j, region, strategy) is None


@obligation("region-is-dominion", outside={"regions": "Its W_j is a j-dominion"})
def region_is_a_dominion(view, j):
    region = view.region(j)
    assert reference.is_dominion(view.game, j, region)
    assert view.within(region).region(j) == region


@obligation(
    "remove-won",
    outside={"regions": "Removing the attractor of a subset of its W_j keeps its regions"},
)
def removing_won_states_keeps_both_regions(view, j):
    for removed in {view.attractor(j, won) for won in subsets(view.game, view.region(j))}:
        rest = view.without(removed)
        assert view.region(j) == removed | rest.region(j)
        assert view.region(1 - j) == rest.region(1 - j)


@obligation(
    "closed-subgame", outside={"regions": "Its wins in a j-closed subgame are its wins in the game"}
)
def wins_of_a_closed_subgame_carry_over(view, j):
    for closed in _closed_sets(view, j):
        assert view.within(closed).region(j) <= view.region(j)


@obligation("closed-subgame")
def strategies_of_a_closed_subgame_have_the_same_plays(view, j):
    for closed in _closed_sets(view, j):
        inner = view.within(closed)
        for s in closed:  # Any inner strategy: the opponent has the same edges, the player no new.
            if view.game.owner[s] != j:
                assert inner.game.successors[s] == view.game.successors[s]
            assert inner.game.successors[s] <= view.game.successors[s]
        won, strategy = inner.region(j), inner.strategy(j)
        assert reference.check_winning_strategy(view.game, j, won, strategy) is None


def _closed_sets(view, j):
    game = view.game
    closed = {game.states - view.attractor(1 - j, part) for part in subsets(game, game.states)}
    assert all(reference.is_closed(game, j, states) for states in closed)
    return closed - {game.states, frozenset()}


@obligation("definitions", implementations=("reference",))
def attractor_is_where_a_visit_can_be_forced(view, j):
    game = view.game
    for target in subsets(game, game.states, 2):
        attractor = view.attractor(j, target)
        strategy = reference.attractor_strategy(game, j, target)
        assert set(strategy) == {s for s in attractor - target if game.owner[s] == j}
        assert all(strategy[s] in game.successors[s] for s in strategy)
        away = attractor - target
        for _ in game.states:
            onward = [{strategy[s]} if s in strategy else game.successors[s] for s in away]
            away = set().union(*onward) - target
            assert away <= attractor
        assert not away, "a play that follows the strategy avoids the target"
        assert target <= attractor
        assert reference.is_closed(game, 1 - j, game.states - attractor)
