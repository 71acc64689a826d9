"""Small games, blown up past 8 and 16 bits in ways that keep their answers.

A counter that is too narrow misleads only where the game needs it, and large random games rarely
do. Here every counter of a game that is hard for its size passes the width at once.
"""

import numpy as np

import wincore
import wincore_fast as fast
from properties.claims.baselines import finished
from properties.claims.twins import BASELINES, QUICK_SOLVERS, SETS, fast_check, fast_check_cores
from properties.harness.choices import random_for
from properties.harness.large_games import PAST_16_BITS, are_edges, arena_of, edges_of
from properties.harness.registry import NOT_APPLICABLE, obligation
from wincore.testing import inflate
from wincore_fast.tuning import Tuning, tuned


def _assert_same_answers(view, arena, place, j):
    """`arena` holds the game's state i as `place[i]`. Each player does half of the solvers."""
    for solver in list(QUICK_SOLVERS)[j::2]:
        solution = getattr(fast, solver)(arena)
        assert np.array_equal(solution.winner[place], view.solution(solver).winner), solver
        assert fast_check(arena, *solution) is None, solver
    for solver in BASELINES[j::2]:
        if found := finished(getattr(fast, solver), arena, passes=40):
            assert np.array_equal(found[0].winner[place], view.solution().winner), solver
            assert fast_check(arena, *found[0]) is None, solver
    with tuned(Tuning(opening_passes=0.05, few_colours_passes=0.3, first_window=1, window_part=1)):
        solver = ("auto", "partial_solver")[j]
        solution = getattr(fast, solver)(arena)
    assert np.array_equal(solution.winner[place], view.solution(solver).winner), solver
    assert fast_check(arena, *solution) is None, solver
    for function in SETS:
        assert np.array_equal(function(arena, j)[place], function(view.arena, j)), function.__name__
    first_step = fast.force_dominating(arena, j, np.ones(len(arena.owner), bool))
    assert view.members(first_step[place]) == view.approximation_steps(j)[:2][-1]
    cores = fast.winning_cores(arena)
    assert np.array_equal(cores.core[place], view.cores().core)
    assert fast_check_cores(arena, cores) is None
    cores.core[place[j % len(place)]] ^= True
    (_, named), stem, loop = fast_check_cores(arena, cores)
    play = np.array(stem + loop + loop[:1])
    assert named == [play[0]] and are_edges(arena, play[:-1], play[1:]).all()


def _assert_inflating_changes_nothing(view, j, size, past):
    owner, colour, offsets, targets = view.arena[:4]
    game = wincore.Game.from_arrays(
        priorities=colour, owners=owner, offsets=offsets, targets=targets
    )
    large, places = inflate(game, size, past, seed=random_for(view.game, j).getrandbits(32))
    _assert_same_answers(view, large.to_fast(), np.array(places), j)


def _assert_repeats_change_nothing(view, j, times):
    plain, random = view.arena, random_for(view.game)
    repeats = [random.choice(times) for _ in plain.targets]
    arena = arena_of(plain.owner, plain.colour, *np.repeat(edges_of(plain), repeats, axis=1))
    _assert_same_answers(view, arena, np.arange(len(plain.owner)), j)


@obligation("scale", domain="larger", implementations=("fast",))
def repeating_edges_changes_nothing(view, j):
    _assert_repeats_change_nothing(view, j, (1, 2, 3))


@obligation("scale", domain="larger", implementations=("fast",))
def degrees_past_8_bits_change_nothing(view, j):
    _assert_repeats_change_nothing(view, j, (256,) * 5 + (257, 128))


@obligation("scale", domain="inflated", implementations=("fast",))
def degrees_past_16_bits_change_nothing(view, j):
    _assert_repeats_change_nothing(view, j, (2**16,))


@obligation("scale", domain="inflated", implementations=("fast",))
def states_and_colours_past_16_bits_change_nothing(view, j):
    """The other states have a colour each, and lead to a loop with the greatest of all."""
    _assert_inflating_changes_nothing(view, j, "colours", PAST_16_BITS)


@obligation("scale", domain="inflated", implementations=("fast",))
def cycles_and_subgames_past_15_bits_change_nothing(view, j):
    """Each state becomes a ring of copies, and each edge moves on by one."""
    if (size := len(view.arena.owner)) > 4:
        return NOT_APPLICABLE
    return _assert_inflating_changes_nothing(view, j, "states", size * (2**15 + 2))
