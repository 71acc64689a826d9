"""Timing wincore in this process, and any command as a whole process."""

import json
import math
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import wincore

Result = TypeVar("Result")

RUNS = 5
_ENOUGH_SECONDS = 2
"""A solver is not run again on a game once its runs have taken this long."""

WINCORE = (sys.executable, "-m", "wincore")

# A child's peak memory counts that of its parent at the fork, so a small parent starts it.
_LAUNCHER = """
import json, resource, subprocess, sys, time
begun = time.perf_counter()
try:
    done = subprocess.run(sys.argv[2:], capture_output=True, text=True, timeout=float(sys.argv[1]))
except subprocess.TimeoutExpired:
    print("null")
else:
    seconds = time.perf_counter() - begun
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    print(json.dumps([done.returncode, seconds, peak, done.stdout + done.stderr]))
"""


class Process(NamedTuple):
    """One run of a command."""

    seconds: float
    peak_bytes: int
    output: str


def run_process(command: Sequence[object], timeout: float = 600) -> Process | None:
    """Run a command that must succeed. None means that it ran out of time."""
    words = list(map(str, command))
    launch = [sys.executable, "-S", "-c", _LAUNCHER, str(timeout), *words]
    if (result := json.loads(subprocess.check_output(launch))) is None:
        return None
    if result[0]:
        sys.exit(f"{' '.join(words)} failed:\n{result[3]}")
    return Process(*result[1:])


def median_process(command: Sequence[object], runs: int = RUNS) -> Process:
    """The run of median length, after one that warms the caches."""
    done = [run for _ in range(runs + 1) if (run := run_process(command))]
    return sorted(done[1:])[runs // 2]


def median_seconds(work: Callable[[], object], runs: int = RUNS) -> float:
    """The median time of `work`, after one run that warms the caches."""
    work()
    return statistics.median(timed(work)[1] for _ in range(runs))


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """What `work` returns, and the seconds that it took."""
    begun = time.perf_counter()
    return work(), time.perf_counter() - begun


def wincore_seconds(path: Path, solver: str, *, with_reading: bool = True) -> float:
    """Indexing and solving, and reading if asked. Exits unless the answer is whole and verified."""
    game = wincore.read(path)
    require_whole(wincore.solve(game, solver), f"{solver} on {path}")
    times: list[float] = []
    while _needs_more(times):
        game, reading = timed(partial(wincore.read, path))
        solving = timed(partial(wincore.solve, game, solver))[1]
        times.append(reading + solving if with_reading else solving)
    return statistics.median(times)


def oink_seconds(oink: Path, name: str, path: Path, timeout: float) -> tuple[float, float]:
    """Parsing and solving, as Oink prints them; infinite after `timeout`.

    Exits unless Oink's answer is verified. Both answers being verified, their regions are equal.
    """
    answer = path.with_suffix(".sol")
    runs: list[tuple[float, float]] = []
    while _needs_more(list(map(sum, runs))):
        files = [path] if runs else [path, answer]
        if not (run := run_process([oink, f"--{name}", *files], timeout)):
            return math.inf, math.inf
        parts = re.findall(r"(?:parsing took|total solving time:) ([\d.]+)", run.output)
        if len(parts) != 2:
            sys.exit(f"{oink} did not print its parsing and solving times")
        runs.append((float(parts[0]), float(parts[1])))
    require_whole(wincore.read_solution(answer, wincore.read(path)), f"oink --{name} on {path}")
    parsing, solving = map(statistics.median, zip(*runs, strict=True))
    return parsing, solving


def require_whole(solution: wincore.Solution, whose: str) -> None:
    """Exit unless a solution decides every state, and is verified."""
    if solution.undecided or not wincore.verify(solution.game, solution):
        sys.exit(f"{whose} has no complete and verified answer")


def _needs_more(times: list[float]) -> bool:
    return len(times) < RUNS and sum(times) < _ENOUGH_SECONDS


def show(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table as its rows arrive."""
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}", flush=True)
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
