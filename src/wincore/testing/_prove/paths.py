"""Running ordinary Python on formulas, down every path that some game can take.

A run follows one assignment of the variables. When Python needs the truth of a formula, as for an
`if`, it gets the value under that assignment, and the formula or its negation is noted as a
*condition* of the path. Every assignment that meets those conditions would have gone the same way.
Z3 then finds an assignment that no path so far covers, and the code runs again, until none is left.

The function of a fixed point is explored in the same way, within a run of the claim. Its argument
consists of *unknowns*. So explorations form a stack. A condition belongs to the innermost one whose
unknowns it has, and to the claim's own if it has none.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import TypeVar

from wincore._model.errors import InputError
from wincore.testing._prove.circuit import FALSE, TRUE, Assignment, Circuit, Literal, negated
from wincore.testing._prove.sat import Sat

Result = TypeVar("Result")

MOST_PATHS = 20_000
"""Of one exploration. Code that looks at every edge has as many paths as there are games."""


class TooManyPathsError(BaseException):
    """It is no `Exception`, so that a claim does not catch it by accident."""


@dataclass
class _Exploration:
    unknowns: int
    """A mask, as in `Circuit.unknowns_in`."""
    uncovered: Literal = TRUE
    """True of the assignments that no earlier path covers."""
    conditions: set[Literal] = field(default_factory=set)
    """Those of the present path."""


class Paths:
    """The explorations in progress, among the assignments that make `given` true."""

    def __init__(self, circuit: Circuit, given: Literal) -> None:
        self._circuit, self._sat, self._given = circuit, Sat(circuit), given
        self._stack: list[_Exploration] = []
        first = self.assignment_with(TRUE)
        assert first
        self.assignment = first
        """The one that is being followed. It meets all that every exploration has noted."""

    def explore(
        self, function: Callable[[], Result], unknowns: int = 0
    ) -> Generator[tuple[Literal, Result], None, None]:
        """Each path's condition and result.

        Every assignment meets some condition, and its result is that of the first which it meets.
        """
        self._stack.append(exploration := _Exploration(unknowns))
        try:
            for _ in range(MOST_PATHS):
                self._circuit.require_time()
                result = function()
                condition = self._circuit.all_of(exploration.conditions)
                yield condition, result
                uncovered = self._circuit.all_of([exploration.uncovered, negated(condition)])
                exploration.uncovered, exploration.conditions = uncovered, set()
                if not (assignment := self.assignment_with(TRUE)):
                    return
                self.assignment = assignment
            raise TooManyPathsError
        finally:
            self._stack.pop()

    def truth_of(self, formula: Literal) -> bool:
        """The formula's value on the present path, which from now on depends on it."""
        if formula in (FALSE, TRUE):
            return formula == TRUE
        value = self.assignment.satisfies(formula)
        self._owner_of(formula).conditions.add(formula if value else negated(formula))
        return value

    def assignment_with(self, formula: Literal) -> Assignment | None:
        """One that takes the present path, and makes the formula true as well."""
        wanted = [formula, self._given]
        for exploration in self._stack:
            wanted += exploration.uncovered, *exploration.conditions
        return self._sat.assignment(wanted)

    def _owner_of(self, formula: Literal) -> _Exploration:
        unknowns, owner = self._circuit.unknowns_in(formula), self._stack[0]
        for exploration in self._stack:
            if unknowns & exploration.unknowns:
                unknowns, owner = unknowns & ~exploration.unknowns, exploration
        if unknowns:
            raise InputError(
                "a set from within the function of a fixed point was kept and used outside it; "
                "under prove, that function must only return its result"
            )
        return owner
