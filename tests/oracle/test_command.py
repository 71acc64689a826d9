"""`wincore oracle`, from a folder of the user's. `.ci/run` also runs it from a wheel."""

import shlex

import pytest

import wincore
from tests.support import run_wincore
from tests.testing.programs import PLANTED, outside
from wincore.testing import _oracle, run_oracle

GAME = "0 2 1 0,1; 1 4 1 2; 2 2 1 2,3; 3 3 1 0;"


@pytest.fixture
def oracle(tmp_path):
    """It runs beside files that would derail pytest, and must leave no file behind."""
    for name in "conftest.py", "properties.py":
        (tmp_path / name).write_text("raise SystemExit('the folder of the user was imported')")
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option")
    before = set(tmp_path.iterdir())
    yield lambda *options: run_wincore("oracle", "-n0", "-q", *options, cwd=tmp_path)
    assert set(tmp_path.iterdir()) == before


@pytest.mark.slow
def test_a_statement_holds_on_a_given_game(oracle):
    result = oracle("--statement", "Theorem 1", "--game", GAME)
    assert result.returncode == 0 and "holds, on this game" in result.stdout, result.stdout


@pytest.mark.slow
def test_a_wrong_solver_fails_with_a_command_that_replays(oracle):
    result = oracle("--statement", "Theorem 1", "--solver-command", outside("wrong"))
    replay = shlex.split(result.stdout.partition("Replay: ")[2].partition("\n")[0])
    assert (result.returncode, replay[:2]) == (1, ["wincore", "oracle"])
    assert oracle(*replay[2:]).returncode == 1


@pytest.mark.slow
def test_the_table_claims_of_a_function_only_what_it_returns(oracle):
    result = oracle("--solver", "wincore:winning_core", "--computes", "core", "--game", GAME)
    assert result.returncode == 0 and "Its sets are exactly A_j" in result.stdout
    assert "Theorem 2" not in result.stdout and "with strategies" not in result.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--game", "0 1 0 7;"], "line 1"),
        (["--game", "missing.pg"], "missing.pg"),
        (["--partial"], "--partial needs --solver"),
        (["--solver", f"{PLANTED}:right", "--header", "count"], "--header is for a command"),
        (["game.pg"], "takes only options"),
    ],
)
def test_bad_input_is_reported_once(options, cause, oracle):
    result = oracle(*options)
    assert (result.returncode, (result.stdout + result.stderr).count(cause)) == (2, 1)


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(_oracle, "find_spec", lambda module: module != "z3")
    with pytest.raises(wincore.MissingExtraError, match=r"z3-solver.*wincore\[test\]"):
        run_oracle()
