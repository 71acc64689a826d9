"""What a drawing says beyond attributes: an arrow to the start, and edges that mislead the eye."""

import re
from collections.abc import Iterator

import numpy as np

from wincore._files.dot.parsing import Graph
from wincore._model.errors import InputError
from wincore._model.names import decoded

_BARE_SHAPES = (b"point", b"none", b"plain", b"plaintext")
_INVISIBLE = re.compile(rb"\binvis")
_DIRECTIONS = {
    b"both": "is drawn both ways (dir=both), and counts one way",
    b"back": "is drawn backwards (dir=back), and counts as it is written",
    b"none": "is drawn without a direction (dir=none), and counts one way",
}


def without_start_arrow(graph: Graph) -> Graph:
    """The graph without a node that only anchors an arrow, and with its target as the start."""
    sources, targets = graph.sources, graph.targets
    size = len(graph.names)
    leaving, entering = np.bincount(sources, minlength=size), np.bincount(targets, minlength=size)
    anchors = [
        node
        for node in np.flatnonzero((leaving == 1) & (entering == 0)).tolist()
        if _is_anchor(graph, node)
    ]
    if not anchors:
        return graph
    declared = filter(None, [graph.settings["start_state"]])
    starts = [graph.names[targets[graph.offsets[node]]] for node in anchors]
    start, *others = dict.fromkeys([*declared, *starts])
    if others:
        raise InputError(
            f"both {decoded(start)} and {decoded(others[0])} are marked as the start; "
            "a game has one"
        )
    return graph.without(anchors)._replace(settings=graph.settings | {"start_state": start})


def _is_anchor(graph: Graph, node: int) -> bool:
    """Whether a node is drawn as nothing, and has no priority but what every new node gets."""
    shape = graph.value("shape", node)
    if not graph.value("priority", node):
        return shape in _BARE_SHAPES or bool(_INVISIBLE.search(graph.value("style", node)))
    return shape == b"point" != graph.defaults["shape"] and all(
        graph.value(name, node) == graph.defaults.get(name, b"")
        for name in ("priority", "player", "owner")
    )


def disagreements(graph: Graph) -> Iterator[str]:
    """How the picture differs from the game: the first edge of each kind, and how many more."""
    for node, style in enumerate(graph.columns.get("style", [])):
        if _INVISIBLE.search(style):
            yield f"node {decoded(graph.names[node])} is invisible, and counts as a state"
            break
    if not graph.edge_columns:
        return
    edges = list(zip(graph.sources.tolist(), graph.targets.tolist(), strict=True))
    styles, directions = (
        graph.edge_columns.get(name, [b""] * len(edges)) for name in ("style", "dir")
    )
    hidden = [bool(_INVISIBLE.search(style)) for style in styles]
    moves, shown = set(edges), {edge for edge, gone in zip(edges, hidden, strict=True) if not gone}
    found: dict[str, list[tuple[int, int]]] = {}
    for edge, is_hidden, direction in zip(edges, hidden, directions, strict=True):
        if is_hidden and edge not in shown:
            found.setdefault("is invisible (style=invis), and counts as a move", []).append(edge)
        elif not is_hidden and direction in _DIRECTIONS:
            is_true = edge[0] == edge[1] if direction == b"back" else edge[::-1] in moves
            if not is_true:
                found.setdefault(_DIRECTIONS[direction], []).append(edge)
    for words, (first, *rest) in found.items():
        tail, head = (decoded(graph.names[node]) for node in first)
        more = f" ({len(rest):,} more like it)" if rest else ""
        yield f"the edge {tail} -> {head} {words}{more}"
