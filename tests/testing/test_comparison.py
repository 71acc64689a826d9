"""`wincore compare`, and `Comparison`."""

import csv
import io
import shlex
import shutil
import sys
from xml.etree import ElementTree

import pytest

import wincore
from tests.support import FIGURE_1, FIGURE_4
from wincore import generators
from wincore._analysis.timing import timed_solution, warm_up
from wincore.testing import Comparison, random_game
from wincore_fast.compiling import Kernel

FAST = [name for name, info in wincore.SOLVERS.items() if info.function]
MINE = """
import time, wincore
right = wincore.solve
def all_even(game): return set(game.states), set()
def nothing(game): return set(), set()
def hangs(game): return time.sleep(60) if len(game) > 1 else right(game)
def raises(game): return 1 / (1 - min(2, len(game)) // 2) and right(game)
def declines(game): return NotImplemented
"""


def test_each_solver_has_its_time_steps_and_share(cli):
    result = cli("compare", FIGURE_1, FIGURE_4, "--solver", "all", "--json")
    assert result.status == 0 and [r["solver"] for r in result.records] == FAST * 2
    for record in result.records:
        solution = wincore.solve(wincore.read(record["game"]), record["solver"])
        assert (
            record["steps"] == solution.steps > 0 and record["seconds"] > 0 and record["verified"]
        )
        assert record["decided_share"] == 1 - len(solution.undecided) / record["states"]
        assert record["status"] == ("partial" if solution.undecided else "solved")


@pytest.mark.slow
def test_a_users_functions_are_judged_in_the_games_own_ids(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "gaps.pg").write_text("10 2 0 10; 70 1 0 70;")
    names = ["right", "all_even", "nothing", "hangs", "raises", "declines"]
    options = [word for name in names for word in ("--python", f"mine:{name}")]
    result = cli("compare", "gaps.pg", "--solver", "wc", *options, "--timeout", 2, "--json")
    statuses = ["solved", "solved", "wrong", "partial", "timeout", "crash", "declined"]
    assert (result.status, [r["status"] for r in result.records]) == (1, statuses)
    assert [r["verified"] for r in result.records] == [True, True, False, True, None, None, None]
    assert "state 70 is won by player 1" in result.records[2]["reason"]
    assert "mine:all_even: wrong" in result.err


def test_a_program_gets_a_min_parity_game_as_max_parity(cli):
    command = shlex.join([sys.executable, "-m", "wincore", "solve", "{game}", "-o", "{solution}"])
    result = cli("compare", FIGURE_1, "--min-parity", "--command", command, "--timeout", 60)
    assert result.status == 0 and result.out.count("solved") == 4


def test_a_time_limit_ends_one_run_and_a_bad_file_one_game(cli):
    wincore.write(generators.recursive_ladder(60), "hard.pg")
    options = "--solver", "measures,dominion", "--solver", "big-step", "--timeout", 0.5
    result = cli("compare", "missing.pg", "hard.pg", FIGURE_1, *options)
    assert result.status == 2 and "missing.pg" in result.err
    assert result.out.count("> 0.5 s") == 2 and result.out.count("1 of 2") == 2


def test_a_wrong_answer_of_our_own_is_not_let_through(cli, monkeypatch):
    def inverted(game, solver, timeout):
        right = wincore.solve(game)
        return wincore.Solution(game, (right.region(1), right.region(0))), 1.0

    monkeypatch.setattr("wincore._analysis.timing.timed_solution", inverted)
    result = cli("compare", FIGURE_1, "--solver", "auto", "--json")
    assert (result.status, result.record["status"]) == (1, "wrong")


def test_names_stay_text_in_csv_and_in_the_table(cli):
    names = ["=1+1.pg", 'a,"b".pg', "x|y :smile:.pg"]
    for name in names:
        shutil.copy(FIGURE_1, name)
    rows = list(csv.DictReader(io.StringIO(cli("compare", *names, "--solver=wc", "--csv").out)))
    assert [row["game"] for row in rows] == ["'=1+1.pg", *names[1:]]
    assert [row["decided_share"] for row in rows] == ["1.0"] * 3
    assert "| x\\|y :smile:.pg |" in cli("compare", names[2]).out


def test_the_plot_counts_whole_solutions_and_shows_names_as_text(tmp_path, monkeypatch):
    matplotlib = pytest.importorskip("matplotlib")
    monkeypatch.setitem(matplotlib.rcParams, "svg.fonttype", "none")

    def mine(game):
        return wincore.solve(game)

    mine.__module__, mine.__qualname__ = "_my", "$\\nonsense$<b>"
    with Comparison(["wc", mine]) as comparison:
        results = comparison.run(wincore.read(FIGURE_4))
    assert [result.status for result in results] == ["partial", "solved"]
    comparison.plot(tmp_path / "cactus.svg")
    texts = {node.text for node in ElementTree.parse(tmp_path / "cactus.svg").iter()}
    assert {"wc", "_my:$\\nonsense$<b>", "games solved, of 1"} <= texts


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--solver", "wc,nope"], "no solver 'nope'"),
        (["--json", "--csv"], "choose one"),
        (["--timeout", 0], "positive number"),
        (["--plot", "x.jpg"], ".svg, .png or .pdf"),
        (["--plot", "no/x.png"], "folder does not exist"),
        (["--plot", "x.tex"], ".svg, .png or .pdf"),
        (["--pipe"], "are for a --command"),
        (["--header", "count"], "are for a --command"),
        (["--python", "no_such_module:f"], "cannot start"),
        (["--command", "./no-such-program"], "no-such-program"),
    ],
)
def test_bad_options_are_refused_before_any_result(options, cause, cli):
    result = cli("compare", FIGURE_1, *options)
    assert (result.status, result.out) == (2, "") and cause in result.err


@pytest.mark.parametrize("solver", FAST)
def test_warming_up_calls_every_kernel_that_a_timed_run_does(solver, monkeypatch):
    games = [generators.elevator(2), generators.recursive_ladder(8), generators.jurdzinski(3, 40)]
    games += [random_game(20, seed=seed) for seed in range(20)]
    called, call = [], Kernel.__call__
    monkeypatch.setattr(Kernel, "__call__", lambda k, *given: called.append(k) or call(k, *given))
    warm_up.__wrapped__(solver)
    warm = set(called)
    for game in games:
        timed_solution(game, solver, None)
    assert set(called) == warm


def test_steps_belong_to_one_solution(monkeypatch):
    game = generators.jurdzinski(3, 9)
    solution = wincore.solve(game)
    assert solution.steps == solution.reachable().steps == wincore.solve(game, timeout=99).steps
    assert wincore.Solution(game, ([], [])).steps is None
    with Comparison(["measures"]) as comparison:  # Its warming up needs the real limit.
        monkeypatch.setattr("wincore_fast.solvers.measures.MAX_COUNTS", 9)
        assert comparison.run(generators.recursive_ladder(6))[0].status == "too-large"
