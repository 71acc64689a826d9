"""The sequence B^i_j by the reward order, without building the product (Section 6.2).

By Lemma 5 the values v for which (s, v) lies in the product's attractor are all those from some
*threshold* upwards, in the reward order. So one number for each state describes the attractor.
Thresholds are rewards: `reward` maps the order ≺_j onto the order of the integers.

A state *offers* its predecessors the threshold that a step to it demands. Thresholds and offers
only fall, so any order of work gives the same result. We sweep a *level* upwards and hold back each
offer above it, so that most states make one offer and not one for each colour.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, checked_player, degrees, predecessors, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.attractors import carve, checked_set
from wincore_fast.board import keep_inside
from wincore_fast.compiling import helper, kernel
from wincore_fast.meter import STEPS, Meter, cells_of, raise_if_stopped, spent

NEVER = 2**31 - 1
"""The threshold of a state outside the attractor: above the reward of every colour."""

OWN_COLOUR = 1
"""The threshold of a target state: any colour of the player, and not 0."""


class Thresholds(NamedTuple):
    """The attractor in the product of a subgame, and the room to compute it."""

    degree: Ints
    """The subgame."""
    target: Flags
    threshold: Ints
    move: Ints
    """At an own state, the successor that gave it its threshold."""
    offer: Ints
    """What a step to this state demands, as its predecessors last heard."""
    worst: Ints
    """At an opposing state, the highest offer among its successors."""
    ties: Ints
    """How many successors make that offer."""
    queue: Ints
    """A ring of the states whose threshold fell since they last made an offer."""
    queued: Flags
    meter: Longs


def new_thresholds(degree: Ints, move: Ints, queue: Ints, meter: Longs) -> Thresholds:
    """Room that works in the given arrays."""
    threshold, offer, worst, ties = np.full((4, len(degree)), NEVER, np.int32)
    target, queued = np.zeros((2, len(degree)), np.bool_)
    return Thresholds(degree, target, threshold, move, offer, worst, ties, queue, queued, meter)


def approximation_steps(arena: Arena, player: int, meter: Meter | None = None) -> list[Flags]:
    """B^i_j(G) from i = 0 to the first i at the limit (Section 6.1)."""
    steps = [np.ones(len(arena.owner), np.bool_)]
    while ((smaller := force_dominating(arena, player, steps[-1], meter)) != steps[-1]).any():
        steps.append(smaller)
    return steps


def force_dominating(arena: Arena, player: int, target: Flags, meter: Meter | None = None) -> Flags:
    """Where `player` forces a j-dominating sequence that ends in `target`, in O(d · (n + m))."""
    work = _on_whole_game(arena, target, meter)
    lower_thresholds(arena, work, checked_player(player), arena.order)
    raise_if_stopped(work.meter)
    return np.asarray(work.threshold <= 0)


def approximation_limit(
    arena: Arena, player: int, meter: Meter | None = None, *, within: Flags | None = None
) -> Flags:
    """B_j(G) as the limit of the steps, in O(d · n · (n + m)) time and O(n + m + d) space.

    The steps start from `within`, if that is given. It must hold all of B_j, as A_j does.
    """
    start = np.ones(len(arena.owner), np.bool_) if within is None else within
    work = _on_whole_game(arena, start, meter)
    step_to_limit(arena, work, checked_player(player), arena.order.copy())
    raise_if_stopped(work.meter)
    return np.asarray(work.target & (work.degree > 0))


def _on_whole_game(arena: Arena, target: Flags, meter: Meter | None) -> Thresholds:
    move, queue = np.empty((2, len(arena.owner)), np.int32)
    work = new_thresholds(degrees(arena), move, queue, cells_of(meter))
    work.target[:] = checked_set(arena, target)
    return work


@helper
def reward(colour: int, player: int) -> int:
    """v ≺_j u exactly when reward(v) < reward(u)."""
    return colour if colour % 2 == player else -colour


@helper
def threshold_before(threshold: int, colour: int, player: int) -> int:
    """The threshold before a step to a state with this threshold and colour.

    reward(max(v, colour)) ≥ threshold exactly when reward(v) ≥ the result.
    """
    if reward(colour, player) >= threshold:
        return min(threshold, -colour)
    return max(threshold, colour)


@kernel
def step_to_limit(arena: Arena, work: Thresholds, player: int, states: Ints) -> int:
    """Shrink the target step by step to B_j, in the subgame that `states` lists by falling colour.

    The list shrinks to a dominion between B_j and its attractor, which `work.move` wins, and its
    length is returned. When the meter is spent the result means nothing.
    """
    while not spent(work.meter):
        lower_thresholds(arena, work, player, states)
        dropped, greatest, hopeless = False, 0, 0
        for state in states:
            if work.target[state] and work.threshold[state] > 0:
                work.target[state], dropped = False, True
            greatest = max(greatest, reward(arena.colour[state], player))
        # No play from B_j meets a state that demands more than the player's greatest colour.
        for state in states:
            if work.threshold[state] > greatest:
                work.queue[hopeless] = state
                hopeless += 1
        carve(arena, work.degree, work.queue, hopeless, 1 - player, work.move, work.meter)
        count = keep_inside(states, len(states), work.degree)
        if not dropped and count == len(states):
            break
        states = states[:count]
    return len(states)


@kernel
def lower_thresholds(arena: Arena, work: Thresholds, player: int, states: Ints) -> None:
    """One step. A held-back offer is that of the state's own colour, so the sweep comes to it."""
    work.meter[STEPS] += len(states)
    for state in states:
        work.threshold[state] = OWN_COLOUR if work.target[state] else NEVER
        work.offer[state] = work.worst[state] = NEVER
        work.ties[state] = work.degree[state]
    for place in range(2 * len(states)):  # Own colours from the greatest, then the others to it.
        falling = place < len(states)
        state = states[place if falling else 2 * len(states) - 1 - place]
        if (arena.colour[state] & 1 == player) == falling:
            _spread(arena, work, player, state, -reward(arena.colour[state], player))


@helper
def _spread(arena: Arena, work: Thresholds, player: int, first: int, level: int) -> None:
    """Let `first` make its offer, and so each state whose threshold then falls, up to `level`."""
    size = len(work.queue)
    work.queue[0] = first
    head, waiting = 0, 1
    while waiting and not spent(work.meter):
        target = work.queue[head]
        head, waiting = (head + 1 if head + 1 < size else 0), waiting - 1
        work.queued[target] = False
        old = work.offer[target]
        new = threshold_before(work.threshold[target], arena.colour[target], player)
        if new == old or new > level:
            continue
        sources = predecessors(arena, target)
        work.meter[STEPS] += len(sources)
        work.offer[target] = new
        for source in sources:
            if not work.degree[source]:
                continue
            demand = new
            if arena.owner[source] != player:
                demand = _worst_offer(arena, work, source, old)
            if demand < work.threshold[source]:
                work.threshold[source], work.move[source] = demand, target
                if not work.queued[source]:
                    work.queued[source] = True
                    tail = head + waiting
                    work.queue[tail if tail < size else tail - size] = source
                    waiting += 1


@helper
def _worst_offer(arena: Arena, work: Thresholds, state: int, old: int) -> int:
    """The highest offer of a successor, once one edge's offer has fallen from `old`.

    It rescans only when the highest offer has fallen, so at most d times.
    """
    if work.worst[state] == old:
        work.ties[state] -= 1
        if work.ties[state] == 0:
            worst, ties = -NEVER, 0
            for target in successors(arena, state):
                if work.degree[target] and work.offer[target] >= worst:
                    ties = ties + 1 if work.offer[target] == worst else 1
                    worst = work.offer[target]
            work.worst[state], work.ties[state] = worst, ties
    return int(work.worst[state])
