"""Asking Z3 whether some formulas of a circuit can all be true. `unknown` is never an answer."""

import threading
import time
from collections.abc import Iterable
from concurrent.futures import Future

import z3

from wincore._model.errors import LimitError
from wincore.testing._prove.circuit import FALSE, TRUE, Assignment, Circuit, Literal
from wincore_fast.arrays import fulfil

_LONGEST_MILLISECONDS = 2**32 - 1
"""Z3 takes this for no limit."""


class Sat:
    """Z3 is told each gate once, and keeps what it learns from one question to the next."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit, self._context = circuit, z3.Context()
        self._solver = z3.SolverFor("QF_FD", self._context)
        self._solver.set(ctrl_c=False)  # Or Z3 would take the signal away from Python.
        self._told: set[int] = set()
        self._variables: dict[Literal, z3.BoolRef] = {}

    def assignment(self, literals: Iterable[Literal]) -> Assignment | None:
        """Values of the variables that make all the formulas true, if there are any."""
        wanted = set(literals) - {TRUE}
        if FALSE in wanted:
            return None
        self._tell(wanted)
        if not self._is_satisfiable([self._term(literal) for literal in sorted(wanted)]):
            return None
        model = self._solver.model()
        true = {key for key, term in self._variables.items() if z3.is_true(model.eval(term, True))}
        return Assignment(self._circuit, true)

    def _tell(self, literals: Iterable[Literal]) -> None:
        """Define the gates that Z3 has not seen. One text is far quicker than a call for each."""
        lines = []
        for gate in self._circuit.cone(literals, lambda gate: gate not in self._told):
            self._told.add(gate)
            lines.append(f"(declare-const g{gate} Bool)")
            if inputs := self._circuit.inputs[gate]:
                parts = (f"(not g{part >> 1})" if part & 1 else f"g{part >> 1}" for part in inputs)
                lines.append(f"(assert (= g{gate} (and {' '.join(parts)})))")
            else:
                self._variables[2 * gate] = self._term(2 * gate)
        if lines:
            self._solver.from_string("".join(lines))

    def _term(self, literal: Literal) -> z3.BoolRef:
        gate = z3.Bool(f"g{literal >> 1}", self._context)
        return z3.Not(gate) if literal & 1 else gate

    def _is_satisfiable(self, terms: list[z3.BoolRef]) -> bool:
        """Z3 works on a thread of its own, so that Ctrl-C is heard at once."""
        self._circuit.require_time()
        seconds = self._circuit.deadline - time.time()
        self._solver.set(timeout=int(max(1, min(1000 * seconds + 10, _LONGEST_MILLISECONDS))))
        outcome: Future[z3.CheckSatResult] = Future()
        thread = threading.Thread(
            target=fulfil, args=(outcome, lambda: self._solver.check(*terms)), daemon=True
        )
        thread.start()
        try:
            result = outcome.result()
        finally:
            while not outcome.done():
                self._context.interrupt()
                thread.join(0.05)
        if result == z3.unknown:
            self._circuit.require_time()
            raise LimitError(f"Z3 gave up: {self._solver.reason_unknown()}")
        return bool(result == z3.sat)
