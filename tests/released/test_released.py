"""What each release offered still works. Its folder holds what it wrote: never rewrite those."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

import wincore
from tests.released.surface import flags, python_names
from tests.support import FIGURE_1
from wincore.generators import FAMILIES, recursive_ladder

HERE = Path(__file__).parent
FILES, LATER_FILES = HERE / "7079ec2", HERE / "7381b18"
THIRD_FILES = HERE / "645ab9e"
WRONG_SOLVER = "def solve(game):\n    return game.states, ()\n"

SHOWN_WRONGLY = {
    "wincore.testing.check_solver": "max_states KEYWORD_ONLY = 300",
    "wincore.testing.Campaign.__init__": "max_states KEYWORD_ONLY = 300",
    "wincore.testing.find_counterexample": "samples KEYWORD_ONLY = 3000",
}
"""Releases showed these defaults, though leaving the argument out did something else than giving
that number. They are None now. tests/testing pins what both kinds of call do."""


@pytest.fixture(params=[FILES, LATER_FILES, THIRD_FILES], ids=lambda folder: folder.name)
def released(request):
    return json.loads((request.param / "surface.json").read_text(encoding="utf-8"))


def broken_calls(old, new):
    """The parameters for which a call that fitted `old` may not fit `new`."""
    new = [bare if (bare := p.partition(" = ")[0]) in old else p for p in new]
    by_place = [p for p in old if "POSITIONAL" in p]
    moved = [p for place, p in enumerate(by_place) if new[place : place + 1] != [p]]
    gone = [p for p in old if p not in new]
    return moved + gone + [p for p in new if p not in old and " = " not in p and "VAR_" not in p]


def test_the_comparison_of_parameters_notices_each_kind_of_break():
    a, b, c = "a POSITIONAL_OR_KEYWORD", "b POSITIONAL_OR_KEYWORD = 1", "c KEYWORD_ONLY = 2"
    assert not broken_calls([a], [a, b, c]) and not broken_calls([a], [a + " = None"])
    for new in [b, a, c], [a, c], [a, b], [a, b, c, "d KEYWORD_ONLY"], [a, b, c + "0"]:
        assert broken_calls([a, b, c], new)


def test_public_names_keep_their_arguments(released):
    today = python_names()
    assert not set(released["python"]) - set(today)
    for name, parameters in released["python"].items():
        if wrong := SHOWN_WRONGLY.get(name):
            parameters = [p.split(" = ")[0] + " = None" if p == wrong else p for p in parameters]
        assert parameters is None or not broken_calls(parameters, today[name]), name


def test_flags_keep_their_defaults(released):
    expected = released["flags"] | {"wincore fuzz --max-states": "None"}  # See SHOWN_WRONGLY.
    assert not expected.items() - flags().items()


def test_solvers_and_families_keep_their_names():
    complete = {"auto", "cores", "zielonka", "improvement", "reference"}
    complete |= {"promotion", "measures", "dominion", "big-step"}
    for name in *complete, "wc", "fatal", "reward-order":
        assert wincore.SOLVERS[name].complete == (name in complete)
    assert set(FAMILIES) >= {
        *("random", "clique", "ladder", "jurdzinski", "recursive-ladder", "model-checker-ladder"),
        *("hanoi", "elevator", "language-inclusion"),
    }


@pytest.mark.parametrize(
    ("command", "status", "keys"),
    [
        ("solve g.pg", 0, "game states edges solver winning undecided strategy seconds"),
        ("solve g.pg --verify", 0, "verified start start_winner"),
        ("solve arbiter.ehoa --reachable", 0, "realizable reachable"),
        ("core g.pg --verify", 0, "verified core_strategy"),
        (
            "explain g.pg 0",
            0,
            "game state winner in_core in_approximation move play loop_priority loop_state "
            "play_priority play_state drop_step kept_step",
        ),
        (
            "compare g.pg --solver wc",
            0,
            "game states edges solver status seconds steps decided_share verified reason",
        ),
        ("solve g.pg --verify", 0, "proved"),
        ("solve arbiter.ehoa --controller out.hoa", 0, "controller controller_states"),
        ("verify g.pg right.sol", 0, "proved"),
        ("compare g.pg --solver wc", 0, "proved"),
        ("solve missing.pg", 2, "game error"),
        ("solve endless.pg --solver zielonka --timeout 0.5", 3, "game error"),
        ("core g.pg --steps", 0, "game winning core approximation a_steps b_steps fatal"),
        ("verify g.pg right.sol", 0, "valid reason states flaw undecided"),
        ("verify g.pg wrong.sol", 1, "valid reason states flaw undecided cycle"),
        ("fuzz --python wrong:solve --replay g.pg", 1, "games failures"),
        (
            "reproduce table1 --scale 0",
            0,
            "name recipe paper_states states edges seconds peak_bytes undecided verified",
        ),
    ],
)
def test_json_keys_and_exit_statuses(command, status, keys, cli, tmp_path):
    shutil.copy(FIGURE_1, "g.pg")
    shutil.copy(FIGURE_1.with_name("arbiter.ehoa"), ".")
    wincore.write(recursive_ladder(200), "endless.pg")
    (tmp_path / "right.sol").write_text("2 0 3; 3 0 3;")
    (tmp_path / "wrong.sol").write_text("0 1 1; 1 1; 4 1;")
    (tmp_path / "wrong.py").write_text(WRONG_SOLVER)
    result = cli(*command.split(), "--json")
    assert result.status == status
    assert set(keys.split()) <= set(result.records[0])
    if "seconds" in keys and command.startswith("solve"):
        assert {"read", "solve"} <= set(result.record["seconds"])


def test_the_keys_and_files_of_a_campaign(cli, tmp_path):
    (tmp_path / "wrong.py").write_text(WRONG_SOLVER)
    result = cli("fuzz", "--python", "wrong:solve", "--games", 10, "--workers", 1, "--json")
    assert result.status == 1
    assert {"games", "failures", "decided_share", "sources", "declined", "notices"} <= set(
        result.record
    )
    assert set(result.record["reach"]) >= {"states", "priority", "gap", "in_degree", "out_degree"}
    failure = result.record["failures"][0]
    assert {"kind", "states", "game", "reason", "count", "replay", "repeats", "hint"} <= set(
        failure
    )
    written = {path.name for path in Path(failure["game"]).parent.iterdir()}
    assert {path.name for path in (FILES / "wrong-winner-1").iterdir()} <= written


@pytest.mark.parametrize("files", [FILES, THIRD_FILES], ids=lambda folder: folder.name)
def test_a_checkpoint_resumes(files, cli, tmp_path):
    """One count is changed, so that running the games again could not give the same table."""
    saved = (
        (files / "checkpoint.json").read_text().replace("[250, 5, 2, 0, 0]", "[250, 9, 2, 0, 0]")
    )
    (tmp_path / "saved.json").write_text(saved)
    options = "--games 250 --max-degree 5 --checkpoint saved.json --json"
    records = cli("reproduce", "table2", *options.split()).records
    assert [record["fatal"]["unfinished"] for record in records] == [9, 0, 3, 3]
    assert {"d", "low", "high", "games", "lifted", "wc", "decided_share"} <= set(records[0])
    assert {"unfinished", "interval", "paper"} <= set(records[0]["wc"])


def test_a_labelled_game_and_its_solution_read_whole():
    game = wincore.read(FILES / "labelled.pg")
    assert game.start == 5
    assert {s: (*row, game.label(s)) for s, row in game.rows().items()} == {
        2: (2, 1, (5, 7), 'say "hi"'),
        5: (1, 0, (2, 12), "back\\slash \\nu X. a /\\ b"),
        7: (5, 0, (9,), "two\nlines\ttab"),
        9: (4, 0, (9,), "é ∀ \x7f"),
        12: (3, 0, (12,), "ends in \\"),
    }
    solution = wincore.read_solution(FILES / "labelled.sol", game)
    assert (solution.region(1), dict(solution.strategy)) == ({12}, {5: 2, 7: 9, 9: 9})
    assert wincore.verify(game, solution)


def test_dot_files_read_whole():
    named, gaps = (wincore.read(LATER_FILES / f"{name}.dot") for name in ("named", "gaps"))
    rows = {
        "idle": (2, 1, ["idle", "7"]),
        "7": (5, 0, ['a "b"\\', "idle"]),
        'a "b"\\': (1, 0, ["é\n∀"]),
        "é\n∀": (0, 1, ["7"]),
    }
    assert named == wincore.Game(rows, min_parity=True)
    assert (named.states, named.start) == (tuple(rows), "7")
    assert list(map(named.label, rows)) == ['say "hi"\n', "back\\slash é", None, None]
    assert gaps == wincore.parse("9 3 1 2; 2 2 1 4,2; 4 4 1 7; 7 2 0 7,9;")
    assert (gaps.start, gaps.initial, gaps.label(9), gaps.label(2)) == (None, 9, "nine", None)


@pytest.mark.parametrize(
    ("specification", "controller"),
    [("arbiter.ehoa", "arbiter-controller.hoa"), ("arena.hoa", "arena-controller.hoa")],
)
def test_a_written_controller_is_still_accepted(specification, controller):
    assert wincore.verify_controller(FIGURE_1.with_name(specification), THIRD_FILES / controller)


@pytest.mark.parametrize("files", [FILES, THIRD_FILES], ids=lambda folder: folder.name)
def test_a_failure_folder_replays(files, cli, tmp_path):
    folder = shutil.copytree(files / "wrong-winner-1", "wincore-failures/wrong-winner-1")
    (tmp_path / "evens.py").write_text(WRONG_SOLVER)
    command = Path(folder, "report.txt").read_text().splitlines()[-1]
    result = cli(*shlex.split(command)[1:])
    assert (result.status, result.out.startswith("wrong-winner")) == (1, True)
    for solution, status in ("expected.sol", 0), ("answer.sol", 1):
        assert cli("verify", f"{folder}/shrunk.pg", f"{folder}/{solution}").status == status
