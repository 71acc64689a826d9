"""Tangle learning. A wrong tangle gives a wrong answer only now and then, so each is looked at."""

from itertools import islice
from unittest import mock

import networkx as nx
import numpy as np

import wincore_fast as fast
from properties.claims.twins import fast_check
from properties.harness.choices import random_for
from properties.harness.registry import obligation
from wincore_fast.arena import successors
from wincore_fast.arrays import Ints
from wincore_fast.board import Board, run
from wincore_fast.compiling import kernel
from wincore_fast.solvers import tangle_learning
from wincore_fast.solvers.improvement import begin_improvement
from wincore_fast.solvers.promotion import begin_promotion
from wincore_fast.solvers.tangles import USED, Tangles, attract, forget, new_tangles, watch_all
from wincore_fast.solvers.turns import take_turn
from wincore_fast.tuning import Branch, Tuning, tuned


def takes(*paths):
    return obligation("solvers", domain="larger", implementations=("fast",), takes=paths)


def _learned(view, j):
    """The game, for player 1 with the sides swapped; its winners; and its tangles, twice over."""
    plain = view.arena
    arena = fast.make_arena(plain.owner ^ j, plain.colour + j, *plain[2:4])
    with tuned(Tuning(tangle_room=1000)):
        kept = new_tangles(arena)
    with mock.patch.object(tangle_learning, "new_tangles", lambda _: kept):
        winner = fast.tangle_learning(arena).winner
    return arena, winner, kept, _listed(kept)


def _listed(kept):
    words, listed = iter(kept.words[1 : kept.tally[USED]].tolist()), []
    for player in words:
        size, count, _, _ = islice(words, 4)
        states, moves, escapes = (list(islice(words, length)) for length in (size, size, count))
        listed.append((player, dict(zip(states, moves, strict=True)), set(escapes)))
    return listed


@takes(Branch.TANGLE_ATTRACTED, Branch.MORE_TANGLES)
def tangles_are_certified_in_any_room(view, j):
    with tuned(Tuning(tangle_room=0.3 * j)):
        solution = fast.tangle_learning(view.arena)
    assert solution.winner.min() >= 0 and fast_check(view.arena, *solution) is None


@takes(Branch.TANGLE_ATTRACTED)
def each_tangle_is_a_new_won_component_with_all_its_escapes(view, j):
    arena, winner, _, listed = _learned(view, j)
    _assert_are_tangles(arena, winner, listed)


@takes(Branch.TANGLES_KEPT, Branch.TANGLE_ATTRACTED)
def tangles_stay_true_while_other_algorithms_decide_states(view, j):
    random, learner = random_for(view.game, j), tangle_learning.Learner(view.arena)

    def mix(arena, board):
        steps = len(arena.targets)
        while board.degree.any():
            other = random.choice([begin_promotion, begin_improvement])
            for begin in learner.begin, other:
                take_turn(begin(arena, board), board, random.randrange(steps))
            steps += steps // 2 + 1

    solution = run(mix, view.arena, None)
    assert solution.winner.min() >= 0 and fast_check(view.arena, *solution) is None
    _assert_are_tangles(view.arena, solution.winner, _listed(learner.tangles))


def _assert_are_tangles(arena, winner, listed):
    seen = set()
    for player, moves, escapes in listed:
        graph = nx.DiGraph()
        for state, move in moves.items():
            targets = successors(arena, state).tolist()
            if arena.owner[state] == player:
                assert move in targets and move in moves
                targets = [move]
            graph.add_edges_from((state, target) for target in targets)
        exits = set(graph) - set(moves)
        assert escapes and escapes <= exits  # The others had been won by the player.
        assert all(winner[state] == player for state in exits - escapes)
        inside = graph.subgraph(moves)
        assert nx.is_strongly_connected(inside)
        for state in (s for s in moves if arena.colour[s] % 2 != player):
            below = inside.subgraph(s for s in moves if arena.colour[s] <= arena.colour[state])
            assert not any(nx.has_path(below, target, state) for target in below[state])
        assert frozenset(inside.edges) not in seen
        seen.add(frozenset(inside.edges))


@kernel
def _watch(board: Board, tangles: Tangles) -> None:
    watch_all(tangles, board.degree, board.meter)


@kernel
def _attract(arena: fast.Arena, board: Board, tangles: Tangles, degree: Ints, player: int) -> int:
    size = attract(arena, board, tangles, degree, 1, player)
    forget(board, tangles, size)
    return size


def _attractor_by_definition(arena, listed, inside, seed, player):
    found, size = {seed}, 0
    while size < len(found):
        size = len(found)
        for state in inside - found:
            reached = [t in found for t in successors(arena, state).tolist() if t in inside]
            if any(reached) if arena.owner[state] == player else all(reached):
                found.add(state)
        for whose, moves, escapes in listed:
            if whose == player and set(moves) <= inside and set() < escapes & inside <= found:
                found |= set(moves)
    return found


@takes(Branch.TANGLE_ATTRACTED)
def any_series_of_attractors_through_tangles_is_as_defined(view, j):
    (arena, _, kept, listed), random = _learned(view, j), random_for(view.game, j)

    def cut_at_random(arena, board):
        _watch(board, kept)
        while inside := set(np.flatnonzero(board.degree).tolist()):
            escapes = [(e, whose) for whose, _, some in listed for e in sorted(some & inside)]
            seed, player = random.choice([*escapes, *((s, s % 2) for s in sorted(inside)[:4])])
            board.queue[0], board.move[:] = seed, -1
            found = board.queue[: _attract(arena, board, kept, board.degree, player)].tolist()
            assert sorted(found) == sorted(
                _attractor_by_definition(arena, listed, inside, seed, player)
            )
            for state in (s for s in found[1:] if arena.owner[s] == player):
                assert board.move[state] in found and board.move[state] in successors(arena, state)

    for _ in range(4 if listed else 0):
        run(cut_at_random, arena, None)
