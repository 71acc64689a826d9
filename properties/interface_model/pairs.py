"""A public object beside its model, and the register of the operations on such pairs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

import wincore
import wincore_fast as fast
from properties.harness.damage import cores_are_right, solution_is_right
from properties.interface_model.plain import Plain

BOTH = False, True


def some(states, random, count):
    """All of a few states; of many, both ends and a sample."""
    if len(states) <= count:
        return states
    return [states[0], states[-1], *random.sample(states, count - 2)]


@dataclass(frozen=True, repr=False)
class GamePair:
    real: wincore.Game
    plain: Plain

    def check(self, random):
        """All that can be read from the game, and who wins it."""
        game, plain, rows = self.real, self.plain, self.plain.rows
        assert (list(game.states), len(game)) == (plain.states, len(rows))
        assert (game.start, game.initial) == (plain.start, plain.initial)
        assert (game.min_parity, game.edge_count) == (plain.min_parity, len(plain.arena.targets))
        assert list(game.rows().items()) == list(rows.items())
        for s in some(plain.states, random, 300):
            assert (game.priority(s), game.owner(s), game.successors(s)) == rows[s]
            assert game.label(s) == plain.labels.get(s)
        sources = np.repeat(np.arange(len(rows)), np.diff(plain.arena.offsets))
        busiest = np.argsort(np.bincount(plain.arena.targets))[-1:]
        for s in some(plain.states, random, 6) + [plain.states[index] for index in busiest]:
            before = sources[plain.arena.targets == plain.index[s]].tolist()
            assert game.predecessors(s) == tuple(plain.states[index] for index in before)
        solution, winner = wincore.solve(game), plain.cores.winner
        assert solution.region(0) == plain.members(winner == 0)
        assert solution.realizable == _realizable(plain, winner)


@dataclass(frozen=True, repr=False)
class SolutionPair:
    real: wincore.Solution
    plain: Plain
    winner: np.ndarray
    move: np.ndarray
    solver: str | None = None
    steps: int | None = None

    def check(self, random):
        """All that can be read from the solution, and the verdict on it."""
        solution, plain, winner = self.real, self.plain, self.winner
        found = solution.undecided, solution.region(0), solution.region(1)
        assert found == tuple(plain.members(winner == j) for j in (-1, 0, 1))
        assert solution.strategy == plain.moves(self.move)
        for s in some(plain.states, random, 30):
            assert solution.winner(s) == (0, 1, None)[winner[plain.index[s]]]
        assert (solution.solver, solution.steps) == (self.solver, self.steps)
        assert solution.realizable == _realizable(plain, winner)
        assert f"player 1 wins {len(found[2]):,}, {len(found[0]):,} undecided" in repr(solution)
        assert (solution.game.initial, len(solution.game)) == (plain.initial, len(plain.rows))
        _check_verdict(wincore.verify(solution.game, solution), self.is_right_in(plain))

    def is_right_in(self, plain):
        """In a game with the same states in the same order."""
        if self.solver or self.move.max() >= 0:
            return solution_is_right(plain.arena, (self.winner, self.move))
        return self.has_winners_of(plain)

    def has_winners_of(self, plain):
        return bool(((self.winner < 0) | (self.winner == plain.cores.winner)).all())


@dataclass(frozen=True, repr=False)
class CoresPair:
    real: wincore.Cores
    plain: Plain
    arrays: fast.Cores
    approximation: np.ndarray | None

    def check(self, random):
        """All that can be read from the cores, and the verdict on them."""
        cores, plain, (winner, core, move) = self.real, self.plain, self.arrays
        for j in 0, 1:
            assert cores.region(j) == plain.members(winner == j)
            assert cores.core(j) == plain.members(core & (winner == j))
            assert cores.strategy(j) == plain.moves(np.where(plain.arena.owner == j, move, -1))
            if self.approximation is not None:
                assert cores.approximation(j) == plain.members(self.approximation & (winner == j))
        assert repr(cores).endswith(f"with a core of {len(cores.core(1)):,}>")
        _check_verdict(wincore.verify(cores.game, cores), self.is_right_in(plain))

    def is_right_in(self, plain):
        """In a game with the same states in the same order."""
        part = self.approximation
        is_exact = part is None or np.array_equal(part, plain.approximation)
        return is_exact and cores_are_right(plain.arena, self.arrays)


def _realizable(plain, winner):
    if not plain.is_specification:
        return None
    return (True, False, None)[winner[plain.index[plain.initial]]]


def _check_verdict(verdict, is_right):
    assert bool(verdict) == verdict.valid == verdict.proved == is_right, verdict.reason


@dataclass(frozen=True)
class Operation:
    run: Callable
    """From a pair, a `Random` and a variant's arguments, to a pair or None."""
    takes: type
    gives: type | None
    most_states: float
    variants: list[dict]

    def __call__(self, pair, random, variant):
        """The checked result, or None if there is none or the game has the wrong size."""
        if not 0 < len(pair.plain.rows) <= self.most_states:
            return None
        if result := self.run(pair, random, **variant):
            result.check(random)
        return result


OPERATIONS: list[Operation] = []


def operation(takes, gives=None, *, most_states=math.inf, **choices):
    """Register an operation on pairs of one kind. Each way to make the choices is a variant."""
    variants = [dict(zip(choices, made, strict=True)) for made in product(*choices.values())]

    def register(run):
        OPERATIONS.append(Operation(run, takes, gives, most_states, variants))
        return run

    return register
