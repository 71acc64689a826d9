"""The further witness of L_j: a play may stay for ever on the player's own colours."""

from wincore_fast.arena import Arena, predecessors, successors
from wincore_fast.compiling import helper
from wincore_fast.layers import Layers, mend
from wincore_fast.meter import STEPS, spent


@helper
def mend_by_lingering(arena: Arena, layers: Layers, player: int, count: int) -> int:
    """Give a witness to those of `queue[:count]` that can linger, or force one that can.

    These are the states that `mend` has left. As there, those that still have no witness keep their
    old move. They are left in the queue, and their number is returned.
    """
    while count and not spent(layers.meter):
        for index in range(count):
            layers.doubts[index] = layers.queue[index]
            layers.doubted[layers.queue[index]] = True
        _find_lingering(arena, layers, player, count)
        rest = 0
        for state in layers.doubts[:count]:
            if layers.waiting[state] and arena.owner[state] == player:
                for target in successors(arena, state):
                    if _is_safe(layers, target):
                        layers.move[state] = target
        for state in layers.doubts[:count]:
            if layers.waiting[state]:
                layers.doubted[state] = False
            else:
                layers.doubts[rest] = state
                rest += 1
        before, count = count, mend(arena, layers, player, rest)
        if rest == before:
            break
    return count


@helper
def _is_safe(layers: Layers, state: int) -> bool:
    return bool(layers.degree[state] and (layers.waiting[state] or not layers.doubted[state]))


@helper
def _find_lingering(arena: Arena, layers: Layers, player: int, count: int) -> None:
    """Leave `waiting` above 0 at just those of `doubts[:count]` from which the player can linger.

    From there the player keeps the play on own colours, for as long as it stays among the doubted.
    Here `waiting` is how many more of a state's successors must fail before it does.
    """
    doubts, tail = layers.doubts[:count], 0
    for state in doubts:
        layers.waiting[state] = 0
        if arena.colour[state] & 1 != player:
            layers.queue[tail] = state
            tail += 1
        else:
            layers.waiting[state] = layers.degree[state] if arena.owner[state] == player else 1
    head = 0
    while head < tail:
        sources = predecessors(arena, layers.queue[head])
        head += 1
        layers.meter[STEPS] += len(sources)
        for source in sources:
            if layers.doubted[source] and layers.waiting[source]:
                layers.waiting[source] -= 1
                if layers.waiting[source] == 0:
                    layers.queue[tail] = source
                    tail += 1
    layers.meter[STEPS] += count
