"""Statements that are not the paper's: on the sets F and L, and on partly explored games."""

import numpy as np

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.claims.larger_games import remove_while_found
from properties.claims.twins import fast_check
from properties.harness.choices import random_for
from properties.harness.disguises import Disguised
from properties.harness.registry import obligation

SOLVERS = {"episode_set": "episode_solver", "lingering_set": "lingering_solver"}


@obligation("further-sets-are-won")
@obligation("further-sets-are-won", domain="larger", implementations=("fast",))
def f_lies_in_l_and_l_in_the_region(view, j):
    episodes, lingering = (view.further_set(name, j) for name in SOLVERS)
    assert episodes <= lingering <= view.region(j)


@obligation("b-in-attractor-of-f")
@obligation("b-in-attractor-of-f", domain="larger", implementations=("fast",))
def b_lies_in_the_attractor_of_f_so_each_solver_decides_no_less(view, j):
    assert view.approximation(j) <= view.attractor(j, view.further_set("episode_set", j))
    wc, episodes, lingering = (view.regions_by(s)[j] for s in ("partial_solver", *SOLVERS.values()))
    assert wc <= episodes <= lingering


@obligation("twins", implementations=("fast", "public"))
def further_sets_and_solvers_equal_their_twins(view, j):
    for name, solver in SOLVERS.items():
        assert view.further_set(name, j) == view.twin.further_set(name, j), name
        assert view.regions_by(solver)[j] == view.twin.regions_by(solver)[j], solver


def _by_the_product(arena, j, may_linger):
    """The definition, on pairs of a state and the greatest colour so far, with no layers."""
    size, values = len(arena.owner), np.arange(arena.colour.max() + 1)
    degree = np.tile(np.diff(arena.offsets), len(values))
    targets = (
        np.maximum(values[:, None], arena.colour[arena.targets]) * size + arena.targets
    ).ravel()
    is_own = np.repeat(values % 2 == j, size)
    lingers = is_own & np.tile(arena.colour % 2 == j, len(values)) & may_linger
    owner, offsets = np.tile(arena.owner, len(values)), np.append(0, degree.cumsum())
    product = fast.make_arena(owner, np.where(lingers, 2 + j, 3 + j), offsets, targets)
    inside, starts = np.ones(size, bool), arena.colour * size + np.arange(size)
    while True:
        goal = is_own & np.tile(inside, len(values))
        looping = np.where(goal.repeat(degree), np.arange(len(goal)).repeat(degree), targets)
        priority = np.where(lingers | goal, 2 + j, 3 + j)
        won = fast.zielonka(fast.make_arena(owner, priority, offsets, looping)).winner == j
        if np.array_equal(inside, smaller := fast.force_step(product, j, won)[starts]):
            return inside
        inside = smaller


@obligation("twins", domain="larger", implementations=("fast",))
def further_sets_and_solvers_are_those_of_the_product(view, j):
    for may_linger, (name, solver) in enumerate(SOLVERS.items()):
        assert view.further_set(name, j) == view.members(_by_the_product(view.arena, j, may_linger))
        plain = remove_while_found(view.arena, getattr(fast, name), j)
        assert view.region(j, solver) == view.members(plain), solver
        assert fast_check(view.arena, *view.solution(solver)) is None, solver


@obligation("further-sets-differ", domain="witness", implementations=("reference", "fast"))
def episodes_can_decide_more_than_wc(view, j):
    return view.regions_by("partial_solver")[j] < view.regions_by("episode_solver")[j]


@obligation("further-sets-differ", domain="witness", implementations=("reference", "fast"))
def lingering_can_decide_more_than_episodes(view, j):
    return view.regions_by("episode_solver")[j] < view.regions_by("lingering_solver")[j]


@obligation("b-in-attractor-of-f", domain="large", implementations=("public",))
def on_large_games_each_solver_decides_no_less(case):
    wc, episodes, lingering = (case.solution(name) for name in ("wc", "episodes", "lingering"))
    assert wc.undecided >= episodes.undecided >= lingering.undecided
    for j in 0, 1:
        found = wincore.episode_set(case.game, j)
        assert case.cores.approximation(j) <= wincore.attractor(case.game, j, found)
        assert found <= wincore.lingering_set(case.game, j) <= lingering.region(j)


def _completions(rows, cut, random):
    """Each player's best case, in which all open states lead to a won sink, and some others."""
    top = max(priority for priority, _, _ in rows.values())
    extra = {("new", j): (j, 0, [("new", j)]) for j in (0, 1)}
    extra |= {("new", i): (random.randint(0, top + 1), i % 2, []) for i in (2, 3)}
    states, lacking = [*rows, *extra], [*cut, ("new", 2), ("new", 3)]
    choices = [lambda j=j: [("new", j)] for j in (0, 1)]
    for choose in choices + [lambda: random.sample(states, random.randint(1, 2))] * 2:
        whole = rows | extra
        yield whole | {s: (*whole[s][:2], choose()) for s in lacking}


@obligation("open-games", implementations=("public",))
def an_open_game_has_the_winners_that_all_its_completions_share(view, j):
    random = random_for(view.game, j)
    disguised = Disguised(view.arena, random, priorities=random.choice(["from 0", "sparse"]))
    cut = random.sample(disguised.names, 1 + j if len(view.states) > 3 else 1)
    min_parity = disguised.game.min_parity
    rows = {s: (p, o, [] if s in cut else ts) for s, (p, o, ts) in disguised.rows.items()}
    regions = [set(rows), set(rows)]
    for completion in _completions(rows, cut, random):
        whole = wincore.Game(completion, min_parity=min_parity).to_reference()
        regions = [regions[k] & reference.winning_region(whole, k) for k in (0, 1)]
    game = wincore.Game(rows, min_parity=min_parity, dead_ends="open")
    solution = wincore.solve(game, random.choice(["auto", "zielonka", "reference"]))
    assert [solution.region(0), solution.region(1)] == regions
    assert wincore.verify(game, solution).proved and game.open_states == set(cut)
    partial = wincore.solve(game, "wc")
    assert wincore.verify(game, partial).proved and partial.undecided >= solution.undecided
    # The solution of any one completion claims too much, with or without its moves.
    hopeful = wincore.solve(wincore.Game(rows, min_parity=min_parity, dead_ends="lose"))
    for left_out in set(), set(cut):
        claimed = [hopeful.region(k) - left_out for k in (0, 1)]
        for moves in None, {s: t for s, t in hopeful.strategy.items() if s not in cut}:
            verdict = wincore.verify(game, wincore.Solution(game, claimed, moves))
            assert not verdict or claimed == regions, verdict
