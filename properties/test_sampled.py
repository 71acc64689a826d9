"""Every obligation on sampled games and lassos, and a check that this run's samples are hard."""

import pytest

from properties.harness.checking import cases, check_all, parameters
from properties.harness.sampling import kept_games, larger_games, sampled_games, sampled_lassos
from properties.harness.views import view

same_process = pytest.mark.xdist_group("samples")


@same_process
@pytest.mark.parametrize(("obligation", "implementation"), parameters(cases("game")))
def test_on_games(obligation, implementation, profile, record):
    with record(
        obligation.statement, "sampled", implementation, f"≤ {profile.max_states} states"
    ) as entry:
        check_all(
            obligation, implementation, sampled_games(profile.samples, profile.max_states), entry
        )


@pytest.mark.parametrize(("obligation", "implementation"), parameters(cases("lasso")))
def test_on_lassos(obligation, implementation, profile, record):
    with record(obligation.statement, "sampled", implementation, "lassos ≤ 10") as entry:
        check_all(obligation, implementation, sampled_lassos(profile.samples), entry)


@pytest.mark.parametrize(("obligation", "implementation"), parameters(cases("larger")))
def test_on_larger_games(obligation, implementation, profile, record):
    with record(obligation.statement, "sampled, larger", implementation, "≤ 80 states") as entry:
        check_all(obligation, implementation, larger_games(profile.larger_samples), entry)


@pytest.mark.parametrize(("obligation", "implementation"), parameters(cases("inflated")))
def test_on_inflated_games(obligation, implementation, profile, record):
    sampled = sampled_games(profile.samples, profile.max_states)[-profile.inflated_samples :]
    with record(obligation.statement, "inflated", implementation, "past 65,536") as entry:
        check_all(obligation, implementation, kept_games() + sampled, entry)


def tells_a_from_b(game):
    sets = view("reference", game.to_reference())
    return any(sets.approximation(j) != sets.core(j) for j in (0, 1))


@same_process
def test_a_tenth_of_the_sampled_games_tell_a_from_b(profile):
    drawn = sampled_games(profile.samples, profile.max_states)
    assert sum(map(tells_a_from_b, drawn)) >= 0.1 * len(drawn) > 0
