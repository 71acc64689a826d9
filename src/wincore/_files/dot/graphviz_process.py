"""A script that lets Graphviz parse the DOT on standard input, and prints the graph.

It runs as a process of its own, because Graphviz reports errors only on the C library's standard
error, cannot be interrupted, and ends the process when memory runs out. Its arguments are a cap on
memory and the module path. It imports nothing of wincore, so that it starts quickly.
"""

import marshal
import sys
from array import array
from contextlib import suppress

NODE_ATTRIBUTES = (
    "priority",
    "player",
    "owner",
    "name",
    "label",
    "xlabel",
    "shape",
    "style",
    "wincore_id",
    "wincore_state",
)
EDGE_ATTRIBUTES = ("dir", "style")
GRAPH_ATTRIBUTES = ("start", "start_state", "min_parity")


def main() -> None:
    """Print the fields of `parsing.Graph`, marshalled."""
    _, memory, *sys.path[:] = sys.argv
    from pygraphviz import graphviz as gv

    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # A lower cap is in force already.
            resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
    graph = gv.agread(sys.stdin.buffer, None)
    nodes, node = [], gv.agfstnode(graph)
    while node is not None:
        nodes.append(node)
        node = gv.agnxtnode(graph, node)
    index_of = {int(node): index for index, node in enumerate(nodes)}

    def defaults_of(kind: int, names: tuple[str, ...]) -> dict[str, bytes]:
        declared = {}
        for name in names:
            with suppress(KeyError):
                declared[name] = gv.agattrdefval(gv.agattr(graph, kind, name.encode(), None))
        return declared

    defaults = defaults_of(gv.AGNODE, NODE_ATTRIBUTES)
    columns = {name: [gv.agget(node, name.encode()) for node in nodes] for name in defaults}
    edge_columns: dict[str, list[bytes]] = {
        name: [] for name in defaults_of(gv.AGEDGE, EDGE_ATTRIBUTES)
    }
    offsets, targets = array("i", [0]), array("i")
    for node in nodes:
        edge = gv.agfstout(graph, node)
        while edge is not None:
            targets.append(index_of[int(gv.aghead(edge))])
            for name, column in edge_columns.items():
                column.append(gv.agget(edge, name.encode()))
            edge = gv.agnxtout(graph, edge)
        offsets.append(len(targets))
    settings = {name: gv.agget(graph, name.encode()) or b"" for name in GRAPH_ATTRIBUTES}
    # pygraphviz gives None both for the empty name and for one that begins with %.
    empty = None
    with suppress(KeyError):
        empty = int(gv.agnode(graph, b"", 0))
    names = [gv.agnameof(node) or (b"" if int(node) == empty else b"%") for node in nodes]
    fields = bool(gv.agisdirected(graph)), names, columns, defaults, edge_columns, settings
    sys.stdout.buffer.write(marshal.dumps((*fields, bytes(offsets), bytes(targets))))


if __name__ == "__main__":
    main()
