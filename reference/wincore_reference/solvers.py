"""The paper's two solvers (Figures 6 and 8), and the one it compares with (Section 7).

Each finds some won states, removes their attractor by Proposition 2, and goes on with the rest.
The figures recurse in tail position; here that is a loop.
"""

from collections.abc import Callable

from wincore_reference.approximation import core_approximation
from wincore_reference.attractors import attractor
from wincore_reference.fatal import fatal_attractors
from wincore_reference.games import Game, States, remove
from wincore_reference.limits import MAX_REMOVALS, require_at_most
from wincore_reference.product import winning_core


def parity_game_solver(game: Game) -> tuple[States, States]:
    """ParityGameSolver (Figure 6): W_0 and W_1, from player 0's winning cores."""
    won: States = frozenset()
    work = 0
    while core := winning_core(game, 0):
        decided = attractor(game, 0, core)
        won |= decided
        game = remove(game, decided)
        require_at_most(work := work + len(game.states), MAX_REMOVALS, "steps of a solver")
    return won, game.states


def partial_solver(game: Game) -> tuple[States, States]:
    """PartialSolver (Figure 8): subsets of W_0 and W_1, from B_0 and B_1."""
    return remove_while_found(game, core_approximation)


def fatal_solver(game: Game) -> tuple[States, States]:
    """psolB (Section 7): subsets of W_0 and W_1, from fatal attractors."""
    return remove_while_found(game, fatal_attractors)


def remove_while_found(game: Game, find: Callable[[Game, int], States]) -> tuple[States, States]:
    """The loop of Figure 8, for any function that finds states which a player wins."""
    won: list[States] = [frozenset(), frozenset()]
    work = 0
    while True:
        if found := find(game, 0):
            player = 0
        elif found := find(game, 1):
            player = 1
        else:
            return won[0], won[1]
        decided = attractor(game, player, found)
        won[player] |= decided
        game = remove(game, decided)
        require_at_most(work := work + len(game.states), MAX_REMOVALS, "steps of a solver")
