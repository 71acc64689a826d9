"""The product game, and the winning core from it (Section 5.2).

A state of the product is a pair (s, v): the state s, and the greatest colour v seen after the
first state, where 0 stands for none. While v is against the player, the pair has the colour v.
"""

from wincore_reference.games import Game, States, favours, largest_colour
from wincore_reference.limits import MAX_STATES, require_at_most
from wincore_reference.regions import winning_region


def product_game(game: Game, player: int) -> Game:
    """G†_j (Section 5.2).

    The paper colours (s, 0) with 0 for player 1, though its colours start at 1. No play returns
    to such a pair, so it keeps the colour of s here for both players.
    """
    values = range(largest_colour(game) + 1)
    require_at_most(len(game.states) * values.stop, MAX_STATES, "states of the product")
    return Game(
        {
            (s, v): (
                game.colour[s] if v == 0 or favours(v, player) else v,
                game.owner[s],
                [(t, max(v, game.colour[t])) for t in game.successors[s]],
            )
            for s in game.states
            for v in values
        }
    )


def winning_core(game: Game, player: int) -> States:
    """A_j(G): where `player` forces Λ_j (Section 4), found by Lemmas 2 and 3."""
    region = winning_region(product_game(game, player), player)
    return frozenset(s for s in game.states if (s, 0) in region)
