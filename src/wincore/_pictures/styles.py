"""How sets and moves look in a picture.

Nothing is told by hue alone: a state names the smallest of W, A and B that holds it. The hues are
Okabe and Ito's blue and orange, which stay apart under colour blindness.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

from wincore._files.dot.writer import attributes, header, state_style
from wincore._model.errors import printable
from wincore._model.game import Game

INK = ("#0072b2", "#b35900")
TINTS = {"W": ("#e3f1fa", "#fdf0d5"), "A": ("#a9d6f2", "#f7d58a"), "B": ("#6cbbe9", "#eeb23f")}

LAYERED_STATES = 30
"""Up to here a picture runs from left to right. Larger ones are spread by springs."""

_SPRINGS = {"overlap": "vpsc", "sep": "+14", "esep": "+4", "outputorder": "edgesfirst"}
_NEAR_INCHES, _FAR_INCHES = 1.7, 4
"""The springs within a region, and those between the two, which so come apart."""

_ROUTED_EDGES = 300
"""More are drawn straight, since leading them round the states would take long."""

_SHORT_NAME = 20
"""Every id fits."""


@dataclass(frozen=True)
class Marks:
    """What a picture says of its states and edges."""

    sets: Mapping[Any, tuple[str, int]] = field(default_factory=dict)
    """The letter and the player of the smallest set that holds a state."""
    moves: Mapping[Any, Any] = field(default_factory=dict)
    spoiling_moves: Mapping[Any, Any] = field(default_factory=dict)
    path: Set[tuple[Any, Any]] = frozenset()
    chosen: Set[Any] = frozenset()
    tags: Mapping[Any, str] = field(default_factory=dict)
    """One more line inside a state."""


def program_for(shown: Sequence[Any]) -> str:
    """The layout that suits so many states."""
    return "dot" if len(shown) <= LAYERED_STATES else "neato"


def statements(game: Game, shown: Sequence[Any], marks: Marks) -> Iterator[str]:
    """The nodes and edges among `shown`. A state with successors left out is dashed."""
    number, is_large = {s: index for index, s in enumerate(shown)}, program_for(shown) != "dot"
    edges = [(s, t) for s in shown for t in game.successors(s) if t in number]
    if is_large:
        splines = "true" if len(edges) <= _ROUTED_EDGES else "line"
        yield f"graph {attributes(_SPRINGS | {'splines': splines})};\nnode [fontsize=11];\n"
    for state in shown:
        style = _node_style(game, state, marks, is_large)
        if any(target not in number for target in game.successors(state)):
            style["style"] = "filled,dashed"
        yield f"n{number[state]} {attributes(style)};\n"
    for state, target in edges:
        style = _edge_style(game, state, target, marks)
        if is_large:
            players = {marks.sets[end][1] for end in (state, target) if end in marks.sets}
            style["len"] = _FAR_INCHES if len(players) > 1 else _NEAR_INCHES
        yield f"n{number[state]} -> n{number[target]} {attributes(style)};\n"


def _node_style(game: Game, state: Any, marks: Marks, is_large: bool) -> dict[str, object]:
    style, lines = state_style(game, state), [str(game.priority(state))]
    if mark := marks.sets.get(state):
        letter, player = mark
        lines.append(f"{letter}{player}")
        style |= {"fillcolor": TINTS[letter][player], "color": INK[player]}
        style |= {"peripheries": 1 if letter == "W" else 2}
    if state in marks.chosen:
        lines[-1] += " *"
        style |= {"penwidth": 4, "color": "black"}
    if is_large:  # Beside the states, names would lie across edges and each other.
        del style["xlabel"]
        name = f"s{state}" if isinstance(state, int) else printable(str(state))
        name = name if len(name) <= _SHORT_NAME else f"{name[:_SHORT_NAME]}..."
        lines = [" ".join(lines), name] + ["(start)"] * (state == game.start)
    lines += [marks.tags[state]] if state in marks.tags else []
    return style | {"label": "\n".join(lines)}


def _edge_style(game: Game, state: Any, target: Any, marks: Marks) -> dict[str, object]:
    if (state, target) in marks.path:
        return {"penwidth": 3, "color": "black", "style": "dashed"}
    if state in marks.moves and marks.moves[state] == target:
        return {"penwidth": 3, "color": INK[game.owner(state)]}
    if state in marks.spoiling_moves and marks.spoiling_moves[state] == target:
        return {
            "penwidth": 2,
            "color": INK[game.owner(state)],
            "arrowhead": "empty",
            "arrowsize": 1,
        }
    return {}


def source_of(body: Iterable[str], caption: str) -> str:
    """A whole graph in DOT."""
    return f"{header({'fontsize': 11})}label={caption};\n{''.join(body)}}}\n"


def legend(
    letters: str, notes: list[str], region: str = "winning region", large: bool = False
) -> str:
    """An HTML-like label. It holds our own words alone, never a user's text."""
    meanings = {"W": region, "A": "winning core, within W", "B": "its approximation, within A"}
    rows = [
        "".join(f'<td bgcolor="{TINTS[letter][j]}">{letter}{j}</td>' for j in (0, 1))
        + f'<td align="left">{meanings[letter]}</td>'
        for letter in letters
    ]
    names = "above: priority; below: state" if large else "inside: priority; beside: state"
    lines = ["circle: player 0 moves; square: player 1 moves", names]
    rows += [f'<td colspan="3" align="left">{line}</td>' for line in lines + notes]
    return (
        '<<table border="0" cellpadding="2">' + "".join(f"<tr>{r}</tr>" for r in rows) + "</table>>"
    )
