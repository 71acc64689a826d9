"""Judging anyone's solution, and saying why it is wrong."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wincore._analysis.solving import solve
from wincore._analysis.supervision import supervised
from wincore._analysis.verdicts import Verdict, accepted, guarded, rejected
from wincore._analysis.verifying_cores import verify_cores
from wincore._model.cores import Cores
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, remarks_of, trusted_solution
from wincore._model.solution import Solution
from wincore._model.wording import counted, every
from wincore_fast.arena import checked_player
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import DisagreementError, Flaw, Recorder, Rejection, check
from wincore_fast.meter import Meter


def verify(
    game: Game,
    solution: Solution | Cores,
    *,
    moves_of: int | None = None,
    complete: bool = False,
    timeout: float | None = None,
) -> Verdict:
    """Check a whole or partial solution, or cores. A wrong one gives a false `Verdict`.

    Only the proved checkers accept. With moves, they need no solver. Without any, the regions are
    compared with a solution that they have accepted. With `moves_of`, that player's region is
    checked by its moves, and the other by solving. With `complete`, an undecided state is a flaw.
    """
    return supervised(
        lambda meter: judge(game, solution, moves_of, complete, meter),
        on=checked_game(game, may_be_open=True),
        timeout=timeout,
    )


def judge(
    game: Game,
    answer: Solution | Cores,
    moves_of: int | None,
    complete: bool,
    meter: Meter,
    record: Recorder | None = None,
) -> Verdict:
    """The work of `verify`. If the verdict is valid, `record` has been given a claim and hints.

    That claim is the answer itself. But regions without moves are recorded as a whole solution.
    """
    if moves_of is not None:
        moves_of = checked_player(moves_of, InputError)
        if isinstance(answer, Cores):
            raise InputError("moves_of is for solutions; cores need the moves of both players")
    if record or isinstance(answer, Cores):
        indexed(game).require_total()
    if complete and game.open_states:
        raise InputError("--complete cannot be met: the game has open states, which stay undecided")
    if isinstance(answer, Cores):
        return verify_cores(game, answer, meter, record)
    if not isinstance(answer, Solution):
        raise InputError(f"expected a Solution or Cores, not a {type(answer).__name__}")
    remarks = remarks_of(answer)
    if answer.game is not game:
        if set(answer.game.states) != set(game.states):
            raise InputError("the solution belongs to another game: their states differ")
        answer = Solution(game, (answer.region(0), answer.region(1)), answer.strategy)
    verdict = _judge_winners(answer, moves_of, record)
    if verdict and complete:
        verdict = require_complete(answer, verdict)
    if verdict and remarks.realizability and indexed(game).is_specification:
        verdict = _judge_realizability(answer, remarks.realizability, verdict)
    return replace(verdict, skipped_lines=remarks.skipped_lines)


def _judge_winners(solution: Solution, moves_of: int | None, record: Recorder | None) -> Verdict:
    if not (indexed(solution).winner >= 0).any():
        verdict = check_moves(solution, record)
        size = len(solution.game)
        reason = f"the solution claims nothing: it leaves {every(size, 'state')} undecided"
        return replace(verdict, reason=reason) if verdict and size else verdict
    if moves_of is None and (solution.solver or indexed(solution).has_moves()):
        return _with_advice(solution, check_moves(solution, record))
    right = certified_solution(solution.game) if record else None
    if moves_of is None:
        verdict = check_regions(solution, right)
    else:
        verdict = check_moves_of(solution, moves_of, right)
    if verdict and right:
        # The moves that were checked keep a play in their region, so they fit into any solution.
        is_checked = indexed(solution).winner == moves_of
        move = np.where(is_checked, indexed(solution).move, indexed(right).move)
        _require_right(trusted_solution(solution.game, indexed(right).winner, move), record)
    return verdict


def _with_advice(solution: Solution, verdict: Verdict) -> Verdict:
    """Name the option `--moves-of` if a move is missing because only one player has any."""
    if verdict.flaw != "no-move":
        return verdict
    silent = solution.game.owner(verdict.states[0])
    winner, move = indexed(solution)
    moved = (move >= 0) & (indexed(solution.game).arrays.owner == winner)
    is_one_sided = moved.any() and (winner[moved] != silent).all()
    if not is_one_sided or not check_moves(_side(solution, 1 - silent)):
        return verdict
    advice = f"only player {1 - silent} has moves, which --moves-of {1 - silent} allows"
    return replace(verdict, reason=f"{verdict.reason}; {advice}")


def require_complete(solution: Solution, verdict: Verdict) -> Verdict:
    """The valid `verdict` on a solution, unless that leaves a state undecided."""
    undecided = np.flatnonzero(indexed(solution).winner < 0)
    if not len(undecided):
        return verdict
    state = indexed(solution.game).state_at(undecided[0])
    reason = (
        f"the solution is not complete: it leaves {len(undecided):,} of {len(solution.game):,} "
        f"states undecided, such as state {state!r}"
    )
    return Verdict(False, reason, (state,), "undecided")


def _judge_realizability(
    solution: Solution, lines: Iterable[tuple[int, bool]], verdict: Verdict
) -> Verdict:
    """Hold the file's `REALIZABLE` and `UNREALIZABLE` against a solution that is right."""
    game, by_solving = solution.game, solution.realizable is None
    truth = (certified_solution(game) if by_solving else solution).realizable
    word, winner = ("realizable", "controller") if truth else ("unrealizable", "environment")
    how = ", checked by solving the game" if by_solving else ""
    for line, claim in lines:
        if claim != truth:
            reason = (
                f"line {line} says {'REALIZABLE' if claim else 'UNREALIZABLE'}, but the "
                f"{winner} wins the start state, {game.initial!r}{how}"
            )
            return Verdict(False, reason, (game.initial,), "wrong-realizability", by_solving)
    reason = f"{verdict.reason}; as the file says, the specification is {word}{how}"
    return replace(verdict, reason=reason, by_solving=verdict.by_solving or by_solving)


def check_moves_of(solution: Solution, player: int, right: Solution | None = None) -> Verdict:
    """Judge one player's region by its moves, and the other's against a certified solution."""
    if not (verdict := check_moves(_side(solution, player))):
        if verdict.flaw == "escape":  # In the words of the whole solution, where both sides show.
            ends = [indexed(solution.game).names.index(state) for state in verdict.states]
            return rejected(solution, Rejection(Flaw.ESCAPE, ends))
        return verdict
    if not (verdict := check_regions(solution, right)):
        return verdict
    reason = (
        f"the winners are right on {_extent(solution)}: player {player} wins by its moves, and "
        f"the region of player {1 - player} was checked by solving the game"
    )
    winner, move = indexed(solution)
    if ((move >= 0) & (winner != player)).any():
        reason += ", so the moves in it were not checked"
    return accepted(reason, "winning", by_solving=True)


def _side(solution: Solution, player: int) -> Solution:
    """The partial solution that holds one player's region and moves."""
    winner, move = indexed(solution)
    own = winner == player
    return trusted_solution(solution.game, np.where(own, winner, -1), np.where(own, move, -1))


def check_moves(solution: Solution, record: Recorder | None = None) -> Verdict:
    """Judge regions and strategies together, with no solver."""
    game, answer = solution.game, Answer(*indexed(solution))
    if game.open_states and (decided := indexed(game).open_flags & (answer.winner >= 0)).any():
        state = indexed(game).state_at(int(decided.argmax()))
        reason = f"state {state!r} is not explored yet, so no player can be said to win it"
        return Verdict(False, reason, (state,), "wrong-winner")
    with guarded(game, answer) as graph:
        if record:
            record(answer)
        rejection = supervised(lambda meter: check(graph, answer, meter, record), on=game)
    if rejection:
        return rejected(solution, rejection)
    beyond = ", whatever lies beyond the open states" if indexed(game).has_open_states else ""
    return accepted(f"the strategies win {_extent(solution)}{beyond}", "winning", "strategy")


def check_regions(solution: Solution, right: Solution | None = None) -> Verdict:
    """Judge the regions alone, against a certified solution."""
    game = solution.game
    right = right or certified_solution(game)
    how = "checked by solving the game"
    wrong = indexed(game).members(
        (indexed(solution).winner >= 0) & (indexed(solution).winner != indexed(right).winner)
    )
    if not wrong:
        reason = f"the solution has no moves; its winners are right on {_extent(solution)}, {how}"
        return accepted(reason, "winning", by_solving=True)
    winner = right.winner(wrong[0])
    reason = f"state {wrong[0]!r} is won by player {winner}, not by player {1 - (winner or 0)}"
    if winner is None:
        reason = f"who wins state {wrong[0]!r} depends on states that are not explored yet"
    if len(wrong) > 1:
        reason += f" ({len(wrong):,} states have the wrong winner)"
    return Verdict(False, f"{reason}, {how}", (wrong[0],), "wrong-winner", by_solving=True)


def certified_solution(game: Game) -> Solution:
    """A solution that the checker has accepted. It is complete, unless states are open."""
    return _require_right(solve(game))


def _require_right(solution: Solution, record: Recorder | None = None) -> Solution:
    verdict = check_moves(solution, record)
    if not verdict or (solution.undecided and not solution.game.open_states):
        raise DisagreementError(f"wincore's own solution is wrong: {verdict.reason}")
    return solution


def _extent(solution: Solution) -> str:
    size, undecided = len(solution.game), indexed(solution).counts()[2]
    if undecided:
        verb = "is" if undecided == 1 else "are"
        return (
            f"the {counted(size - undecided, 'decided state')} of {size:,} "
            f"({undecided:,} {verb} undecided)"
        )
    return every(size, "state")
