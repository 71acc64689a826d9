"""Someone else's solver, named by `--solver-command` or `--solver`.

It faces the fuzzer's campaign. A complete solver's regions, cores or approximations then stand in
for ours in every obligation that speaks of them. Both parts are bounded in time, so a slow solver
gets fewer games, and the table says how many.
"""

import shlex
import warnings

import pytest

import wincore
from properties.harness.checking import check_all, parameters
from properties.harness.outside_solver import StandIn, obligations_on
from properties.harness.profiles import SEED
from properties.harness.sampling import sampled_games
from properties.harness.views import VIEWS
from wincore.testing import Campaign, Judge

SECONDS_A_SAMPLE = 0.2
"""For the campaign, and again for all obligations together: a minute in the default profile."""


def pytest_generate_tests(metafunc):
    if "obligation" in metafunc.fixturenames:
        chosen = obligations_on(metafunc.config.option.computes)
        metafunc.parametrize(
            ("obligation", "implementation"), parameters((o, "outside") for o in chosen)
        )


@pytest.mark.statement("solvers")
def test_answers_are_certified(subject, profile, record, record_property, tmp_path):
    size = {"games": 14 * profile.samples, "seconds": SECONDS_A_SAMPLE * profile.samples}
    campaign = Campaign(subject, **size, seed=SEED, stop_early=True, out=tmp_path)
    with record("solvers", "campaign", "that solver", "") as entry:
        try:
            report = campaign.run(workers=0)
        except wincore.InputError as error:
            record_property("unchecked", True)
            pytest.fail(str(error), pytrace=False)
        entry.ran_many(report.games - report.declined)
        entry.bound = f"{report.decided_share:.1%} of states decided"
        entry.bound += f"; {report.declined:,} games declined" * bool(report.declined)
        if report.failures:
            pytest.fail(str(report), pytrace=False)
        for notice in report.notices:
            warnings.warn(notice, stacklevel=1)


@pytest.fixture(scope="module")
def stand_in(subject):
    with Judge(subject) as judge, pytest.MonkeyPatch.context() as patch:
        patch.setitem(VIEWS, "outside", (stand_in := StandIn(judge)).view)
        yield stand_in


@pytest.mark.xdist_group("outside")  # One process, so that the obligations share the answers.
def test_answers_obey(obligation, implementation, subject, stand_in, profile, record, given_game):
    door = "--solver" if subject.command is None else "--solver-command"
    options = " " + shlex.join([door, str(subject), *subject.options])
    games = [given_game] if given_game else sampled_games(profile.samples, profile.max_states)
    seconds = SECONDS_A_SAMPLE * profile.samples / len(obligations_on(subject.computes))
    bound = f"≤ {profile.max_states} states"
    with record(obligation.statement, "sampled", "that solver", bound) as entry:
        check_all(obligation, implementation, stand_in.answered(games, seconds), entry, options)
        if not entry.cases:
            entry.skip("no game answered")
