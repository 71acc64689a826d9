"""The large tier: games with many states, rounds, successors or colours, each in a disguise."""

import functools
from collections.abc import Callable
from random import Random
from typing import NamedTuple

import numpy as np

import wincore
import wincore_fast as fast
from properties.harness.disguises import Disguised
from properties.harness.profiles import SEED
from properties.harness.sampling import kept_games, larger_games
from wincore import generators
from wincore.testing import random_game

PAST_16_BITS = 2**16 + 500


class Recipe(NamedTuple):
    build: Callable[[], fast.Arena]
    too_slow: tuple[str, ...] = ()
    """The solvers that are exponential or quadratic here."""


class Case:
    """A large game, with each answer of the public interface computed once."""

    def __init__(self, name):
        self.random, recipe = Random(f"{SEED} {name}"), RECIPES[name]
        self.arena = recipe.build()
        self.disguised = Disguised(self.arena, self.random)
        self.game = self.disguised.game
        self.solvers = [s for s in wincore.SOLVERS if s not in ("reference", *recipe.too_slow)]
        # The limit takes the path of users who set one, and turns a hang into a failure.
        self.solution = functools.cache(
            lambda solver: wincore.solve(self.game, solver, timeout=900)
        )

    @functools.cached_property
    def cores(self):
        return wincore.cores(self.game, timeout=900)


def arena_of(owner, priority, sources, targets):
    order = np.argsort(sources, kind="stable")
    offsets = np.append(0, np.bincount(sources, minlength=len(owner)).cumsum())
    return fast.make_arena(owner, priority, offsets, np.asarray(targets)[order])


def edges_of(arena):
    return np.repeat(np.arange(len(arena.owner)), np.diff(arena.offsets)), arena.targets


def are_edges(arena, sources, targets):
    size, (starts, ends) = len(arena.owner), edges_of(arena)
    return np.isin(sources * size + targets, starts * size + ends)


def union(arenas, priorities=None):
    """The arrays of `arena_of` for games side by side."""
    starts = np.cumsum([0, *(len(arena.owner) for arena in arenas)])
    edges = np.hstack([np.array(edges_of(a)) + s for a, s in zip(arenas, starts, strict=False)])
    priority = np.concatenate(priorities or [arena.colour for arena in arenas])
    return np.concatenate([arena.owner for arena in arenas]), priority, *edges


def _family(family, *numbers):
    return lambda: family(*numbers).to_fast()


def _hard_parts(copies, filler):
    """Many small hard games, with edges to a few others and from a big random game."""
    generator = np.random.default_rng(SEED)
    parts = [game.to_fast() for game in kept_games() + larger_games(40)] * copies
    arenas = [generators.random(filler, 30, 1, 3).to_fast(), *parts]
    priorities = [arena.colour + 2 * generator.integers(100) for arena in arenas]
    owner, priority, sources, targets = union(arenas, priorities)
    into = generator.integers([[0], [filler]], [[filler], [len(owner)]], (2, filler // 10))
    across = np.sort(generator.integers(filler, len(owner), (2, len(parts))), axis=0)
    return arena_of(owner, priority, *np.hstack([[sources, targets], into, across]))


def _hubs(size):
    """A random game in which a few states have an edge to or from every state."""
    owner, priority, sources, targets = union([generators.random(size, 9, 1, 2).to_fast()])
    every, (first, second, third) = np.arange(size), np.arange(3)[:, None] + np.zeros(size, int)
    owner[:2] = 0, 1
    fans = [[sources, targets], [first, every], [second, every], [every[::2], third[::2]]]
    return arena_of(owner, priority, *np.hstack(fans))


def _chain(length):
    """B^i loses one state in each step, since the last even priority leads to an odd loop."""
    state = np.arange(length)
    priority = np.where(state == length - 1, 1, 2 + 2 * (state % 3))
    return arena_of(state % 2, priority, state, np.minimum(state + 1, length - 1))


def _descent(length):
    """Each state leads to one of the next lower priority, so frames and regions nest that deep."""
    state = np.arange(length)
    return arena_of(state // 2 % 2, state, state, np.maximum(state - 1, 0))


def _hard_for_each():
    """Zielonka is exponential on one part, and PartialSolver decides nothing of the others."""
    figure_4 = kept_games()[1].to_fast()
    arenas = [generators.recursive_ladder(40).to_fast(), generators.jurdzinski(5, 60).to_fast()]
    return arena_of(*union(arenas + [figure_4] * 500))


_LIFTING = ("measures", "big-step")

RECIPES = {
    "random, few colours": Recipe(_family(generators.random, 20_000, 6, 1, 4)),
    "random, a colour each": Recipe(_family(generators.random, 5_000, 10**6, 2, 3)),
    "random, dense": Recipe(_family(generators.random, 700, 400, 250, 300)),
    "drawn shape 1": Recipe(lambda: random_game(2_000, seed=1).to_fast(), ("zielonka",)),
    "drawn shape 5": Recipe(
        lambda: random_game(2_000, seed=5).to_fast(), ("zielonka", "promotion", *_LIFTING)
    ),
    "clique": Recipe(_family(generators.clique, 300)),
    "ladder": Recipe(_family(generators.ladder, 3_000)),
    "jurdzinski, wide": Recipe(_family(generators.jurdzinski, 4, 300), ("zielonka",)),
    "jurdzinski, high": Recipe(_family(generators.jurdzinski, 300, 4), ("zielonka",)),
    "recursive-ladder": Recipe(
        _family(generators.recursive_ladder, 300), ("zielonka", "promotion", *_LIFTING)
    ),
    "model-checker-ladder": Recipe(_family(generators.model_checker_ladder, 34_000), ("fatal",)),
    "hanoi": Recipe(_family(generators.hanoi, 7)),
    "elevator": Recipe(_family(generators.elevator, 4)),
    "language-inclusion": Recipe(_family(generators.language_inclusion, 6, 12)),
    "chain": Recipe(lambda: _chain(1_000)),
    "descent": Recipe(lambda: _descent(2**15 + 500), ("zielonka",)),
    "hubs": Recipe(lambda: _hubs(PAST_16_BITS), ("dominion",)),
    "hard parts": Recipe(lambda: _hard_parts(4, 10_000), ("zielonka", "promotion", *_LIFTING)),
    "hard for each algorithm": Recipe(_hard_for_each, ("zielonka", "promotion", *_LIFTING)),
}
