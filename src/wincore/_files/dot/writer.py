"""Writing games in Graphviz's DOT language. Owners are shapes, as in the paper."""

from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

import numpy as np

from wincore._model.errors import printable
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.names import spelled

FONT = "Helvetica"
_SHAPES = "circle", "square"
_LONGEST_NAME, _LONGEST_PIECE = 40, 1000
_LINES_AT_ONCE = 2**14

Style = Mapping[str, object]


def attributes(style: Style) -> str:
    """A DOT attribute list in which every value is plain text."""
    return "[" + ", ".join(f'{name}="{_quoted(value)}"' for name, value in style.items()) + "]"


def state_style(game: Game, state: Any) -> dict[str, object]:
    """A state with its priority inside and its name beside."""
    return {
        "label": game.priority(state),
        "xlabel": _caption(state, game.label(state), state == game.start),
        "shape": _SHAPES[game.owner(state)],
    }


def _caption(state: Any, label: str | None, is_start: bool) -> str:
    name = f"s{state}" if isinstance(state, int) else str(state)
    if label and label != str(state):
        name += f": {label}"
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 3] + "..."
    return printable(name) + (" (start)" if is_start else "")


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
    view = indexed(game)
    yield header({"min_parity": "true"} if game.min_parity else None).encode()
    if view.start is not None:
        yield f"start_state=n{view.start};\n".encode()
    nodes = _node_lines(game)
    while block := "".join(islice(nodes, _LINES_AT_ONCE)):
        yield block.encode()
    _, _, offsets, targets = view.arrays
    sources = np.repeat(np.arange(len(game), dtype=np.int32), np.diff(offsets))
    for at in range(0, len(targets), _LINES_AT_ONCE):
        ends = np.column_stack([part[at : at + _LINES_AT_ONCE] for part in (sources, targets)])
        yield (b"n%d -> n%d [];\n" * len(ends)) % tuple(ends.ravel().tolist())
    yield b"}\n"


def _node_lines(game: Game) -> Iterator[str]:
    """Each has what `state_style` gives, and then the data. One format string spells it all."""
    view, states = indexed(game), game.states
    owners, priorities = (array.tolist() for array in view.arrays[:2])
    has_ids, names = view.names.nodes is None, list(map(str, states))
    if not has_ids and len(set(names)) < len(names):
        names = [f"{name} #{index}" for index, name in enumerate(names)]
    key = "wincore_id" if has_ids else "wincore_state"
    for index in chain(*view.file_order()):
        name, priority, owner = names[index], priorities[index], owners[index]
        label = view.labels[index] if view.labels else None
        if has_ids and not label and index != view.start:  # Nothing needs escaping.
            caption, name, label = f"s{name}", f'"{name}"', '""'
        else:
            caption = _quoted(_caption(states[index], label, index == view.start))
            name, label = _exact(name), _exact(label or "")
        yield (
            f'n{index} [label="{priority}", xlabel="{caption}", shape="{_SHAPES[owner]}", '
            f"player={owner}, priority={priority}, {key}={name}, name={label}];\n"
        )


def _exact(text: str) -> str:
    """A string that is read back as it is. Graphviz takes a long one only in pieces."""
    if len(text) > _LONGEST_PIECE:
        starts = range(0, len(text), _LONGEST_PIECE)
        return " + ".join(_exact(text[at : at + _LONGEST_PIECE]) for at in starts)
    return f'"{spelled(text).decode()}"'


def _quoted(value: object) -> str:
    text = str(value).replace("\\", "\\\\").replace('"', '\\"')
    return text.replace("&", "&amp;").replace("\n", "\\n")
