"""The paper's sets as Boolean circuits over a game whose edges, owners and colours are variables.

Symmetry is broken by numbering the states in the order of their colours, so the greatest colour of
a path is that of its greatest state. The parities of the colours are split into cases. Colours
range from 1 to 31, which realises every order and parity pattern of up to 13 states and 2 values.

What the circuits assume, with no strategy in any of them:

- W_j is the solution of the usual nested fixed-point equations of a parity game.
- A_j is W_j of the product game, as in Lemmas 2 and 3.
- B^i_j is the attractor of Lemma 4, and it has reached its limit at i = n.
- A^i_j is reachability on the reference's summary of cuts, `extend_cuts`.
"""

import networkx as nx
import z3

import wincore
from properties.smt.deciding import is_true
from wincore_reference.sequences import extend_cuts

BITS = 5


def any_of(parts):
    parts = [part for part in parts if part is not False]
    if any(part is True for part in parts):
        return True
    return z3.Or(parts) if len(parts) > 1 else parts[0] if parts else False


def all_of(parts):
    parts = [part for part in parts if part is not True]
    if any(part is False for part in parts):
        return False
    return z3.And(parts) if len(parts) > 1 else parts[0] if parts else True


def negated(part):
    return not part if isinstance(part, bool) else z3.Not(part)


def outside(inner, outer):
    """Some state is in `inner` and not in `outer`."""
    return any_of(all_of([a, negated(b)]) for a, b in zip(inner, outer, strict=True))


class AllGames:
    """Every total game whose sorted colours have these parities, seen by player j."""

    def __init__(self, parities, j):
        self.parities, self.j, self.states = parities, j, range(len(parities))
        self.good = [parity == j for parity in parities]
        self.edge = [[z3.Bool(f"edge {s} {t}") for t in self.states] for s in self.states]
        self.no_edge = [list(map(z3.Not, row)) for row in self.edge]
        self.own = [z3.Bool(f"own {s}") for s in self.states]
        self.colour = [z3.BitVec(f"colour {s}", BITS) for s in self.states]
        self._steps = {}

    def solver(self):
        solver = z3.SolverFor("QF_BV")
        for s, colour in enumerate(self.colour):
            solver.add(z3.Or(self.edge[s]), z3.Extract(0, 0, colour) == self.parities[s])
            solver.add(z3.UGE(colour, self.colour[s - 1] if s else 1))
        return solver

    def fixed_to(self, game):
        """The constraints that make this the given game, whose states are sorted by colour."""
        for s in self.states:
            yield self.own[s] == (game.owner[s] == self.j)
            yield self.colour[s] == game.colour[s]
            yield from (self.edge[s][t] == (t in game.successors[s]) for t in self.states)

    def game_in(self, model):
        return wincore.Game(
            {
                s: (
                    model.eval(self.colour[s], True).as_long(),
                    self.j if is_true(model, self.own[s]) else 1 - self.j,
                    [t for t in self.states if is_true(model, self.edge[s][t])],
                )
                for s in self.states
            }
        )

    def step(self, s, target):
        """The player forces `target` from s in one step. Every state has an edge."""
        key = s, *(part if isinstance(part, bool) else -part.get_id() - 1 for part in target)
        if key not in self._steps:
            if all(part is True for part in target) or all(part is False for part in target):
                return target[0]
            some = any_of(all_of(pair) for pair in zip(self.edge[s], target, strict=True))
            every = all_of(any_of(pair) for pair in zip(self.no_edge[s], target, strict=True))
            self._steps[key] = z3.If(self.own[s], some, every), list(target)
        return self._steps[key][0]

    def steps(self, target):
        return [self.step(s, target) for s in self.states]

    def _solve(self, values, top, greatest):
        """Solve X_s = step(X) for s ≤ top, outermost first. One bit is fixed after one trial."""
        if top < 0:
            return values
        trial = self._solve([*values[:top], greatest[top], *values[top + 1 :]], top - 1, greatest)
        return self._solve(
            [*values[:top], self.step(top, trial), *values[top + 1 :]], top - 1, greatest
        )

    def region(self):
        return self._solve([False] * len(self.states), len(self.states) - 1, self.good)

    def core(self):
        entered = [False] * len(self.states)  # The product state (v, colour of v) is won.
        for v in reversed(self.states):
            greatest = [self.good[v] and good for good in self.good]
            entered[v] = self._solve(entered, v, greatest)[v]
        return self.steps(entered)

    def _entered(self, target):
        """For each v: (v, colour of v) lies in the attractor of Lemma 4."""
        entered = [False] * len(self.states)
        for v in reversed(self.states):
            level = [False] * (v + 1) + entered[v + 1 :]
            for _ in range(v + 1):
                level[: v + 1] = [
                    any_of([all_of([self.good[v], target[s]]), self.step(s, level)])
                    for s in range(v + 1)
                ]
            entered[v] = level[v]
        return entered

    def approximation(self):
        current = [True] * len(self.states)
        for _ in self.states:
            forced = self.steps(self._entered(current))
            current = [all_of(pair) for pair in zip(current, forced, strict=True)]
        return current

    def product_attractor(self, target, value):
        """For each s: (s, value) lies in the attractor of Lemma 4. The value is a variable."""
        entered = self._entered(target)
        is_goal = z3.And(value != 0, z3.Extract(0, 0, value) == self.j)
        stays = [z3.ULE(colour, value) for colour in self.colour]
        level = [False] * len(self.states)
        for _ in range(len(self.states) + 1):
            after = [z3.If(stays[t], level[t], entered[t]) for t in self.states]
            level = [
                any_of([all_of([is_goal, target[s]]), self.step(s, after)]) for s in self.states
            ]
        return level

    def fatal(self):
        return [self.good[s] and self._largest_fatal(self.colour[s])[s] for s in self.states]

    def _largest_fatal(self, colour):
        allowed = [z3.ULE(other, colour) for other in self.colour]
        chosen = [other == colour for other in self.colour]
        for _ in self.states:
            reaches = chosen
            for _ in self.states[1:]:
                reaches = [
                    any_of([chosen[s], all_of([allowed[s], self.step(s, reaches)])])
                    for s in self.states
                ]
            chosen = [all_of([chosen[s], self.step(s, reaches)]) for s in self.states]
        return chosen

    def core_step(self, i):
        """A^i. Summaries are solved in the order in which they reach each other."""
        start, goal = frozenset({(0, 0)}), "goal"
        onward, unexplored = {}, [start]
        while unexplored:
            if (cuts := unexplored.pop()) != goal and cuts not in onward:
                longer = [
                    extend_cuts(cuts, 2 * t + 2 + p, self.j) for t, p in enumerate(self.parities)
                ]
                onward[cuts] = [goal if max(after)[0] >= i else after for after in longer]
                unexplored += onward[cuts]
        graph = nx.DiGraph(
            ((s, cuts), (t, after))
            for cuts, row in onward.items()
            for s in self.states
            for t, after in enumerate(row)
        )
        starts = [(s, start) for s in self.states]
        graph.add_edges_from(("root", position) for position in starts)
        components = nx.condensation(graph.subgraph(nx.descendants(graph, "root")))
        won = {}
        for component in reversed(list(nx.topological_sort(components))):
            members = components.nodes[component]["members"]
            won |= {(s, cuts): cuts == goal for s, cuts in members}
            for _ in members:
                won |= {
                    (s, cuts): self.step(s, [won[after] for after in enumerate(onward[cuts])])
                    for s, cuts in members
                    if cuts != goal
                }
        return [won[position] for position in starts]
