"""`pytest properties/` on someone else's solver."""

import subprocess
import sys

import pytest

from tests.support import ROOT
from tests.testing.programs import outside


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (
            ["--solver-command", outside("small", "pipe"), "--pipe", "--statement", "emptiness"],
            0,
            "Theorem 1",
        ),
        (
            [
                "--solver",
                "wincore:winning_core",
                "--computes",
                "core",
                "--statement",
                "convergence",
            ],
            0,
            "Theorem 3",
        ),
        (
            [
                "--solver",
                "wincore:winning_core",
                "--computes",
                "approximation",
                "--statement",
                "b-in-a",
            ],
            1,
            "--computes approximation",
        ),
        (
            [
                "--solver-command",
                "sh -c 'while read l; do [ $l = end ] && echo declined && echo end; done'",
                "--pipe",
            ],
            2,
            "declined all",
        ),
        (["--solver", "tests.planted:partial", "--partial"], 0, "% of states decided"),
        (["--solver-command", outside("wrong"), "--statement", "emptiness"], 1, "Replay: pytest"),
        (["--solver-command", "./no-such-solver"], 2, "cannot start"),
    ],
    ids=["right", "cores", "wrong cores", "all declined", "partial", "wrong", "absent"],
)
def test_the_properties_take_another_solver(options, status, words):
    command = [
        sys.executable,
        "-m",
        "pytest",
        "properties/" if "--partial" in options else "properties/test_outside_solver.py",
        "-n0",
        "--profile=quick",
        "-p",
        "no:cacheprovider",
        *options,
    ]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert result.returncode == status, result.stdout
    assert words in result.stdout + result.stderr
    assert status == 2 or f"under test: the solver {options[1]}" in result.stdout
