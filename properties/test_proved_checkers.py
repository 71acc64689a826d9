"""What the proofs leave to tests: that the calls tried reach every return, and the trusted glue."""

import ast
from array import array
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pytest

from properties.proofs.building import CHECKERS
from properties.proofs.calls import returns, varied_calls
from wincore_fast.checkers.accepting import Approximations, accepts_cores, accepts_solution
from wincore_fast.checkers.proved.approximations import Facts, Step
from wincore_fast.checkers.proved.cores import CoreHints
from wincore_fast.checkers.proved.games import BEST, WORST, Graph
from wincore_fast.checkers.proved.nesting import Nesting
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.compiling import Mode

NOTHING = -(2**62) - 1


def ints(*items):
    return np.array(items, np.int32)


def longs(*items):
    return np.array(items, np.int64)


# One state of priority 2 with a loop, so W_0 = A_0 = B_0 = {0}.
ZERO, YES, NO = np.zeros(1, np.int8), np.array([True]), np.array([False])
GAME, ANSWER = Graph(ZERO, longs(2), ints(0, 1), ints(0), False), Answer(ZERO, ints(0))
NESTING = Nesting(ints(0), ints(1), ints(0), longs(NOTHING))
HINTS = CoreHints(NESTING, longs(NOTHING), ints(0), longs(BEST), NESTING)
FACTS = Facts(ints(0), longs(NOTHING), ints(0), ints(0, 1), ints(-1))


def accepts(claimed, steps=(), facts=()):
    return accepts_cores(GAME, ANSWER, YES, HINTS, Approximations(claimed, steps, facts))


@pytest.mark.xdist_group("coq")
def test_the_varied_calls_reach_every_return_and_both_verdicts():
    assert returns() - {line for call in varied_calls() for line in call.lines_run()} == set()
    verdicts = {(call.checker, call.outcome(Mode.PYTHON)[0]) for call in varied_calls()}
    assert len(verdicts) == 2 * len(dict(verdicts)) == 6


def pasted_checkers():
    """The names of all proved modules, run as one, without their imports and decorators."""
    names = {"Iterable": Iterable, "NamedTuple": NamedTuple}
    names |= dict.fromkeys(("Flags", "Small", "Ints", "Longs"), list)
    names |= dict.fromkeys(("kernel", "helper", "hot"), lambda function: function)
    for module in "games", "nesting", "solutions", "cores", "approximations":
        tree = ast.parse((CHECKERS / f"{module}.py").read_bytes())
        tree.body = [node for node in tree.body if not isinstance(node, ast.ImportFrom)]
        exec(compile(tree, module, "exec"), names)
    return names


@pytest.mark.xdist_group("coq")
@pytest.mark.parametrize("sequence", [list, lambda items: array("q", items)], ids=["list", "array"])
def test_the_checkers_need_neither_numpy_nor_their_decorators(sequence):
    def plain(value):
        if isinstance(value, tuple):
            return value._make(map(plain, value))
        if isinstance(value, list):
            return map(plain, value)
        return sequence(value.tolist()) if isinstance(value, np.ndarray) else int(value)

    pasted = pasted_checkers()
    for call in varied_calls():
        verdict = pasted[call.checker.__name__](*map(plain, call.arguments))
        assert verdict is call.outcome(Mode.PYTHON)[0], call


def test_approximations_wait_for_right_cores():
    assert accepts_cores(GAME, ANSWER, YES, HINTS)
    assert not accepts_cores(GAME, ANSWER, NO, HINTS, Approximations(NO, (), ()))


def test_a_claimed_state_needs_a_fact_that_was_checked():
    assert accepts(YES, facts=[FACTS])
    assert not accepts(YES)
    assert not accepts(YES, facts=[FACTS._replace(edge=ints(1))])
    assert not accepts(YES, facts=[FACTS, FACTS._replace(state=ints(1))])


def test_a_state_left_out_needs_a_step_that_was_checked():
    assert not accepts(NO)
    assert not accepts(NO, steps=[Step(ints(0), longs(BEST), ints(0))])


@pytest.mark.parametrize("state", [-1, 1, 2**31 - 1])
def test_a_step_at_no_state_is_rejected(state):
    assert not accepts(NO, steps=[Step(ints(state), longs(BEST), ints(0))])


def test_a_step_whose_arrays_differ_in_length_is_rejected():
    step = Step(ints(0), longs(WORST), ints(0))
    assert accepts(YES, [step], [FACTS])
    assert not accepts(YES, [step._replace(values=longs())], [FACTS])
    assert not accepts(YES, [step._replace(ranks=ints(0, 0))], [FACTS])


def test_a_part_of_another_type_than_the_proofs_assume_is_refused():
    with pytest.raises(TypeError, match="Step cannot take this as its values"):
        accepts(YES, [Step(ints(0), np.array([WORST], np.uint64), ints(0))], [FACTS])
    with pytest.raises(TypeError, match="cannot take this as its facts"):
        accepts(YES, facts=[FACTS, tuple(FACTS)])


@pytest.mark.parametrize(
    "nesting",
    [
        NESTING._replace(place=np.zeros(1, np.uint32)),
        NESTING._replace(bound=np.zeros(1)),
        NESTING._replace(place=ints(0)[None]),
        NESTING._replace(place=[0]),
        NESTING._replace(place=np.ma.array(ints(0))),
        tuple(NESTING),
        ints(0),
    ],
)
def test_other_types_than_the_proofs_assume_are_refused(nesting):
    assert accepts_solution(GAME, ANSWER, NESTING)
    with pytest.raises(TypeError, match="cannot take this as its"):
        accepts_solution(GAME, ANSWER, nesting)
