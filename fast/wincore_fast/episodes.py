"""F_j and L_j, two sets beyond the paper, in O(n + m + d) space.

F_j is the greatest set from which player j forces an *episode* back into the set: a path of at
least one step whose greatest colour, the first state's included, favours j. For L_j the play may
instead *linger*: once its greatest colour so far favours j, it stays on j's colours for ever.

Both come from the rounds of `approximation`, with two changes.

- The first state's colour counts, so an anchor stays only if it lies in a good layer itself. From
  there the player forces that layer's colour, and then an anchor, with no greater colour between.
- For L_j, a state that cannot reach an anchor is kept if the player can linger from it instead.

No state of the set is ever cut as bad or dropped, since in each of the player's plays from there
the greatest colour of all favours the player. So the last anchors are exactly the set.
"""

import numpy as np

from wincore_fast.approximation import find_anchors
from wincore_fast.arena import Arena, checked_player, degrees
from wincore_fast.arrays import Flags
from wincore_fast.layers import EPISODES, LINGERING, new_layers
from wincore_fast.meter import Meter, cells_of, raise_if_stopped


def episode_set(arena: Arena, player: int, meter: Meter | None = None) -> Flags:
    """F_j(G), the set of psolC, in O(d · n · (n + m)) time at worst."""
    return _last_anchors(arena, player, meter, EPISODES)


def lingering_set(arena: Arena, player: int, meter: Meter | None = None) -> Flags:
    """L_j(G), in O(d · n² · (n + m)) time at worst."""
    return _last_anchors(arena, player, meter, LINGERING)


def _last_anchors(arena: Arena, player: int, meter: Meter | None, goal: int) -> Flags:
    move, queue = np.empty((2, len(arena.owner)), np.int32)
    layers = new_layers(move, queue, cells_of(meter), goal)
    find_anchors(arena, layers, checked_player(player), arena.order.copy(), degrees(arena))
    raise_if_stopped(layers.meter)
    return layers.anchor
