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

    The nesting must allow each edge from a decided state that obeys its winner's moves.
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
        has_move = answer.move[state] != -1 or game.owner[state] == winner
        if has_move and not _is_edge(game, state, answer.move[state]):
            return False
        for edge in range(game.offsets[state], game.offsets[state + 1]):
            target = game.targets[edge]
            if winner != -1 and obeys(game, answer, winner, state, target):
                if answer.winner[target] != winner:
                    return False
                if not allows(game, nesting, winner, state, target):
                    return False
    return True


@hot
def obeys(game: Graph, answer: Answer, player: int, source: int, target: int) -> bool:
    """Whether a play can take this edge when `player` follows the moves."""
    return bool(game.owner[source] != player or answer.move[source] == target)


@hot
def _is_edge(game: Graph, source: int, target: int) -> bool:
    for edge in range(game.offsets[source], game.offsets[source + 1]):
        if game.targets[edge] == target:
            return True
    return False
