"""One game as each implementation sees it, behind one interface, with every answer computed once.

Games are passed around as reference games, whose states are sortable.
"""

import functools

import numpy as np

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.harness.choices import random_for
from properties.harness.disguises import Disguised
from wincore_reference import beyond


def remembered(method):
    @functools.wraps(method)
    def recall(self, *arguments):
        key = method.__name__, *arguments
        if key not in self.memory:
            self.memory[key] = method(self, *arguments)
        return self.memory[key]

    return recall


class ReferenceView:
    implementation = "reference"

    def __init__(self, game):
        self.game, self.memory = game, {}

    def of(self, game):
        """Another game, on the same implementation."""
        return view(self.implementation, game)

    @property
    def twin(self):
        return view("fast", self.game)

    @remembered
    def solution(self):
        return reference.zielonka(self.game)

    def region(self, j):
        return self.solution().regions[j]

    def strategy(self, j):
        return self.solution().strategies[j]

    @remembered
    def attractor(self, j, target):
        return reference.attractor(self.game, j, target)

    @remembered
    def core(self, j):
        return reference.winning_core(self.game, j)

    @remembered
    def core_strategy(self, j):
        return reference.core_strategy(self.game, j)

    @remembered
    def core_step(self, j, i):
        return reference.core_step(self.game, j, i)

    @remembered
    def approximation_steps(self, j):
        return reference.approximation_steps(self.game, j)

    def approximation(self, j):
        return self.approximation_steps(j)[-1]

    @remembered
    def without(self, states):
        """The view of the game without these states. Raises when that is not total."""
        return self.of(reference.remove(self.game, states)) if states else self

    def within(self, states):
        return self.without(self.game.states - states)

    @remembered
    def core_strategy_passes(self, checker, j, states):
        return checker(self.game, j, states, self.core_strategy(j)) is None

    @remembered
    def fatal(self, j):
        return reference.fatal_attractors(self.game, j)

    @remembered
    def further_set(self, name, j):
        return getattr(beyond, name)(self.game, j)

    @remembered
    def product_attractor(self, j, target):
        return reference.product_attractor(self.game, j, target)

    @remembered
    def regions_by(self, solver):
        return getattr(beyond if hasattr(beyond, solver) else reference, solver)(self.game)


class FastView:
    implementation = "fast"
    of, without, within = ReferenceView.of, ReferenceView.without, ReferenceView.within
    core_strategy_passes = ReferenceView.core_strategy_passes

    def __init__(self, game):
        self.game, self.memory = game, {}
        self.states = sorted(game.states)
        number = {state: index for index, state in enumerate(self.states)}
        successors = [[number[t] for t in game.successors[s]] for s in self.states]
        self.arena = fast.make_arena(
            [game.owner[s] for s in self.states],
            [game.colour[s] for s in self.states],
            np.cumsum([0, *map(len, successors)]),
            [t for targets in successors for t in targets],
        )

    @property
    def twin(self):
        return view("reference", self.game)

    def members(self, flags):
        return frozenset(s for s, flag in zip(self.states, flags.tolist(), strict=True) if flag)

    def flags(self, states):
        return np.array([s in states for s in self.states], bool)

    @remembered
    def solution(self, solver="auto"):
        return getattr(fast, solver)(self.arena)

    @remembered
    def region(self, j, solver="auto"):
        return self.members(self.solution(solver).winner == j)

    def strategy(self, j, solver="auto"):
        return self.moves(self.solution(solver).move, j)

    @remembered
    def attractor(self, j, target):
        return self.members(fast.attractor(self.arena, j, self.flags(target)))

    @remembered
    def core(self, j):
        return self.members(fast.winning_core(self.arena, j))

    @remembered
    def approximation_steps(self, j):
        return list(map(self.members, fast.approximation_steps(self.arena, j)))

    @remembered
    def approximation(self, j):
        return self.members(fast.core_approximation(self.arena, j))

    @remembered
    def fatal(self, j):
        return self.members(fast.fatal_attractors(self.arena, j))

    @remembered
    def further_set(self, name, j):
        return self.members(getattr(fast, name)(self.arena, j))

    @remembered
    def product(self, j):
        """The product's arena, and its states as pairs."""
        product = fast.product_game(self.arena, j)
        values = range(len(product.owner) // len(self.states))
        return product, [(s, v) for v in values for s in self.states]

    @remembered
    def product_attractor(self, j, target):
        product, pairs = self.product(j)
        goal = np.array([s in target and v > 0 and v % 2 == j for s, v in pairs])
        return {pairs[index] for index in np.flatnonzero(fast.attractor(product, j, goal))}

    def regions_by(self, solver):
        return self.region(0, solver), self.region(1, solver)

    @remembered
    def cores(self):
        return fast.winning_cores(self.arena)

    @remembered
    def core_strategy(self, j):
        return self.moves(self.cores().move, j)

    def moves(self, move, j):
        pairs = zip(self.states, move.tolist(), strict=True)
        return {s: self.states[t] for s, t in pairs if t >= 0 and self.game.owner[s] == j}

    def core_step(self, j, i):
        """The fast implementation has no A^i: its sets are held against the reference's."""
        return self.twin.core_step(j, i)


class PublicView(FastView):
    """The answers of `wincore`'s public functions for the game in disguise, translated back."""

    implementation = "public"

    def __init__(self, game):
        super().__init__(game)
        self.disguised = Disguised(self.arena, random_for(game))

    def __repr__(self):
        return repr(self.disguised)

    def back(self, names):
        return self.members(self.disguised.flags(names))

    @remembered
    def solution(self, solver="auto"):
        name = next(key for key, info in wincore.SOLVERS.items() if info.function == solver)
        answer = wincore.solve(self.disguised.game, name)
        won = [self.disguised.flags(answer.region(j)) for j in (0, 1)]
        assert not (won[0] & won[1]).any()
        winner = np.select(won, [0, 1], -1).astype(np.int8)
        return fast.Solution(winner, self.disguised.move_array(answer.strategy))

    @remembered
    def attractor(self, j, target):
        names = self.disguised.members(self.flags(target))
        return self.back(wincore.attractor(self.disguised.game, j, names))

    @remembered
    def core(self, j):
        return self.back(wincore.winning_core(self.disguised.game, j))

    @remembered
    def core_strategy(self, j):
        strategy = wincore.cores(self.disguised.game).strategy(j)
        assert all(self.disguised.rows[name][1] == j for name in strategy)
        return self.moves(self.disguised.move_array(strategy), j)

    @remembered
    def approximation_steps(self, j):
        return list(map(self.back, wincore.approximation_steps(self.disguised.game, j)))

    @remembered
    def approximation(self, j):
        return self.back(wincore.core_approximation(self.disguised.game, j))

    @remembered
    def fatal(self, j):
        return self.back(wincore.fatal_attractors(self.disguised.game, j))

    @remembered
    def further_set(self, name, j):
        return self.back(getattr(wincore, name)(self.disguised.game, j))


def _remembering(kind):
    return functools.lru_cache(maxsize=4000)(kind)


KINDS = {"reference": ReferenceView, "fast": FastView, "public": PublicView}
VIEWS = {implementation: _remembering(kind) for implementation, kind in KINDS.items()}


def view(implementation, game):
    return VIEWS[implementation](game)


def rows_of(game):
    return {s: (game.colour[s], game.owner[s], game.successors[s]) for s in game.states}


def to_wincore(game):
    return wincore.Game(rows_of(game))


def play_from(state, choose):
    """The play that always moves to `choose(state)`."""
    play = [state]
    while (target := choose(play[-1])) not in play:
        play.append(target)
    loop = play.index(target)
    return reference.Lasso(tuple(play[:loop]), tuple(play[loop:]))
