"""Translating a game into a solver's conventions, and the solver's answer back into ours."""

import numpy as np

from wincore._files.pgsolver.writer import Header, priorities_as
from wincore._files.writing import format_game
from wincore._model.game import Game
from wincore._model.internal import indexed, trusted_game, trusted_solution
from wincore._model.solution import Solution
from wincore.testing._games.table import packed_priorities
from wincore.testing._runners.subject import Outcome, Task


def game_text(game: Game, header: Header = "highest-id") -> bytes:
    """A game as its solver sees it."""
    return format_game(game, min_parity=game.min_parity, header=header).encode()


def in_solver_terms(game: Game, task: Task) -> Game:
    """The same game as min or max parity, on the states 0 to n − 1 and without labels.

    Priorities past the task's greatest are made as small as they can be, which keeps W, A and B.
    """
    priority = priorities_as(game, task.min_parity)
    if task.max_priority is not None and priority.max(initial=0) > task.max_priority:
        values, ranks = np.unique(priority, return_inverse=True)
        packed = packed_priorities(values.tolist(), merge=True)
        priority = np.array(list(packed.values()), np.int64)[ranks]
    arrays = indexed(game).arrays._replace(priority=priority)
    return trusted_game(arrays, min_parity=task.min_parity)


def reinterpreted(game: Game, swap_owners: bool, swap_parity: bool = False) -> Game:
    """The game that the same numbers mean under another convention."""
    arrays = indexed(game).arrays
    arrays = arrays._replace(owner=arrays.owner ^ np.int8(swap_owners))
    return trusted_game(arrays, min_parity=game.min_parity != swap_parity)


def translated_answer(answer: Outcome, game: Game, swap_winners: bool) -> Outcome:
    """The same answer, attached to another reading of its game, with the winners swapped or not."""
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
    if fits(game := in_solver_terms(game, task), task):
        return game
    arrays, most = indexed(game).arrays, task.max_priority or 0
    swap = int(arrays.priority.min())  # Lowering all by one and swapping owners changes nothing.
    priority = arrays.priority - swap
    if (highest := int(priority.max())) > most:
        # Python's integers, since the product may not fit into 64 bits.
        coarse = (priority.astype(object) * (most + 1) // (highest + 1)).astype(np.int64)
        other = np.where(coarse < most, coarse + 1, np.maximum(coarse - 1, 0))
        priority = np.where((coarse ^ priority) & 1, other, coarse)
    arrays = arrays._replace(priority=priority, owner=arrays.owner ^ np.int8(swap))
    return trusted_game(arrays, min_parity=task.min_parity)
