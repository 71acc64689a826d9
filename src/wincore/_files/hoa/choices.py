"""Splitting a state's step into the environment's move and the controller's answer.

An input of the environment leaves the controller a set of steps. The environment never gains by
leaving more, so only the sets that are minimal under inclusion become moves.
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from wincore._files.decision_diagrams import Diagram
from wincore._files.hoa.body import State, matches_of
from wincore._files.hoa.letters import Letters
from wincore._files.hoa.lexing import HoaError, HoaLimitError
from wincore._model import limits


class Split(NamedTuple):
    """The moves at a state, over its distinct steps, numbered as they first come."""

    forced: list[int]
    """The steps that some input leaves as the only one."""
    members: "array[int]"
    """The larger sets, one after another."""
    sizes: "array[int]"

    @property
    def is_stuck(self) -> bool:
        """Whether some input leaves no step at all."""
        return not self.forced and not self.sizes


class Splitter:
    """Splits states. Those with the same labels, and steps that repeat alike, share the work."""

    def __init__(self, code: bytes, letters: Letters) -> None:
        self._code, self._letters = code, letters
        self._known: dict[object, Split] = {}
        self._room = limits.MAX_CHOICES + len(code)

    def split(self, state: State, step_of_edge: tuple[int, ...]) -> Split:
        """The moves at a state, given the number of each edge's step."""
        key = state.label, state.edge_labels, step_of_edge
        if (split := self._known.get(key)) is None:
            split = self._known[key] = Split([], array("i"), array("i"))
            guards = list(map(self._letters.inputs_of, self._valuations(state, step_of_edge)))
            for steps in _minimal_sets(guards, self._letters):
                if len(steps) == 1:
                    split.forced.extend(steps)
                elif steps:
                    split.members.extend(steps)
                    split.sizes.append(len(steps))
                self._room -= len(steps)
                if self._room < 0:
                    raise HoaLimitError(
                        state.at,
                        f"the game is too large: by state {state.number}, the inputs leave the "
                        f"controller more than the limit of {limits.MAX_CHOICES:,} choices",
                    )
                self._letters.tidy()
        return split

    def as_they_stand(self, state: State, step_of_edge: tuple[int, ...]) -> Split:
        """The moves at a state of an arena, whose owner takes any edge not labelled false."""
        key = state.label, state.edge_labels, step_of_edge
        if (split := self._known.get(key)) is None:
            labels = zip(step_of_edge, self._letters.of_edges(state), strict=True)
            steps = dict.fromkeys(step for step, label in labels if label.satisfiable())
            split = self._known[key] = Split(list(steps), array("i"), array("i"))
        return split

    def _valuations(self, state: State, step_of_edge: tuple[int, ...]) -> list[Diagram]:
        """The valuations that lead to each step. Only edges with the same step may overlap."""
        labels = self._letters.of_edges(state)
        by_step, taken = [self._letters.none] * len(set(step_of_edge)), self._letters.none
        for index, (step, label) in enumerate(zip(step_of_edge, labels, strict=True)):
            if not (label & taken).imp(by_step[step]).valid():
                other = next(
                    earlier
                    for earlier in range(index)
                    if step_of_edge[earlier] != step and (labels[earlier] & label).satisfiable()
                )
                one, another = state.steps[other][0], state.steps[index][0]
                how = f"to state {one} and to state {another}"
                if one == another:
                    how = f"both to state {one}, but with colours that count differently"
                raise HoaError(
                    matches_of(self._code, state.at)[1 + index].start(),
                    f"the automaton is nondeterministic: two edges of state {state.number} "
                    f"overlap, {how}",
                )
            by_step[step] |= label
            taken |= label
            self._letters.tidy()
        return by_step


_Pending: TypeAlias = "tuple[int, _Pending] | None"


def _minimal_sets(guards: Sequence[Diagram], letters: Letters) -> Iterator[tuple[int, ...]]:
    """The minimal sets of guards that hold together, over all inputs.

    Each is found greedily: leave out every guard that some of the inputs still in view can do
    without. The inputs that give this set or a larger one are then put aside, and the search goes
    back to its last choice. A binary tree over the guards lets it leave out many at once.
    """
    first_leaf = len(guards)
    if not first_leaf:
        yield ()
        return
    without = [letters.none] * first_leaf + [~guard for guard in guards]
    for node in range(first_leaf - 1, 0, -1):
        without[node] = without[2 * node] & without[2 * node + 1]
    remaining, none = letters.all, letters.none
    pending: _Pending
    chosen: tuple[int, ...]
    forks: list[tuple[_Pending, Diagram, tuple[int, ...], Diagram]]
    forks = [((1, None), letters.all, (), letters.all)]
    while forks:
        pending, inputs, chosen, covered = forks.pop()
        if (inputs := inputs & remaining) == none:
            continue
        while pending:
            node, later = pending
            if (fewer := inputs & without[node]) != none:
                if fewer != inputs:
                    forks.append((pending, inputs, chosen, covered))
                pending, inputs = later, fewer
            elif node < first_leaf:
                pending = 2 * node, (2 * node + 1, later)
            else:
                pending, chosen = later, (*chosen, node - first_leaf)
                covered &= guards[node - first_leaf]
        yield chosen
        remaining = covered.imp_strict(remaining)
