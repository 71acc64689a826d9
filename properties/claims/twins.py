"""The fast implementation against the reference, and every solver and checker."""

import numpy as np

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.harness.choices import strategies, subsets
from properties.harness.registry import obligation
from wincore_fast.checkers.approximations import Sources
from wincore_fast.checkers.cores import ClaimedB, check_cores
from wincore_fast.checkers.proved.games import Graph
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import Flaw, check

FAST_SOLVERS = {info.function: info.complete for info in wincore.SOLVERS.values() if info.function}
BASELINES = ("progress_measures", "dominion_decomposition", "big_step")
"""These may take exponential time on a few dozen states, so `baselines` gives them a budget."""

QUICK_SOLVERS = {name: whole for name, whole in FAST_SOLVERS.items() if name not in BASELINES}
SETS = (fast.core_approximation, fast.approximation_limit, fast.fatal_attractors)


def graph_of(arena):
    return Graph(arena.owner, arena.colour.astype(np.int64), arena.offsets, arena.targets, 0)


def fast_check(arena, winner, move, meter=None):
    return check(graph_of(arena), Answer(winner, move), meter)


def fast_check_cores(arena, cores, approximation=None, meter=None):
    sources = Sources(arena.source_offsets, arena.sources)
    claimed = None if approximation is None else ClaimedB(approximation, sources)
    return check_cores(
        graph_of(arena), Answer(cores.winner, cores.move), cores.core, claimed, meter
    )


@obligation("twins", implementations=("fast", "public"))
def sets_equal_their_twins(view, j):
    twin = view.twin
    for name in "region", "core", "approximation", "approximation_steps":
        assert getattr(view, name)(j) == getattr(twin, name)(j), name
    for solver in "partial_solver", "parity_game_solver":
        assert view.regions_by(solver)[j] == twin.regions_by(solver)[j], solver
    assert view.region(j, "reward_order_solver") == twin.regions_by("partial_solver")[j]


@obligation("twins", implementations=("fast", "public"), tells_colours_apart=True)
def fatal_attractors_equal_their_twins(view, j):
    twin = view.twin
    assert view.fatal(j) == twin.fatal(j)
    assert view.regions_by("fatal_solver")[j] == twin.regions_by("fatal_solver")[j]


@obligation("layers", domain="larger", implementations=("fast",))
@obligation("layers", implementations=("fast",))
def layers_reach_the_limit_of_the_reward_order_steps(view, j):
    limit = view.approximation_steps(j)[-1]
    assert view.approximation(j) == limit
    for start in None, view.flags(view.core(j)):
        assert view.members(fast.approximation_limit(view.arena, j, within=start)) == limit


@obligation("linear-core", domain="larger", implementations=("fast",))
@obligation("linear-core", implementations=("fast",))
def both_cores_at_once_are_each_core_with_a_certificate(view, j):
    cores = view.cores()
    assert view.members(cores.core & (cores.winner == j)) == view.core(j)
    assert fast_check_cores(view.arena, cores) is None


@obligation("definitions", implementations=("fast",))
def forcing_equals_its_twin(view, j):
    targets = subsets(view.game, view.game.states)
    for target in targets[j::2]:
        for name in "force_step", "attractor", "force_dominating":
            found = view.members(getattr(fast, name)(view.arena, j, view.flags(target)))
            assert found == getattr(reference, name)(view.game, j, target), name


@obligation("solvers", implementations=("fast", "public"))
def every_solver_has_winning_strategies(view, j):
    checked = []
    for solver, complete in FAST_SOLVERS.items():
        region, strategy = view.region(j, solver), view.strategy(j, solver)
        assert region == view.region(j) if complete else region <= view.region(j), solver
        if (region, strategy) not in checked:
            checked.append((region, strategy))
            assert set(strategy) == {s for s in region if view.game.owner[s] == j}, solver
            assert reference.check_winning_strategy(view.game, j, region, strategy) is None, solver
            assert fast_check(view.arena, *view.solution(solver)) is None, solver


@obligation("checkers", implementations=("fast",))
def checkers_agree_on_any_strategy(view, j):
    game = view.game
    for strategy in strategies(game, j, 2):
        onward = {s: {strategy[s]} if s in strategy else game.successors[s] for s in game.states}
        for region in {game.states, view.region(j)}:
            winner = np.where(view.flags(region), j, -1).astype(np.int8)
            moves = [view.states.index(strategy[s]) if s in strategy else -1 for s in view.states]
            rejection = fast_check(view.arena, winner, np.array(moves, np.int32))
            closed = all(onward[s] <= region for s in region)
            wins = reference.check_winning_strategy(game, j, region, strategy) is None
            assert (rejection is None) == (closed and wins)
            if rejection:
                named = [view.states[index] for index in rejection.states]
                assert rejection.flaw == (Flaw.LOST_CYCLE if closed else Flaw.ESCAPE)
                if closed:
                    assert all(t in onward[s] for s, t in reference.Lasso((), tuple(named)).steps())
                    assert game.colour[named[0]] == max(game.colour[s] for s in named)
                    assert game.colour[named[0]] % 2 != j
                else:
                    assert named[0] in region and named[1] in onward[named[0]] - region
