"""Z3 as a third opinion on sampled games."""

import pytest

from properties.harness.checking import check_all, parameters
from properties.harness.sampling import sampled_games
from properties.smt.opinions import OPINIONS

MAX_STATES = 6


@pytest.mark.xdist_group("given-games")
@pytest.mark.parametrize(("obligation", "implementation"), parameters(OPINIONS))
def test_opinion(obligation, implementation, profile, record):
    with record(
        obligation.statement, "Z3, given games", implementation, f"≤ {MAX_STATES} states"
    ) as entry:
        check_all(obligation, implementation, sampled_games(profile.z3_games, MAX_STATES), entry)
