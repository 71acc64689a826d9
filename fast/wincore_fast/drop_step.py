"""The step at which one state drops out of the sequence B^i_j, and how the opponent sees to that.

A chain takes a step for each of its states, so a pass over the game for each step is too slow. But
a step changes only the thresholds (see `reward_order`) that rest on the states just dropped. So we
*reset* those states, and the predecessors of each state whose offer that raises, and lower their
thresholds again. No other threshold rests on an offer that was withdrawn. When that takes as long
as a good part of a pass, a plain step takes over.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, degrees, predecessors, successors
from wincore_fast.arrays import Flags, Ints
from wincore_fast.compiling import helper, hot, kernel
from wincore_fast.meter import STEPS, Meter, cells_of, raise_if_stopped, spent
from wincore_fast.reward_order import (
    NEVER,
    OWN_COLOUR,
    Thresholds,
    lower_thresholds,
    new_thresholds,
    threshold_before,
)
from wincore_fast.tuning import Branch, took


class _Question(NamedTuple):
    player: int
    state: int
    end: int
    """The meter's count at which to give up."""
    allowance: int
    """What one local step may add to it."""


class Spoiler(NamedTuple):
    """Why a state is outside B^i_j."""

    missed: Flags
    """B^(i−1)_j."""
    move: Ints
    """At the opponent's states: moves that let no dominating sequence from it end in that set."""


def drop_step(
    arena: Arena, player: int, state: int, meter: Meter, budget: int, share: float = 0.25
) -> tuple[int, Spoiler | None]:
    """The least i with `state` outside B^i_j, and why. The state must be outside B_j.

    Past `budget` on the meter: the last i with the state inside, and None. A local step may take
    `share` of a pass.
    """
    move, queue, reset = np.empty((3, len(arena.owner)), np.int32)
    work, step = new_thresholds(degrees(arena), move, queue, cells_of(meter)), 0
    allowance = int(share * (len(arena.owner) + len(arena.targets)))
    question = _Question(player, state, meter.steps + budget, allowance)
    work.target[:] = True
    while work.target[state] and meter.steps <= question.end:
        took(Branch.PLAIN_STEP, step > 0)
        work.queued[:], reset[:] = False, arena.order
        lower_thresholds(arena, work, player, arena.order)
        steps = _step_locally(arena, work, reset, question)
        raise_if_stopped(work.meter)
        took(Branch.LOCAL_STEP, steps > 1)
        step += steps
    if work.target[state]:
        return step, None
    _spoil(arena, work, player)
    return step, Spoiler(work.target | work.queued, work.move)  # The last to drop are still queued.


@kernel
def _spoil(arena: Arena, work: Thresholds, player: int) -> None:
    """Move to the highest offer. The reward of the play so far then stays below each threshold."""
    for state in range(len(work.move)):
        highest = -NEVER
        for target in successors(arena, state):
            if _offer(arena, work, target, player) > highest:
                highest, work.move[state] = _offer(arena, work, target, player), target


@kernel
def _step_locally(arena: Arena, work: Thresholds, reset: Ints, question: _Question) -> int:
    """Finish the step whose thresholds are known, go on while that is cheap, and count them."""
    count, steps = len(reset), 0
    while not spent(work.meter):
        dropped = 0
        for state in reset[:count]:
            if work.target[state] and work.threshold[state] > 0:
                work.target[state], work.queued[state] = False, True
                reset[dropped] = state
                dropped += 1
        steps += 1
        work.meter[STEPS] += 1
        if not work.target[question.state] or work.meter[STEPS] > question.end:
            break
        end = work.meter[STEPS] + question.allowance
        count = _reset(arena, work, reset, dropped, question.player, end)
        if not _lower_again(arena, work, reset[:count], question.player, end):
            break
    return steps


@hot
def _offer(arena: Arena, work: Thresholds, state: int, player: int) -> int:
    return threshold_before(work.threshold[state], arena.colour[state], player)


@helper
def _reset(arena: Arena, work: Thresholds, reset: Ints, count: int, player: int, end: int) -> int:
    """Extend `reset[:count]`, whose states are flagged as queued, and return its new length."""
    head = 0
    while head < count and work.meter[STEPS] <= end:
        state = reset[head]
        head += 1
        old = _offer(arena, work, state, player)
        work.threshold[state] = OWN_COLOUR if work.target[state] else NEVER
        if _offer(arena, work, state, player) != old:
            sources = predecessors(arena, state)
            work.meter[STEPS] += len(sources)
            for source in sources:
                if not work.queued[source]:
                    work.queued[source], reset[count] = True, source
                    count += 1
    return count


@helper
def _lower_again(arena: Arena, work: Thresholds, reset: Ints, player: int, end: int) -> bool:
    """Lower the thresholds to their least fixed point. Says whether the meter allowed that."""
    size, head, waiting = len(work.queue), 0, len(reset)
    for index in range(waiting):
        work.queue[index] = reset[index]
    while waiting and work.meter[STEPS] <= end:
        state = work.queue[head]
        head, waiting, work.queued[state] = (head + 1) % size, waiting - 1, False
        targets = successors(arena, state)
        work.meter[STEPS] += 1 + len(targets)
        demand, old = _offer(arena, work, targets[0], player), _offer(arena, work, state, player)
        for target in targets:
            offer = _offer(arena, work, target, player)
            demand = min(demand, offer) if arena.owner[state] == player else max(demand, offer)
        work.threshold[state] = min(work.threshold[state], demand)
        if _offer(arena, work, state, player) != old:
            for source in predecessors(arena, state):
                if not work.queued[source]:
                    work.queued[source], work.queue[(head + waiting) % size] = True, source
                    waiting += 1
    return not waiting
