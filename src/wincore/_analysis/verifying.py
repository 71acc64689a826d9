"""Judging anyone's solution, and saying why it is wrong."""

from dataclasses import replace

import numpy as np

from wincore._analysis.certifying import verify_cores
from wincore._analysis.solving import solve
from wincore._analysis.supervision import supervised
from wincore._analysis.verdicts import Verdict, graph_of, rejected
from wincore._model.cores import Cores
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, trusted_solution
from wincore._model.solution import Solution
from wincore_fast.arena import checked_player
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import Flaw, Rejection, check


def verify(
    game: Game,
    solution: Solution | Cores,
    *,
    moves_of: int | None = None,
    timeout: float | None = None,
) -> Verdict:
    """Check a whole or partial solution, or cores. A wrong one gives a false `Verdict`.

    Only the proved checkers accept. With moves, they need no solver. Without any, the regions are
    compared with a solution that they have accepted. With `moves_of`, that player's region is
    checked by its moves, and the other by solving.
    """
    if moves_of is not None:
        moves_of = checked_player(moves_of, InputError)
        if isinstance(solution, Cores):
            raise InputError("moves_of is for solutions; cores need the moves of both players")
    if isinstance(solution, Cores):
        cores = solution
        return supervised(
            lambda meter: verify_cores(game, cores, meter),
            on=checked_game(game),
            timeout=timeout,
        )
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution or Cores, not a {type(solution).__name__}")
    if solution.game is not checked_game(game):
        if set(solution.game.states) != set(game.states):
            raise InputError("the solution belongs to another game: their states differ")
        solution = Solution(game, (solution.region(0), solution.region(1)), solution.strategy)
    return supervised(lambda _: _judge(solution, moves_of), on=game, timeout=timeout)


def _judge(solution: Solution, moves_of: int | None) -> Verdict:
    if moves_of is not None:
        return check_moves_of(solution, moves_of)
    if solution.solver is None and not indexed(solution).has_moves():
        return check_regions(solution)
    verdict = check_moves(solution)
    if verdict.flaw == "no-move":
        silent = solution.game.owner(verdict.states[0])
        winner, move = indexed(solution)
        moved = (move >= 0) & (indexed(solution.game).arrays.owner == winner)
        is_one_sided = moved.any() and (winner[moved] != silent).all()
        if is_one_sided and check_moves(_side(solution, 1 - silent)):
            hint = f"only player {1 - silent} has moves, which --moves-of {1 - silent} allows"
            return replace(verdict, reason=f"{verdict.reason}; {hint}")
    return verdict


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
    return Verdict(True, reason, by_solving=True, proved=True)


def _side(solution: Solution, player: int) -> Solution:
    """The partial solution that holds one player's region and moves."""
    winner, move = indexed(solution)
    own = winner == player
    return trusted_solution(solution.game, np.where(own, winner, -1), np.where(own, move, -1))


def check_moves(solution: Solution) -> Verdict:
    """Judge regions and strategies together, with no solver."""
    game = solution.game
    graph, answer = graph_of(game), Answer(*indexed(solution))
    if rejection := supervised(lambda meter: check(graph, answer, meter), on=game):
        return rejected(solution, rejection)
    return Verdict(True, f"the strategies win {_extent(solution)}", proved=True)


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
        return Verdict(True, reason, by_solving=True, proved=True)
    winner = right.winner(wrong[0])
    reason = f"state {wrong[0]!r} is won by player {winner}, not by player {1 - (winner or 0)}"
    if len(wrong) > 1:
        reason += f" ({len(wrong):,} states have the wrong winner)"
    return Verdict(False, f"{reason}, {how}", (wrong[0],), "wrong-winner", by_solving=True)


def certified_solution(game: Game) -> Solution:
    """A complete solution that the checker has accepted."""
    solution = solve(game)
    verdict = check_moves(solution)
    if not verdict or indexed(solution).counts()[2]:
        raise AssertionError(f"wincore's own solution is wrong, please report it: {verdict.reason}")
    return solution


def _extent(solution: Solution) -> str:
    size, undecided = len(solution.game), indexed(solution).counts()[2]
    if undecided:
        verb = "is" if undecided == 1 else "are"
        return (
            f"the {size - undecided:,} decided states of {size:,} ({undecided:,} {verb} undecided)"
        )
    return f"all {size:,} states"
