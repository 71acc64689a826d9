"""Time limits that cover the output, folders as games, and `--sets`."""

import errno
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

import wincore
import wincore_fast as fast
from tests.support import FIGURE_1, FIGURE_4, wait_until
from wincore._analysis import solving
from wincore._files import writing
from wincore._files.dot import parsing


def test_the_time_limit_ends_the_writing_and_keeps_the_old_file(cli, monkeypatch):
    def endless(*_):
        while True:
            yield b"0 0;\n"
            time.sleep(0.01)

    cli("solve", FIGURE_1, "-o", "x.sol.xz")
    before = Path("x.sol.xz").read_bytes()
    monkeypatch.setattr(writing, "solution_text", endless)
    assert cli("solve", FIGURE_1, "--timeout", 1, "-o", "x.sol.xz").status == 3
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


def test_graphviz_is_killed_by_the_thread_that_gives_up(cli, monkeypatch):
    started, popen = [], subprocess.Popen

    def never_ending(_, **options):
        started.append(popen([sys.executable, "-c", "import time; time.sleep(1000)"], **options))
        return started[0]

    monkeypatch.setattr(parsing.subprocess, "Popen", never_ending)
    Path("g.dot").write_text("digraph { a [priority=0, player=0]; a -> a }")
    assert cli("solve", "g.dot", "--timeout", 1).status == 3
    wait_until(lambda: started and started[0].poll() is not None)


def test_an_unwritable_folder_is_noticed_before_the_game_is_read(cli, monkeypatch):
    def refuse(**_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)  # Permissions do not stop root.
    result = cli("solve", "missing.pg", "-o", "x.sol")
    assert result.status == 2 and "x.sol: cannot write in its folder: Permission" in result.err
    assert cli("solve", FIGURE_1, "-o", "/dev/null").status == 0


def test_progress_on_a_reduced_game_counts_the_states_that_it_stands_for(monkeypatch):
    arena = wincore.generators.FAMILIES["random"](2000, 2000, 1, 2, self_loops=False).to_fast()
    meter, seen, race = fast.Meter(), [], fast.solvers.auto.race

    def watched(first, second, smaller, board):
        race(first, second, smaller, board)
        seen.append((len(smaller.owner), meter.decided))

    monkeypatch.setattr(fast.solvers.auto, "race", watched)
    fast.auto(arena, meter)
    assert seen[-1][0] < seen[-1][1] == meter.decided == 2000


@pytest.mark.parametrize("command", [["solve"], ["core"], ["compare", "--solver", "wc"]])
def test_a_folder_stands_for_its_games(command, cli):
    Path("games/deeper.pg").mkdir(parents=True)
    assert "has no file named *.pg" in cli(*command, "games").err
    shutil.copy(FIGURE_4, "games/b.pg")
    wincore.write(wincore.read(FIGURE_1), "games/a.PG.gz")
    Path("games/notes.txt").write_text("no game")
    records = cli(*command, "games", FIGURE_1, "--json").records
    assert [record["game"] for record in records] == ["games/a.PG.gz", "games/b.pg", str(FIGURE_1)]


def test_a_folder_of_one_game_still_gets_a_folder_of_solutions(cli):
    Path("games").mkdir()
    shutil.copy(FIGURE_4, "games/b.pg")
    assert cli("solve", "games", "-o", "out").status == 0 and Path("out/b.sol").is_file()


def test_the_summary_of_compare_has_the_mean_share_decided(cli):
    rows = cli("compare", FIGURE_1, FIGURE_4, "--solver", "wc,auto").out.splitlines()[-4:]
    assert [row.split("|")[4].strip() for row in rows[::2]] == ["Mean decided", "50%"]


@pytest.mark.parametrize("verify", [[], ["--verify"]])
@pytest.mark.parametrize("sets", ["W", "A", "B", "W,A", "b,w"])
def test_core_shows_only_the_sets_that_are_asked_for(sets, verify, cli, monkeypatch):
    whole = cli("core", FIGURE_1, "--json").record
    if "B" not in sets.upper():
        monkeypatch.delattr(solving, "approximations_within")
    if sets == "W" or (sets == "B" and not verify):
        monkeypatch.delattr(fast, "winning_cores")
    record = cli("core", FIGURE_1, "--json", "--sets", sets, *verify).record
    keys = zip("WAB", ["winning", "core", "approximation"], strict=True)
    wanted = {key: whole[key] for letter, key in keys if letter in sets.upper()}
    assert {key: record[key] for key in whole.keys() & record.keys() - {"game"}} == wanted
    assert set(record.get("proved_parts", wanted)) - {"core_strategy"} == wanted.keys()


@pytest.mark.parametrize("sets", ["", "C", "W;A"])
def test_other_sets_are_refused(sets, cli):
    assert "one or more of W, A and B" in cli("core", FIGURE_1, "--sets", sets).err
