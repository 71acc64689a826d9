"""The checkers on cycles that nest far deeper than those of any sampled game.

Player 1 owns every state, and player 0 is said to win them all. That is right by construction,
until one more edge closes a lost cycle at a chosen depth.
"""

import functools
from itertools import pairwise
from random import Random

import numpy as np
import pytest

import wincore
import wincore_reference as reference
from properties.harness.large_games import are_edges, arena_of

pytestmark = pytest.mark.statement("checkers")


def hub(depth, random):
    """Each level is a cycle from state 0 through its own two states."""
    return [e for odd in range(1, 2 * depth, 2) for e in pairwise([0, odd, odd + 1, 0])]


def ladder(depth, random):
    """One path through all levels, and a way back from each."""
    return [*pairwise(range(2 * depth + 1)), *((s, s - 2) for s in range(2, 2 * depth + 1, 2))]


def forest(depth, random):
    """Each level's cycle leads through a few earlier components, and makes one of them all."""
    edges, components = [(0, 0)], [[0]]
    for odd in range(1, 2 * depth, 2):
        count = min(len(components), random.choice([0, 1, 1, 1, 2]))
        joined = [components.pop(random.randrange(len(components))) for _ in range(count)]
        stops = [[odd + 1], *joined, [odd], [odd + 1]]
        edges += [(random.choice(one), random.choice(other)) for one, other in pairwise(stops)]
        components.append([odd, odd + 1, *(s for part in joined for s in part[:20])])
    return edges


SHAPES = pytest.mark.parametrize("shape", [hub, ladder, forest])


@functools.lru_cache(maxsize=1)
def _edges(shape, depth):
    return shape(depth, Random(depth))


def nested(shape, depth, lost_at=None):
    """State s has the priority s. At `lost_at`, the odd state gets a way round the even one."""
    edges = _edges(shape, depth).copy()
    if lost_at is not None:
        odd = 2 * lost_at + 1
        before = next(s for s, t in edges if t == odd)
        edges.append((odd, odd if before > odd else before))
    states = np.arange(2 * depth + 1)
    return arena_of(np.ones_like(states), states, *np.transpose(edges))


def game_of(arena, min_parity):
    top = int(arena.colour.max())
    priorities = 2 * top - arena.colour if min_parity else arena.colour
    arrays = {"owners": arena.owner, "offsets": arena.offsets, "targets": arena.targets}
    return wincore.Game.from_arrays(priorities=priorities, min_parity=min_parity, **arrays)


def levels(depth):
    return [None, 0, depth // 3, depth - 1, Random(depth).randrange(depth)]


@SHAPES
@pytest.mark.parametrize("depth", [130, 1_100, 33_000])
def test_a_lost_cycle_is_found_at_any_depth(shape, depth, record):
    with record(
        "checkers", "inflated", "public", "≤ 33,000 nested cycles", part_of="nesting"
    ) as entry:
        for index, lost_at in enumerate(levels(depth)[: 3 if depth > 10_000 else None]):
            arena = nested(shape, depth, lost_at)
            game = game_of(arena, min_parity=index % 2 == 1)
            claim = wincore.Solution(game, (game.states, ()))
            verdict = wincore.verify(game, claim, moves_of=0)
            assert verdict.valid == verdict.proved == (lost_at is None)
            if lost_at is not None:
                cycle = np.array(verdict.states)
                assert verdict.flaw == "lost-cycle" and cycle[0] == cycle.max() and cycle[0] % 2
                assert are_edges(arena, cycle, np.roll(cycle, -1)).all()
            entry.ran((depth, lost_at))


@SHAPES
def test_the_reference_checker_finds_it_too(shape):
    for lost_at in levels(110)[:3]:
        game = game_of(nested(shape, 110, lost_at), False).to_reference()
        complaint = reference.check_winning_strategy(game, 0, game.states, {})
        assert (complaint is None) == (lost_at is None)


@SHAPES
@pytest.mark.parametrize("depth", [130, 1_100])
def test_a_cycle_that_is_not_spoiled_is_found_at_any_depth(shape, depth):
    """The nest lies behind a peak of player 1's, who wins by a way out of it that player 0 lacks.

    So the state before the peak is in player 1's core exactly when player 1 wins a cycle of the
    nest, all of which is the tail of the second test.
    """
    for lost_at in levels(depth):
        nest = game_of(nested(shape, depth, lost_at), False).rows()
        rows = {s: (p, 1, [*targets, "out"]) for s, (p, _, targets) in nest.items()}
        rows |= {"start": (1, 1, ["peak"]), "peak": (2 * depth + 5, 1, [*nest])}
        rows |= {"out": (2 * depth + 6, 1, ["sink"]), "sink": (1, 1, ["sink"])}
        game, moves = wincore.Game(rows), {s: row[2][-1] for s, row in rows.items()}
        claim = wincore.Cores(game, ((), rows), ((), ["out", "sink"]), moves)
        verdict = wincore.verify(game, claim)
        assert verdict.flaw == (None if lost_at is None else "not-spoiled")
