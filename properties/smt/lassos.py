"""Plays of a given game as Z3 variables: an opinion that uses neither attractors nor the product.

If a memoryless strategy has a play of some kind, it has a lasso of that kind with at most 2n + 1
places: the start, a simple path to the greatest colour, and a simple lasso from there.
"""

import functools

import z3

from properties.smt.deciding import is_true, satisfiable
from wincore_reference import Lasso


class Plays:
    def __init__(self, game):
        self.game, self.states = game, sorted(game.states)
        self.solver = z3.SolverFor("QF_FD")
        places = range(2 * len(self.states) + 1)
        self.at = [{s: z3.Bool(f"at {i} {s}") for s in self.states} for i in places]
        self.in_loop = [z3.Bool(f"in loop {i}") for i in places]
        self.banned = {
            (s, t): z3.Bool(f"banned {s} {t}") for s in self.states for t in game.successors[s]
        }
        add, last = self.solver.add, places[-1]
        add(z3.Not(self.in_loop[0]), self.in_loop[last])
        for i in places:
            add(z3.PbEq([(here, 1) for here in self.at[i].values()], 1))
        for i in places[1:]:
            add(z3.Implies(self.in_loop[i - 1], self.in_loop[i]), self._step(i - 1, i))
        # The place after the last is the first of the loop.
        self.at.append({s: z3.Bool(f"loop starts {s}") for s in self.states})
        add(self._step(last, last + 1))
        for i in places[1:]:
            starts = z3.And(self.in_loop[i], z3.Not(self.in_loop[i - 1]))
            add(z3.Implies(starts, z3.And([self.at[i][s] == self.at[-1][s] for s in self.states])))
        self.won = self._greatest("won", lambda i, s: z3.And(self.at[i][s], self.in_loop[i]))
        self.dominated = self._greatest("dominated", lambda i, s: self.at[i][s])

    def _step(self, i, k):
        def leaves(s):
            targets = self.game.successors[s]
            return z3.Or([z3.And(self.at[k][t], z3.Not(self.banned[s, t])) for t in targets])

        return z3.And([z3.Implies(self.at[i][s], leaves(s)) for s in self.states])

    def _greatest(self, name, counts):
        """For each player: the greatest colour among the counted later places favours them."""
        odd = z3.BoolVal(False)
        for s in sorted(self.states, key=self.game.colour.get):
            seen = z3.Or([counts(i, s) for i in range(1, len(self.in_loop))])
            odd = z3.If(seen, self.game.colour[s] % 2 == 1, odd)
        literal = z3.Bool(name)
        self.solver.add(literal == odd)
        return z3.Not(literal), literal

    def breaking(self, guarantee, j, starts, strategy):
        """A play from `starts` that follows the strategy and breaks the guarantee, or None."""
        ways = {
            "omega": [[self.won[1 - j]]],
            "lambda": [[self.won[1 - j]], [self.dominated[1 - j]]],
            "spoil": [[self.won[1 - j], self.dominated[1 - j]]],
        }[guarantee]
        fixed = [ban for (s, t), ban in self.banned.items() if strategy.get(s, t) != t]
        fixed += [z3.Not(self.at[0][s]) for s in self.states if s not in starts]
        for way in ways:
            if satisfiable(self.solver, *fixed, *way):
                return self._lasso(self.solver.model())
        return None

    def _lasso(self, model):
        path = [next(s for s in at if is_true(model, at[s])) for at in self.at[:-1]]
        loop = next(i for i, flag in enumerate(self.in_loop) if is_true(model, flag))
        return Lasso(tuple(path[:loop]), tuple(path[loop:]))

    def ensured(self, guarantee, j):
        """The states from which some memoryless strategy keeps the guarantee.

        Z3 proposes a strategy and looks for a play that breaks it. No later proposal may make all
        the moves of that play.
        """
        own = [s for s in self.states if self.game.owner[s] == j]
        moves = {s: {t: z3.Bool(f"move {s} {t}") for t in self.game.successors[s]} for s in own}
        found = set()
        for start in self.states:
            proposer = z3.SolverFor("QF_FD")
            proposer.add([z3.Or(list(options.values())) for options in moves.values()])
            while start not in found and satisfiable(proposer):
                model = proposer.model()
                strategy = {
                    s: next(t for t in moves[s] if is_true(model, moves[s][t])) for s in own
                }
                if play := self.breaking(guarantee, j, {start}, strategy):
                    proposer.add(
                        z3.Or([z3.Not(moves[s][t]) for s, t in play.steps() if s in moves])
                    )
                else:
                    found.add(start)
        return found


@functools.lru_cache(maxsize=500)
def plays_of(game):
    return Plays(game)
