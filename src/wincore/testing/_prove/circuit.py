"""Boolean formulas as a circuit of AND gates, in which equal formulas are one gate.

A formula is a *literal*: twice the number of its gate, plus 1 if it is negated. A gate's inputs
have lower numbers than the gate. A *variable* is a gate without inputs, and gate 0 is false.
"""

import time
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from typing import TypeAlias

Literal: TypeAlias = int

FALSE, TRUE = 0, 1


class OutOfTimeError(BaseException):
    """It is no `Exception`, so that a claim does not catch it by accident."""


def negated(literal: Literal) -> Literal:
    """Not `literal`."""
    return literal ^ 1


def constant(value: bool) -> Literal:
    """`TRUE` or `FALSE`."""
    return TRUE if value else FALSE


class Circuit:
    """All the gates that have been built. None is ever changed."""

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        """The value of `time.time()` at which all work on this circuit ends."""
        self.inputs: list[tuple[Literal, ...]] = [()]
        """By gate."""
        self.variables: dict[Hashable, Literal] = {}
        """By name."""
        self._gates: dict[tuple[Literal, ...], Literal] = {}
        self._unnegated = [0, 0]
        """By literal: a bit for each unknown that it has under an even number of negations."""

    def require_time(self) -> None:
        """Raise `OutOfTimeError` if the deadline has passed."""
        if time.time() >= self.deadline:
            raise OutOfTimeError

    def variable(self, name: Hashable) -> Literal:
        """The variable of this name."""
        if name not in self.variables:
            self.variables[name] = self._add((), 0, 0)
        return self.variables[name]

    def unknown(self, number: int) -> Literal:
        """A variable for one bit of a fixed point. Each formula knows which of these it has."""
        if ("unknown", number) not in self.variables:
            self.variables["unknown", number] = self._add((), 1 << number, 0)
        return self.variables["unknown", number]

    def unknowns_in(self, literal: Literal) -> int:
        """A mask with bit i set if the formula has unknown i."""
        return self._unnegated[literal] | self._unnegated[negated(literal)]

    def negated_unknowns_in(self, literal: Literal) -> int:
        """Those that occur negated. The formula is monotone in all the others."""
        return self._unnegated[negated(literal)]

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        """The conjunction."""
        parts = set(literals)
        parts.discard(TRUE)
        if FALSE in parts:
            return FALSE
        if len(parts) < 2:
            return parts.pop() if parts else TRUE
        inputs = tuple(sorted(parts))
        if inputs not in self._gates:
            unnegated = under_negation = 0
            for part in inputs:
                if part ^ 1 in parts:
                    return FALSE
                unnegated |= self._unnegated[part]
                under_negation |= self._unnegated[part ^ 1]
            self._gates[inputs] = self._add(inputs, unnegated, under_negation)
        return self._gates[inputs]

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        """The disjunction."""
        return negated(self.all_of([literal ^ 1 for literal in literals]))

    def choice(self, condition: Literal, then: Literal, otherwise: Literal) -> Literal:
        """`then` where the condition holds, and else `otherwise`."""
        if then == otherwise:
            return then
        return self.any_of(
            [self.all_of([condition, then]), self.all_of([negated(condition), otherwise])]
        )

    def cone(self, literals: Iterable[Literal], is_wanted: Callable[[int], object]) -> list[int]:
        """The wanted gates that the formulas reach through wanted gates, each after its inputs."""
        found, waiting = set(), list(literals)
        while waiting:
            if (gate := waiting.pop() >> 1) not in found and is_wanted(gate):
                found.add(gate)
                waiting += self.inputs[gate]
        return sorted(found)

    def substituted(self, literals: list[Literal], values: Mapping[int, Literal]) -> list[Literal]:
        """The formulas with `values[i]` in the place of unknown i, all at once."""
        mask = sum(1 << number for number in values)
        new = {self.unknown(number) >> 1: value for number, value in values.items()}

        def replaced(parts: Iterable[Literal]) -> list[Literal]:
            return [new[part >> 1] ^ part & 1 if part >> 1 in new else part for part in parts]

        for gate in self.cone(literals, lambda gate: self.unknowns_in(2 * gate) & mask):
            if self.inputs[gate]:
                new[gate] = self.all_of(replaced(self.inputs[gate]))
        return replaced(literals)

    def _add(self, inputs: tuple[Literal, ...], unnegated: int, under_negation: int) -> Literal:
        self.require_time()
        self.inputs.append(inputs)
        self._unnegated += unnegated, under_negation
        return 2 * (len(self.inputs) - 1)


class Assignment:
    """A truth value for each variable of a circuit, and so for each formula."""

    def __init__(self, circuit: Circuit, true_variables: Set[Literal]) -> None:
        self._circuit = circuit
        self._values = {variable >> 1: True for variable in true_variables}

    def satisfies(self, literal: Literal) -> bool:
        """Whether the formula is true."""
        values = self._values
        for gate in self._circuit.cone([literal], lambda gate: gate not in values):
            inputs = self._circuit.inputs[gate]
            values[gate] = bool(inputs) and all(values[part >> 1] != part & 1 for part in inputs)
        return values[literal >> 1] != literal & 1
