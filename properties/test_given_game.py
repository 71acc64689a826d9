"""Every obligation on the game of `--game`, which replays a failure; else on the kept games."""

import pytest

import wincore
from properties.harness.checking import cases, error_on, outcome_on, parameters
from properties.harness.sampling import kept_games
from properties.smt.opinions import OPINIONS
from wincore_reference import TooLargeError

_LIMITS = TooLargeError, wincore.LimitError


def check_the_users_game(obligation, implementation, game, record):
    bound = "one of its plays" if obligation.domain == "lasso" else "this game"
    recording = record(obligation.statement, "given game", implementation, bound)
    try:
        applies, error = outcome_on(obligation, implementation, game, raising=_LIMITS)
    except _LIMITS:
        with recording as entry:
            entry.skip("not fully checked: the game is too large")
        return
    if applies:
        with recording as entry:
            entry.ran(game)
            if error:
                pytest.fail(f"{error}\n\n{game!r}", pytrace=False)


@pytest.fixture
def check_given(obligation, implementation, given_game, record):
    def check(otherwise):
        if given_game:
            check_the_users_game(obligation, implementation, given_game, record)
            return
        for game in otherwise:
            if error := error_on(obligation, implementation, game):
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
