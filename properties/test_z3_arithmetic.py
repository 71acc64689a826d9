"""Proofs over all integers, about the very functions that the two implementations run."""

import pytest
import z3

from properties.smt.deciding import satisfiable
from properties.smt.symbolic import formula_of
from wincore_fast.reward_order import NEVER, OWN_COLOUR, reward, threshold_before
from wincore_reference import reward_less

u, v, w, colour, threshold, other, j = z3.Ints("u v w colour threshold other j")
DOMAIN = [u >= 0, v >= 0, w >= 0, colour >= 1, z3.Or(j == 0, j == 1)]


def less(first, second):
    return formula_of(reward_less, first, second, j)


def rank(value):
    return formula_of(reward, value, j)


def larger(first, second):
    return formula_of(lambda a, b: max(a, b), first, second)


def before(bound):
    return formula_of(threshold_before, bound, colour, j)


LEMMAS = {
    "irreflexive": ("reward-order", "reference", lambda: z3.Not(less(v, v))),
    "transitive": (
        "reward-order",
        "reference",
        lambda: z3.Implies(z3.And(less(u, v), less(v, w)), less(u, w)),
    ),
    "total": ("reward-order", "reference", lambda: z3.Or(u == v, less(u, v), less(v, u))),
    "max is monotone": (
        "reward-order",
        "reference",
        lambda: z3.Implies(less(u, v), z3.Not(less(larger(v, w), larger(u, w)))),
    ),
    "rewards are that order": ("reward-order", "fast", lambda: less(u, v) == (rank(u) < rank(v))),
    "a threshold steps back as the product does": (
        "kernel-step",
        "fast",
        lambda: (rank(larger(v, colour)) >= threshold) == (rank(v) >= before(threshold)),
    ),
    "a lower threshold never demands more": (
        "kernel-step",
        "fast",
        lambda: z3.Implies(threshold <= other, before(threshold) <= before(other)),
    ),
    "targets are the pimplementation's colours": (
        "kernel-step",
        "fast",
        lambda: (rank(v) >= OWN_COLOUR) == z3.And(v >= 1, v % 2 == j),
    ),
    "never stays never": (
        "kernel-step",
        "fast",
        lambda: z3.Implies(colour < NEVER, before(z3.IntVal(NEVER)) == NEVER),
    ),
}


def holds(claim):
    solver = z3.Solver()
    solver.add(*DOMAIN, z3.Not(claim))
    return not satisfiable(solver)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.statement(LEMMAS[name][0])) for name in LEMMAS]
)
def test_lemma(name, record):
    statement, implementation, claim = LEMMAS[name]
    with record(statement, "Z3, all integers", implementation, "none") as entry:
        assert holds(claim())
        entry.covers_all()


def test_false_twins_are_refuted():
    assert not holds(less(u, v) == (u < v))
    assert not holds(z3.Implies(less(u, v), less(larger(u, w), larger(v, w))))
    assert not holds(before(threshold) == threshold)
