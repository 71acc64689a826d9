"""Someone else's solver, named by `--solver-command` or `--solver`.

It faces the fuzzer's campaign. A complete solver's regions, cores or approximations then stand in
for ours in the obligations that speak of them. Both parts are bounded in time, so a slow solver
gets fewer games, and the table says how many. Each row words its claim for that solver, since most
statements also speak of strategies or sets that it does not give.
"""

import shlex
import warnings

import pytest

import wincore
from properties.harness.checking import check_all, parameters, replay_command
from properties.harness.outside_solver import StandIn, obligations_on, rightness_claim
from properties.harness.profiles import SEED
from properties.harness.sampling import sampled_games
from properties.harness.views import VIEWS
from wincore.testing import Campaign, Judge

SECONDS_A_SAMPLE = 0.2
"""For the campaign, and again for all obligations together: a minute in the default profile."""

ON = "that solver"
NO_ANSWER, NOTHING_DECIDED = "not checked: no game answered", "not checked: no state decided"

same_process = pytest.mark.xdist_group("outside")
"""So that the obligations share the solver's answers."""


def pytest_generate_tests(metafunc):
    if "obligation" in metafunc.fixturenames:
        chosen = obligations_on(metafunc.config.option.computes or "regions")
        metafunc.parametrize(
            ("obligation", "implementation"), parameters((o, "outside") for o in chosen)
        )


@pytest.mark.statement("solvers")
def test_answers_are_certified(subject, profile, record, tmp_path):
    size = {"games": 14 * profile.samples, "seconds": SECONDS_A_SAMPLE * profile.samples}
    campaign = Campaign(subject, **size, seed=SEED, stop_early=True, out=tmp_path)
    with record("solvers", "campaign", ON, "", claim=rightness_claim(subject)) as entry:
        try:
            report = campaign.run(workers=0)
        except wincore.InputError as error:  # As when the solver declines every game.
            entry.skip(f"not checked: {error}")
            return
        entry.ran_many(report.games - report.declined)
        entry.bound = _extent(report)
        if report.failures:
            pytest.fail(str(report), pytrace=False)
        if not report.decided:
            entry.skip(NOTHING_DECIDED)
        for notice in report.notices:
            warnings.warn(notice, stacklevel=1)


def _extent(report):
    share = (
        report.decided_share
        if report.decided == report.states
        else min(report.decided_share, 0.999)
    )
    parts = [f"{share:.1%} of states decided"]
    if report.with_strategies:
        parts.append(f"moves checked in {report.with_strategies:,} games")
    if report.declined:
        parts.append(f"{report.declined:,} games declined")
    return "; ".join(parts)


@pytest.fixture(scope="module")
def stand_in(subject):
    with Judge(subject) as judge, pytest.MonkeyPatch.context() as patch:
        patch.setitem(VIEWS, "outside", (stand_in := StandIn(judge)).view)
        yield stand_in


@same_process
def test_answers_obey(obligation, implementation, subject, stand_in, profile, record, given_game):
    if given_game:
        games, method, bound = [given_game], "given game", "this game"
    else:
        games = sampled_games(profile.samples, profile.max_states)
        method, bound = "sampled", f"≤ {profile.max_states} states"
    seconds = SECONDS_A_SAMPLE * profile.samples / len(obligations_on(subject.computes))
    claim = obligation.outside[subject.computes]
    with record(obligation.statement, method, ON, bound, claim=claim) as entry:
        answered = stand_in.answered(games, seconds)
        check_all(obligation, implementation, answered, entry, _options_of(subject))
        if not entry.cases:
            entry.skip(NO_ANSWER)


@same_process
@pytest.mark.statement("any")
def test_no_answer_was_wrong(subject, stand_in, record, given_game):
    """A wrong answer can obey a statement. It fails the run all the same, in a row of its own."""
    if given_game:
        stand_in.trial(given_game)  # With its own priorities, which the obligations do not keep.
    elif not stand_in.trials:
        pytest.skip("no obligation got an answer")
    method, bound = (
        ("given game", "this game") if given_game else ("sampled", "the other rows' games")
    )
    with record("solvers", method, ON, bound, claim=rightness_claim(subject)) as entry:
        for game, trial in sorted(stand_in.trials, key=lambda pair: len(pair[0])):
            entry.ran(game)
            if fault := trial.fault:
                replay = replay_command(game, "solvers") + _options_of(subject)
                shown = wincore.format_game(trial.game)
                pytest.fail(
                    f"{fault.kind}: {fault.reason}\n\n{shown}\nReplay: {replay}", pytrace=False
                )
        if not any(trial.decided for _, trial in stand_in.trials):
            entry.skip(NOTHING_DECIDED if stand_in.trials else NO_ANSWER)


def _options_of(subject):
    """The end of a replay command."""
    flag = "--solver" if subject.command is None else "--solver-command"
    words = [flag, str(subject), *subject.options, "--solver-timeout", f"{subject.timeout:g}"]
    return " " + shlex.join(words)
