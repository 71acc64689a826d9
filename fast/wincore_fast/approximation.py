"""B_j, the under-approximation of the winning core, in O(n + m + d) space (Section 6).

B_j is the largest set of *anchors* from each of which the player forces a dominating sequence
that ends in an anchor. Start with every state as an anchor, and repeat this round:

1. Cut the game into layers (see `layers`), always dropping the states from which the player
   cannot keep returning to an anchor in what is left.
2. Keep the anchors from which the player forces a good layer in one step.

A state's layer stands for the best colour, in the reward order, that the player can guarantee
from it, so a round does the work of a step B^i → B^(i+1) with one attractor for all colours
together. It also drops states that the plain sequence would drop only later. The rounds end at
the same limit; `reward_order` computes the sequence itself. Call the subgame of a round K.

- At the end each anchor forces a good layer, then that layer's colour, then an anchor, meeting no
  greater colour unless in an earlier good layer. That is a dominating sequence into the anchors. So
  they are in B_j, and so is every state of the whole game that forces a good layer in one step.
- In every round K is j-closed, each state of B_j forces K in one step, and each state of B_j in K
  is an anchor. For from a state that is cut as bad, the opponent can show a colour that j never
  exceeds, or keep the play from the anchors. So j's dominating sequences meet none after their
  first state.

The first state's own colour does not count, so a state of B_j may itself be cut. In
`0 3 0 1; 1 2 0 1;` B_0 is {0, 1} and the anchors end as {1}. The last step brings state 0 back.
"""

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.attractors import carve, force_step
from wincore_fast.compiling import helper, kernel
from wincore_fast.layers import (
    DOMINATING,
    LINGERING,
    Layers,
    cut_layer,
    doubt_dependants,
    mend,
    new_layers,
)
from wincore_fast.lingering import mend_by_lingering
from wincore_fast.meter import STEPS, spent


def by_rounds(arena: Arena, player: int, anchor: Flags, kept: Ints, meter: Longs) -> Flags:
    """B_j(G), from the rounds on the subgame with the degrees `kept` and the anchors `anchor`.

    They must be as the invariant above asks, such as the whole game, or W_j and A_j. When the meter
    is spent the result means nothing.
    """
    move, queue = np.empty((2, len(arena.owner)), np.int32)
    layers = new_layers(move, queue, meter)
    layers.anchor[:] = anchor
    states = arena.order[kept[arena.order] != 0]
    _run_rounds(arena, layers, player, states, kept, int(not anchor[states].all()))
    return force_step(arena, player, layers.good)


@kernel
def find_anchors(arena: Arena, layers: Layers, player: int, states: Ints, kept: Ints) -> int:
    """Run the rounds on the subgame with the degrees `kept`, listed in `states` by falling colour.

    Both shrink to a dominion of the player with the same attractor as B_j, and its size is
    returned. `layers.move` wins it. Flags are left set on that dominion alone. When the meter is
    spent the result means nothing.
    """
    for state in states:
        layers.anchor[state] = True
    return _run_rounds(arena, layers, player, states, kept, 0)


@kernel
def _run_rounds(
    arena: Arena, layers: Layers, player: int, states: Ints, kept: Ints, dropped: int
) -> int:
    """`dropped` is 0 only if all the states are anchors."""
    count = len(states)
    while count and not spent(layers.meter):
        count = _cut_layers(arena, layers, player, states[:count], kept, dropped > 0)
        dropped = _drop_anchors(arena, layers, player, states[:count], kept)
        if dropped == 0:
            break
    return count


@helper
def _cut_layers(
    arena: Arena, layers: Layers, player: int, states: Ints, kept: Ints, needs_witness: bool
) -> int:
    """Step 1. What goes before the first good layer is lost for good, and leaves `states`."""
    layers.meter[STEPS] += len(states)
    doubts = 0
    for state in states:
        layers.degree[state] = kept[state]
        layers.good[state] = False
        if kept[state] and not layers.anchor[state]:
            layers.doubted[state] = True
            layers.doubts[doubts] = state
            doubts += 1
    _drop_stranded(arena, layers, player, doubts)
    count, first = -1, 0
    while first < len(states) and not spent(layers.meter):
        if layers.degree[states[first]]:
            good = arena.colour[states[first]] & 1 == player
            if good and count < 0:
                count = _keep_rest(layers, states, kept)
                states, first = states[:count], 0
            size = cut_layer(arena, layers, player, states, first)
            if needs_witness and not good:
                _drop_stranded(arena, layers, player, doubt_dependants(arena, layers, player, size))
        first += 1
    return _keep_rest(layers, states, kept) if count < 0 else count


@helper
def _drop_stranded(arena: Arena, layers: Layers, player: int, doubts: int) -> None:
    """Mend the doubted states or give them to the opponent, until every state has a witness."""
    while doubts and not spent(layers.meter):
        stranded = mend(arena, layers, player, doubts)
        if layers.goal == LINGERING:
            stranded = mend_by_lingering(arena, layers, player, stranded)
        size = carve(
            arena, layers.degree, layers.queue, stranded, 1 - player, layers.move, layers.meter
        )
        doubts = doubt_dependants(arena, layers, player, size)


@helper
def _keep_rest(layers: Layers, states: Ints, kept: Ints) -> int:
    """Shrink the subgame of later rounds to what is left now."""
    count = 0
    for state in states:
        kept[state] = layers.degree[state]
        if kept[state]:
            states[count] = state
            count += 1
        else:
            layers.anchor[state] = False
    return count


@helper
def _drop_anchors(arena: Arena, layers: Layers, player: int, states: Ints, kept: Ints) -> int:
    """Step 2. An own anchor in a bad layer gets its move into a good one."""
    dropped = 0
    for state in states:
        if not layers.anchor[state]:
            continue
        if layers.goal != DOMINATING:  # The state's own colour counts; see `episodes`.
            layers.anchor[state] = layers.good[state]
            dropped += not layers.good[state]
            continue
        own = arena.owner[state] == player
        if own and layers.good[state] and layers.good[layers.move[state]]:
            continue
        stays = not own
        targets = successors(arena, state)
        layers.meter[STEPS] += len(targets)
        for target in targets:
            if layers.good[target] == own and kept[target]:
                layers.move[state] = target
                stays = own
                break
        if not stays:
            layers.anchor[state] = False
            dropped += 1
    return dropped
