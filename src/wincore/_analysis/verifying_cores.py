"""Judging cores, and saying in the user's own states why they are wrong."""

from dataclasses import replace

import numpy as np

import wincore_fast as fast
from wincore._analysis.verdicts import Verdict, accepted, arrows, flaw_name, guarded, rejected
from wincore._model.cores import Cores, Play
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import indexed, trusted_solution
from wincore._model.wording import every
from wincore_fast.checkers.approximations import Sources
from wincore_fast.checkers.cores import ClaimedB, CoreRejection, check_cores
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import Flaw, Recorder


def verify_cores(
    game: Game, cores: Cores, meter: fast.Meter, record: Recorder | None = None
) -> Verdict:
    """See `verify`. `record` is given the claim, and then the hints that the checker takes."""
    if cores.game is not game:
        cores = _carried_over(cores, game)
    winner, core, approximation, move = claim = indexed(cores)
    reason = f"the strategies certify both regions and both cores on {every(len(game), 'state')}"
    parts, claimed = ["winning", "core", "core_strategy"], None
    if approximation is not None:
        arena = indexed(game).arena
        claimed = ClaimedB(approximation, Sources(arena.source_offsets, arena.sources))
        reason += ", and the approximations are right"
        parts.insert(2, "approximation")
    with guarded(game, claim) as graph:
        if record:
            record(claim)
        found = check_cores(graph, Answer(winner, move), core, claimed, meter, record)
    return _rejected(cores, found) if found else accepted(reason, *parts)


def _carried_over(cores: Cores, game: Game) -> Cores:
    if set(cores.game.states) != set(game.states):
        raise InputError("the cores belong to another game: their states differ")
    has_approximations = indexed(cores).approximation is not None
    return Cores(
        game,
        (cores.region(0), cores.region(1)),
        (cores.core(0), cores.core(1)),
        {**cores.strategy(0), **cores.strategy(1)},
        (cores.approximation(0), cores.approximation(1)) if has_approximations else None,
    )


def _rejected(cores: Cores, found: CoreRejection) -> Verdict:
    game, (winner, _, _, move) = cores.game, indexed(cores)
    flaw, (index, *_) = found.rejection
    state, player = indexed(game).state_at(index), int(winner[index])
    if flaw == Flaw.NO_MOVE:
        reason = f"player {game.owner(state)} owns state {state!r}, but has no move there"
        return Verdict(False, reason, (state,), flaw_name(flaw))
    if flaw == Flaw.WRONG_APPROXIMATION:
        place = "outside" if state in cores.approximation(player) else "inside"
        reason = f"by the reward order, state {state!r} is {place} B_{player}"
        return Verdict(False, reason, (state,), flaw_name(flaw))
    stem, loop = (tuple(indexed(game).names.at(np.array(part, int))) for part in found[1:])
    play = Play(stem, loop) if loop else None
    if flaw not in (Flaw.NOT_DOMINATING, Flaw.NOT_SPOILED):
        return replace(rejected(trusted_solution(game, winner, move), found.rejection), play=play)
    word, best = ("least", min) if game.min_parity else ("greatest", max)
    deciding = best(map(game.priority, stem[1:] + loop))
    shown = f"the play {arrows(stem)} -> ({arrows(loop)}) for ever"
    if flaw == Flaw.NOT_DOMINATING:
        claimed, mover, outcome = "in", player, "whose"
    else:
        claimed, mover, outcome = "outside", 1 - player, f"which player {player} wins, and whose"
    reason = (
        f"state {state!r} is said to be {claimed} the core of player {player}, but the moves of "
        f"player {mover} allow {shown}, {outcome} {word} priority after the start is {deciding}"
    )
    return Verdict(False, reason, (state,), flaw_name(flaw), play=play)
