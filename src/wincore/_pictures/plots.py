"""Plots of measured times, by Matplotlib. Each line has its own marker as well as its own hue."""

import io
import math
import os
import warnings
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any, TypeAlias

from wincore._files.sink import write_blocks
from wincore._model.errors import MissingExtraError, printable
from wincore._pictures.drawing import format_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Lines: TypeAlias = Mapping[str, Sequence[tuple[float, float]]]
"""The points of each solver."""

_FORMATS = ("svg", "png", "pdf")
_HUES = ("#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000")
_MARKERS = "os^vDPX*<>hp"
_LONGEST_NAME = 60


def require_plotting(path: str | os.PathLike[str]) -> None:
    """Refuse, before any measuring, a plot that could not be drawn."""
    format_of(path, _FORMATS)
    _figure(1, 1)


def draw_cactus(
    seconds: Mapping[str, Sequence[float]], games: int, path: str | os.PathLike[str]
) -> None:
    """For each solver, how many of the games it solved within each time."""
    figure = _figure(7.5 + 0.08 * min(max(map(len, seconds)), _LONGEST_NAME), 5)
    axes = figure.subplots()
    lines = _plot(axes, {name: list(enumerate(sorted(ts), 1)) for name, ts in seconds.items()})
    axes.set(xlabel=f"games solved, of {games:,}", ylabel="seconds for each (lower is faster)")
    axes.set(xlim=(0, games + 1))
    axes.locator_params("x", integer=True)
    _name(figure.legend(lines, ["-"] * len(lines), loc="outside right upper"), list(seconds))
    _save(figure, path)


def draw_growth(panels: Mapping[str, Lines], timeout: float, path: str | os.PathLike[str]) -> None:
    """A panel of time against size for each family, and one for the legend."""
    rows = math.ceil((len(panels) + 1) / 2)
    figure = _figure(10, 3.4 * rows)
    *places, last = figure.subplots(rows, 2).flat
    for axes, (title, points) in zip(places, panels.items(), strict=False):
        lines = _plot(axes, points)
        axes.axhline(timeout, color="#666666", linestyle=":")
        axes.set(title=title, xscale="log", xlabel="states", ylabel="seconds")
    last.set_axis_off()
    title = f"A line ends before the first game\nthat takes more than {timeout:g} s (dotted)"
    _name(last.legend(lines, ["-"] * len(lines), loc="center", title=title), list(points))
    _save(figure, path)


def _figure(width: float, height: float) -> "Figure":
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise MissingExtraError.needs("draw", "plotting") from None
    return Figure(figsize=(width, height), layout="constrained")


def _plot(axes: Any, points: Lines) -> list[Any]:
    axes.grid(alpha=0.3)
    axes.set_yscale("log")
    if not any(points.values()):
        axes.set(xlim=(1, 10), ylim=(0.1, 10))
    return [
        axes.plot([x for x, _ in line], [y for _, y in line], marker=marker, color=hue, ms=4)[0]
        for line, marker, hue in zip(points.values(), cycle(_MARKERS), cycle(_HUES))
    ]


def _name(legend: Any, names: Sequence[str]) -> None:
    """Set afterwards, since Matplotlib would read `$` as mathematics and hide a leading `_`."""
    legend.set_frame_on(False)
    for text, name in zip(legend.get_texts(), map(printable, names), strict=True):
        half = _LONGEST_NAME // 2
        short = f"{name[: half - 3]}...{name[-half:]}" if len(name) > _LONGEST_NAME else name
        text.set(text=short, parse_math=False, usetex=False)


def _save(figure: "Figure", path: str | os.PathLike[str]) -> None:
    with warnings.catch_warnings(), io.BytesIO() as buffer:
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=format_of(path, _FORMATS), dpi=100)
        write_blocks(path, [buffer.getvalue()])
