"""Two sets that are not in the paper, and the partial solvers that they give.

An *episode* of player j is a path of at least one step whose greatest colour, the first state's
included, favours j. F_j is the greatest set from which j forces an episode back into the set. It is
the set of psolC, from M. Huth, J. H.-P. Kuo and N. Piterman, "Static analysis of parity games:
alternating reachability under parity", 2016.

L_j gives the player a second way: once the greatest colour so far favours j, the play may *linger*,
which is to stay for ever on colours that favour j.

>>> game = Game({0: (2, 1, [0, 2]), 1: (3, 0, [0]), 2: (4, 1, [1, 2])})
>>> [sorted(region) for region in episode_solver(game)]
[[0, 1, 2], []]
"""

from collections.abc import Callable, Set

from wincore_reference.games import Game, State, States, favours
from wincore_reference.regions import winning_region
from wincore_reference.solvers import remove_while_found


def force_episode(game: Game, player: int, target: Set[State], may_linger: bool) -> States:
    """Where `player` forces an episode that ends in `target`, or else lingers if that is allowed.

    That is a parity game of its own. A position is a state, the greatest colour so far, and whether
    a step has been taken. The player wins by keeping to good positions from some time on.
    """
    good, bad = 2 + player, 3 + player
    rows = {}
    unexplored = [(s, game.colour[s], False) for s in game.states]
    while unexplored:
        s, greatest, has_moved = position = unexplored.pop()
        if position in rows:
            continue
        if has_moved and s in target and favours(greatest, player):
            rows[position] = good, player, [position]
            continue
        lingers = may_linger and favours(greatest, player) and favours(game.colour[s], player)
        onward = [(t, max(greatest, game.colour[t]), True) for t in game.successors[s]]
        rows[position] = good if lingers else bad, game.owner[s], onward
        unexplored += onward
    won = winning_region(Game(rows), player)
    return frozenset(s for s in game.states if (s, game.colour[s], False) in won)


def episode_set(game: Game, player: int) -> States:
    """F_j(G)."""
    return _greatest(game, lambda target: force_episode(game, player, target, may_linger=False))


def lingering_set(game: Game, player: int) -> States:
    """L_j(G)."""
    return _greatest(game, lambda target: force_episode(game, player, target, may_linger=True))


def episode_solver(game: Game) -> tuple[States, States]:
    """psolC: subsets of W_0 and W_1. It is PartialSolver with F_j in place of B_j."""
    return remove_while_found(game, episode_set)


def lingering_solver(game: Game) -> tuple[States, States]:
    """The same, from L_0 and L_1."""
    return remove_while_found(game, lingering_set)


def _greatest(game: Game, step: Callable[[States], States]) -> States:
    states = game.states
    while (smaller := step(states)) != states:
        states = smaller
    return states
