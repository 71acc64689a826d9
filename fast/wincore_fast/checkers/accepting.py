"""The only way into the proved checkers, and all of their use that is trusted and not proved.

`proved/__init__.py` lists what the theorems assume of a caller. This module makes sure that the
arrays have their declared types, and that the scratch arrays are new. It concludes nothing itself.
"""

import inspect
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, get_args, get_origin

import numpy as np

from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.checkers.proved.approximations import Facts, Scratch, Step, check_approximations
from wincore_fast.checkers.proved.cores import CoreHints, check_cores
from wincore_fast.checkers.proved.games import Graph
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
    if approximations is None:
        return _run(check_cores, game, answer, core, hints)
    scratch = Scratch(*(np.zeros(len(core), np.int64) for _ in Scratch._fields))
    return _run(check_approximations, game, answer, core, hints, *approximations, scratch)


def _run(checker: Any, *arguments: object) -> bool:
    return bool(checker(*_typed(inspect.unwrap(checker), arguments)))


def _typed(annotated: Any, values: Iterable[Any]) -> Iterator[Any]:
    """The arguments of a function or the fields of a named tuple, each held to its annotation."""
    kinds = (item for item in annotated.__annotations__.items() if item[0] != "return")
    for (name, kind), value in zip(kinds, values, strict=True):
        yield _of_type(kind, value, f"{annotated.__name__} cannot take this as its {name}")


def _of_type(kind: Any, value: Any, complaint: str) -> Any:
    """The value, if it has this type. The parts of an iterable are looked at as they are taken.

    Numba would compute with an unsigned or a fractional number in another way than Coq does.
    """
    if get_origin(kind) is Iterable:
        return (_of_type(get_args(kind)[0], part, complaint) for part in value)
    if kind is int:
        fits = value in (0, 1)
    elif kind in _DTYPES:
        fits = type(value) is np.ndarray and value.ndim == 1 and value.dtype == _DTYPES[kind]
    elif fits := type(value) is kind:
        list(_typed(kind, value))
    if not fits:
        raise TypeError(f"{complaint}: {value!r}")
    return value
