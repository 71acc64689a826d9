"""Solving monotone Boolean equations, one for each unknown, without asking Z3.

Unknowns that depend on each other form a group. The groups are solved one by one, each after those
that it depends on. From all false or all true, a round changes at least one unknown of a group or
else none ever again, so a group of k unknowns is solved after k rounds.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

import networkx as nx

from wincore.testing._prove.circuit import Circuit, Literal

Unknown = TypeVar("Unknown", bound=Hashable)


def groups(needs: Mapping[Unknown, Iterable[Unknown]]) -> Iterator[list[Unknown]]:
    """The strongly connected components of a graph, each after those that it needs."""
    graph: nx.DiGraph[Unknown] = nx.DiGraph()
    graph.add_nodes_from(needs)
    graph.add_edges_from((needed, unknown) for unknown in needs for needed in needs[unknown])
    components = nx.condensation(graph)
    for component in nx.topological_sort(components):
        yield list(components.nodes[component]["members"])


def iterated(
    step: Callable[[list[Literal]], list[Literal]], start: list[Literal], rounds: int
) -> list[Literal]:
    """`step` applied so many times, or fewer if the formulas come back unchanged."""
    for _ in range(rounds):
        before, start = start, step(start)
        if start == before:
            break
    return start


def solution(circuit: Circuit, equations: Mapping[int, Literal], start: Literal) -> list[Literal]:
    """The least solution from `FALSE`, or the greatest from `TRUE`. Unknown i is `equations[i]`."""
    needs = {
        number: [other for other in equations if circuit.unknowns_in(formula) >> other & 1]
        for number, formula in equations.items()
    }
    solved: dict[int, Literal] = {}
    for group in groups(needs):
        formulas = circuit.substituted([equations[number] for number in group], solved)

        def step(
            values: list[Literal], group: list[int] = group, formulas: list[Literal] = formulas
        ) -> list[Literal]:
            return circuit.substituted(formulas, dict(zip(group, values, strict=True)))

        solved |= zip(group, iterated(step, [start] * len(group), len(group)), strict=True)
    return [solved[number] for number in equations]
