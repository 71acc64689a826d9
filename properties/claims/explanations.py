"""Each explanation's play is replayed in the user's game, and its words are checked."""

from itertools import accumulate, count, pairwise

import numpy as np

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.harness.choices import random_for
from properties.harness.registry import NOT_APPLICABLE, obligation
from wincore_fast.drop_step import drop_step
from wincore_fast.tuning import Branch

_PATHS = Branch.LOCAL_STEP, Branch.PLAIN_STEP


def _replay(game, cores, state, found):
    """`cores` are certified, so their strategies are Theorem 2's."""
    j, (stem, loop) = found.winner, found.play
    states, moves = stem + loop, [cores.strategy(player) for player in (0, 1)]
    assert found.state == states[0] == state and len(set(states)) == len(states)
    assert found.move == (states + loop)[1]
    for source, target in pairwise(states + loop[:1]):
        assert target in game.successors(source) and target == moves[game.owner(source)][source]
    deciding = min if game.min_parity else max
    for part, priority, place in [
        (loop, found.loop_priority, found.loop_state),
        (stem[1:] + loop, found.play_priority, found.play_state),
    ]:
        assert place == deciding(part, key=game.priority) and priority == game.priority(place)
    assert found.loop_priority % 2 == j
    assert (found.play_priority % 2 == j) == found.in_core
    words = str(found)
    for fact, phrase in [
        (True, f"player {j} wins state {state!r}\n"),
        (True, f"player {game.owner(state)} goes to state {found.move!r}"),
        (game.owner(state) != j, "would lose after any move"),
        (True, f"{'least' if game.min_parity else 'greatest'} on the loop"),
        (True, f"loop is priority {found.loop_priority}, at state {found.loop_state!r}\n"),
        (True, f"start is priority {found.play_priority}, at state {found.play_state!r}\n"),
        (found.in_core, f"  in A_{j}"),
        (not found.in_core, f"player {j} cannot force a win in which it is {('even', 'odd')[j]}"),
        (found.in_approximation, f"  in B_{j}"),
        (not found.in_approximation, f"drops out at step {found.drop_step or 0:,}\n"),
    ]:
        assert (phrase in words) == fact, phrase
    assert len(words) < 3000 and len(repr(found)) < 2000
    assert (found.spoiling_play is None) == (found.missed is None) == (found.drop_step is None)
    if found.spoiling_play:
        _replay_spoiling(game, moves[j], found)


def _replay_spoiling(game, winners_moves, found):
    """Two rounds of the loop show every state with every deciding priority that it ever has."""
    j, (stem, loop), missed = found.winner, found.spoiling_play, set(found.missed)
    states, deciding = stem + loop + loop + loop[:1], min if game.min_parity else max
    assert states[0] == found.state and len(set(stem + loop)) == len(stem + loop)
    for source, target in pairwise(states):
        assert target in game.successors(source) and winners_moves.get(source, target) == target
    peaks = accumulate(states[1:], lambda *pair: deciding(pair, key=game.priority))
    meetings = [(s, peak) for s, peak in zip(states[1:], peaks, strict=True) if s in missed]
    assert all(game.priority(peak) % 2 != j for _, peak in meetings)
    i, words = found.drop_step - 1, str(found)
    fact = f"{'least' if game.min_parity else 'greatest'} priority since the start is "
    fact += ("odd", "even")[j]
    assert (f"never meets B^{i}" in words) == (not meetings)
    assert (f"meets B^{i}, the {fact}" in words) == bool(meetings and i)
    assert (f"all along that play, the {fact}" in words) == (i == 0)
    for state, peak in meetings[: min(i, 1)]:
        assert (
            f"at state {state!r}, with priority {game.priority(peak)}, at state {peak!r}" in words
        )
    if i and len(missed) <= 12:
        assert f"B^{i}, within reach of state {found.state!r}: {{{_joined(found.missed)}}}" in words
    if max(len(stem), len(loop)) <= 12:
        told = " -> ".join([*map(repr, stem), f"({_joined(loop, ' -> ')}) for ever"])
        assert f"player {1 - j} spoils it with the play {told}\n" in words


def _joined(states, between=", "):
    return between.join(map(repr, states))


def _within_reach(game, state):
    met, waiting = {state}, [state]
    while waiting:
        waiting += (new := set(game.successors(waiting.pop())) - met)
        met |= new
    return met


@obligation("explanation", implementations=("public",))
def every_explanation_replays_and_says_what_the_reference_says(view, j):
    game, twin = view.disguised.game, view.twin
    cores = wincore.cores(game)
    assert wincore.verify(game, cores)
    for state in sorted(twin.region(j)):
        (name,) = view.disguised.members(view.flags({state}))
        _replay(game, cores, name, found := wincore.explain(game, name))
        steps = twin.approximation_steps(j)
        assert (found.winner, found.in_core) == (j, state in twin.core(j))
        assert (found.in_approximation, found.kept_step) == (state in steps[-1], None)
        assert found.drop_step == next((i for i, s in enumerate(steps) if state not in s), None)
        if found.drop_step:
            before = view.disguised.members(view.flags(steps[found.drop_step - 1]))
            assert set(found.missed) == set(before) & _within_reach(game, name)
        play = reference.Lasso(
            *(tuple(view.states[view.disguised.index[s]] for s in part) for part in found.play)
        )
        assert reference.is_play(view.game, play)
        assert reference.in_lambda(reference.colours_of(view.game, play), j) == found.in_core


@obligation("explanation", domain="larger", implementations=("fast",), takes=_PATHS)
@obligation("explanation", implementations=("fast",), takes=_PATHS)
def local_steps_drop_a_state_when_plain_steps_do(view, j):
    """For the last state to go, and one other. The bound only keeps a fault from hanging."""
    steps, random = view.approximation_steps(j), random_for(view.game, j)
    ranks = {s: sum(s in members for members in steps) for s in view.states if s not in steps[-1]}
    chosen = [max(ranks, key=ranks.get), *random.sample(list(ranks), 1)] if ranks else []
    for state in chosen:
        for share in 99, random.choice([0, 0.1, 0.25, 0.5, 1]):
            index = view.states.index(state)
            step, (missed, move) = drop_step(view.arena, j, index, fast.Meter(), 10**7, share)
            assert step == ranks[state] and (missed == view.flags(steps[step - 1])).all(), share
            assert not _can_end_in(view, j, missed, move, index), share
    return None if chosen else NOT_APPLICABLE


def _can_end_in(view, j, missed, move, start):
    """Whether any play that follows the opponent's moves begins with a dominating sequence so."""
    game, states = view.game, view.states
    ends = {state for state, is_in in zip(states, missed, strict=True) if is_in}
    chosen = {s: {states[t]} for s, t in zip(states, move, strict=True) if game.owner[s] != j}
    assert all(targets <= game.successors[s] for s, targets in chosen.items())
    met = waiting = {(states[start], 0)}
    while waiting:
        onward = ((t, v) for s, v in waiting for t in chosen.get(s, game.successors[s]))
        waiting = {(t, max(v, game.colour[t])) for t, v in onward} - met
        met = met | waiting
    return any(state in ends and value and value % 2 == j for state, value in met)


@obligation("explanation", domain="large", implementations=("public",))
def explanations_of_large_games_replay(case):
    """A state of B, of A outside B and of W outside A, where there are such."""
    game, cores, flags = case.game, case.cores, case.disguised.flags
    core, part = (flags(sets(0) | sets(1)) for sets in (cores.core, cores.approximation))
    for kind in filter(np.any, [part, core & ~part, ~core]):
        name = case.disguised.names[index := case.random.choice(np.flatnonzero(kind))]
        _replay(game, cores, name, found := wincore.explain(game, name))
        assert (found.in_core, found.in_approximation) == (core[index], part[index])
        inside = np.ones(len(game), bool)
        for step in () if part[index] else count(1):
            before, inside = inside, fast.force_dominating(case.arena, found.winner, inside)
            if not inside[index]:
                assert found.drop_step == step
                assert (flags(found.missed) == before & flags(_within_reach(game, name))).all()
                break
