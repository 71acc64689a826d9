"""`--pipe`: one process for all games."""

import shlex
import sys

import wincore
from tests.support import ROOT
from tests.testing.programs import outside
from wincore.testing import Campaign, Judge, Subject

ADAPTER = shlex.join([sys.executable, "-S", str(ROOT / "examples" / "pipe_adapter.py")])


def test_the_example_adapter_answers_all_games_in_one_process(cli, tmp_path):
    command = shlex.join(["sh", "-c", f"echo started >> starts; exec {ADAPTER}"])
    options = "--games", 400, "--max-states", 100, "--workers", 1, "--json"
    result = cli("fuzz", "--pipe", "--command", command, *options)
    assert (result.status, result.record["games"], result.record["decided_share"]) == (0, 400, 1)
    assert (tmp_path / "starts").read_text() == "started\n"


def test_a_game_and_an_answer_larger_than_a_pipe_holds():
    game = wincore.Game({s: (0, 0, [s]) for s in range(30_000)})
    with Judge(Subject(ADAPTER, pipe=True, timeout=60)) as judge:
        trial = judge.trial(game)
    assert (trial.fault, trial.decided) == (None, 30_000)


def test_it_is_restarted_after_each_crash_and_replayed_as_a_pipe(cli):
    options = "--pipe", "--games", 30, "--workers", 1, "--json"
    result = cli("fuzz", "--command", outside("crash", "pipe"), *options)
    (failure,) = result.record["failures"]
    assert (failure["kind"], failure["states"], failure["count"]) == ("crash", 2, 26)
    assert "log: out of cheese" in cli(*shlex.split(failure["replay"])[1:]).out


def test_it_declines_by_a_line_or_by_its_status():
    with Judge(Subject(outside("small", "pipe"), pipe=True)) as judge:
        trials = [judge.trial(wincore.generators.clique(size)) for size in (3, 4, 2)]
    assert [(t.declined, t.fault) for t in trials] == [(True, None), (True, None), (False, None)]


def test_ending_without_the_last_line_is_named():
    subject = Subject("echo 'paritysol 0; 0 0;'", pipe=True)
    (failure,) = Campaign(subject, games=1).run(workers=0).failures
    assert "before its line `end`" in failure.reason
