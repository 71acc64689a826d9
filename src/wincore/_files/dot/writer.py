"""Writing games in Graphviz's DOT language. Owners are shapes, as in the paper."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from wincore._model.errors import printable
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.names import spelled

FONT = "Helvetica"
_LONGEST_NAME = 40

Style = Mapping[str, object]


def attributes(style: Style) -> str:
    """A DOT attribute list in which every value is plain text."""
    return "[" + ", ".join(f'{name}="{_quoted(value)}"' for name, value in style.items()) + "]"


def state_style(game: Game, state: Any) -> dict[str, object]:
    """A state with its priority inside and its name beside."""
    name, label = f"s{state}" if isinstance(state, int) else str(state), game.label(state)
    if label and label != str(state):
        name += f": {label}"
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 3] + "..."
    return {
        "label": game.priority(state),
        "xlabel": printable(name) + (" (start)" if state == game.start else ""),
        "shape": "square" if game.owner(state) else "circle",
    }


def header(graph: Style | None = None) -> str:
    """The opening of a graph, with the defaults of every picture."""
    defaults = {"rankdir": "LR", "nodesep": 0.5, "ranksep": 0.6, "pad": 0.2, "fontname": FONT}
    node = {"fontname": FONT, "fontsize": 12, "style": "filled", "fillcolor": "white"}
    return (
        f"digraph game {{\ngraph {attributes(defaults | dict(graph or {}))};\n"
        f"node {attributes(node | {'width': 0.45, 'margin': 0.02})};\n"
        f"edge {attributes({'color': '#666666', 'arrowsize': 0.7})};\n"
    )


def game_text(game: Game) -> Iterator[bytes]:
    """The whole game, unsolved, with its own priorities. It reads back as the same game."""
    number = {state: index for index, state in enumerate(game.states)}
    names = list(map(str, number))
    if len(set(names)) < len(names):
        names = [f"{name} #{index}" for index, name in enumerate(names)]
    key = "wincore_id" if indexed(game).names.nodes is None else "wincore_state"
    yield header({"min_parity": "true"} if game.min_parity else None).encode()
    if game.start is not None:
        yield f"start_state=n{number[game.start]};\n".encode()
    for index in chain(*indexed(game).file_order()):
        state = game.states[index]
        data = f"player={game.owner(state)}, priority={game.priority(state)}"
        data += f", {key}={_exact(names[index])}, name={_exact(game.label(state) or '')}"
        yield f"n{index} {attributes(state_style(game, state))[:-1]}, {data}];\n".encode()
    for state, index in number.items():
        for target in game.successors(state):
            yield f"n{index} -> n{number[target]} [];\n".encode()
    yield b"}\n"


def _exact(text: str) -> str:
    """A string that is read back as it is. Graphviz takes a long one only in pieces."""
    pieces = (spelled(text[at : at + 1000]).decode() for at in range(0, len(text) or 1, 1000))
    return " + ".join(f'"{piece}"' for piece in pieces)


def _quoted(value: object) -> str:
    text = str(value).replace("\\", "\\\\").replace('"', '\\"')
    return text.replace("&", "&amp;").replace("\n", "\\n")
