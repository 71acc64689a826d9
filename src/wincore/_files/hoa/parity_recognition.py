"""Recognising a parity condition by what its formula means, however it is written.

An event is a colour, or the lack of one. A condition is parity when some event settles it by
recurring, whatever else recurs, and what is left without that event is parity again. Any event
that settles it will do, so the search never goes back.
"""

import operator
import re
from typing import NamedTuple

from wincore._files.decision_diagrams import Diagram, NoRoomError, Table, in_first_table
from wincore._files.hoa.formulas import Algebra, Span
from wincore._files.hoa.lexing import NUMBER, HoaLimitError
from wincore._model import limits

ATOM = rb"[tf]\b|(?:Inf|Fin)\s*+\(\s*+!?\s*+%s\s*+\)" % NUMBER
ATOM_IN_WORDS = "Inf(colour), Fin(colour), t or f"


class Test(NamedTuple):
    """An event, and the verdict on a run in which it is the strongest to recur."""

    colour: int
    complemented: bool
    accepts: bool


def event_of(atom: bytes) -> tuple[int, bool]:
    """The colour of `Inf(…)` or `Fin(…)`, and whether it has a `!`."""
    return int(re.sub(rb"\D", b"", atom)), b"!" in atom


def tests_meant(code: bytes, formula: Span) -> tuple[list[Test], bool] | None:
    """The tests of a parity condition, the strongest last, and its default. None for any other."""
    atoms = set(re.compile(ATOM).findall(code, *formula)) - {b"t", b"f"}
    events = sorted(set(map(event_of, atoms)))
    try:
        if len(events) > limits.MAX_PROPOSITIONS:
            raise NoRoomError
        return in_first_table(
            lambda: [range(len(events))], lambda table: _tests(code, formula, events, table)
        )
    except NoRoomError:
        raise HoaLimitError(
            formula.start,
            "the acceptance is too large to tell whether it is a parity condition; "
            "write it as a nest of `Inf(x) | (...)` and `Fin(x) & (...)`",
        ) from None


def _tests(
    code: bytes, formula: Span, events: list[tuple[int, bool]], table: Table
) -> tuple[list[Test], bool] | None:
    recurs = dict(zip(events, table.variables, strict=True))

    def atom(token: bytes, _: int) -> Diagram:
        table.tidy()
        if token in (b"t", b"f"):
            return table.all if token == b"t" else table.none
        return recurs[event_of(token)] if token.startswith(b"Inf") else ~recurs[event_of(token)]

    algebra: Algebra[Diagram] = Algebra(ATOM, ATOM_IN_WORDS, atom, operator.and_, operator.or_)
    accepted = algebra.evaluate(code, formula)
    rejected = ~accepted
    for colour, complemented in events:
        if complemented and (colour, False) in recurs:  # A colour recurs, or else its lack does.
            possible = recurs[colour, True] | recurs[colour, False]
            accepted, rejected = accepted & possible, rejected & possible
    tests: list[Test] = []
    while accepted.satisfiable() and rejected.satisfiable():
        left = []
        for event in events:
            table.tidy()
            may_accept = (accepted & recurs[event]).satisfiable()
            if may_accept and (rejected & recurs[event]).satisfiable():
                left.append(event)
            else:
                tests.append(Test(*event, accepts=may_accept))
                accepted, rejected = accepted & ~recurs[event], rejected & ~recurs[event]
        if len(left) == len(events):
            return None
        events = left[::-1]  # One sweep settles min parity, and the sweep back max parity.
    return tests[::-1], accepted.satisfiable()
