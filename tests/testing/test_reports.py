"""What the tester tells its user: hints, the solver's own answer, and what became of each game."""

import shlex
import threading
from pathlib import Path

import pytest

import wincore
from tests import planted
from tests.support import FIGURE_1
from tests.testing.programs import PLANTED, outside
from wincore.generators import ladder
from wincore.testing import Campaign, Subject, check_solver, inflate, mutate, shrink
from wincore.testing._fuzz import triage
from wincore.testing._judging.trial import WarmRunner
from wincore.testing._runners.subject import Run, timed_out


@pytest.mark.slow
def test_a_solver_that_takes_the_header_as_a_count_gets_a_hint_and_then_passes(cli):
    fuzz = "fuzz", "--command", outside("count"), "--games", 40, "--workers", 1, "--json"
    failures = cli(*fuzz, "--stop-early").record["failures"]
    assert failures and all("pass --header count" in failure["hint"] for failure in failures)
    passed = cli(*fuzz, "--header", "count")
    assert (passed.status, passed.record["games"], passed.record["decided_share"]) == (0, 40, 1)


def test_compare_takes_the_header_as_a_count(cli):
    compare = "compare", FIGURE_1, "--solver", "wc", "--command", outside("count")
    shares = [
        cli(*compare, "--json", *option).records[1]["decided_share"]
        for option in ([], ["--header", "count"])
    ]
    assert shares[0] != shares[1] == 1


def test_a_real_fault_gets_no_hint_about_the_header_and_keeps_the_header_it_was_given(cli):
    options = "--header", "count", "--games", 80, "--workers", 1, "--stop-early"
    result = cli("fuzz", "--command", outside("wrong"), *options)
    assert "likely cause" not in result.out and "    parity 2;\n" in result.out
    assert Path("wincore-failures/wrong-winner-1/shrunk.pg").read_text().startswith("parity 2;")
    assert "--header count" in result.out.partition("replay: ")[2]


def test_a_function_has_no_header():
    with pytest.raises(wincore.InputError, match="--header is for a command"):
        check_solver(planted.right, header="count")


def test_a_report_and_its_replay_show_the_answer_apart_from_the_log(cli):
    options = "--games", 80, "--workers", 1, "--stop-early", "--json"
    (failure,) = cli("fuzz", "--command", outside("wrong", ""), *options).record["failures"]
    assert failure["answer"].startswith("player 0 wins {0")
    replayed = cli(*shlex.split(failure["replay"])[1:]).out
    assert replayed.endswith(f"\nanswer: {failure['answer']}\n") and "log:" not in replayed
    shown = cli("fuzz", "--command", outside("wrong", ""), *options[:-1]).out
    assert f"  it answered: {failure['answer']}\n" in shown


def test_the_summary_accounts_for_every_game():
    def mixed(game):
        if len(game) == 3:
            return NotImplemented
        return planted.regions(game) if len(game) == 2 else wincore.solve(game)

    texts = "0 0 0 0;", "0 0 1 0;", "0 0 0 1; 1 0 0 0;", "0 0 0 1; 1 0 0 2; 2 0 0 0;"
    campaign = Campaign(Subject(function=mixed), corpus=map(wincore.parse, texts), games=4)
    assert str(campaign.run(workers=0)).endswith(
        "4 games, 0 failed, 1 declined; "
        "1 answered with strategies, 1 needed no move, 1 answered with regions alone"
    )


class SlowPast:
    """A runner that takes no real time, and notes each wait that a slow solver would cause."""

    is_cold = False

    def __init__(self, states):
        self.states, self.waits = states, []

    def run(self, game, timeout, gently=False):
        if len(game) <= self.states:
            return Run(wincore.solve(game), 0)
        self.waits.append(timeout)
        return Run(timed_out(timeout), timeout)

    def stop(self):
        pass


@pytest.mark.parametrize(("states", "ruling"), [(20, "SLOW"), (5, "CONFIRMED")])
def test_after_its_time_a_campaign_waits_long_only_for_a_likely_hang(states, ruling):
    runner = SlowPast(states)
    solver = WarmRunner(Subject(function=f"{PLANTED}:right"), runner, threading.Event())
    suspect = solver.trial(ladder(30))
    finding = triage._examine_time_out(solver, suspect, deadline=0)  # noqa: SLF001
    assert finding.ruling.name == ruling
    assert (max(runner.waits[1:]) >= 1) == (ruling == "CONFIRMED")


@pytest.mark.parametrize("min_parity", [False, True])
def test_the_largest_priorities_overflow_nowhere_in_the_tester(min_parity):
    largest = 2**63 - 1
    rows = {0: (largest, 0, [0, largest]), largest: (largest - 1, 1, [0, largest]), 5: (0, 0, [0])}
    game = wincore.Game(rows, min_parity=min_parity)
    assert all(len(mutate(game, seed=seed)) for seed in range(200))
    assert len(shrink(game, lambda smaller: len(smaller) > 1)) == 2
    for size in "states", "degrees", "priorities", "colours":
        inflated, places = inflate(game, size, 300)
        winners = wincore.solve(game), wincore.solve(inflated)
        assert all(
            winners[0].winner(s) == winners[1].winner(p)
            for s, p in zip(game.states, places, strict=True)
        )
    for options in {}, {"min_parity": True}, {"max_priority": 2**62}, {"max_priority": 1}:
        campaign = Campaign(Subject(function=wincore.solve, **options), corpus=[game], games=60)
        assert not campaign.run(workers=0).failures
