"""From the formula after `Acceptance:` to priorities.

A parity condition is a list of tests: the first set that a run visits for ever decides, and a
default decides when there is none. `Inf(x) | F` puts an accepting test before those of F, and
`Fin(x) & F` a rejecting one. All four kinds of parity, Büchi, co-Büchi, `t` and `f` are built so.
That takes linear time for any number of colours. Any other formula is judged by its meaning.
"""

from collections.abc import Set
from functools import partial
from typing import NamedTuple

from wincore._files.hoa.formulas import Algebra, Span
from wincore._files.hoa.lexing import HoaError
from wincore._files.hoa.parity_recognition import ATOM, ATOM_IN_WORDS, Test, event_of, tests_meant


class _Chain(NamedTuple):
    tests: list[Test]
    """The strongest comes last."""
    default: bool
    is_flat: bool
    """Whether every test gives the opposite of the default."""


class Acceptance:
    """A parity condition on a number of colours."""

    def __init__(self, code: bytes, colours: int, formula: Span) -> None:
        self.colours = colours
        algebra: Algebra[_Chain | None] = Algebra(
            ATOM, ATOM_IN_WORDS, self._atom, partial(_joined, False), partial(_joined, True)
        )
        chain = algebra.evaluate(code, formula)
        if not (found := (chain.tests, chain.default) if chain else tests_meant(code, formula)):
            raise HoaError(
                formula.start,
                "the acceptance is not a parity condition; wincore reads parity, Büchi, co-Büchi, "
                "t and f, but not generalized Büchi, Rabin or Streett",
            )
        tests, default = found
        self._default = priority = 0 if default else 1
        self._if_seen: dict[int, int] = {}
        self._if_unseen: list[tuple[int, int]] = []
        for colour, complemented, accepts in tests:
            priority += priority % 2 == accepts
            if complemented:
                self._if_unseen.append((colour, priority))
            else:
                self._if_seen[colour] = priority

    def priority(self, colours: Set[int]) -> int:
        """The priority of a step with these colours: the greatest decides, and even accepts."""
        unseen = (p for colour, p in reversed(self._if_unseen) if colour not in colours)
        return max([next(unseen, self._default), *(self._if_seen.get(c, 0) for c in colours)])

    def checked(self, colour: int, at: int) -> int:
        """`colour`, if it is one."""
        if colour >= self.colours:
            cause = f"colour {colour} is out of range: `Acceptance:` declares {self.colours}"
            raise HoaError(at, cause)
        return colour

    def _atom(self, token: bytes, at: int) -> _Chain:
        if token in (b"t", b"f"):
            return _Chain([], token == b"t", is_flat=True)
        colour, complemented = event_of(token)
        accepts = token.startswith(b"Inf")
        test = Test(self.checked(colour, at), complemented, accepts)
        return _Chain([test], not accepts, is_flat=True)


def _joined(decisive: bool, one: _Chain | None, other: _Chain | None) -> _Chain | None:
    """`|` if `decisive` is true, and otherwise `&`. None is a condition that is no chain."""
    for chain in one, other:
        if chain and not chain.tests and chain.default == decisive:
            return chain
    if not one or not other:
        return None
    shorter, longer = sorted((one, other), key=lambda chain: len(chain.tests))
    for strong, weak in (shorter, longer), (longer, shorter):
        if strong.is_flat and strong.default != decisive:
            weak.tests.extend(strong.tests)
            is_flat = weak.is_flat and (weak.default != decisive or not strong.tests)
            return _Chain(weak.tests, weak.default, is_flat)
    return None
