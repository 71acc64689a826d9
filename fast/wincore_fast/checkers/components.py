"""Strongly connected components, by Tarjan's algorithm without recursion."""

from typing import NamedTuple

from wincore_fast.arrays import Ints
from wincore_fast.compiling import helper

UNVISITED = 0
OUTSIDE = 2**31 - 1
"""Later than any visit, so that an edge to such a node lowers no link."""


class Edges(NamedTuple):
    """A linked list of edges for each node, so that an edge can move to another. −1 ends a list."""

    first: Ints
    after: Ints
    target: Ints


class Search(NamedTuple):
    """The room for a search, and its result."""

    number: Ints
    """For each node: `UNVISITED`, or the time of its visit; or `OUTSIDE`, as between searches."""
    path: Ints
    """The nodes whose visit is under way. The next two arrays run beside this one."""
    edge: Ints
    low: Ints
    found: Ints
    """From the left, the visited nodes that are in no component yet. From the right, the rest."""
    sizes: Ints


@helper
def find_components(edges: Edges, search: Search, nodes: Ints) -> tuple[int, int]:
    """Split those of `nodes` that the caller has marked `UNVISITED`, in time linear in their edges.

    Returns the number of components, and of edges seen. The components fill `found` backwards from
    `len(nodes)`, with their `sizes`, and an edge from one to another leads to the right.
    """
    depth = opened = time = count = work = 0
    closed = len(nodes)
    for node in nodes:
        if search.number[node] != UNVISITED:
            continue
        # The node at hand has its next edge, and its low link, in these variables.
        edge, low = edges.first[node], OUTSIDE
        while True:
            if search.number[node] == UNVISITED:
                time += 1
                search.number[node], search.found[opened] = time, node
                opened += 1
            while edge >= 0 and search.number[edges.target[edge]] != UNVISITED:
                low = min(low, search.number[edges.target[edge]])
                edge, work = edges.after[edge], work + 1
            if edge >= 0:
                search.path[depth], search.low[depth] = node, low
                search.edge[depth] = edges.after[edge]
                depth, node, work = depth + 1, edges.target[edge], work + 1
                edge, low = edges.first[node], OUTSIDE
                continue
            if low >= search.number[node]:
                end = closed
                while search.number[node] != OUTSIDE:
                    opened, closed = opened - 1, closed - 1
                    search.found[closed] = search.found[opened]
                    search.number[search.found[closed]] = OUTSIDE
                search.sizes[count], count = end - closed, count + 1
            if depth == 0:
                break
            depth -= 1
            node, edge, low = search.path[depth], search.edge[depth], min(low, search.low[depth])
    return count, work
