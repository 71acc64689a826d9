"""Writing decision diagrams as labels, in text that grows with their nodes, not their paths."""

from wincore._files.decision_diagrams import Diagram, Table

_LONGEST = 400
"""A part that is longer gets an alias, so that it is written once however often it is used."""


class Speller:
    """Spells the labels of one automaton. `aliases` gathers the lines that its header needs."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._known: dict[Diagram, tuple[str, bool]] = table.cache()
        self.aliases: list[str] = []

    def factor(self, valuations: Diagram) -> str:
        """A formula that can stand beside `&`."""
        self._known |= {self._table.all: ("t", False), self._table.none: ("f", False)}
        pending = [valuations]
        while pending:
            node = pending.pop()
            if node in self._known or not (children := node.cofactors()):
                continue
            if unknown := [child for child in children if child not in self._known]:
                pending += [node, *unknown]
            else:
                self._known[node] = self._of_node(node, *children)
        return self._bracketed(valuations)

    def _of_node(self, node: Diagram, high: Diagram, low: Diagram) -> tuple[str, bool]:
        """The formula of a node whose children are known, and whether it is a sum."""
        name, terms = self._table.order[node.node_var() or 0], []
        for literal, child, other in (f"{name}", high, low), (f"!{name}", low, high):
            if child.valid():
                terms.append(literal)
            elif child.satisfiable():
                rest = self._known[child][0]
                terms.append(rest if other.valid() else f"{literal}&{self._bracketed(child)}")
        formula = " | ".join(terms)
        if len(formula) <= _LONGEST:
            return formula, len(terms) > 1
        alias = f"@n{len(self.aliases)}"
        self.aliases.append(f"Alias: {alias} {formula}")
        return alias, False

    def _bracketed(self, node: Diagram) -> str:
        formula, is_sum = self._known[node]
        return f"({formula})" if is_sum else formula
