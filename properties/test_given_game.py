"""Every obligation on the game of `--game`, which replays a failure; else on the kept games."""

import pytest

from properties.harness.checking import cases, outcome_on, parameters
from properties.harness.sampling import kept_games
from properties.smt.opinions import OPINIONS


@pytest.fixture
def check_given(obligation, implementation, given_game, record):
    def check(otherwise):
        for game in [given_game] if given_game else otherwise:
            applies, error = outcome_on(obligation, implementation, game)
            if given_game and applies:
                bound = "one of its plays" if obligation.domain == "lasso" else "this game"
                with record(obligation.statement, "given game", implementation, bound) as entry:
                    entry.ran(game)
                    entry.failure = error
            if error:
                pytest.fail(f"{error}\n\n{game!r}", pytrace=False)

    return check


@pytest.mark.parametrize(
    ("obligation", "implementation"), parameters(cases("game", "lasso", "larger") + OPINIONS)
)
def test_obligation(obligation, implementation, check_given):
    check_given(otherwise=kept_games())


@pytest.mark.parametrize(("obligation", "implementation"), parameters(cases("inflated")))
def test_inflated(obligation, implementation, check_given):
    """The kept games are blown up with the samples, so one is enough here."""
    check_given(otherwise=kept_games()[:1])
