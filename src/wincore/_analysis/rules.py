"""A partial solver from a user's rule, in the loop of the paper's PartialSolver (Figure 8)."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeAlias

import numpy as np

import wincore_fast as fast
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, trusted_solution, wrapped_game
from wincore._model.solution import Solution
from wincore_fast.arrays import Flags

Rule: TypeAlias = Callable[[Game, int], Iterable[Hashable]]


def solve_with(game: Game, rule: Rule) -> Solution:
    """Remove the attractor of what `rule(subgame, player)` names, until it names nothing.

    The rule gives states that the player wins in the subgame. Player 0 is asked first, and again
    after each removal. If the rule is right then so is the result, by Proposition 2.

    Nothing here checks the rule. The result has no moves and no `solver`, like any answer of a
    user's, so `verify` judges it by solving the game. The attractors' moves alone would not be a
    strategy: they say nothing of how the named states are won.

    >>> def sinks(game, player):
    ...     own = [s for s in game.states if game.priority(s) % 2 == player]
    ...     return [s for s in own if game.successors(s) == (s,)]
    >>> solve_with(Game({0: (1, 0, [0, 1]), 1: (2, 1, [1]), 2: (0, 1, [2, 1])}), sinks)
    <Solution: player 0 wins 3, player 1 wins 0, 0 undecided>
    """
    if not callable(rule):
        raise InputError(f"a rule is a function of a game and a player, not {rule!r}")
    winner = np.full(len(checked_game(game)), -1, np.int8)
    rest, player = game, 0
    while len(rest) and player < 2:
        if (named := _named(rule, rest, player)).any():
            won = fast.attractor(indexed(rest).arena, player, named)
            winner[np.flatnonzero(winner < 0)[won]] = player
            rest, player = wrapped_game(indexed(rest).subgame(~won)), 0
        else:
            player += 1
    return trusted_solution(game, winner, np.full(len(game), -1, np.int32))


def _named(rule: Rule, game: Game, player: int) -> Flags:
    answer = rule(game, player)
    if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
        raise InputError(f"the rule returned {answer!r}; it must return states, perhaps none")
    flags, names = np.zeros(len(game), np.bool_), indexed(game).names
    for state in answer:
        try:
            index = names.index(state)
        except InputError:
            raise InputError(
                f"the rule named {state!r} for player {player}, "
                "which is not a state of the subgame that it was given"
            ) from None
        if isinstance(state, bool | np.bool_) and not isinstance(names.states[index], type(state)):
            raise InputError("the rule returned truth values; it must return the states themselves")
        flags[index] = True
    return flags
