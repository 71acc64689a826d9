"""Fatal attractors (Section 4.1), due to Huth, Kuo and Piterman.

A set of states of one colour is fatal when the player whom that colour favours can always return
to it without passing a greater colour.
"""

from collections.abc import Set

from wincore_reference.forcing import can_force_path
from wincore_reference.games import Game, State, States, coloured, favours


def force_return(game: Game, colour: int, target: Set[State]) -> States:
    """Where the favoured player forces `target` in one step or more, passing nothing greater."""
    return can_force_path(
        game, colour % 2, 0, max, lambda s, greatest: s in target and greatest == colour
    )


def is_fatal_attractor(game: Game, player: int, states: Set[State]) -> bool:
    """Whether `states` is a fatal attractor for `player` (Section 4.1)."""
    return all(
        favours(e, player)
        and states <= coloured(game, e)
        and states <= force_return(game, e, states)
        for e in {game.colour[s] for s in states}
    )


def largest_fatal_attractor(game: Game, colour: int) -> States:
    """The union of the fatal attractors of one colour, which is itself one."""
    states = coloured(game, colour)
    while (returning := states & force_return(game, colour, states)) != states:
        states = returning
    return states


def fatal_attractors(game: Game, player: int) -> States:
    """Every state that lies in a fatal attractor for `player`."""
    colours = {e for e in game.colour.values() if favours(e, player)}
    return frozenset(s for e in colours for s in largest_fatal_attractor(game, e))
