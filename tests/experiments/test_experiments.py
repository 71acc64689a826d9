"""`wincore reproduce`."""

import json
import signal
import sys
from itertools import pairwise, product

import pytest
from hypothesis import given, settings

import wincore
import wincore_reference
from tests.support import start_wincore, wait_until
from wincore._experiments import table1, table2
from wincore._experiments.lifting import lifted_winners
from wincore.generators import FAMILIES
from wincore.generators._registry import SMALL_ARGUMENTS
from wincore.testing import games

SPARSE = ["reproduce", "table2", "--max-degree", 5, "--json"]


def test_table_1_is_at_least_the_asked_share_of_the_papers_sizes(cli):
    result = cli("reproduce", "table1", "--scale", 0.002, "--json")
    assert (result.status, len(result.records)) == (0, 9)
    for row in result.records:
        assert row["states"] >= 0.002 * row["paper_states"]
        assert (row["undecided"], row["verified"]) == (0, True)
        own = row["fatal_own_size"]
        assert own["states"] >= 0.002 * own["paper_states"]
        assert bool(own["undecided"]) == (row["name"] == "Elev")
    assert "| Jur(k,k) " in cli("reproduce", "table1", "--scale", 0.0001).out


def test_table_1_says_when_psolb_runs_out_of_time(cli, monkeypatch):
    def late(game, solver, timeout):
        raise wincore.TimeLimitError

    monkeypatch.setattr("wincore._analysis.timing.timed_solution", late)
    result = cli("reproduce", "table1", "--scale", 0, "--timeout", 7)
    assert (result.status, result.out.count("> 7")) == (0, 2 * 9)


def test_psolb_leaves_the_elevator_unfinished_and_language_inclusion_for_odd_n():
    for family, ranges in SMALL_ARGUMENTS.items():
        for arguments in product(*ranges):
            game, n = FAMILIES[family](*arguments), arguments[0]
            is_hard = {"elevator": n > 1, "language-inclusion": n > 1 and n % 2 == 1}
            assert bool(wincore.solve(game, "fatal").undecided) == is_hard.get(family, False)
            assert not wincore.solve(game, "wc").undecided
    smallest = FAMILIES["language-inclusion"](3, 2).to_reference()
    assert not any(wincore_reference.fatal_attractors(smallest, player) for player in (0, 1))


@pytest.mark.slow
def test_the_benchmarks_grow_each_solvers_games_until_one_takes_too_long(cli, tmp_path):
    pytest.importorskip("matplotlib")
    options = "reproduce", "benchmarks", "--max-states", 200, "--timeout", 0.5
    result = cli(*options, "--json")
    lines = {}
    for row in result.records:
        lines.setdefault((row["plot"], row["solver"]), []).append(row)
    assert (result.status, len(lines), list(tmp_path.iterdir())) == (0, 5 * 7, [])
    for rows in lines.values():
        assert {row["status"] for row in rows[:-1]} <= {"solved"}
        assert all(a["states"] < b["states"] <= 200 for a, b in pairwise(rows))
    assert lines["Recursive ladder", "measures"][-1]["status"] == "timeout"
    assert "| big-step " in cli(*options[:3], 100, "--timeout", 0.05).out
    assert (tmp_path / "wincore-benchmarks.png").read_bytes().startswith(b"\x89PNG")


def test_a_plot_without_matplotlib_is_refused_at_once(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = cli("reproduce", "benchmarks")
    assert result.status == 2 and "extra 'draw'" in result.err


@pytest.mark.parametrize("row", table1.BENCHMARKS, ids=lambda row: row.name)
def test_table_1_knows_the_sizes_of_the_families(row):
    for k in 2, 3, 5:
        assert row.states(k) == len(FAMILIES[row.family](*row.arguments(k)))


@settings(max_examples=300)
@given(games())
def test_lifting_is_sound_and_decides_at_least_what_psolb_does(game):
    right, fatal = wincore.solve(game), wincore.solve(game, "fatal")
    for state, winner in enumerate(lifted_winners(game.to_fast())):
        assert winner == right.winner(state) or (winner == -1 and fatal.winner(state) is None)


def test_lifting_finishes_figure_7_where_psolb_decides_nothing():
    game = wincore.parse("0 1 1 2,3; 1 3 0 0; 2 4 0 1; 3 2 0 0;")
    assert len(wincore.solve(game, "fatal").undecided) == 4
    assert lifted_winners(game.to_fast()).tolist() == [0] * 4


@pytest.mark.slow
def test_counts_do_not_depend_on_the_split():
    def counts(numbers):
        return table2.count_unfinished(table2.CONFIGURATIONS[0], numbers, seed=3, lowest=1)

    whole = counts(range(700))
    assert whole == counts(range(123)).plus(counts(range(123, 700)))
    assert whole.games == 700 and whole.fatal > whole.lifted


def test_wilsons_interval():
    assert table2.interval(10, 100) == pytest.approx((5523, 17437), abs=1)
    assert table2.interval(0, 100_000) == pytest.approx((0, 3.84), abs=0.01)


def test_table_2_shows_all_configurations_beside_the_paper(cli, tmp_path):
    result = cli("reproduce", "table2", "--games", 3)
    assert (result.status, result.out.count(" to "), "1275" in result.out) == (0, 16, True)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_an_interrupted_run_resumes_to_the_same_counts(cli, tmp_path):
    arguments = [*SPARSE, "--games", 2000]
    with start_wincore(*arguments, "--workers", 1, cwd=tmp_path) as process:
        try:
            wait_until(
                lambda: any(json.loads(p.read_text())["chunks"] for p in tmp_path.glob("*.json"))
            )
            process.send_signal(signal.SIGINT)
            assert process.wait(100) == 130
        finally:
            process.kill()
    resumed = cli(*arguments)
    assert "resuming" in resumed.err
    assert resumed.records == cli(*arguments).records


def test_a_checkpoint_of_format_1_is_used_as_it_stands(cli, tmp_path):
    stored = '{"format": 1, "seed": 0, "lowest": 1, "chunks": {"5,1,5:0-10": [10, 7, 6, 5, 1250]}}'
    (tmp_path / "saved").write_text(stored)
    row = cli(*SPARSE, "--games", 10, "--checkpoint", "saved").records[0]
    assert [row[solver]["unfinished"] for solver in ("fatal", "lifted", "wc")] == [7, 6, 5]
    assert row["decided_share"] == 0.5


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("my thesis", "not a checkpoint"),
        ('{"format": 1, "seed": 0, "lowest": 1, "chunks": {"a": ["x"]}}', "not a checkpoint"),
        ('{"format": 1, "seed": 9, "lowest": 1, "chunks": {}}', "--seed 9"),
        ('{"format": 2, "seed": 0, "lowest": 1, "chunks": {}}', "format 2"),
    ],
)
def test_another_file_is_refused_and_kept(content, cause, cli, tmp_path):
    (tmp_path / "saved").write_text(content)
    result = cli(*SPARSE, "--games", 1, "--checkpoint", "saved")
    assert (result.status, (tmp_path / "saved").read_text()) == (2, content)
    assert cause in result.err
