"""Small progress measures, dominion decomposition and big step, and the parts that they share.

On small games they also face every obligation of the other solvers.
"""

from contextlib import suppress
from functools import partial
from itertools import combinations, product

import numpy as np

import wincore_fast as fast
import wincore_reference as reference
from properties.claims.twins import BASELINES, fast_check
from properties.harness.choices import random_for
from properties.harness.registry import NOT_APPLICABLE, obligation
from wincore_fast.board import run
from wincore_fast.solvers.decomposing import decompose
from wincore_fast.solvers.dominions import claim_small_dominions
from wincore_fast.solvers.measures import lift_measures
from wincore_fast.tuning import Branch

PASSES = 150
"""The budget of a baseline, in passes over the game."""


def finished(solve, arena, passes=PASSES):
    """The solution and its steps, or None when the budget ends first."""
    meter = fast.Meter(patience=passes * (len(arena.owner) + len(arena.targets)))
    with suppress(fast.StoppedError):
        return solve(arena, meter), meter.steps
    return None


def assert_solves(arena, solution, winner):
    assert np.array_equal(solution.winner, winner)
    assert np.array_equal(solution.move >= 0, winner == arena.owner)
    assert fast_check(arena, *solution) is None


def _dominions(game, j, most):
    sets = (frozenset(s) for size in range(most) for s in combinations(game.states, size + 1))
    return [states for states in sets if reference.is_dominion(game, j, states)]


@obligation("baselines", implementations=("fast",))
def the_search_for_dominions_leaves_no_small_one(view, j):
    for most in (1, 3) if j else (2, 4):
        found = run(partial(claim_small_dominions, most=most), view.arena, None)
        assert fast_check(view.arena, *found) is None, most
        rest = reference.remove(view.game, view.members(found.winner >= 0))
        assert not _dominions(rest, 0, most) + _dominions(rest, 1, most), most


def _smallest_dominion(game, most):
    """Its size, if that is at most `most`. It grows closed sets in every way, without shortcuts."""

    def closed_sets(j, members, waiting, size):
        if not waiting:
            yield members
            return
        targets = game.successors[state := min(waiting)]
        for new in ({t} for t in targets) if game.owner[state] == j else [set(targets)]:
            if len(members | new) <= size:
                yield from closed_sets(j, members | new, waiting - {state} | new - members, size)

    for size, j in product(range(1, most + 1), (0, 1)):
        starts = (frozenset([state]) for state in game.states)
        sets = {found for start in starts for found in closed_sets(j, start, start, size)}
        if any(len(states) == size and reference.is_dominion(game, j, states) for states in sets):
            return size
    return None


@obligation("baselines", domain="larger", implementations=("fast",))
def the_search_for_dominions_succeeds_from_the_least_size_on(view, j):
    """On drawn games without short cycles, where it has to go back on its choices."""
    random, rows = random_for(view.game, j), {}
    size = random.randint(8, 13)
    for s in range(size):
        targets = [(s + step) % size for step in random.sample(range(1, size // 2 + 1), 3)]
        owner = j ^ (random.random() < 0.25)
        rows[s] = random.randint(1, 5), owner, targets[: random.randint(1, 2) + (owner == j)]
    drawn = view.of(reference.Game(rows))
    if not (least := _smallest_dominion(drawn.game, 6)):
        return NOT_APPLICABLE
    for most in least - 1, least:
        found = run(partial(claim_small_dominions, most=most), drawn.arena, None)
        assert (found.winner.max() >= 0) == (most == least), (rows, most)
        assert fast_check(drawn.arena, *found) is None, (rows, most)
    return None


@obligation("baselines", implementations=("fast",), takes=(Branch.SECOND_CALL,))
def the_recursion_ends_and_is_right_without_a_search(view, j):
    """Without a budget, so that an endless recursion cannot pass for a slow one."""
    if j:
        return NOT_APPLICABLE
    solution = decompose(lambda *_: None, view.arena, meter := fast.Meter())
    assert meter.decided == len(view.states)
    return assert_solves(view.arena, solution, view.solution().winner)


@obligation("baselines", implementations=("fast",))
def capped_measures_find_every_small_dominion(view, j):
    """Schewe's bound: a dominion's measures sum to less than its size."""
    dominions = _dominions(view.game, j, 4)
    for cap in 1, 2, 3:
        found = run(partial(lift_measures, cap=cap), view.arena, None)
        assert fast_check(view.arena, *found) is None, cap
        won = view.members(found.winner == j)
        assert all(states <= won for states in dominions if len(states) <= cap + 1), cap


@obligation(
    "solvers",
    domain="larger",
    implementations=("fast",),
    takes=(Branch.MORE_COUNTS, Branch.RECURSION),
)
def a_baseline_that_finishes_is_certified(view, j):
    """Big step lifts measures too, so they share a player."""
    names = BASELINES[j::2]
    results = [found for name in names if (found := finished(getattr(fast, name), view.arena))]
    for solution, _ in results:
        assert_solves(view.arena, solution, view.solution().winner)
    return None if results else NOT_APPLICABLE


@obligation("baselines", domain="larger", implementations=("fast",), takes=(Branch.SECOND_CALL,))
def the_recursion_is_right_with_any_search(view, j):
    """With the papers' own sizes, the search alone solves most small games."""
    size = random_for(view.game, j).randint(1, 4)
    search = partial(lift_measures, cap=size) if j else partial(claim_small_dominions, most=size)
    if not (found := finished(partial(decompose, search), view.arena)):
        return NOT_APPLICABLE
    return assert_solves(view.arena, found[0], view.solution().winner)
