"""Theorem 2's memoryless strategy, constructed (Section 4.2).

The paper proves that the strategy exists. To build it, cut a player's winning region into layers
from the largest colour down: the attractor of that colour for whom it favours, and then whatever
the player no longer wins without it. A layer is *good* when it is the player's attractor.

A layer is an attractor, so the side that it serves has no edge into it from a later layer. With
the moves below, the earliest layer that a play visits therefore shows its colour or holds the
play for ever. The player forces Λ_j by stepping into a good layer, and the opponent prevents it
by stepping into any other. Player j's strategy takes the first role in W_j and the second in
W_{1-j}.
"""

from wincore_reference.attractors import attractor, attractor_strategy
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
from wincore_reference.regions import winning_region, zielonka


def core_strategy(game: Game, player: int) -> Strategy:
    """One memoryless strategy, on all of the player's states, with Theorem 2's guarantees.

    It ensures Λ_j from A_j, ensures Ω_j from W_j, and prevents Λ_{1-j} outside A_{1-j}.
    """
    region = winning_region(game, player)
    inside = _layered_moves(game, player, mover=player)
    outside = _layered_moves(game, opponent(player), mover=player)
    return {s: inside[s] if s in region else outside[s] for s in owned(game, player)}


def _layered_moves(game: Game, player: int, mover: int) -> Strategy:
    """The moves of `mover` in the layers of the winning region of `player`."""
    good: States = frozenset()
    moves: dict[State, State] = {}
    rest = restrict(game, winning_region(game, player))
    while rest.states:
        colour = largest_colour(rest)
        favoured, top = colour % 2, coloured(rest, colour)
        layer = attractor(rest, favoured, top)
        # Later layers overwrite these: a state keeps the move from the last game that held it.
        moves |= {s: pick(rest.successors[s]) for s in owned(rest, mover)}
        moves |= zielonka(rest).strategies[mover]
        if favoured == mover:
            moves |= attractor_strategy(rest, mover, top)
        if favoured == player:
            good |= layer
        rest = remove(rest, layer)
        solution = zielonka(rest)
        if mover != player:
            moves |= solution.strategies[mover]
        rest = restrict(rest, solution.regions[player])
    wanted = good if mover == player else game.states - good
    for s, move in moves.items():
        if move not in wanted and game.successors[s] & wanted:
            moves[s] = pick(game.successors[s] & wanted)
    return moves
