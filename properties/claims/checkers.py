"""Every checker, on right answers and on damaged ones. A rejection must show its evidence."""

from itertools import pairwise

import numpy as np

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.harness.choices import random_for
from properties.harness.damage import (
    cores_are_right,
    damaged_cores,
    solution_in,
    solution_is_right,
)
from properties.harness.disguises import Disguised
from properties.harness.registry import obligation
from wincore_fast.tuning import Branch, Tuning, tuned


@obligation("checkers", implementations=("public",))
@obligation("checkers", domain="larger", implementations=("public",), takes=(Branch.HALVING,))
def false_answers_are_refused(view, j):
    random = random_for(view.game, j)
    disguised = Disguised(view.arena, random, min_parity=bool(j))
    with tuned(Tuning(peeling_passes=0) if random.random() < 0.5 else Tuning()):
        assert_checkers_judge_rightly(disguised, random, 0.5)


@obligation("checkers", implementations=("public",))
def priorities_at_the_edge_of_a_type_change_no_verdict(view, j):
    random = random_for(view.game, j)
    assert_checkers_judge_rightly(Disguised(view.arena, random, priorities="to a width"), random, 0)


@obligation("checkers", implementations=("reference",))
def the_reference_checkers_refuse_false_answers(view, j):
    game, plain = view.game, view.twin
    for damage in list(damaged_cores(plain.arena, random_for(game)))[j::2]:
        cores, complaints = damage(), []
        for k in 0, 1:
            strategy, won = plain.moves(cores.move, k), cores.winner == k
            for checker, starts in (
                (reference.check_winning_strategy, won),
                (reference.check_core_strategy, won & cores.core),
                (reference.check_spoiling_strategy, won | ~cores.core),
            ):
                complaints.append(checker(game, k, plain.members(starts), strategy))
        # These checkers ask for a move only where a play can come.
        if all(
            t in game.successors[s] for k in (0, 1) for s, t in plain.moves(cores.move, k).items()
        ):
            assert cores.move.min() < 0 or any(complaints) != cores_are_right(plain.arena, cores)


@obligation("checkers", implementations=("public",))
def a_wrong_approximation_is_refused(view, j):
    game, random = view.disguised.game, random_for(view.game, j)
    true = wincore.cores(game)
    regions, cores, parts = ([f(0), f(1)] for f in (true.region, true.core, true.approximation))
    strategy = {**true.strategy(0), **true.strategy(1)}
    verdict = wincore.verify(game, wincore.Cores(game, regions, cores, strategy, parts))
    assert verdict.proved and "approximations" in verdict.reason
    for state in random.sample(sorted(regions[j], key=repr), min(2, len(regions[j]))):
        wrong = [part ^ {state} if k == j else part for k, part in enumerate(parts)]
        verdict = wincore.verify(game, wincore.Cores(game, regions, cores, strategy, wrong))
        assert (verdict.valid, verdict.flaw, verdict.states) == (
            False,
            "wrong-approximation",
            (state,),
        )


def assert_checkers_judge_rightly(disguised, random, share):
    """Try about this share of the kinds of damage, and at least six, through `wincore.verify`."""
    damages = list(damaged_cores(disguised.arena, random))
    for damage in random.sample(damages, min(len(damages), max(6, int(share * len(damages))))):
        cores = damage()
        _judge_cores(disguised, cores)
        _judge_solution(disguised, solution_in(disguised.arena, cores, random), random)


def _pair(disguised, winner, within=True):
    return [disguised.members((winner == j) & within) for j in (0, 1)]


def _judge_solution(disguised, solution, random):
    game, arena, (winner, move) = disguised.game, disguised.arena, solution
    if random.random() < 0.2:
        move = np.full_like(move, -1)
    claim = wincore.Solution(game, _pair(disguised, winner), disguised.moves(move))
    verdict = wincore.verify(game, claim)
    assert verdict.proved == verdict.valid
    named = [disguised.index[state] for state in verdict.states]
    if move.max() < 0:
        wrong = (winner >= 0) & (winner != fast.auto(arena).winner)
        assert (verdict.valid, wrong[named].all()) == (not wrong.any(), True), (disguised, verdict)
        return
    assert verdict.valid == solution_is_right(arena, solution), (disguised, solution, verdict)
    match verdict.flaw:
        case "no-move":
            assert move[named[0]] == -1 and winner[named[0]] == arena.owner[named[0]]
        case "no-such-edge":
            assert move[named[0]] == named[1] and not _is_edge(arena, *named)
        case "escape":
            _assert_follows(arena, move, winner[named[0]], named)
            assert 0 <= winner[named[0]] != winner[named[1]]
        case "lost-cycle":
            _assert_follows(arena, move, winner[named[0]], named + named[:1])
            assert arena.colour[named[0]] == arena.colour[named].max()
            assert arena.colour[named[0]] % 2 == 1 - winner[named[0]]
        case flaw:
            assert flaw is None and verdict.valid


def _judge_cores(disguised, cores):
    game, arena, (winner, core, move) = disguised.game, disguised.arena, cores
    sets = _pair(disguised, winner), _pair(disguised, winner, core)
    verdict = wincore.verify(game, wincore.Cores(game, *sets, disguised.moves(move)))
    is_right = cores_are_right(arena, cores)
    assert verdict.valid == verdict.proved == is_right, (disguised, cores, verdict)
    if verdict.valid:
        return
    state = disguised.index[verdict.states[0]]
    if verdict.flaw in ("no-move", "no-such-edge"):
        assert not _is_edge(arena, state, move[state]) and verdict.play is None
        return
    stem, loop = ([disguised.index[name] for name in part] for part in verdict.play)
    j, path = winner[state], stem + loop + loop[:1]
    colours = reference.Lasso(*(tuple(arena.colour[part].tolist()) for part in (stem, loop)))
    assert path[0] == state
    _assert_follows(arena, move, 1 - j if verdict.flaw == "not-spoiled" else j, path)
    breaks = {
        "escape": winner[path[1]] != j,
        "lost-cycle": not reference.in_omega(colours, j),
        "not-dominating": core[state] and not reference.in_lambda(colours, j),
        "not-spoiled": not core[state] and reference.in_lambda(colours, j),
    }
    assert breaks[verdict.flaw], (disguised, cores, verdict)


def _is_edge(arena, source, target):
    return target in arena.targets[arena.offsets[source] : arena.offsets[source + 1]]


def _assert_follows(arena, move, j, path):
    for source, target in pairwise(path):
        assert _is_edge(arena, source, target)
        assert arena.owner[source] != j or move[source] == target
