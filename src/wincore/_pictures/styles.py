"""How sets and moves look in a picture.

Nothing is told by hue alone: a state names the smallest of W, A and B that holds it. The hues are
Okabe and Ito's blue and orange, which stay apart under colour blindness.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wincore._files.dot.writer import attributes, header, state_style
from wincore._model.errors import printable
from wincore._model.game import Game

INK = ("#0072b2", "#b35900")
TINTS = {"W": ("#e3f1fa", "#fdf0d5"), "A": ("#a9d6f2", "#f7d58a"), "B": ("#6cbbe9", "#eeb23f")}

_LEFT_TO_RIGHT_STATES = 30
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
    tags: Mapping[Any, Sequence[str]] = field(default_factory=dict)
    """More lines inside a state."""


class Legend(NamedTuple):
    """What a picture explains below its game. These are our own words, never a user's text."""

    letters: str
    """The sets that are shown, of W, A and B. W alone is a claim, which may be wrong."""
    notes: list[str]

    def meanings(self) -> dict[str, str]:
        """Of the letters."""
        region = "claimed region" if self.letters == "W" else "winning region"
        known = {"W": region, "A": "winning core, within W", "B": "its approximation, within A"}
        return {letter: known[letter] for letter in self.letters}

    def lines(self, large: bool) -> list[str]:
        """The rest. In a large picture, names stand inside the states."""
        names = "above: priority; below: state" if large else "inside: priority; beside: state"
        return ["circle: player 0 moves; square: player 1 moves", names, *self.notes]


def shortened(name: str) -> str:
    """A user's name for something, fit to stand inside a state."""
    name = printable(name)
    return name if len(name) <= _SHORT_NAME else f"{name[:_SHORT_NAME]}..."


def program_for(shown: Sequence[Any]) -> str:
    """The layout that suits so many states."""
    return "dot" if len(shown) <= _LEFT_TO_RIGHT_STATES else "neato"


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
        name = f"s{state}" if isinstance(state, int) else shortened(str(state))
        lines = [" ".join(lines), name] + (["(start)"] if state == game.start else [])
    lines += marks.tags.get(state, ())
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


def source_of(body: Iterable[str], label: str) -> str:
    """A whole graph in DOT."""
    return f"{header({'fontsize': 11})}label={label};\n{''.join(body)}}}\n"


def caption(key: Legend | None, large: bool = False) -> str:
    """A legend as an HTML-like label of Graphviz's."""
    if key is None:
        return '""'
    rows = [
        "".join(f'<td bgcolor="{TINTS[letter][j]}">{letter}{j}</td>' for j in (0, 1))
        + f'<td align="left">{meaning}</td>'
        for letter, meaning in key.meanings().items()
    ]
    rows += [f'<td colspan="3" align="left">{line}</td>' for line in key.lines(large)]
    return (
        '<<table border="0" cellpadding="2">' + "".join(f"<tr>{r}</tr>" for r in rows) + "</table>>"
    )
