"""Games in Graphviz's DOT language. Owners are shapes, as in the paper.

Nothing is told by hue alone: a state names the smallest of W, A and B that holds it. The hues are
Okabe and Ito's blue and orange, which stay apart under colour blindness.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

from wincore._errors import printable
from wincore._game import Game

FONT = "Helvetica"
INK = ("#0072b2", "#b35900")
TINTS = {"W": ("#e3f1fa", "#fdf0d5"), "A": ("#a9d6f2", "#f7d58a"), "B": ("#6cbbe9", "#eeb23f")}
_LONGEST_NAME = 40

Style = Mapping[str, object]


def attributes(style: Style) -> str:
    """A DOT attribute list in which every value is plain text."""
    return "[" + ", ".join(f'{name}="{_quoted(value)}"' for name, value in style.items()) + "]"


def state_style(game: Game, state: Any, mark: tuple[str, int] | None = None) -> dict[str, object]:
    """A state with its priority inside and its name beside; `mark` is a set's letter and player."""
    name, label = f"s{state}" if isinstance(state, int) else str(state), game.label(state)
    if label and label != str(state):
        name += f": {label}"
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 3] + "..."
    style: dict[str, object] = {
        "label": game.priority(state),
        "xlabel": printable(name) + (" (start)" if state == game.start else ""),
        "shape": "square" if game.owner(state) else "circle",
    }
    if mark:
        letter, player = mark
        style |= {"label": f"{game.priority(state)}\n{letter}{player}"}
        style |= {"fillcolor": TINTS[letter][player], "color": INK[player]}
        style |= {"peripheries": 1 if letter == "W" else 2}
    return style


def header(graph: Style | None = None) -> str:
    """The opening of a graph, with the defaults of every picture."""
    defaults = {"rankdir": "LR", "nodesep": 0.5, "ranksep": 0.6, "pad": 0.2, "fontname": FONT}
    node = {"fontname": FONT, "fontsize": 12, "style": "filled", "fillcolor": "white"}
    return (
        f"digraph game {{\ngraph {attributes(defaults | dict(graph or {}))};\n"
        f"node {attributes(node | {'width': 0.45, 'margin': 0.02})};\n"
        f"edge {attributes({'color': '#666666', 'arrowsize': 0.7})};\n"
    )


def statements(
    game: Game,
    shown: Sequence[Any],
    marks: Mapping[Any, tuple[str, int]],
    strategy: Mapping[Any, Any],
    cycle: Set[tuple[Any, Any]] = frozenset(),
) -> Iterator[str]:
    """The nodes and edges among `shown`. A state with successors left out is dashed."""
    number = {state: index for index, state in enumerate(shown)}
    for state in shown:
        style, successors = state_style(game, state, marks.get(state)), game.successors(state)
        if any(target not in number for target in successors):
            style["style"] = "filled,dashed"
        yield f"n{number[state]} {attributes(style)};\n"
    for state in shown:
        for target in game.successors(state):
            if target in number:
                edge: dict[str, object] = {}
                if state in strategy and strategy[state] == target:
                    edge = {"penwidth": 3, "color": INK[game.owner(state)]}
                if (state, target) in cycle:
                    edge = {"penwidth": 3, "color": "black", "style": "dashed"}
                yield f"n{number[state]} -> n{number[target]} {attributes(edge)};\n"


def plain_dot(game: Game) -> Iterable[bytes]:
    """The whole game, unsolved."""
    yield header().encode()
    yield from (line.encode() for line in statements(game, game.states, {}, {}))
    yield b"}\n"


def _quoted(value: object) -> str:
    text = str(value).replace("\\", "\\\\").replace('"', '\\"')
    return text.replace("&", "&amp;").replace("\n", "\\n")
