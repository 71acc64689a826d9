"""A game as a solver gets it, in its convention and within its priorities; and the way back."""

import numpy as np

from wincore._files.pgsolver.writer import priorities_as
from wincore._files.writing import format_game
from wincore._model.game import Game
from wincore._model.internal import indexed, trusted_game, trusted_solution
from wincore._model.solution import Solution
from wincore.testing._runners.subject import Outcome, Task
from wincore_fast.arrays import Longs


def text_of(game: Game) -> bytes:
    """A game as its solver sees it."""
    return format_game(game, min_parity=game.min_parity).encode()


def as_posed(game: Game, task: Task) -> Game:
    """The same game as min or max parity, on the states 0 to n − 1 and without labels.

    Priorities past the task's greatest are made as small as they can be, which keeps W, A and B.
    """
    priority = priorities_as(game, task.min_parity)
    if task.max_priority is not None and priority.max(initial=0) > task.max_priority:
        priority = _packed_down(priority)
    arrays = indexed(game).arrays._replace(priority=priority)
    return trusted_game(arrays, min_parity=task.min_parity)


def reread(game: Game, swap_owners: bool, swap_parity: bool = False) -> Game:
    """The game that the same numbers mean under another convention."""
    arrays = indexed(game).arrays
    arrays = arrays._replace(owner=arrays.owner ^ np.int8(swap_owners))
    return trusted_game(arrays, min_parity=game.min_parity != swap_parity)


def carried_over(answer: Outcome, game: Game, swap_winners: bool) -> Outcome:
    """An answer as one for another reading of its game."""
    if isinstance(answer, Solution):
        winner, move = indexed(answer)
        return trusted_solution(game, winner ^ (swap_winners & (winner >= 0)), move)
    return (answer[1], answer[0]) if swap_winners and isinstance(answer, tuple) else answer


def fits(game: Game, task: Task) -> bool:
    """Whether a game, as posed, is within the task's priorities."""
    highest = indexed(game).arrays.priority.max(initial=0)
    return task.max_priority is None or bool(highest <= task.max_priority)


def made_to_fit(game: Game, task: Task) -> Game:
    """The game as posed or, if that does not fit, one on its graph with coarser priorities."""
    if fits(game := as_posed(game, task), task):
        return game
    arrays, most = indexed(game).arrays, task.max_priority or 0
    swap = int(arrays.priority.min())  # Lowering all by one, with the players swapped, is free.
    priority = arrays.priority - swap
    if (highest := int(priority.max())) > most:
        coarse = priority * (most + 1) // (highest + 1)
        other = np.where(coarse < most, coarse + 1, np.maximum(coarse - 1, 0))
        priority = np.where((coarse ^ priority) & 1, other, coarse)
    arrays = arrays._replace(priority=priority, owner=arrays.owner ^ np.int8(swap))
    return trusted_game(arrays, min_parity=task.min_parity)


def _packed_down(priority: Longs) -> Longs:
    """The least numbers with this order and these parities, neighbours of one parity merged."""
    values, ranks = np.unique(priority, return_inverse=True)
    packed: Longs = np.append(values[0] & 1, np.diff(values) & 1).cumsum()
    return packed[ranks]
