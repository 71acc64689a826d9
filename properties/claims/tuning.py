"""Budgets, windows and thresholds so small that small games take every path of the fast code."""

from functools import partial
from unittest import mock

import networkx as nx
import numpy as np

import wincore_fast as fast
from properties.claims.twins import fast_check, fast_check_cores
from properties.harness.choices import random_for
from properties.harness.large_games import edges_of
from properties.harness.registry import obligation
from wincore_fast.approximation_from_core import approximations_within
from wincore_fast.arrays import side_by_side
from wincore_fast.auto_line_ups import LINE_UPS, LineUps
from wincore_fast.board import run
from wincore_fast.components import name_components
from wincore_fast.solvers import race, tangle_learning
from wincore_fast.solvers.improvement import advance_improvement, begin_improvement
from wincore_fast.solvers.loops import claim_loops, without_lost_loops
from wincore_fast.solvers.promotion import begin_promotion
from wincore_fast.solvers.reduction import solves_reduced
from wincore_fast.solvers.turns import in_turns, with_players_swapped
from wincore_fast.solvers.zielonka import begin_zielonka
from wincore_fast.tuning import Branch, Tuning, tuned

CHOICES = {
    "opening_passes": (0, 0, 0.5, 2),
    "shortest_pass": (1, 7, 40),
    "budget_growth": (2, 3),
    "few_colours": (0, 8),
    "few_colours_passes": (0, 0.5, 3),
    "tangle_room": (0, 0.2, 4),
    "most_tangle_room": (0, 1, 64),
    "unreached_part": (0, 1, 1),
    "reduced_part": (0, 0.7, 1),
    "small_subgame": (0, 3, 256),
    "passes_between_splits": (0, 0, 3),
    "passes_before_core": (0, 1, 30),
    "first_window": (1, 2),
    "window_growth": (2, 3),
    "window_part": (1, 2),
    "quick_size": (0, 2_000),
    "quick_passes": (0, 1),
    "quick_steps": (0, 30),
    "threads_from": (0, 10**5, 10**5, 10**5),
    "table_slack": (-(10**9), 10**4),
    "radix_range": (0, 2**16),
    "peeling_passes": (0, 1, 4),
    "facts_at_once": (1, 5, 2**15),
}


def _line_ups(random):
    """The usual table, or one with turns so short that small games go through all its races."""

    def shortened(race):
        sides = tuple(
            tuple((name, random.choice([0, 0, 1, 2]) + race.repeats) for name, _ in side)
            for side in race.sides
        )
        return race._replace(passes=random.choice([0, 1, 4]) + race.repeats, sides=sides)

    if random.random() < 0.1:
        return LINE_UPS
    return LineUps(*(tuple(map(shortened, races)) for races in LINE_UPS))


def takes(*paths):
    return obligation("tuning", domain="larger", implementations=("fast",), takes=paths)


def _tunings(view, j, count):
    random = random_for(view.game)
    drawn = [
        {"line_ups": _line_ups(random)}
        | {name: random.choice(choices) for name, choices in CHOICES.items()}
        for _ in range(2 * count)
    ]
    return [Tuning(**numbers) for numbers in drawn[j::2]]


@takes(
    *(Branch.LOOPS, Branch.HAND_OVER, Branch.TRANSIENT, Branch.LOST_LOOPS, Branch.LARGER_BUDGET),
    *(Branch.BYPASSED, Branch.NEXT_IN_LINE, Branch.TANGLES_KEPT, Branch.RESUMED, Branch.SWAPPED),
    *(Branch.RACE_TO_FIRST, Branch.RACE_TO_SECOND, Branch.RACE_MERGED),
)
def auto_is_certified_under_any_budget(view, j):
    for tuning in _tunings(view, j, 4):
        with tuned(tuning):
            solution = fast.auto(view.arena)
        assert solution.winner.min() >= 0, tuning
        assert fast_check(view.arena, *solution) is None, tuning


@takes(Branch.RACE_TO_FIRST, Branch.RACE_TO_SECOND)
def a_race_has_the_same_result_whichever_thread_is_faster(view, j):
    """Each side runs to its end before the other starts, which no clock could outdo."""
    orders = [
        lambda jobs: [job() for job in jobs],
        lambda jobs: [job() for job in jobs[::-1]][::-1],
    ]
    for tuning in _tunings(view, j, 2):
        results = []
        for order in *orders, side_by_side:
            with tuned(tuning), mock.patch.object(race, "side_by_side", order):
                results.append((*fast.auto(view.arena, meter := fast.Meter()), meter.steps))
        assert all(all(map(np.array_equal, results[0], other)) for other in results), tuning


def _begin_learning(arena, board):
    return tangle_learning.Learner(arena).begin(arena, board)


@takes(Branch.RESUMED, Branch.SWAPPED)
def turns_of_any_length_change_no_move(view, j):
    """So no algorithm starts again, and none forgets anything between its turns."""
    random = random_for(view.game, j)
    swapped = partial(with_players_swapped, begin_improvement)
    for begin in ((_begin_learning, swapped), (begin_promotion, begin_improvement, begin_zielonka))[
        j
    ]:
        whole, cut = (
            run(partial(in_turns, [(begin, steps)]), view.arena, None)
            for steps in (10**9, random.choice([0, 9, 60]))
        )
        assert whole.winner.min() >= 0 and fast_check(view.arena, *whole) is None
        assert np.array_equal(whole, cut)


@takes(Branch.RESUMED)
def algorithms_in_turns_each_count_their_own_states(view, j):
    """With one count for all, they would stop early, and a larger budget would hide that."""
    random = random_for(view.game, j)
    entrants = [_begin_learning, begin_promotion, begin_improvement, begin_zielonka]
    turns = [(begin, random.choice([9, 60])) for begin in random.choices(entrants, k=3)]
    solution = run(partial(in_turns, turns), view.arena, None)
    assert solution.winner.min() >= 0 and fast_check(view.arena, *solution) is None


@takes(Branch.TRANSIENT, Branch.BYPASSED)
def the_reduced_game_keeps_just_what_it_must_and_has_the_same_winners(view, j):
    """For player 1, some states are decided beforehand."""
    arena = view.arena
    graph = nx.DiGraph(list(zip(*(ends.tolist() for ends in edges_of(arena)), strict=True)))
    cyclic = {s for s in graph if any(nx.has_path(graph, t, s) for t in graph[s])}
    rank = np.argsort(arena.order)

    def reduce(arena, board):
        if j:
            claim_loops(arena, board)
        inside = set(np.flatnonzero(board.degree).tolist())
        starts = cyclic | (set(graph) - inside)  # A decided state counts as lying on a cycle.
        rest = graph.subgraph(inside & starts.union(*(nx.descendants(graph, s) for s in starts)))
        kept = [s for s in rest if board.degree[s] > 1 or rank[s] <= rank[next(iter(rest[s]))]]

        def solve(smaller, its_board):
            in_order = sorted(kept, key=rank.__getitem__)
            assert np.array_equal(smaller.owner, arena.owner[in_order])
            assert np.array_equal(smaller.colour % 2, arena.colour[in_order] % 2)
            assert np.array_equal(its_board.degree, board.degree[in_order])
            (tangle_learning.advance_learning, advance_improvement)[j](smaller, its_board)

        assert solves_reduced(solve, arena, board, 1) and not board.degree.any()

    solution = run(reduce, arena, None)
    assert solution.winner.min() >= 0 and fast_check(arena, *solution) is None


@takes(Branch.WINDOW, Branch.WIDER_WINDOW)
def windows_of_any_size_decide_what_figure_8_decides(view, j):
    for tuning in _tunings(view, j, 3):
        with tuned(tuning):
            solution = fast.partial_solver(view.arena)
        assert np.array_equal(solution.winner, view.solution("reward_order_solver").winner), tuning
        assert fast_check(view.arena, *solution) is None, tuning


@takes(
    Branch.SOLVE_AGAIN, Branch.SPLIT, Branch.HAND_OVER, Branch.RADIX_SORT, Branch.COMPARISON_SORT
)
def cores_are_certified_under_any_tuning(view, j):
    for tuning in _tunings(view, j, 2):
        with tuned(tuning):
            cores = fast.winning_cores(view.arena)
            assert fast_check_cores(view.arena, cores) is None, tuning
            assert np.array_equal(cores.core, view.cores().core), tuning
            cores.core[tuning.shortest_pass % len(cores.core)] ^= True
            assert fast_check_cores(view.arena, cores) is not None, tuning


@takes(Branch.FROM_CORE)
def the_approximation_is_the_same_from_any_start(view, j):
    limits = [fast.approximation_limit(view.arena, k) for k in (0, 1)]
    assert np.array_equal(approximations_within(view.arena, view.cores()), limits[0] | limits[1])
    for tuning in _tunings(view, j, 2):
        with tuned(tuning):
            assert np.array_equal(fast.core_approximation(view.arena, j), limits[j]), tuning


@takes(Branch.LOST_LOOPS)
def only_lost_loops_with_another_way_out_are_dropped(view, j):
    """For player 1, every edge is given twice."""
    plain = view.arena
    arena = fast.make_arena(*plain[:2], plain.offsets * (1 + j), plain.targets.repeat(1 + j))

    def advance(arena, board):
        fewer = without_lost_loops(arena, board, claim_loops(arena, board))
        for s in np.flatnonzero(board.degree):
            before, after = (a.targets[a.offsets[s] : a.offsets[s + 1]] for a in (arena, fewer))
            assert set(before) - set(after) <= {s}
            assert board.degree[s] == np.count_nonzero(board.degree[after]) > 0
            assert s not in after or board.degree[s] == 1
        advance_improvement(fewer, board)

    solution = run(advance, arena, None)
    assert solution.winner.min() >= 0 and fast_check(arena, *solution) is None


@takes()
def components_are_those_of_networkx(view, j):
    """For player 1, of a subgame."""
    arena, random = view.arena, random_for(view.game)
    degree = np.array([not j or random.random() < 0.8 for _ in arena.owner], np.int32)
    graph = nx.DiGraph(list(zip(*(ends.tolist() for ends in edges_of(arena)), strict=True)))
    inside, component = np.flatnonzero(degree), np.zeros_like(degree)
    name_components(arena, degree, component, np.asarray(fast.Meter()))
    found = {frozenset(inside[component[inside] == name].tolist()) for name in component[inside]}
    assert found == set(map(frozenset, nx.strongly_connected_components(graph.subgraph(inside))))


@takes(Branch.THREADS, Branch.RANK_BY_TABLE, Branch.RANK_BY_SORTING)
def every_way_to_index_gives_the_same_game(view, j):
    """The reference's colours are the least that have this order and these parities."""
    game, plain, random = view.game, view.arena, random_for(view.game)
    colours = [game.colour[s] for s in view.states]
    gaps = np.cumsum([2 * random.randrange(3) for _ in range(max(colours) + 1)])
    edges = sorted((t, s) for s in game.states for t in game.successors[s])
    for tuning in _tunings(view, j, 2):
        with tuned(tuning):
            arena = fast.make_arena(plain.owner, gaps[colours] + colours, *plain[2:4])
        assert arena.colour.tolist() == colours, tuning
        assert arena.order.tolist() == sorted(range(len(colours)), key=lambda i: -colours[i])
        ends = np.repeat(view.states, np.diff(arena.source_offsets)).tolist()
        assert sorted(zip(ends, np.take(view.states, arena.sources), strict=True)) == edges, tuning
