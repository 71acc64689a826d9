"""The product game of a user's game."""

import numpy as np

import wincore_fast as fast
from wincore._game import Game
from wincore._limits import require_size
from wincore._names import Labels
from wincore._validation import Arrays


def product_game(game: Game, player: int) -> Game:
    """G†_j as a max-parity game, in which `player` wins state i exactly when `states[i]` is in A_j.

    The label `(s, p)` says that the priority p has been the deciding one so far, and `(s, -)`
    that none has been seen. Colours that the game does not use are left out.
    """
    arena = game._arena
    priority_of = np.full(arena.colour.max() + 1, -1, np.int64)
    priority_of[arena.colour] = game._arrays.priority
    require_size(len(game) * len(priority_of), game.edge_count * len(priority_of), "the product")
    product = fast.product_game(arena, player)
    labels = Labels.of(
        f"({state}, {'-' if priority < 0 else priority})"
        for priority in priority_of.tolist()
        for state in game.states
    )
    arrays = Arrays(
        product.owner, product.colour.astype(np.int64), product.offsets, product.targets
    )
    used = np.repeat(np.append(True, priority_of[1:] >= 0), len(game))
    whole = Game._trusted(arrays, labels=labels, start=game._start)._subgame(used)
    return Game._trusted(whole._arrays, labels=whole._labels, start=whole._start)
