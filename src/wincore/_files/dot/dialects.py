"""DOT that has a game in its labels and shapes alone.

People give shapes every meaning, so a shape counts as an owner only in a file that is recognised
as the output of a tool whose meaning is known.
"""

import re

from wincore._files.dot.lexing import BLANKS
from wincore._files.dot.parsing import Graph
from wincore._files.source import Text

_SOLVERS_OPENING = re.compile(
    rb'%sdigraph\s+G\s*\{%sN?\d+\s+\[\s+shape="(?:diamond|box)",\s+label="' % (BLANKS, BLANKS)
)
"""How Oink and PGSolver begin, down to the blank after the bracket."""


def with_game_attributes(text: Text, graph: Graph) -> Graph:
    """The graph with `priority`, `player` and `name` filled in, if its writer is recognised."""
    if set(graph.columns) == {"label", "shape"} and _SOLVERS_OPENING.match(text.data.data):
        return _of_solvers(graph)
    if set(graph.columns) - {"style"} == {"label", "xlabel", "shape"}:
        return _of_first_release(graph)
    return graph


def _of_solvers(graph: Graph) -> Graph:
    """A diamond is player 0. PGSolver puts `N` before an id, and a label before the priority."""
    prefix = b"N" if graph.names[0].startswith(b"N") else b""
    if not all(re.fullmatch(prefix + rb"\d+", name) for name in graph.names):
        return graph
    if not set(graph.columns["shape"]) <= {b"diamond", b"box"}:
        return graph
    parts = [label.rpartition(b": ") for label in graph.columns["label"]]
    return graph._replace(
        names=[name.removeprefix(prefix) for name in graph.names],
        columns={
            "priority": [priority for _, _, priority in parts],
            "player": [b"1" if shape == b"box" else b"0" for shape in graph.columns["shape"]],
            "name": [name for name, _, _ in parts],
        },
    )


def _of_first_release(graph: Graph) -> Graph:
    """What wincore wrote at commit 7079ec2: a circle is player 0, and the caption has the rest."""
    columns = graph.columns
    if not (
        graph.names == [b"n%d" % index for index in range(len(graph.names))]
        and set(columns["shape"]) <= {b"circle", b"square"}
    ):
        return graph
    captions = [caption.replace(b"&amp;", b"&") for caption in columns["xlabel"]]
    parts = [re.split(b": ", c.removesuffix(b" (start)"), maxsplit=1) for c in captions]
    names = [part[0] for part in parts]
    if all(re.fullmatch(rb"s\d+", name) for name in names):
        names = [name[1:] for name in names]
    starts = [n for n, c in zip(names, captions, strict=True) if c.endswith(b" (start)")]
    return graph._replace(
        names=names,
        columns={
            "priority": columns["label"],
            "player": [b"1" if shape == b"square" else b"0" for shape in columns["shape"]],
            "name": [b"".join(part[1:]) for part in parts],
        },
        settings=graph.settings | {"start_state": starts[0] if starts else b""},
    )
