"""Asking Z3. `unknown` is never an answer."""

import z3


def satisfiable(solver, *assumptions, seconds=300):
    """The limit is far above what any question here takes. It turns a hang into a failure."""
    solver.set(timeout=max(1, int(1000 * seconds)))
    result = solver.check(*assumptions)
    assert result != z3.unknown, f"Z3 gave up: {solver.reason_unknown()}"
    return result == z3.sat


def is_true(model, formula):
    return z3.is_true(model.eval(formula, True))
