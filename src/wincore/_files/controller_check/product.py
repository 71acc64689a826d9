"""Running a machine beside its specification, on all inputs at once."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

from wincore._analysis.verdicts import Verdict
from wincore._files.controller_check.automata import Automaton, Edge, Token, evaluated
from wincore._files.controller_check.cycles import Arc, Condition, rejected_part
from wincore._files.decision_diagrams import Diagram, Table, over_propositions
from wincore._files.source import Text
from wincore._model.errors import InputError
from wincore._model.names import decoded

_SHOWN = 12


class _Step(NamedTuple):
    """One round of inputs and outputs. It has no target if there is no way on."""

    valuations: Diagram
    target: int | None
    events: int


def check(specification: Text, controller: Text) -> Verdict:
    """Whether the machine answers every input, and every run that it allows is accepted."""
    wanted, machine = Automaton(specification), Automaton(controller)
    _require_fit(wanted, machine)
    return over_propositions(specification, len(wanted.names), 0, partial(_judge, wanted, machine))


def _require_fit(wanted: Automaton, machine: Automaton) -> None:
    if machine.acceptance.text != b"t":
        cause = "this is no controller: a Mealy machine has `Acceptance: 0 t`"
        raise machine.text.error(machine.acceptance.at, cause)
    for index, name in enumerate(machine.names):
        if name not in wanted.names:
            cause = f"the specification has no proposition {name!r}"
        elif index in machine.outputs and wanted.names.index(name) not in wanted.outputs:
            cause = f"the controller sets {name!r}, which is an input of the specification"
        else:
            continue
        raise InputError(cause, machine.text.name)


def _judge(wanted: Automaton, machine: Automaton, table: Table) -> Verdict:
    condition = Condition(wanted.postfix(wanted.acceptance))
    variables = [table.variables[wanted.names.index(name)] for name in machine.names]
    answers = _Steps(machine, table, variables, lambda _: 0)
    demands = _Steps(wanted, table, table.variables, condition.events_of)
    outputs = table.cube(wanted.outputs)
    pairs, arcs = [(machine.start, wanted.start)], []
    numbers = {pairs[0]: 0}
    for source, (own, state) in enumerate(pairs):
        answered = table.none
        for given, following, _ in answers.of(own):
            if following is None:
                continue
            table.tidy()
            answered |= given
            for both, target, events in demands.meeting(state, given):
                if target is None:
                    reason = (
                        f"in its state {own} the controller allows {_one_of(both, wanted, table)}, "
                        f"for which state {state} of the specification has no transition"
                    )
                    return Verdict(False, reason, (state,), "no-transition")
                if numbers.setdefault((following, target), len(pairs)) == len(pairs):
                    pairs.append((following, target))
                arcs.append(Arc(source, numbers[following, target], events))
        if (unanswered := ~answered.exists(outputs)).satisfiable():
            inputs = _one_of(unanswered, wanted, table)
            reason = f"in its state {own} the controller has no answer to {inputs}"
            return Verdict(False, reason, (state,), "no-answer")
    if part := rejected_part(list(dict.fromkeys(arcs)), condition):
        states = tuple(sorted({pairs[arc.source][1] for arc in part}))
        listed = " ".join(map(str, states[:_SHOWN])) + (" ..." if states[_SHOWN:] else "")
        reason = f"a run that keeps to these states of the specification is rejected: {listed}"
        return Verdict(False, reason, states, "rejected-run")
    return Verdict(True, "the controller answers every input, and all its runs are accepted")


def _one_of(valuations: Diagram, wanted: Automaton, table: Table) -> str:
    """Some valuations of a set in words, without the propositions that do not matter."""
    values = sorted(zip(table.order, valuations.pick_cube() or [], strict=False))
    literals = [("" if on else "!") + wanted.names[index] for index, on in values if on is not None]
    return " & ".join(literals) or "any valuation"


class _Steps:
    """The rounds that each state of an automaton or an arena begins."""

    def __init__(
        self,
        automaton: Automaton,
        table: Table,
        variables: list[Diagram],
        events_of: Callable[[list[int]], int],
    ) -> None:
        self._automaton, self._table, self._events_of = automaton, table, events_of
        self._variables = variables
        self._atoms = {b"%d" % index: variable for index, variable in enumerate(variables)}
        self._atoms |= {b"t": table.all, b"f": table.none}
        self._labels: dict[bytes, Diagram] = table.cache()
        self._rounds: dict[int, list[_Step]] = table.cache()
        self._unions: dict[int, list[list[Diagram]]] = table.cache()
        for name, formula in automaton.aliases:
            self._atoms[name] = self._value(formula)

    def of(self, state: int) -> list[_Step]:
        """Every round from a state, with alike ones as one. Together they have all valuations."""
        if (steps := self._rounds.get(state)) is None:
            alike: dict[tuple[int | None, int], Diagram] = {}
            rounds = self._turns(state) if self._automaton.players else self._edges(state)
            for valuations, target, events in rounds:
                alike[target, events] = alike.get((target, events), self._table.none) | valuations
            steps = self._rounds[state] = [_Step(taken, *key) for key, taken in alike.items()]
        return steps

    def meeting(self, state: int, given: Diagram) -> Iterator[_Step]:
        """The rounds from a state that have some of the given valuations, cut down to those.

        A binary tree of unions leads to them, so the other rounds cost nothing.
        """
        steps = self.of(state)
        if (unions := self._unions.get(state)) is None:
            unions = self._unions[state] = [[step.valuations for step in steps]]
            while len(level := unions[-1]) > 1:
                unions.append([reduce(or_, level[i : i + 2]) for i in range(0, len(level), 2)])
        waiting = [(len(unions) - 1, 0)]
        while waiting:
            height, index = waiting.pop()
            if (
                index < len(unions[height])
                and (both := given & unions[height][index]).satisfiable()
            ):
                if height:
                    waiting += (height - 1, 2 * index + 1), (height - 1, 2 * index)
                else:
                    yield steps[index]._replace(valuations=both)

    def _turns(self, state: int) -> Iterator[_Step]:
        """An edge of the environment, Spot's player 0, and then one of the controller."""
        players = self._automaton.players
        for inputs, middle, first in self._edges(state):
            if middle is None or (players[state], players[middle]) != (0, 1):
                yield _Step(inputs, None, 0)
            else:
                for outputs, target, second in self._edges(middle):
                    yield _Step(inputs & outputs, target, first | second)

    def _edges(self, state: int) -> Iterator[_Step]:
        missing = self._table.all
        for index, edge in enumerate(self._automaton.edges[state]):
            valuations = self._valuations(edge, index)
            missing &= ~valuations
            yield _Step(valuations, edge.target, self._events_of(edge.colours))
        yield _Step(missing, None, 0)

    def _valuations(self, edge: Edge, index: int) -> Diagram:
        valuations = self._table.all
        for label in edge.labels:
            valuations &= self._value(label)
        if not edge.labels:  # Then its place among the edges, in binary, is its valuation.
            for bit, variable in enumerate(self._variables):
                valuations &= variable if index >> bit & 1 else ~variable
        return valuations

    def _value(self, formula: Token) -> Diagram:
        def value_of(atom: bytes) -> Diagram:
            self._table.tidy()
            if atom not in self._atoms:
                cause = f"{decoded(atom[:32])!r} is no proposition, and no alias defined before"
                raise self._automaton.text.error(formula.at, cause)
            return self._atoms[atom]

        if (value := self._labels.get(formula.text)) is None:
            value = evaluated(self._automaton.postfix(formula), value_of)
            self._labels[formula.text] = value
        return value
