"""`explain` with so small a budget that its search gives up, on the oracle's small games."""

from unittest import mock

import pytest

import wincore
from properties.harness.checking import check
from properties.harness.choices import random_for
from properties.harness.profiles import PROFILES
from properties.harness.registry import Obligation
from properties.harness.sampling import kept_games, sampled_games

_EXPLAINING = "wincore._analysis.explaining"


def a_search_that_gives_up_names_a_step_that_keeps_the_state(view, j):
    game, steps = view.disguised.game, view.twin.approximation_steps(j)
    for state in sorted(view.twin.region(j) - steps[-1]):
        (name,) = view.disguised.members(view.flags({state}))
        step = sum(state in members for members in steps)
        passes = random_for(view.game, state).randint(0, 2)
        with mock.patch.multiple(_EXPLAINING, BUDGET_STEPS=0, BUDGET_PASSES=passes):
            hasty, exact = (wincore.explain(game, name, exact=flag) for flag in (False, True))
        with mock.patch.multiple(_EXPLAINING, BUDGET_STEPS=0):
            assert wincore.explain(game, name) == exact
        assert (exact.drop_step, exact.kept_step) == (step, None)
        assert passes or (hasty == exact) == (step == 1)
        if hasty != exact:
            assert hasty.drop_step is None and hasty.kept_step < step
            assert f"after step {hasty.kept_step}" in str(hasty)


GIVING_UP = Obligation(
    "explanation",
    a_search_that_gives_up_names_a_step_that_keeps_the_state,
    "game",
    ("public",),
    False,
    False,
)


@pytest.mark.xdist_group("samples")
def test_a_search_that_gives_up_names_a_step_that_keeps_the_state(pytestconfig):
    profile = PROFILES[pytestconfig.getoption("profile", "default")]
    for game in kept_games() + sampled_games(profile.samples, profile.max_states):
        print(wincore.format_game(game))
        check(GIVING_UP, "public", game.to_reference())
