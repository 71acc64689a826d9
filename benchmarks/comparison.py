"""wincore beside Oink, and `auto` beside wincore's other solvers, game by game."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import wincore
from benchmarks.measuring import (
    WINCORE,
    median_process,
    median_seconds,
    oink_seconds,
    require_whole,
    show,
    timed,
    wincore_seconds,
)
from wincore_fast.auto_line_ups import LINE_UPS

ALGORITHMS = ("tl", "npp", "rtl", "fpj", "zlk")
FOR_HARD_RANDOM = ("npp", "tl")
"""The others are several times slower there."""

_LONGEST_SECONDS, _LONGEST_ALONE_SECONDS = 10, 30
_MEASURABLE_SECONDS = 0.005
_NO_RIVALS = ("auto", "cores", "reference")


class Group(NamedTuple):
    """Games that are summed up together."""

    title: str
    games: Iterable[tuple[str, Path]]
    with_reading: bool = True


class Times(NamedTuple):
    """Seconds for one game."""

    auto: float
    best: float
    """Of Oink's algorithms. Where none finished, the time that they had."""
    best_name: str
    against_ours: float
    """`auto`'s time over that of the fastest other solver that decides all, and at least 1."""
    ours_name: str


def compare(oink: Path, groups: Sequence[Group], plot: Path | None) -> None:
    """Print the warm times and their ratios, for each group of games, and perhaps plot them."""
    results: dict[str, dict[str, Times]] = {}

    def rows(group: Group) -> Iterator[list[object]]:
        for name, path in group.games:
            t = results.setdefault(group.title, {})[name] = _measure(oink, path, group.with_reading)
            best, ours = f"{t.best:.3g} ({t.best_name})", f"{t.against_ours:.1f} ({t.ours_name})"
            yield [name, t.auto, best, f"{t.auto / t.best:.2g}", ours]

    show_line_ups()
    for group in groups:
        columns = ["Game", "auto, s", "Oink's best, s", "auto / that", "auto / our best"]
        show(group.title, columns, rows(group))
    show(
        "auto, as a share of the best",
        [
            "Games",
            "Number",
            "Of Oink's: mean",
            "Worst",
            "Worst over 5 ms",
            "Of ours: worst over 5 ms",
        ],
        (_summary(title, list(times.values())) for title, times in results.items()),
    )
    if plot:
        _plot(results, plot)


def show_line_ups() -> None:
    """Print the races of `auto`, as the table that the manual has."""

    def rows() -> Iterator[list[object]]:
        for kind, races in LINE_UPS._asdict().items():
            for passes, repeats, sides in races:
                spelled = ("; ".join(f"{name} {turn}" for name, turn in side) for side in sides)
                yield [kind, f"{passes:,}", "repeated" if repeats else "once", *spelled]

    show("The races of auto", ["Game", "Passes", "Turns", "One thread", "The other"], rows())


def _summary(title: str, times: list[Times]) -> list[object]:
    ratios = [t.auto / t.best for t in times]
    measurable = [t.auto / t.best for t in times if t.best > _MEASURABLE_SECONDS]
    of_ours = [t.against_ours for t in times if t.auto > _MEASURABLE_SECONDS]
    worst = (max(values, default=math.nan) for values in (ratios, measurable, of_ours))
    return [title, len(times), *(f"{figure:.2f}" for figure in (geometric_mean(ratios), *worst))]


def whole_processes(oink: Path, games: Mapping[str, Path]) -> None:
    """Print what a user of each command waits for, and its peak memory."""

    def rows() -> Iterator[list[object]]:
        for name, path in games.items():
            ours, theirs = (
                median_process([*tool, path], 3) for tool in ([*WINCORE, "solve"], [oink])
            )
            megabytes = (round(run.peak_bytes / 1e6) for run in (ours, theirs))
            yield [name, ours.seconds, theirs.seconds, *megabytes]

    show("Whole processes", ["Game", "wincore, s", "Oink, s", "wincore, MB", "Oink, MB"], rows())


def _measure(oink: Path, path: Path, with_reading: bool) -> Times:
    longest = _LONGEST_SECONDS if with_reading else _LONGEST_ALONE_SECONDS
    limit, times = float(longest), {}
    for name in ALGORITHMS if with_reading else FOR_HARD_RANDOM:
        parsing, solving = oink_seconds(oink, name, path, limit)
        times[name] = solving + parsing if with_reading else solving
        limit = min(limit, 1.5 * (parsing + solving) + 0.3)  # A slower one cannot be the best.
    best = min(times, key=times.__getitem__)
    if times[best] == math.inf:  # Alone, up to half of the time may have gone into parsing.
        times[best := "none finished"] = longest if with_reading else longest / 2
    auto = wincore_seconds(path, "auto", with_reading=with_reading)
    return Times(auto, times[best], best, *_against_ours(wincore.read(path)))


def _against_ours(game: wincore.Game) -> tuple[float, str]:
    """On a game that is indexed, so that only solving counts."""

    def seconds(solver: str) -> float:
        once = timed(work := partial(wincore.solve, game, solver))[1]
        return median_seconds(work, 3) if once < 0.3 else once

    game.to_fast()
    times = {"auto": seconds("auto")}
    for solver in (name for name in wincore.SOLVERS if name not in _NO_RIVALS):
        with suppress(wincore.TimeLimitError, wincore.LimitError):
            solution = wincore.solve(game, solver, timeout=2 * min(times.values()) + 0.01)
            if not solution.undecided:
                require_whole(solution, solver)
                times[solver] = seconds(solver)
    fastest = min(times, key=times.__getitem__)
    return times["auto"] / times[fastest], fastest


def _plot(results: Mapping[str, Mapping[str, Times]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.5, 5.5), layout="constrained")
    axes = figure.subplots()
    for (title, games), marker in zip(results.items(), "os^Dv", strict=False):
        best, auto = zip(*((t.best, t.auto) for t in games.values()), strict=True)
        axes.loglog(best, auto, marker, label=title, alpha=0.8)
    axes.axline((0.01, 0.01), (1, 1), color="grey", linewidth=1, label="Equal times")
    axes.set(xlabel="Oink's best algorithm, seconds", ylabel="wincore's auto, seconds")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)
