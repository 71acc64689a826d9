"""The paper's sets as formulas over a game's owners and edges. A set is a formula for each state.

The states are numbered in the order of their priorities. So the greatest priority of a path is that
of its greatest state, and W, A, B and their steps depend only on the priorities' parities.

What the formulas assume, with no strategy in any of them:

- W_j is the solution of the usual nested fixed-point equations of a parity game.
- A_j is W_j of the product game, as in Lemmas 2 and 3.
- B^i_j is the attractor of Lemma 4.
- A^i_j is reachability on the reference's summary of cuts, `extend_cuts`.
"""

from collections.abc import Sequence
from typing import TypeAlias

from wincore._model.caching import cached_property
from wincore.testing._prove.circuit import FALSE, TRUE, Circuit, Literal, constant, negated
from wincore.testing._prove.equations import groups, iterated
from wincore_reference.sequences import Cuts, extend_cuts

Formulas: TypeAlias = list[Literal]


class PaperSets:
    """One player's sets, in a game where every state has an edge."""

    def __init__(
        self,
        circuit: Circuit,
        edges: Sequence[Formulas],
        own: Formulas,
        parities: Sequence[int],
        player: int,
    ) -> None:
        self._circuit, self._edges, self._own = circuit, edges, own
        self._parities, self._player = parities, player
        self._size, self._states = len(parities), range(len(parities))
        self.good = [constant(parity == player) for parity in parities]
        self._steps: dict[tuple[int, ...], Literal] = {}
        self._approximations = [[TRUE] * self._size]
        self._core_steps = {0: [TRUE] * self._size}

    def step(self, s: int, target: Formulas) -> Literal:
        """The player forces `target` from s in one step."""
        if (key := (s, *target)) not in self._steps:
            is_uniform = len(set(target)) == 1  # Then it does not matter which edge is taken.
            self._steps[key] = target[0] if is_uniform else self._forces(s, target)
        return self._steps[key]

    def _forces(self, s: int, target: Formulas) -> Literal:
        all_of, any_of = self._circuit.all_of, self._circuit.any_of
        pairs = list(zip(self._edges[s], target, strict=True))
        some = any_of(map(all_of, pairs))
        every = all_of(any_of([negated(edge), inside]) for edge, inside in pairs)
        return any_of([all_of([self._own[s], some]), every])

    def cpre(self, target: Formulas) -> Formulas:
        """Where the player forces `target` in one step."""
        return [self.step(s, target) for s in self._states]

    def attractor(self, target: Formulas) -> Formulas:
        """Attr_j(T). A forced path visits each state at most once, so it has fewer than n steps."""
        return self._attractor_within(target, self._size)

    def _attractor_within(self, target: Formulas, allowed: int) -> Formulas:
        """The attractor through the first `allowed` states alone, among which the target lies."""

        def step(found: Formulas) -> Formulas:
            forced = [
                self._circuit.any_of([target[s], self.step(s, found)]) for s in range(allowed)
            ]
            return forced + target[allowed:]

        return iterated(step, target, allowed - 1)

    def _nested(self, values: Formulas, top: int, starts: Formulas) -> Formulas:
        """Solve X_s = step(X) for s ≤ top, with the fixed point of the greatest state outermost.

        Each is a fixed point of one bit, which is found by one step from its start.
        """
        if top < 0:
            return values

        def given(value: Literal) -> Formulas:
            return self._nested([*values[:top], value, *values[top + 1 :]], top - 1, starts)

        return given(self.step(top, given(starts[top])))

    @cached_property
    def region(self) -> Formulas:
        """W_j."""
        return self._nested([FALSE] * self._size, self._size - 1, self.good)

    @cached_property
    def core(self) -> Formulas:
        """A_j."""
        entered = [FALSE] * self._size  # The product state (v, priority of v) is won.
        for v in reversed(self._states):
            starts = self.good if self.good[v] == TRUE else [FALSE] * self._size
            entered[v] = self._nested(entered, v, starts)[v]
        return self.cpre(entered)

    @property
    def approximation(self) -> Formulas:
        """B_j. Its steps shrink until they stay, so they have reached it after n."""
        return self.approximation_step(self._size)

    def approximation_step(self, i: int) -> Formulas:
        """B^i_j."""
        steps = self._approximations
        while len(steps) <= i:
            forced = self.cpre(self._entered(steps[-1]))
            steps.append(list(map(self._circuit.all_of, zip(steps[-1], forced, strict=True))))
        return steps[i]

    def _entered(self, target: Formulas) -> Formulas:
        """For each v: the product state (v, priority of v) lies in the attractor of Lemma 4."""
        entered = [FALSE] * self._size
        for v in reversed(self._states):
            goal = [self._circuit.all_of([self.good[v], inside]) for inside in target]
            level = [FALSE] * (v + 1) + entered[v + 1 :]
            for _ in range(v + 1):
                level[: v + 1] = [
                    self._circuit.any_of([goal[s], self.step(s, level)]) for s in range(v + 1)
                ]
            entered[v] = level[v]
        return entered

    def fatal(self, priorities: Sequence[int]) -> Formulas:
        """The states in fatal attractors. Here it matters which priorities are equal."""
        found = [FALSE] * self._size
        for priority in {p for p in priorities if p % 2 == self._player}:
            first, count = priorities.index(priority), priorities.count(priority)
            found[first : first + count] = self._largest_fatal(first, first + count)
        return found

    def _largest_fatal(self, first: int, end: int) -> Formulas:
        """Among the states from `first` to before `end`, which are all those of one priority."""

        def returning(chosen: Formulas) -> Formulas:
            target = [FALSE] * first + chosen + [FALSE] * (self._size - end)
            reaching = self._attractor_within(target, end)
            return [
                self._circuit.all_of([target[s], self.step(s, reaching)]) for s in range(first, end)
            ]

        return iterated(returning, [TRUE] * (end - first), end - first)

    def core_step(self, i: int) -> Formulas:
        """A^i_j."""
        if i not in self._core_steps:
            self._core_steps[i] = self._forces_sequences(i)
        return self._core_steps[i]

    def _forces_sequences(self, i: int) -> Formulas:
        """A position is a state and the summary of the path to it. It is won at i sequences."""
        start: Cuts = frozenset({(0, 0)})
        colours = [2 * t + 2 + parity for t, parity in enumerate(self._parities)]
        onward: dict[Cuts, list[tuple[int, Cuts]]] = {}
        needs: dict[tuple[int, Cuts], list[tuple[int, Cuts]]] = {}
        unexplored = [(s, start) for s in self._states]
        while unexplored:
            if (position := unexplored.pop()) not in needs:
                cuts = position[1]
                if cuts not in onward:
                    longer = [extend_cuts(cuts, colour, self._player) for colour in colours]
                    onward[cuts] = list(enumerate(longer))
                needs[position] = [after for after in onward[cuts] if max(after[1])[0] < i]
                unexplored += needs[position]
        won = dict.fromkeys(needs, FALSE)
        for group in groups(needs):
            for _ in group:
                won |= {
                    (s, cuts): self.step(s, [won.get(after, TRUE) for after in onward[cuts]])
                    for s, cuts in group
                }
        return [won[s, start] for s in self._states]
