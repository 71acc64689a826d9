"""Games to and from networkx and the reference layer."""

from typing import Any

import networkx as nx

import wincore_reference as reference
from wincore._errors import InputError
from wincore._game import DeadEnds, Game
from wincore_reference.limits import MAX_EDGES, MAX_STATES, require_at_most


def from_networkx(
    graph: "nx.DiGraph[Any]",
    priority: str,
    owner: str,
    min_parity: bool | None,
    dead_ends: DeadEnds,
) -> Game:
    """See `Game.from_networkx`."""
    if not isinstance(graph, nx.DiGraph):
        raise InputError(f"a game needs a networkx DiGraph, not a {type(graph).__name__}")
    rows, labels = {}, {}
    for node, data in graph.nodes(data=True):
        for attribute in priority, owner:
            if attribute not in data:
                raise InputError(f"state {node!r} has no attribute {attribute!r}")
        rows[node] = data[priority], data[owner], graph.successors(node)
        if data.get("label") is not None:
            labels[node] = data["label"]
    return Game(
        rows,
        labels=labels,
        start=graph.graph.get("start"),
        min_parity=graph.graph.get("min_parity", False) if min_parity is None else min_parity,
        dead_ends=dead_ends,
    )


def to_networkx(game: Game) -> "nx.DiGraph[Any]":
    """See `Game.to_networkx`."""
    graph: nx.DiGraph[Any] = nx.DiGraph(min_parity=game.min_parity)
    if game.start is not None:
        graph.graph["start"] = game.start
    rows = game.rows()
    for state, row in rows.items():
        graph.add_node(state, priority=row.priority, owner=row.owner)
        if label := game.label(state):
            graph.nodes[state]["label"] = label
    graph.add_edges_from((s, t) for s, row in rows.items() for t in row.successors)
    return graph


def to_reference(game: Game) -> reference.Game:
    """See `Game.to_reference`. The priorities are ranked here afresh, apart from the fast layer."""
    require_at_most(len(game), MAX_STATES, "states")
    require_at_most(game.edge_count, MAX_EDGES, "edges")
    rows = game.rows()
    colours, colour = {}, 0
    for priority in sorted({row.priority for row in rows.values()}, reverse=game.min_parity):
        colour += 2 if colour % 2 == priority % 2 else 1
        colours[priority] = colour
    return reference.Game({s: (colours[p], o, targets) for s, (p, o, targets) in rows.items()})
