"""Partly explored games, in which a state without successors is *open*: it may get any.

A player wins a state whatever lies beyond exactly if the player wins it while keeping every play
away from the open states. For the opponent may get a winning sink behind each of them.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import wincore_fast as fast
from wincore._model.game import Game
from wincore._model.indexed import IndexedGame
from wincore._model.internal import indexed, trusted_solution, wrapped_game
from wincore._model.solution import Solution
from wincore._model.validation import settle_dead_ends


def with_loops(game: IndexedGame) -> IndexedGame:
    """A total game, in which each open state has a loop.

    A strategy that wins there and never meets an open state wins in every completion.
    """
    return replace(game, arrays=settle_dead_ends(game.arrays, game.names, "lose"))


def solve_open(game: Game, solver: str, solve: Callable[[Game], Solution]) -> Solution:
    """For each player, `solve` gets the subgame in which that player avoids the open states."""
    total, is_open = with_loops(indexed(game)), indexed(game).open_flags
    winner, move, steps = np.full(len(game), -1, np.int8), np.full(len(game), -1, np.int32), 0
    for player in 0, 1:
        avoiding = ~fast.attractor(total.arena, 1 - player, is_open)
        if not len(states := np.flatnonzero(avoiding)):
            continue
        part = solve(wrapped_game(total.subgame(avoiding)))
        won, moves = indexed(part).winner == player, indexed(part).move
        winner[states[won]] = player
        move[states[won & (moves >= 0)]] = states[moves[won & (moves >= 0)]]
        steps += part.steps or 0
    return trusted_solution(game, winner, move, solver, None if solver == "reference" else steps)
