"""What a user's own test suite needs: programs, a log that can be replayed, and likely causes."""

import textwrap
import threading

import pytest

import wincore
from tests import planted
from tests.testing.programs import outside
from wincore.testing import Campaign, Failure, Report, Subject, WrongSolverError, check_solver
from wincore.testing._fuzz.check_solver import _replay
from wincore.testing._fuzz.sources.hard_games import probes
from wincore.testing._judging.convention_advice import likely_convention
from wincore.testing._judging.regions import region_fault
from wincore.testing._judging.trial import WarmRunner
from wincore.testing._runners.answers import call_solver
from wincore.testing._runners.subject import Run, task_of


def test_a_wrong_program_fails_its_test_and_the_log_alone_replays_it():
    options = {"command": outside("wrong", "pipe"), "pipe": True, "workers": 1, "timeout": 60}
    with pytest.raises(WrongSolverError, match="seed=7") as caught:
        check_solver(**options, seed=7)
    code = str(caught.value).partition("to replay the wrong-winner:\n")[2].partition("to repeat")[0]
    with pytest.raises(WrongSolverError) as again:
        exec(textwrap.dedent(code), {})
    assert again.value.report.failures[0].reason == caught.value.report.failures[0].reason


def test_a_right_program_passes_and_a_campaign_takes_its_workers():
    subject = Subject(outside("right", "pipe"), pipe=True)
    assert Campaign(subject, games=5, workers=0).run().games == 5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "name one solver"),
        ({"solver": planted.right, "command": "true"}, "name one solver"),
        ({"solver": "./mine {game}"}, "pass command='./mine {game}'"),
        ({"command": ["./mine"]}, "one string"),
        ({"command": "true", "corpus": ["game.pg"]}, "expected a wincore.Game"),
    ],
)
def test_a_solver_that_is_named_wrongly(arguments, cause):
    with pytest.raises(wincore.InputError, match=cause):
        check_solver(**arguments)


@pytest.mark.parametrize("states", [30, 3000])
def test_a_game_of_any_size_is_in_the_message(states):
    rows = {s: (s % 7, s % 2, [(s + 1) % states]) for s in range(states)}
    game = wincore.Game(rows, min_parity=True)
    failure = Failure("crash", "", game, game, "", 1)
    *lines, call = _replay(Subject("mine", min_parity=True), failure)[1:]
    exec(textwrap.dedent("\n".join(lines)), names := {})
    assert names["game"] == game and "(command='mine', min_parity=True, games=1, corpus=" in call
    assert (f"parity {states - 1}; 0 0 0 1;" in str(Report(failures=[failure]))) == (states == 30)


def believing(min_parity, swap_owners, swap_winners):
    def solver(game):
        rows = {s: (p, o ^ swap_owners, ts) for s, (p, o, ts) in game.rows().items()}
        even, odd = planted.regions(wincore.Game(rows, min_parity=min_parity))
        return (odd, even) if swap_winners else (even, odd)

    return solver


class Direct:
    """A runner without a process."""

    is_cold = False

    def __init__(self, subject):
        self._subject = subject

    def run(self, game, *_):
        return Run(call_solver(self._subject.function, game, self._subject.computes), 0)


def advice_for(solver, **options):
    """None if the solver is right, and otherwise the hint, which may be empty."""
    subject = Subject(function=solver, **options)
    runner, games = (
        WarmRunner(subject, Direct(subject), threading.Event()),
        probes(task_of(subject)),
    )
    failure = next((trial for trial in map(runner.trial, games) if trial.fault), None)
    return failure and (likely_convention(runner, failure, games) or "")


@pytest.mark.parametrize("bits", range(1, 8))
def test_each_convention_is_named_and_its_options_cure_it(bits):
    names = "min_parity", "swap_owners", "swap_winners"
    convention = {name: bool(bits >> place & 1) for place, name in enumerate(names)}
    advice = advice_for(solver := believing(**convention))
    for name, is_needed in convention.items():
        assert (f"pass --{name.replace('_', '-')}" in advice) == is_needed
    assert advice_for(solver, **convention) is None


def test_an_option_too_many_and_swapped_cores_are_named_and_a_plain_fault_is_not():
    assert "leave out --min-parity" in advice_for(planted.takes_max_parity, min_parity=True)
    swapped = advice_for(lambda game, j: wincore.winning_core(game, 1 - j), computes="core")
    assert "pass --swap-winners (in Python, swap_winners=True)" in swapped
    assert advice_for(lambda game: (game.states, ())) == ""


def test_the_command_gives_the_hint_and_keeps_the_option_for_the_replay(cli):
    options = "--command", outside("right", "pipe"), "--pipe", "--games", 10, "--workers", 1
    (failure,) = cli("fuzz", *options, "--swap-winners", "--json").record["failures"]
    assert "leave out --swap-winners" in failure["hint"] and "--swap-winners" in failure["replay"]


@pytest.mark.parametrize(
    ("answer", "is_failure", "is_hinted"),
    [
        ("0 1; 1 1 0; 2 0; 3 0;", False, False),
        ("0 1; 1 1 0; 2 0; 3 0 2;", True, False),
        ("0 1; 1 1; 2 0 2; 3 0;", True, True),
    ],
)
def test_one_players_moves_are_named_only_if_it_has_some(answer, is_failure, is_hinted):
    game = wincore.parse("0 1 1 0; 1 1 0 0; 2 0 0 2; 3 0 1 2;")
    claim = wincore.parse_solution(answer, game)
    assert bool(region_fault(claim, Subject("mine"))) == is_failure
    assert ("only player 0 has moves" in wincore.verify(game, claim).reason) == is_hinted
