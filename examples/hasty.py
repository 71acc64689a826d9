"""A wrong solver, for `wincore fuzz` to catch: it forgets that player 1 has choices too."""

import wincore


def solve(game):
    alone = wincore.Game({s: (p, 0, targets) for s, (p, _, targets) in game.rows().items()})
    even = wincore.solve(alone).region(0)
    return even, set(game.states) - even
