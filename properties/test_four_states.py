"""The fast implementation on every game of four states, in the thorough profile.

There are too many to solve one by one, so each call gets the disjoint union of all 50,625 graphs
for one choice of colours and owners.
"""

import functools
from contextlib import ExitStack
from itertools import accumulate, product

import numpy as np
import pytest

import wincore
import wincore_fast as fast
from properties.claims.twins import FAST_SOLVERS, fast_check, fast_check_cores
from properties.harness.checking import replay_command

GRAPHS = 15**4
COLOURINGS = [tuple(accumulate(steps)) for steps in product((0, 1), *[(0, 1, 2)] * 3)]
LIFTING = ("progress_measures", "big_step")
"""Left out: in a union their counts climb to the number of games, which takes hours."""

CHECKED = (
    "solvers",
    "core-in-region",
    "emptiness",
    "fatal",
    "core-solver",
    "product",
    "b-in-a",
    "layers",
    "linear-core",
    "removal-order",
    "partial-solver",
    "further-sets-are-won",
    "b-in-attractor-of-f",
)


@functools.cache
def all_graphs():
    masks = np.array(list(product(range(1, 16), repeat=4))).ravel()
    sources, targets = np.nonzero(masks[:, None] >> np.arange(4) & 1)
    return np.append(0, np.bincount(sources).cumsum()), sources // 4 * 4 + targets


def violations(arena, is_buchi):
    """Each statement, with the states at which it fails."""
    solutions = {
        solver: getattr(fast, solver)(arena) for solver in FAST_SOLVERS if solver not in LIFTING
    }
    winner, partial = solutions["auto"].winner, solutions["partial_solver"].winner
    for solver, solution in solutions.items():
        wrong = (solution.winner < 0) & FAST_SOLVERS[solver]
        if rejection := fast_check(arena, *solution):
            wrong[rejection.states] = True
        yield "solvers", wrong
    yield "core-solver", solutions["parity_game_solver"].winner != winner
    yield "partial-solver", (partial != winner) & ((partial >= 0) | is_buchi)
    yield "removal-order", partial != solutions["reward_order_solver"].winner
    cores, uncertified = fast.winning_cores(arena), np.zeros(len(winner), bool)
    if found := fast_check_cores(arena, cores):
        uncertified[found.rejection.states] = True
    yield "linear-core", uncertified
    for j in 0, 1:
        core, approximation = cores.core & (cores.winner == j), fast.core_approximation(arena, j)
        yield "core-in-region", core & (winner != j)
        has_core, has_region = (flags.reshape(-1, 4).any(axis=1) for flags in (core, winner == j))
        yield "emptiness", np.repeat(has_core != has_region, 4)
        yield "fatal", fast.fatal_attractors(arena, j) & ~approximation
        episodes, lingering = fast.episode_set(arena, j), fast.lingering_set(arena, j)
        yield "further-sets-are-won", episodes & ~lingering | lingering & (winner != j)
        yield "b-in-attractor-of-f", approximation & ~fast.attractor(arena, j, episodes)
        yield "b-in-a", approximation & ~core
        yield "layers", approximation != fast.approximation_steps(arena, j)[-1]
        yield "product", core != (fast.auto(fast.product_game(arena, j)).winner[: len(core)] == j)


@pytest.mark.thorough
@pytest.mark.statement(*CHECKED)
@pytest.mark.parametrize("priorities", COLOURINGS, ids=str)
def test_on_all_games_of_four_states(priorities, record):
    offsets, targets = all_graphs()
    with ExitStack() as stack:
        entries = {
            key: stack.enter_context(
                record(key, "exhaustive, batched", "fast", "4 states", part_of=key)
            )
            for key in CHECKED
        }
        for owners in product((0, 1), repeat=4):
            owner, priority = np.tile(owners, GRAPHS), np.tile(priorities, GRAPHS)
            arena = fast.make_arena(owner, priority, offsets, targets)
            for statement, wrong in violations(arena, len(set(priorities)) <= 2):
                if wrong.any():
                    first = wrong.argmax() // 4 * 4
                    edges = [
                        targets[offsets[s] : offsets[s + 1]] % 4 for s in range(first, first + 4)
                    ]
                    game = wincore.Game(
                        dict(enumerate(zip(priorities, owners, edges, strict=True)))
                    )
                    pytest.fail(f"{wincore.format_game(game)}\n{replay_command(game, statement)}")
            for entry in entries.values():
                entry.ran_many(GRAPHS)
