"""A partial solver from a rule, in the loop of the paper's PartialSolver (Figure 8)."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

import wincore_fast as fast
from wincore._analysis import solving
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, trusted_solution, wrapped_game
from wincore._model.solution import Solution
from wincore_fast.arrays import Flags, Ints, Small

Rule: TypeAlias = Callable[[Game, int], Iterable[Hashable]]

RULES: dict[str, Rule] = {
    "fatal": solving.fatal_attractors,
    "wc": solving.core_approximation,
    "reward-order": lambda game, j: solving.core_approximation(game, j, method="reward-order"),
    "episodes": solving.episode_set,
    "lingering": solving.lingering_set,
}
"""The set that each partial solver removes."""


class Round(NamedTuple):
    """One round of a partial solver."""

    player: int
    named: frozenset[Any]
    """The states that the rule names for that player, in what the earlier rounds have left."""
    decided: frozenset[Any]
    """Their attractor there, which is given to the player and removed."""


def solve_with(game: Game, rule: Rule, *, moves: bool = False) -> Solution:
    """Remove the attractor of what `rule(subgame, player)` names, until it names nothing.

    The rule gives states that the player wins in the subgame. Player 0 is asked first, and again
    after each removal. If the rule is right then so is the result, by Proposition 2.

    Nothing here checks the rule. Without `moves` the result has none, so `verify` judges it by
    solving the game. A rule does not say how its states are won, so with `moves` each region is
    solved as a game of its own. That raises `InputError` if its player does not win within it.

    >>> def sinks(game, player):
    ...     own = [s for s in game.states if game.priority(s) % 2 == player]
    ...     return [s for s in own if game.successors(s) == (s,)]
    >>> solve_with(Game({0: (1, 0, [0, 1]), 1: (2, 1, [1]), 2: (0, 1, [2, 1])}), sinks)
    <Solution: player 0 wins 3, player 1 wins 0, 0 undecided>
    """
    winner = np.full(len(checked_game(game)), -1, np.int8)
    for _, player, _, won in _removals(game, rule):
        winner[np.flatnonzero(winner < 0)[won]] = player
    move = _moves_within(game, winner) if moves else np.full(len(game), -1, np.int32)
    return trusted_solution(game, winner, move)


def rounds(game: Game, solver: str | Rule = "wc") -> list[Round]:
    """The rounds of one of wincore's partial solvers, by its name, or of `solve_with` for a rule.

    They are those of the paper's Figure 8. `solve` decides the same states in another order.

    >>> rounds(Game({0: (1, 0, [0, 1]), 1: (2, 1, [1]), 2: (1, 1, [2, 1])}), "fatal")[0]
    Round(player=0, named=frozenset({1}), decided=frozenset({0, 1}))
    """
    return [
        Round(player, *(frozenset(indexed(rest).members(flags)) for flags in sets))
        for rest, player, *sets in _removals(checked_game(game), rule_of(solver))
    ]


def rule_of(solver: str | Rule) -> Rule:
    """The rule of a partial solver's name. A rule stands for itself."""
    if isinstance(solver, str) and solver not in RULES:
        raise InputError(
            f"{solver!r} is no partial solver; those with rounds are {', '.join(RULES)}"
        )
    return RULES[solver] if isinstance(solver, str) else solver


def _removals(game: Game, rule: Rule) -> Iterator[tuple[Game, int, Flags, Flags]]:
    """For each round: the subgame, the player, what is named, and its attractor."""
    if not callable(rule):
        raise InputError(f"a rule is a function of a game and a player, not {rule!r}")
    rest, player = game, 0
    while len(rest) and player < 2:
        if (named := _named(rule, rest, player)).any():
            won = fast.attractor(indexed(rest).arena, player, named)
            yield rest, player, named, won
            rest, player = wrapped_game(indexed(rest).subgame(~won)), 0
        else:
            player += 1


def _moves_within(game: Game, winner: Small) -> Ints:
    move, view = np.full(len(game), -1, np.int32), indexed(game)
    for player in 0, 1:
        region = winner == player
        states, failing = (
            np.flatnonzero(region),
            region & ~fast.force_step(view.arena, player, region),
        )
        if len(states) and not failing.any():
            won, moves = indexed(solving.solve(wrapped_game(view.subgame(region))))
            failing[states[won != player]] = True
            move[states[moves >= 0]] = states[moves[moves >= 0]]
        if failing.any():
            raise InputError(
                f"there are no moves for the region of player {player}: from state "
                f"{view.state_at(int(failing.argmax()))!r} that player cannot win within it. The "
                "rule is wrong, or its states are won only through others that it leaves undecided"
            )
    return move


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
