"""Exchanging files with Oink. Set WINCORE_OINK to the path of its binary to run these."""

import os
import subprocess

import pytest

import wincore

OINK = os.environ.get("WINCORE_OINK")
pytestmark = pytest.mark.skipif(not OINK, reason="WINCORE_OINK is not set")


def exchange(game, folder):
    ours, theirs, path = folder / "ours.sol", folder / "theirs.sol", folder / "game.pg"
    wincore.write(game, path, portable=True)
    game = wincore.read(path)
    wincore.write_solution(wincore.solve(game), ours)
    checked = subprocess.run([OINK, "-v", "--sol", ours, path], capture_output=True, text=True)
    assert checked.returncode == 0 and "solution verified" in checked.stdout, checked.stdout
    subprocess.run([OINK, path, theirs], capture_output=True, check=True)
    claim = wincore.read_solution(theirs, game)
    assert wincore.verify(game, claim) and not claim.undecided


def test_awkward_games(tmp_path):
    rows = {7: (10**15, 0, [7, 10**12]), 10**12: (3, 1, [7, 10**12])}
    exchange(wincore.Game(rows, labels={7: 'say "hi"; \\'}, start=7), tmp_path)


def test_synthesis_games(shared, tmp_path):
    paths = sorted((shared / "games" / "synthesis").glob("*.pg.gz"))
    assert paths
    for path in paths:
        exchange(wincore.read(path), tmp_path)
