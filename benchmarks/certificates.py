"""How large certificates are, and how long `check.py` takes on them."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import wincore
from benchmarks.games import generate
from benchmarks.measuring import show, timed

RECIPES = "random 100000 100 2 5", "random 1000000 100 2 5", "ladder 50000", "ladder 500000"


def sizes_and_times(folder: Path) -> None:
    """One run for each game and claim. Exits unless `check.py` accepts them all."""
    checker, game_file, certificate = (folder / name for name in ("check.py", "g.pg", "g.cert"))
    wincore.write_checker(checker)
    command = [sys.executable, "-I", "-S", checker, game_file, certificate, "--complete"]

    def rows() -> Iterator[list[object]]:
        for recipe in RECIPES:
            wincore.write(game := generate(recipe), game_file)
            for claim, answer in _claims(game).items():
                wincore.write_certificate(answer, certificate)
                run, seconds = timed(partial(subprocess.run, command, capture_output=True))
                verdict, ours = timed(partial(wincore.verify_certificate, game, certificate))
                if run.returncode or not verdict:
                    sys.exit(f"the certificate of {claim} for {recipe} is not accepted")
                yield [recipe, len(game), claim, certificate.stat().st_size / 1e6, seconds, ours]

    columns = ["Game", "States", "Claim", "Size, MB", "check.py, s", "verify_certificate, s"]
    show("Certificates", columns, rows())


def _claims(game: wincore.Game) -> dict[str, wincore.Solution | wincore.Cores]:
    without_b = wincore.cores(game, sets="W,A")
    return {"W": wincore.solve(game), "W A": without_b, "W A B": wincore.cores(game)}
