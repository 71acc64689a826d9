"""`wincore fuzz`, on solvers that are programs or named functions."""

import json
import shlex
import signal
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pytest

import wincore
from tests.support import start_wincore, wait_until
from tests.testing.programs import PLANTED, outside
from wincore.testing import Judge, Subject

ONE = "--workers", 1, "--json"
TWO_STATES = wincore.Game({0: (1, 0, [0]), 1: (0, 0, [1])})


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return bool(state.strip()) and not state.strip().startswith("Z")


@pytest.mark.parametrize("files", ["{game} {solution}", "{game}", ""])
def test_a_right_program_raises_no_alarm(files, cli, tmp_path):
    result = cli("fuzz", "--command", outside("right", files), "--games", 20, *ONE)
    assert (result.status, result.record["games"], result.record["failures"]) == (0, 20, [])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("mode", "kind"), [("wrong", "wrong-winner"), ("crash", "crash"), ("babble", "unreadable")]
)
def test_a_failure_is_grouped_shrunk_saved_and_replayed(mode, kind, cli):
    result = cli("fuzz", "--command", outside(mode), "--games", 40, *ONE, "--out", "my failures")
    (failure,) = result.record["failures"]
    assert (result.status, failure["kind"], failure["states"]) == (1, kind, 2)
    assert failure["count"] > 1
    folder = Path(failure["game"]).parent
    names = {"original.pg", "shrunk.pg", "expected.sol", "answer.sol", "solver.log", "report.txt"}
    names |= {"picture.svg"} if find_spec("pygraphviz") else set()
    assert {path.name for path in folder.iterdir()} == names
    assert "outside solver 1.0" in (folder / "solver.log").read_text()
    assert cli("verify", failure["game"], folder / "expected.sol").status == 0
    replayed = cli(*shlex.split(failure["replay"])[1:])
    assert replayed.status == 1 and f"{kind}: {failure['reason']}" in replayed.out
    assert cli("fuzz", "--command", outside("right"), "--replay", failure["game"]).status == 0


@pytest.mark.slow
@pytest.mark.parametrize("files", ["{game}", "pipe"])
def test_a_hanging_program_is_ended_with_its_children(files, tmp_path):
    options = {"timeout": 0.5, "warm_up": 3, "pipe": files == "pipe", "folder": str(tmp_path)}
    with Judge(Subject(outside("hang", files), **options)) as judge:
        assert judge.trial(TWO_STATES).fault.kind == "timeout"
        assert judge.trial(wincore.parse("0 1 1 0;")).decided == 1
    children = (tmp_path / "children").read_text().split()
    assert children
    wait_until(lambda: not any(map(is_running, children)))


def test_a_flood_is_not_kept():
    with Judge(Subject(outside("flood", ""), timeout=0.5, warm_up=1)) as judge:
        trial = judge.trial(TWO_STATES)
    assert "after printing" in trial.fault.reason
    assert len(trial.run.log) + len(trial.run.answer) < 2**21


def test_no_shell_sees_the_template(tmp_path):
    with Judge(Subject("echo '$(touch made); `touch made`' {game}", folder=str(tmp_path))) as judge:
        assert b"$(touch made); `touch made`" in judge.trial(TWO_STATES).run.log
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--command", "./no-such-solver {game}"], "cannot start"),
        (["--command", "sh -c ./no-such-solver"], "cannot start"),
        (["--command", "solver 'open"], "cannot split"),
        (["--command", "solver < {game}"], "no shell"),
        (["--command", "cat {gmae}"], "has {gmae}, but the placeholders are"),
        (["--command", "cat {banana}"], "has {banana}"),
        (["--command", "sh -c 'cat {input}'"], "has {input}"),
        (["--command", "cat {game}", "--pipe"], "no file {game}"),
        (["--command", "sort", "--pipe", "--timeout", 0.3, "--warm-up", 0.3], "and flush"),
        (["--command", "sh -c 'exit 77'", "--games", 5], "declined all 5 games"),
        (["--command", "true", "--computes", "core", "--moves-of", 0], "judged as a set"),
        (["--python", f"{PLANTED}:right", "--pipe"], "--pipe is for a command"),
        (["--python", f"{PLANTED}:right", "--computes", "core"], "called as f(game, player)"),
        (["--python", "no_such_module:solve"], "No module named"),
        (["--python", f"{PLANTED}:absent"], "no attribute"),
        (["--command", "true", "--seconds", 0], "nothing was checked"),
        (["--command", "true", "--corpus", "."], "holds no game"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_solver_that_cannot_be_checked_is_status_2(arguments, cause, cli):
    result = cli("fuzz", *arguments, "--workers", 1)
    assert result.status == 2 and cause in result.err


@pytest.mark.parametrize(
    "word",
    [
        "{Game}",
        "{GAME}",
        "{gmae}",
        "{game_file}",
        "{sol}",
        "{solutions}",
        "{output}",
        "{game",
        "{{game}}",
        "game}",
        "<game>",
        "$game",
        "--in={input}",
        "{game}{soluton}",
        "{player}",
    ],
)
def test_a_mistyped_placeholder_is_refused_before_any_run(word):
    with pytest.raises(wincore.InputError, match="the placeholders are"):
        Subject(f"solver {word}")


@pytest.mark.parametrize(
    "words",
    [
        "{game}.pg --out={solution}",
        "awk '{print}' {game}",
        "sh -c 'cat ${HOME}/x {game} | xargs -I {} echo {}'",
        """python -c 'print(f"{state} {output}", {1: 2})' {game}""",
    ],
)
def test_braces_of_other_languages_pass(words):
    assert Subject(f"solver {words}").command.endswith(words)


def test_the_corpus_goes_first(cli, tmp_path):
    (corpus := tmp_path / "corpus").mkdir()
    (corpus / "mine.pg").write_text('10 77 0 30 "x"; 30 2 1 10,30;')
    (corpus / "notes.txt").write_text("my games")
    result = cli(
        "fuzz",
        "--python",
        f"{PLANTED}:fails_on_priority_77",
        "--corpus",
        corpus,
        "--games",
        1,
        *ONE,
    )
    assert "notes.txt" in result.err
    assert wincore.read(result.record["failures"][0]["game"]) == wincore.Game({0: (77, 0, [0])})


@pytest.mark.slow
def test_a_seed_draws_the_same_games_however_many_workers(cli, tmp_path, monkeypatch):
    def drawn(seed, workers):
        monkeypatch.setenv("GAME_LOG", str(log := tmp_path / f"{seed}-{workers}"))
        options = ["--games", 200, "--seed", seed, "--workers", workers, "--timeout", 100]
        assert cli("fuzz", "--python", f"{PLANTED}:logs_its_games", *options).status == 0
        return set(log.read_text().splitlines())  # Each process warms up on the first game.

    assert drawn(5, 1) == drawn(5, 2) != drawn(6, 1)


def test_ctrl_c_loses_nothing(tmp_path):
    arguments = ["--python", f"{PLANTED}:babbles", "--seconds", 1000, "--workers", 2, "--json"]
    with start_wincore("fuzz", *arguments, cwd=tmp_path) as process:
        try:
            wait_until(lambda: list(tmp_path.glob("*/*/report.txt")))
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=100)
        finally:
            process.kill()
    assert process.returncode == 130 and "Traceback" not in err
    assert len(wincore.read(tmp_path / json.loads(out)["failures"][0]["game"])) >= 3
