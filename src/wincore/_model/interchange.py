"""Rows to and from networkx and `wincore_reference`, which are imported only when asked for."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from wincore._model.errors import InputError

if TYPE_CHECKING:
    import networkx as nx

    import wincore_reference

Rows: TypeAlias = Mapping[Any, tuple[int, int, Any]]


def rows_of_graph(
    graph: "nx.DiGraph[Any]", priority: str, owner: str
) -> tuple[Rows, dict[Any, str]]:
    """The rows and the labels of a graph whose nodes have the two named attributes."""
    import networkx as nx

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
    return rows, labels


def graph_of(
    rows: Rows, label_of: Callable[[Any], str | None], start: Any, min_parity: bool
) -> "nx.DiGraph[Any]":
    """See `Game.to_networkx`."""
    import networkx as nx

    graph: nx.DiGraph[Any] = nx.DiGraph(min_parity=min_parity)
    if start is not None:
        graph.graph["start"] = start
    for state, (priority, owner, _) in rows.items():
        graph.add_node(state, priority=priority, owner=owner)
        if label := label_of(state):
            graph.nodes[state]["label"] = label
    graph.add_edges_from((s, t) for s, (_, _, successors) in rows.items() for t in successors)
    return graph


def reference_game(
    list_rows: Callable[[], Rows], states: int, edges: int, min_parity: bool
) -> "wincore_reference.Game":
    """See `Game.to_reference`. The priorities are ranked here afresh, apart from `wincore_fast`."""
    from wincore_reference import Game, limits

    limits.require_at_most(states, limits.MAX_STATES, "states")
    limits.require_at_most(edges, limits.MAX_EDGES, "edges")
    rows = list_rows()
    colours, colour = {}, 0
    for priority in sorted({row[0] for row in rows.values()}, reverse=min_parity):
        colour += 2 if colour % 2 == priority % 2 else 1
        colours[priority] = colour
    return Game({s: (colours[p], o, targets) for s, (p, o, targets) in rows.items()})
