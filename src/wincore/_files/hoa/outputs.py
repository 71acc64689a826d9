"""Choosing the outputs: from all the valuations that take a step, one for each input.

Spot makes circuits only of separated edges, each a condition on the inputs and one valuation of
the outputs. Their number can be exponential, as when n inputs are copied to n outputs. Such a step
gets one edge instead, whose label relates the two.
"""

from wincore._files.decision_diagrams import Diagram, Table
from wincore._files.hoa.letters import Letters
from wincore._files.hoa.spelling import Speller

MOST_SEPARATED = 4_096
"""Edges for one step."""


class Chooser:
    """Chooses the outputs of one machine, and spells its labels."""

    def __init__(self, table: Table, letters: Letters, outputs: frozenset[int]) -> None:
        self._table, self._inputs_of = table, letters.inputs_of
        self._outputs = {index: table.variables[index] for index in sorted(outputs)}
        self._inputs = table.cube(set(table.order) - outputs)
        self._known: dict[Diagram, list[str]] = table.cache()
        self.speller, self.is_separated = Speller(table), True

    def labels(self, allowed: Diagram) -> list[str]:
        """Disjoint labels within `allowed`, with one output for each of its inputs."""
        if (labels := self._known.get(allowed)) is None:
            if (edges := self._separated(allowed)) is None:
                self.is_separated = False
                edges = [(self._function_within(allowed), [])]
            labels = self._known[allowed] = [self._label(*edge) for edge in edges]
        return labels

    def _label(self, condition: Diagram, literals: list[str]) -> str:
        factors = [] if condition.valid() else [self.speller.factor(condition)]
        return " & ".join([*factors, "&".join(literals)] if literals else factors) or "t"

    def _separated(self, allowed: Diagram) -> list[tuple[Diagram, list[str]]] | None:
        """Conditions with their outputs, or None once there look to be too many."""
        edges: list[tuple[Diagram, list[str]]] = []
        while (inputs := self._inputs_of(allowed)).satisfiable():
            for_all = inputs.imp(allowed).forall(self._inputs)
            served, literals = self._widest(allowed & for_all if for_all.satisfiable() else allowed)
            if served != inputs and (
                len(edges) + self._count(inputs) // self._count(served) > MOST_SEPARATED
            ):
                return None
            edges.append((served, literals))
            allowed &= ~served
        return edges

    def _widest(self, allowed: Diagram) -> tuple[Diagram, list[str]]:
        """Set each output in turn so that most inputs stay served, and false on a tie."""
        literals = []
        for index, output in self._outputs.items():
            self._table.tidy()
            high = allowed & output
            low = allowed ^ high
            is_high = high.satisfiable() and (
                not low.satisfiable()
                or self._count(self._inputs_of(high)) > self._count(self._inputs_of(low))
            )
            allowed = high if is_high else low
            literals.append(f"{index}" if is_high else f"!{index}")
        return self._inputs_of(allowed), literals

    def _function_within(self, allowed: Diagram) -> Diagram:
        """Each output in turn is false for the inputs that allow it."""
        for output in self._outputs.values():
            self._table.tidy()
            allowed &= output ^ self._inputs_of(allowed & ~output)
        return allowed

    def _count(self, valuations: Diagram) -> int:
        return valuations.sat_count(len(self._table.order))
