"""Cutting a subgame into layers from the largest colour down: the engine of A_j and B_j.

A layer is the attractor of the largest colour left, for the player whom it favours. It is *good*
when that is our player. The good layers hold the states from which the player can make the
greatest colour of the play an own one.

Both cores ask more: that the player can still do something in what remains, namely win (A_j) or
reach an anchor (B_j). `move` witnesses that. Cutting a good layer never harms the witness, since
the player has no edge into it. Cutting a bad one does, so we *doubt* the states whose witness led
through it and *mend* those that find another way. The cost follows the damage, not the game.

Doubt need not spread from one strongly connected component to another. A play leaves a component
only once, so an earlier state keeps its witness for as long as the later ones are not dropped.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, predecessors, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.attractors import carve, successor_inside
from wincore_fast.compiling import helper
from wincore_fast.meter import STEPS

DOMINATING, EPISODES, LINGERING = range(3)
"""The goals of B_j, F_j and L_j."""


class Layers(NamedTuple):
    """What is left to cut, and what has been found. All flags and degrees start at zero."""

    degree: Ints
    good: Flags
    anchor: Flags
    """States that need no witness."""
    doubted: Flags
    doubts: Ints
    """The doubted states, as a list."""
    waiting: Ints
    """How many more successors must be mended before a doubted state is."""
    component: Ints
    """All states of a cycle in what is left have the same number here. At first all have 0."""
    move: Ints
    queue: Ints
    meter: Longs
    goal: int
    """For the rounds of `approximation`: which set they find."""


def new_layers(move: Ints, queue: Ints, meter: Longs, goal: int = DOMINATING) -> Layers:
    """Empty layers that work in the given arrays."""
    size = len(move)
    good, anchor, doubted = np.zeros((3, size), np.bool_)
    doubts, waiting = np.empty((2, size), np.int32)
    degree, component = np.zeros((2, size), np.int32)
    return Layers(
        degree, good, anchor, doubted, doubts, waiting, component, move, queue, meter, goal
    )


@helper
def cut_layer(arena: Arena, layers: Layers, player: int, states: Ints, first: int) -> int:
    """Cut the layer of `states[first]`, the first state left in this list by falling colour.

    Returns the size of the layer, which is left in the queue.
    """
    colour = arena.colour[states[first]]
    favoured = colour & 1
    seeds = 0
    for state in states[first:]:
        if arena.colour[state] != colour:
            break
        if layers.degree[state]:
            layers.queue[seeds] = state
            seeds += 1
            if favoured == player and arena.owner[state] == player:
                layers.move[state] = successor_inside(arena, layers.degree, state)
    size = carve(arena, layers.degree, layers.queue, seeds, favoured, layers.move, layers.meter)
    if favoured == player:
        for state in layers.queue[:size]:
            layers.good[state] = True
    return size


@helper
def doubt_dependants(arena: Arena, layers: Layers, player: int, removed: int) -> int:
    """Doubt each state whose witness led into `queue[:removed]`, and return how many there are.

    Call it again for any of them that are then dropped, since others may still rely on those.
    """
    head, count = -removed, 0
    while head < count:
        target = layers.queue[head + removed] if head < 0 else layers.doubts[head]
        head += 1
        sources = predecessors(arena, target)
        layers.meter[STEPS] += len(sources)
        for source in sources:
            if (
                layers.degree[source]
                and not (layers.anchor[source] or layers.doubted[source])
                and (arena.owner[source] != player or layers.move[source] == target)
                and (head <= 0 or layers.component[source] == layers.component[target])
            ):
                layers.doubted[source] = True
                layers.doubts[count] = source
                count += 1
    return count


@helper
def mend(arena: Arena, layers: Layers, player: int, count: int) -> int:
    """Clear `doubts[:count]`: give a new witness to those that the player attracts to the rest.

    The others keep their old move. They are left in the queue, and their number is returned.
    """
    tail = 0
    for state in layers.doubts[:count]:
        own = arena.owner[state] == player
        waiting = 1 if own else 0
        targets = successors(arena, state)
        layers.meter[STEPS] += len(targets)
        for target in targets:
            if not own:
                waiting += layers.doubted[target]
            elif layers.degree[target] and not layers.doubted[target]:
                layers.move[state] = target
                waiting = 0
                break
        layers.waiting[state] = waiting
        if waiting == 0:
            layers.queue[tail] = state
            tail += 1
    head = 0
    while head < tail < count:
        target = layers.queue[head]
        head += 1
        for source in predecessors(arena, target):
            if layers.doubted[source] and layers.waiting[source]:
                layers.waiting[source] -= 1
                if layers.waiting[source] == 0:
                    layers.move[source] = target
                    layers.queue[tail] = source
                    tail += 1
    unmended = 0
    for state in layers.doubts[:count]:
        layers.doubted[state] = False
        if layers.waiting[state]:
            layers.queue[unmended] = state
            unmended += 1
    return unmended
