"""The only way into the proved checkers, and all of their use that is trusted and not proved.

It refuses arrays of other types than the proofs assume, and carries what has been shown of B from
one part of its witness to the next. `Accepted.v` in properties/proofs/ says the same in Coq.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.checkers.proved.approximations import (
    Facts,
    Sets,
    Step,
    check_facts,
    check_sets,
    check_step,
)
from wincore_fast.checkers.proved.cores import CoreHints, check_cores
from wincore_fast.checkers.proved.games import BEST, WORST, Graph
from wincore_fast.checkers.proved.nesting import Nesting
from wincore_fast.checkers.proved.solutions import Answer, check_solution

_DTYPES: dict[Any, Any] = {Flags: np.bool_, Small: np.int8, Ints: np.int32, Longs: np.int64}


class Approximations(NamedTuple):
    """The claim of B and its witness. Each part is used up before the next is asked for."""

    claimed: Flags
    steps: Iterable[Step]
    facts: Iterable[Facts]


def accepts_solution(game: Graph, answer: Answer, nesting: Nesting) -> bool:
    """True only if each player wins the states given to it, by the moves given."""
    return _run(check_solution, game, answer, nesting)


def accepts_cores(
    game: Graph,
    answer: Answer,
    core: Flags,
    hints: CoreHints,
    approximations: Approximations | None = None,
) -> bool:
    """True only if the regions are W, their flagged states A, and their claimed states B."""
    if not _run(check_cores, game, answer, core, hints):
        return False
    if approximations is None:
        return True
    sets = Sets(answer.winner, core, approximations.claimed)
    failing, raised = np.full((2, len(core)), WORST, np.int64)
    for step in approximations.steps:
        raised.put(step.states, step.values, mode="clip")  # The check refuses what was clipped.
        if not _run(check_step, game, sets, failing, raised, step):
            return False
        failing[step.states] = raised[step.states]
    closing = np.full(len(core), BEST, np.int64)
    for facts in approximations.facts:
        if not _run(check_facts, game, sets, closing, facts):
            return False
        closing[facts.state] = facts.value
    return _run(check_sets, sets, failing, closing)


def _run(checker: Any, *arguments: object) -> bool:
    _require_types(checker.py_func, arguments)
    return bool(checker(*arguments))


def _require_types(annotated: Any, values: Iterable[Any]) -> None:
    """Numba would compute with an unsigned or a fractional number in another way than Coq does."""
    kinds = (item for item in annotated.__annotations__.items() if item[0] != "return")
    for (name, kind), value in zip(kinds, values, strict=True):
        if kind is int:
            fits = value in (0, 1)
        elif kind in _DTYPES:
            fits = type(value) is np.ndarray and value.ndim == 1 and value.dtype == _DTYPES[kind]
        elif fits := type(value) is kind:
            _require_types(kind, value)
        if not fits:
            raise TypeError(f"{annotated.__name__} cannot take this as its {name}: {value!r}")
