"""`prove`: the sizes in turn, on all CPUs, and what the result says."""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib.util import find_spec
from itertools import islice, product
from typing import TYPE_CHECKING

from wincore._analysis.supervision import checked_limit
from wincore._model.errors import MissingExtraError
from wincore._model.game import Game
from wincore._model.validation import at_least
from wincore._model.wording import counted
from wincore._pool import open_pool
from wincore.testing._search.game_space import require_function
from wincore.testing._search.parallel_jobs import JobRunner, refuse_while_opening
from wincore.testing._search.status_line import status_line
from wincore_fast.arrays import cpu_count

if TYPE_CHECKING:
    from wincore.testing._prove.cases import Case, CaseResult

_CASES_PER_WORKER = 4
"""In one round. Progress is shown, and a counterexample ends the work, only between rounds."""

ASSUMPTIONS = (
    "the claim depends only on the game, and not on the names of states, the order of successors, "
    "or more of the priorities than their order and parities",
    "Z3 is right",
    "wincore's formulas for the sets are right, which is tested but not proved; they take W from "
    "the fixed-point equations of a parity game, A from Lemmas 2 and 3, and B from Lemma 4",
)


@dataclass(frozen=True)
class Proof:
    """What `prove` found. It is true only if the claim holds up to the size that was asked for."""

    holds: bool
    """Whether the claim holds on every game of up to `states` states, of which there are some."""
    states: int
    """The bound that was reached, or the size of the counterexample."""
    counterexample: Game | None = None
    sets: tuple[frozenset[int], ...] = ()
    """With `sets=`: those on which the claim fails in the counterexample."""
    is_smallest: bool = False
    """Whether no counterexample has fewer states. That is so unless one of the `assumptions` about
    the claim was seen to be false."""
    premise_states: int | None = None
    """With `assume=`: the size of the smallest game that meets it, or 0 if none was found."""
    stopped: str | None = None
    """Why the size that was asked for was not reached."""
    assumptions: tuple[str, ...] = ASSUMPTIONS
    """What the proof rests on. A counterexample rests on none of it: it is run as a real game."""

    def __bool__(self) -> bool:
        return self.holds and not self.stopped

    def __str__(self) -> str:
        size = counted(self.states, "state")
        if self.counterexample is not None:
            from wincore.testing._prove.cases import Example

            remark = "no game has fewer"
            if not self.is_smallest:
                remark = "the claim depends on names or exact priorities, so one may have fewer"
            return (
                f"Counterexample with {size}; {remark}:\n{Example(self.counterexample, self.sets)}"
            )
        lines = [f"Stopped at {counted(self.states + 1, 'state')}: {self.stopped}."]
        lines = lines if self.stopped else []
        if not self.states:
            return "\n".join([*lines, "Nothing was proved."])
        if not self.holds:
            lines.append(f"No game of up to {size} meets the premise, so nothing was proved.")
            return "\n".join(lines)
        premise = f" that meets the premise (the smallest has {self.premise_states})"
        lines.append(
            f"Proved for every game of up to {size}{premise if self.premise_states else ''}. "
            "This assumes that"
        )
        return "\n".join([*lines, *(f"- {assumption}" for assumption in self.assumptions)])


def prove(
    claim: Callable[..., object],
    states: int = 4,
    *,
    assume: Callable[..., object] | None = None,
    sets: int = 0,
    seconds: float | None = None,
    workers: int | None = None,
    progress: Callable[[Proof], object] | None = None,
) -> Proof:
    """Decide `claim` for every game of up to `states` states, smallest first, with Z3.

    The claim is a function of a game, and fails by returning something false or by a failed
    `assert`. It may use the states, their priorities and owners, operations on sets, `cpre`,
    `attractor`, `least`, `greatest`, and the paper's sets. What needs a real game, such as `solve`,
    raises `InputError`. With `sets`, the claim takes that many sets of states after the game, and
    must hold for all of them. `assume` is a function of the same kind, which chooses the games.

    After `seconds`, or at Ctrl-C, the result has the bound that was reached. After a second the
    work moves to all CPUs, unless `workers` says otherwise. `progress`, such as `print`, is given
    the result so far after each size.

    >>> import wincore
    >>> result = prove(lambda g: wincore.winning_core(g, 0) == wincore.winning_region(g, 0))
    >>> result.holds, result.states
    (False, 3)
    """
    is_asked, workers = workers is not None, cpu_count() if workers is None else workers
    at_least(1, states=states, workers=workers)
    at_least(0, sets=sets)
    for function in claim, claim if assume is None else assume:
        require_function(function)
    refuse_while_opening()
    if not find_spec("z3"):
        raise MissingExtraError.needs("prove", "prove")
    from wincore.testing._prove.cases import Prover

    deadline = time.time() + (math.inf if seconds is None else checked_limit(seconds))
    prover = Prover(claim, assume, sets)
    proof = Proof(False, 0, premise_states=0 if assume else None)
    try:
        with open_pool(workers, None) as pool, status_line(progress is None) as show:
            runner = JobRunner(prover, pool, prover.agrees, "claim" if is_asked else None)
            while proof.states < states and not (proof.stopped or proof.counterexample):
                results = _results(runner, proof.states + 1, workers, deadline, show)
                proof = _extended(proof, results)
                if progress:
                    progress(proof)
    except KeyboardInterrupt:
        if proof.states < states and not proof.counterexample:
            proof = replace(proof, stopped="it was interrupted")
    if proof.states and not (proof.holds or proof.counterexample):
        warnings.warn(str(proof), stacklevel=2)
    return proof


def _results(
    runner: "JobRunner[Case, CaseResult]",
    size: int,
    workers: int,
    deadline: float,
    show: Callable[[str], None],
) -> Iterator["CaseResult"]:
    """The result of each case of one size, in a fixed order."""
    from wincore.testing._prove.cases import OUT_OF_TIME, Case, CaseResult

    cases, done = (Case(parities, deadline) for parities in product((0, 1), repeat=size)), 0
    while batch := list(islice(cases, _CASES_PER_WORKER * workers if workers > 1 else 1)):
        show(f"no counterexample below {size} states; {done} of {2**size} cases of that size done")
        results = runner.run(
            batch, deadline, lambda result: result.counterexample or result.stopped
        )
        yield from results
        if len(results) < len(batch):
            yield CaseResult(stopped=OUT_OF_TIME)
        done += len(batch)


def _extended(proof: Proof, results: Iterator["CaseResult"]) -> Proof:
    """The proof after the cases of the next size."""
    size, is_met = proof.states + 1, False
    for result in results:
        if result.counterexample:
            return Proof(False, size, *result.counterexample, is_smallest=not result.is_disguised)
        if result.stopped:
            return replace(proof, stopped=result.stopped)
        is_met |= result.meets_premise
    if is_met and proof.premise_states == 0:
        proof = replace(proof, premise_states=size)
    return replace(proof, holds=proof.holds or is_met, states=size)
