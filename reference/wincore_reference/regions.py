"""Winning regions, by Zielonka's algorithm (Sections 2.1 and 2.4).

Set aside the attractor of the largest colour for the player whom it favours, and solve the rest.
If the opponent wins nothing there, the player wins everything. Otherwise the opponent wins that
part and its attractor in the whole game too (Proposition 2): remove it and start again.
"""

from collections.abc import Set
from dataclasses import dataclass

from wincore_reference.attractors import attractor, attractor_strategy, is_closed
from wincore_reference.games import (
    Game,
    State,
    States,
    Strategy,
    coloured,
    largest_colour,
    opponent,
    owned,
    pick,
    remove,
    restrict,
)
from wincore_reference.limits import MAX_DEPTH, MAX_WORK, require_at_most


@dataclass(frozen=True)
class Solution:
    """For each player, the winning region and a memoryless strategy on the own states in it."""

    regions: tuple[States, States]
    strategies: tuple[Strategy, Strategy]


def zielonka(game: Game) -> Solution:
    """W_0 and W_1, each with one memoryless winning strategy (Section 2.1)."""
    require_at_most(len(set(game.colour.values())), MAX_DEPTH, "colours")
    work = 0

    def solve(game: Game) -> Solution:
        nonlocal work
        won: list[States] = [frozenset(), frozenset()]
        moves: list[dict[State, State]] = [{}, {}]
        while game.states:
            work += len(game.states)
            require_at_most(work, MAX_WORK, "steps of Zielonka's algorithm")
            colour = largest_colour(game)
            player, top = colour % 2, coloured(game, colour)
            rest = solve(remove(game, attractor(game, player, top)))
            if rest.regions[opponent(player)]:
                winner, target = opponent(player), rest.regions[opponent(player)]
                decided = attractor(game, winner, target)
            else:
                winner, target, decided = player, top, game.states
                moves[winner] |= {s: pick(game.successors[s]) for s in top & owned(game, winner)}
            won[winner] |= decided
            moves[winner] |= {**rest.strategies[winner], **attractor_strategy(game, winner, target)}
            game = remove(game, decided)
        return Solution((won[0], won[1]), (moves[0], moves[1]))

    return solve(game)


def winning_region(game: Game, player: int) -> States:
    """W_j(G) (Section 2.1)."""
    return zielonka(game).regions[player]


def is_dominion(game: Game, player: int, states: Set[State]) -> bool:
    """Whether `player` wins from all of `states` without leaving them (Section 2.4)."""
    return (
        is_closed(game, player, states) and winning_region(restrict(game, states), player) == states
    )
