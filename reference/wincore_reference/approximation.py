"""B^i_j, the polynomial under-approximation of the winning core (Sections 6.1 and 6.2).

Unlike in A^i_j, the player commits to each cut on reaching it: one dominating sequence must end
in the previous set.
"""

from collections.abc import Set

from wincore_reference.attractors import attractor
from wincore_reference.forcing import can_force_path
from wincore_reference.games import Game, State, States, favours, opponent
from wincore_reference.product import product_game


def force_dominating(game: Game, player: int, target: Set[State]) -> States:
    """Where `player` forces a j-dominating sequence that ends in `target` (Section 6.1)."""
    return can_force_path(
        game,
        player,
        0,
        max,
        lambda s, greatest: s in target and greatest != 0 and favours(greatest, player),
    )


def approximation_steps(game: Game, player: int) -> list[States]:
    """B^i_j(G) from i = 0 to the first i at the limit (Section 6.1)."""
    steps = [game.states]
    while (smaller := steps[-1] & force_dominating(game, player, steps[-1])) != steps[-1]:
        steps.append(smaller)
    return steps


def core_approximation(game: Game, player: int) -> States:
    """B_j(G) (Section 6.1)."""
    return approximation_steps(game, player)[-1]


def product_attractor(game: Game, player: int, target: Set[State]) -> States:
    """Attr_j(G†_j, T × [1, d]_j), the attractor of Lemmas 4 and 5."""
    product = product_game(game, player)
    goal = {(s, v) for s, v in product.states if s in target and v != 0 and favours(v, player)}
    return attractor(product, player, goal)


def reward_less(v: int, u: int, player: int) -> bool:
    """v ≺_j u: `player` would rather see u than v (Section 6.2).

    >>> [reward_less(v, u, 0) for v, u in [(3, 1), (1, 0), (0, 2), (4, 2)]]
    [True, True, True, False]
    """
    return (v < u and favours(u, player)) or (u < v and favours(v, opponent(player)))
