"""Labels as sets of valuations, held in binary decision diagrams."""

import functools
import operator
import re

from wincore._files.decision_diagrams import Diagram, Table
from wincore._files.hoa.body import State, matches_of
from wincore._files.hoa.formulas import Algebra, Span
from wincore._files.hoa.header import Header, checked_proposition
from wincore._files.hoa.lexing import ALIAS, NUMBER, HoaError, shown

_ATOM = rb"[tf]\b|%s|%s" % (ALIAS, NUMBER)
_LITERAL = rb" ?!?%s ?" % NUMBER
_SUM_OF_PRODUCTS = re.compile(rb"%s(?:[&|]%s)*+" % (_LITERAL, _LITERAL))


class Letters:
    """The sets of valuations of one automaton."""

    def __init__(self, code: bytes, header: Header, table: Table) -> None:
        self._code, self._count, self._variables = code, header.propositions, table.variables
        self.all, self.none, self.tidy = table.all, table.none, table.tidy
        self._literals = {b"%d" % index: value for index, value in enumerate(self._variables)}
        self._literals |= {b"!" + name: ~value for name, value in self._literals.items()}
        self._controllable = table.cube(header.controllable)
        self._atoms = {b"t": self.all, b"f": self.none}
        self._known: dict[bytes, Diagram] = table.cache()
        for name, span in header.aliases:
            if name in self._atoms:
                raise HoaError(span.start, f"the alias {shown(name)} was already defined")
            self._atoms[name] = self._evaluate(span)

    def of_edges(self, state: State) -> list[Diagram]:
        """The valuations of each edge of a state, whose own label guards them all."""
        head, *edges = matches_of(self._code, state.at)
        labels = self._unwritten(state, edges) or list(map(self._of_label, edges))
        if state.label is None:
            return labels
        guard = self._of_label(head)
        return [guard & label for label in labels]

    def inputs_of(self, valuations: Diagram) -> Diagram:
        """The environment's choices that the controller can complete to one of these."""
        return valuations.exists(self._controllable)

    def _unwritten(self, state: State, edges: list[re.Match[bytes]]) -> list[Diagram]:
        """The labels of edges that have none written, or nothing if they all have."""
        bare = [label is None for label in state.edge_labels]
        if not any(bare):
            return []
        if not all(bare):
            cause = f"state {state.number} has edges with labels and edges without"
            raise HoaError(edges[bare.index(not bare[0])].start(), cause)
        if state.label is not None:
            return [self.all] * len(bare)
        if len(bare) != 2**self._count:
            raise HoaError(
                state.at,
                f"state {state.number} has no labels, so it needs 2^{self._count} edges, "
                f"one for each valuation, but it has {len(bare):,}",
            )
        return self._each_valuation()

    def _of_label(self, label: re.Match[bytes]) -> Diagram:
        """The valuations of the label in group 1 of a match."""
        if (value := self._known.get(spelled := label[1])) is None:
            self.tidy()
            if (value := self._sum_of_products(spelled)) is None:
                value = self._evaluate(Span(*label.span(1)))
            self._known[spelled] = value
        return value

    def _each_valuation(self) -> list[Diagram]:
        """The implicit labels, in which proposition 0 is the lowest bit."""
        valuations = [self.all]
        for variable in reversed(self._variables):
            valuations = [rest & bit for rest in valuations for bit in (~variable, variable)]
        return valuations

    def _both(self, one: Diagram, other: Diagram) -> Diagram:
        self.tidy()
        return one & other

    def _either(self, one: Diagram, other: Diagram) -> Diagram:
        self.tidy()
        return one | other

    def _sum_of_products(self, spelled: bytes) -> Diagram | None:
        """A short cut for the form that tools write, whose products recur from label to label."""
        if not _SUM_OF_PRODUCTS.fullmatch(spelled):
            return None
        terms = []
        for product in spelled.replace(b" ", b"").split(b"|"):
            if (term := self._known.get(product)) is None:
                term = self.all
                for name in reversed(product.split(b"&")):
                    if name not in self._literals:
                        return None
                    term &= self._literals[name]
                self._known[product] = term
            terms.append(term)
        return functools.reduce(self._either, reversed(terms))

    def _evaluate(self, formula: Span) -> Diagram:
        algebra: Algebra[Diagram] = Algebra(
            _ATOM,
            "a proposition's number, an alias, t or f",
            self._atom,
            self._both,
            self._either,
            operator.invert,
        )
        return algebra.evaluate(self._code, formula)

    def _atom(self, token: bytes, at: int) -> Diagram:
        if token.isdigit():
            return self._variables[checked_proposition(int(token), self._count, at)]
        if token not in self._atoms:
            raise HoaError(at, f"the alias {shown(token)} is not defined before its use")
        return self._atoms[token]
