"""A winning strategy as a Mealy machine in HOA.

The machine's states are those of the specification at which the environment moves. At each, the
strategy keeps some steps, and every run along kept steps is accepted. The game left out the inputs
that give the controller more freedom than others do, so every input allows a kept step.
"""

import warnings
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from wincore._files.decision_diagrams import Diagram, Table, over_propositions
from wincore._files.hoa.assembling import CONTROLLER
from wincore._files.hoa.body import Step, read_states
from wincore._files.hoa.letters import Letters
from wincore._files.hoa.outputs import MOST_SEPARATED, Chooser
from wincore._files.hoa.reader import Specification
from wincore._model.errors import InputError, InputWarning, located
from wincore._model.names import decoded
from wincore._model.solution import Solution

_Allowed: TypeAlias = dict[Step, Diagram]
"""The valuations that take each kept step."""


class Controller(NamedTuple):
    """A machine's text, and how many states it has."""

    text: bytes
    size: int


def controller_of(specification: Specification, solution: Solution) -> Controller:
    """The machine of a solution in which the controller wins the start."""
    text, header = specification.text, specification.header
    controller, is_separated = over_propositions(
        text,
        header.propositions,
        header.body,
        lambda table: _Builder(specification, solution, table).build(),
    )
    if not is_separated:
        cause = (
            f"a step of the controller would need over {MOST_SEPARATED:,} edges with one output "
            "each, so its label relates inputs to outputs; Spot reads that, but makes a wrong "
            "circuit of it"
        )
        warnings.warn(located(cause, text.name), InputWarning, stacklevel=4)
    return controller


class _Builder:
    def __init__(self, specification: Specification, solution: Solution, table: Table) -> None:
        self._text, self._code, self._header, self._places, self._game = specification
        self._strategy, self._table = solution.strategy, table
        self._letters = Letters(self._code, self._header, table)
        self._chooser = Chooser(table, self._letters, self._header.controllable)
        self._known: dict[int, _Allowed] = table.cache()

    def build(self) -> tuple[Controller, bool]:
        """The machine, and whether its edges are separated."""
        states, body = [self._header.start], []
        numbers = {self._header.start: 0}
        for state in states:
            body.append(f'State: {numbers[state]} "{state}"')
            for label, target in self._answers(state):
                if target not in numbers:
                    numbers[target] = len(states)
                    states.append(target)
                body.append(f"[{label}] {numbers[target]}")
        lines = [
            "HOA: v1",
            f"States: {len(states)}",
            "Start: 0",
            " ".join([f"AP: {len(self._header.names)}", *map(decoded, self._header.names)]),
            "acc-name: all",
            "Acceptance: 0 t",
            "properties: trans-labels explicit-labels state-acc deterministic",
            " ".join(["controllable-AP:", *map(str, sorted(self._header.controllable))]),
            *self._chooser.speller.aliases,
            "--BODY--",
            *body,
            "--END--\n",
        ]
        return Controller("\n".join(lines).encode(), len(states)), self._chooser.is_separated

    def _answers(self, state: int) -> Iterator[tuple[str, int]]:
        """The labels and targets at a state. An input takes the first step that it can."""
        steps = self._of_automaton if self._header.players is None else self._of_arena
        unanswered = self._table.all
        for (target, _), allowed in steps(state).items():
            for label in self._chooser.labels(allowed & unanswered):
                yield label, target
            unanswered &= ~self._letters.inputs_of(allowed)
        if unanswered.satisfiable():
            raise AssertionError(f"the strategy leaves an input unanswered in state {state}")

    def _of_automaton(self, state: int) -> _Allowed:
        nodes = [self._strategy.get(node, node) for node in self._game.successors(state)]
        by_step = self._valuations(state)
        return {step: by_step[step] for step in (self._step(state, node) for node in nodes)}

    def _of_arena(self, state: int) -> _Allowed:
        """A step is the environment's edge and the controller's together.

        A machine sees and sets valuations, not edges. So a valuation is of use only if it takes
        one step, whichever edges are read into it.
        """
        table, inputs_of = self._table, self._letters.inputs_of
        if self._game.owner(state) == CONTROLLER:
            raise self._refusal(state, "the controller moves, where the environment's turn is")
        by_step: _Allowed = {}
        kept = []
        offered = unclear = taken = table.none
        for (middle, first), inputs in self._valuations(state).items():
            if self._game.owner(middle) != CONTROLLER:
                raise self._refusal(middle, "the environment moves, where the controller's turn is")
            target, second = self._step(middle, self._strategy[middle])
            kept.append((target, max(first, second)))
            offered, stuck = offered | inputs, inputs
            for (target, second), outputs in self._valuations(middle).items():
                step = target, max(first, second)
                by_step[step] = by_step.get(step, table.none) | (inputs & outputs)
                stuck &= ~outputs
            unclear |= stuck
        if not inputs_of(offered).valid():
            cause = "some inputs have no edge, so no answer to them is accepted; give them one"
            raise self._refusal(state, cause)
        for valuations in by_step.values():
            unclear, taken = unclear | (taken & valuations), taken | valuations
        allowed, answered = {step: by_step[step] & ~unclear for step in kept}, table.none
        for valuations in allowed.values():
            answered |= inputs_of(valuations)
        if not answered.valid():
            raise self._refusal(
                state,
                "no outputs single out the winning move: edges overlap there or one step on, or "
                "the controller's edges test propositions that `controllable-AP:` does not list",
            )
        return allowed

    def _valuations(self, number: int) -> _Allowed:
        """The valuations that take each step of a state. One that none takes is no step."""
        if (by_step := self._known.get(number)) is None:
            self._table.tidy()
            state = next(read_states(self._code, self._header, self._places[number]))
            by_step = {}
            for step, label in zip(state.steps, self._letters.of_edges(state), strict=True):
                if label.satisfiable():
                    by_step[step] = by_step[step] | label if step in by_step else label
            self._known[number] = by_step
        return by_step

    def _step(self, state: int, node: int) -> Step:
        """The step that a move of the game stands for."""
        if node in self._places:
            return node, self._game.priority(state)
        return self._game.successors(node)[0], self._game.priority(node)

    def _refusal(self, state: int, cause: str) -> InputError:
        return self._text.error(
            self._places[state],
            f"the controller wins this arena, but that gives no Mealy machine: in state {state}, "
            + cause,
        )
