"""wincore beside Oink, game by game."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.measuring import WINCORE, median_process, oink_seconds, show, wincore_seconds

ALGORITHMS = ("tl", "zlk", "npp", "fpj", "rtl")


class Times(NamedTuple):
    """Seconds to read and solve one game."""

    auto: float
    wc: float
    default: float
    best: float
    best_name: str


def compare(oink: Path, games: Mapping[str, Path], plot: Path | None) -> None:
    """Print the warm times and their ratios, and perhaps plot them."""
    results = {name: _measure(oink, path) for name, path in games.items()}
    ratios = [(t.auto / t.default, t.auto / t.best, t.wc / t.default) for t in results.values()]
    rows: list[list[object]] = [
        [name, t.auto, t.wc, t.default, f"{t.best:.3g} ({t.best_name})", *(f"{r:.2f}" for r in row)]
        for (name, t), row in zip(results.items(), ratios, strict=True)
    ]
    means = (f"**{geometric_mean(column):.2f}**" for column in zip(*ratios, strict=True))
    show(
        "Seconds to read and solve, in a warm process",
        ["Game", "auto", "wc", "Oink", "Oink's best", "auto / Oink", "auto / best", "wc / Oink"],
        [*rows, ["Geometric mean", "", "", "", "", *means]],
    )
    if plot:
        _plot(results, plot)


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


def _measure(oink: Path, path: Path) -> Times:
    default = oink_seconds(oink, [], path, 600)
    # An algorithm that is this much slower than the default cannot be the best.
    others = {
        name: oink_seconds(oink, [f"--{name}"], path, 3 * default + 2) for name in ALGORITHMS[1:]
    }
    best, name = min((seconds, name) for name, seconds in (others | {"tl": default}).items())
    return Times(wincore_seconds(path, "auto"), wincore_seconds(path, "wc"), default, best, name)


def _plot(results: Mapping[str, Times], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    for field, label, marker, colour in (
        ("auto", "wincore auto", "o", "#0072b2"),
        ("wc", "wincore wc", "+", "#000000"),
        ("default", "Oink, default", "s", "#e69f00"),
        ("best", "Oink, best of five", "x", "#b35900"),
    ):
        seconds = [getattr(times, field) for times in results.values()]
        axes.plot(seconds, list(results), marker, color=colour, label=label, markersize=8)
    axes.set(xscale="log", xlabel="seconds to read and solve (left is faster)")
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=110)
