"""What is measured of wincore without Oink: growth, dialects and start-up."""

import os
import re
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from statistics import median, median_low
from unittest import mock

import wincore
from benchmarks.games import generate, write_generated
from benchmarks.measuring import (
    WINCORE,
    median_seconds,
    run_process,
    show,
    wincore_seconds,
)

Rows = Iterator[list[object]]


def growth(folder: Path) -> None:
    """The cost of ten times the states."""

    def peak(path: Path, solver: str) -> int:
        tracemalloc.start()
        wincore.solve(wincore.read(path), solver)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    def rows() -> Rows:
        for recipe, sizes in (
            ("ladder {}", (50_000, 500_000, 5_000_000)),
            ("random {} 8 1 5", (10**5, 10**6, 10**7)),
        ):
            paths = [write_generated(recipe.format(size), folder) for size in sizes]
            for solver in "auto", "wc":
                times = [wincore_seconds(path, solver) for path in paths]
                peaks = [peak(path, solver) for path in paths]
                factors = [values[i + 1] / values[i] for values in (times, peaks) for i in (0, 1)]
                yield [recipe.format("N"), solver, *factors]

    steps = ["10^5 to 10^6", "10^6 to 10^7"]
    columns = [
        "Game",
        "Solver",
        *(f"{what}, {step}" for what in ("Time", "Memory") for step in steps),
    ]
    show("Growth for ten times the states, reading included", columns, rows())


def dialects(folder: Path) -> None:
    """The time to read one game in several dialects."""
    plain = write_generated("random 1000000 8 1 5", folder).read_text()
    header, *lines = plain.splitlines(keepends=True)
    shuffled = header + "".join(Random(0).sample(lines, len(lines)))
    forms: dict[str, Callable[[], bytes]] = {
        "plain": plain.encode,
        "CRLF, spaces after commas": lambda: (
            plain.replace("\n", "\r\n").replace(",", ", ").encode()
        ),
        "no semicolons, tabs": lambda: plain.replace(";", "").replace(" ", "\t").encode(),
        "one line": lambda: plain.replace("\n", " ").encode(),
        "labels and comments": lambda: (
            plain.replace(";\n", ' "é"; # note\n').replace(' "é"', "", 1).encode()
        ),
        "unordered": shuffled.encode,
        "sparse ids": lambda: re.sub(r"(?m)^\d+|\d+(?=[,;])", r"\g<0>0007", plain).encode(),
        "UTF-16": lambda: plain.encode("utf-16"),
    }

    def rows() -> Rows:
        for name, content in forms.items():
            (path := folder / "dialect.pg").write_bytes(content())
            yield [
                name,
                round(path.stat().st_size / 1e6),
                median_seconds(partial(wincore.read, path)),
            ]

    show("Reading a random game of a million states", ["Dialect", "MB", "Seconds"], rows())


def start_up(folder: Path, examples: Path) -> None:
    """Whole processes on the examples, with an empty cache."""
    baseline = [sys.executable, "-c", "import numpy, typer"]

    def measure(*words: object) -> tuple[float, float, int]:
        """Each run is followed by one of the baseline, since the machine's speed drifts."""
        done = [run_process(c) for _ in range(7) for c in ([*WINCORE, *words], baseline)]
        ours, base = (median_low(filter(None, done[side::2])) for side in (0, 1))
        return ours.seconds / base.seconds, ours.seconds, ours.peak_bytes

    def row(title: str, measured: tuple[float, float, int]) -> list[object]:
        return [title, measured[1], f"{measured[0]:.1f}", round(measured[2] / 1e6)]

    def rows() -> Rows:
        yield row("`wincore --help`", measure("--help"))
        with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=str(folder / "cache")):
            for words in ["solve", "--verify"], ["core"]:
                slowest = max(measure(*words, path) for path in examples.glob("*.pg"))
                yield row(f"`wincore {' '.join(words)}`, the slowest example", slowest)
            if (folder / "cache").exists():
                sys.exit("an example needed machine code")

    show(
        "Start-up", ["Process", "Seconds", 'Times `python -c "import numpy, typer"`', "MB"], rows()
    )


def first_large_game(folder: Path) -> None:
    """Two commands on a game that needs most kernels, with an empty cache and with a full one."""
    game = write_generated("jurdzinski 150 150", folder)

    def seconds(*commands: tuple[object, ...]) -> float:
        return sum(run.seconds for words in commands if (run := run_process([*WINCORE, *words])))

    def both(*, empty: bool) -> float:
        if empty:
            wincore.kernel_cache(clear=True)
        return seconds(("solve", "--verify", game), ("core", "--verify", game))

    with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=str(folder / "first")):
        cold = median(both(empty=True) for _ in range(3))
        building = seconds(("cache", "--clear", "--build"))
        warm = median(both(empty=False) for _ in range(5))
    columns = ["Empty cache, s", "Full cache, s", "Ratio", "`cache --build`, s"]
    title = "`solve --verify` and `core --verify` on jurdzinski 150 150"
    show(title, columns, [[cold, warm, cold / warm, building]])


def one_call() -> None:
    """The fixed cost that a search or a campaign pays for each game."""
    text, calls = wincore.format_game(generate("random 300 20 1 4")), 1000

    def microseconds(work: Callable[[], object]) -> int:
        return round(1e6 * median_seconds(work, calls))

    fresh = [wincore.parse(text) for _ in range(calls + 1)]
    rows = [
        ["`parse`", microseconds(lambda: wincore.parse(text))],
        ["`solve`, indexing included", microseconds(lambda: wincore.solve(fresh.pop()))],
    ]
    show("One call on a random game of 300 states", ["Call", "Microseconds"], rows)
