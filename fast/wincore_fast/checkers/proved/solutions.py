"""The checker of whole and partial solutions."""

from typing import NamedTuple

from wincore_fast.arrays import Ints, Small
from wincore_fast.checkers.proved.games import Graph, is_game
from wincore_fast.checkers.proved.nesting import Nesting, allows, is_nesting
from wincore_fast.compiling import hot, kernel


class Answer(NamedTuple):
    """For each state a player or −1, and a successor or −1."""

    winner: Small
    move: Ints


@kernel
def check_solution(game: Graph, answer: Answer, nesting: Nesting) -> bool:
    """Accepts only if each player wins the states given to it, by the moves given.

    The nesting must allow each move of a winner's, and each edge of the loser's in a region.
    """
    size = len(game.owner)
    if not is_game(game) or not is_nesting(nesting, size):
        return False
    if len(answer.winner) != size or len(answer.move) != size:
        return False
    for state in range(size):
        winner = answer.winner[state]
        if not -1 <= winner <= 1:
            return False
        move = answer.move[state]
        is_own = game.owner[state] == winner
        if (is_own or move != -1) and not _is_edge(game, state, move):
            return False
        if is_own and not _may_take(game, answer, nesting, state, move):
            return False
        if not is_own and winner != -1:
            for edge in range(game.offsets[state], game.offsets[state + 1]):
                if not _may_take(game, answer, nesting, state, game.targets[edge]):
                    return False
    return True


@hot
def _may_take(game: Graph, answer: Answer, nesting: Nesting, source: int, target: int) -> bool:
    """Whether the edge stays in its region, and the nesting allows it."""
    winner = answer.winner[source]
    return bool(answer.winner[target] == winner and allows(game, nesting, winner, source, target))


@hot
def _is_edge(game: Graph, source: int, target: int) -> bool:
    for edge in range(game.offsets[source], game.offsets[source + 1]):
        if game.targets[edge] == target:
            return True
    return False
