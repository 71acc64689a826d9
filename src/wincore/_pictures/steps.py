"""The picture of the sequences A^i and B^i."""

from collections.abc import Iterator, Sequence
from typing import Any

from wincore._analysis.solving import approximation_steps, core_steps
from wincore._files.dot import writer as dot
from wincore._model.game import Game
from wincore._pictures.rendering import graph_of
from wincore._pictures.styles import TINTS, Legend, Marks, caption, source_of, statements


def steps_source(game: Game, shown: Sequence[Any], has_legend: bool) -> str:
    """One layout of the game, repeated in a grid: a row for each sequence, a column for each i."""
    layout = graph_of(source_of(statements(game, shown, Marks()), '""'))
    layout.layout("dot")
    _, _, width, height = map(float, layout.graph_attr["bb"].split(","))
    lines = []
    sequences = [
        (letter, player, compute(game, player))
        for player in (0, 1)
        for letter, compute in (("A", core_steps), ("B", approximation_steps))
    ]
    for row, (letter, player, steps) in enumerate(sequences):
        for i, members in enumerate(steps):
            panel, x, y = f"p{row}_{i}", i * (width + 40), -row * (height + 60)
            title = f"{letter}<sup>{i}</sup><sub>{player}</sub>"
            title += f" = {letter}<sub>{player}</sub>" if i == len(steps) - 1 else ""
            lines.append(
                f"{panel} [shape=plain, fontsize=18, label=<{title}>, "
                f'pos="{x + width / 2},{y + height + 16}"];\n'
            )
            styles = [dot.state_style(game, state) for state in shown]
            for state, style in zip(shown, styles, strict=True):
                if state in members:
                    style |= {"fillcolor": TINTS["B"][player], "penwidth": 3}
            lines += _panel(layout, panel, styles, x, y)
    key = Legend("", ["filled and bold: in the set"]) if has_legend else None
    return source_of(lines, caption(key))


def _panel(
    layout: Any, name: str, styles: list[dict[str, object]], x: float, y: float
) -> Iterator[str]:
    def shifted(points: str) -> str:
        parts = [point.split(",") for point in points.split()]
        return " ".join(
            ",".join([*p[:-2], str(float(p[-2]) + x), str(float(p[-1]) + y)]) for p in parts
        )

    for index, style in enumerate(styles):
        place = {"pos": shifted(layout.get_node(f"n{index}").attr["pos"])}
        yield f"{name}n{index} {dot.attributes(style | place)};\n"
    for edge in layout.edges():
        spline = dot.attributes({"pos": shifted(edge.attr["pos"])})
        yield f"{name}{edge[0]} -> {name}{edge[1]} {spline};\n"
