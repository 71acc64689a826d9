"""Making the witness of B, in the terms of `proved/approximations.py`, for both players at once.

A state's *threshold* is the worst value, in the reward order, with which its winner closes from it
in a set of targets (Lemma 5). A state *offers* its predecessors the threshold that a step to it
demands. Both only get worse, so any order of work gives the same result. A *level* sweeps up the
reward order and holds back each offer above it, so that most states make one offer and not d.

From the core down, each such round is a `Step`, and drops the targets whose threshold is even. A
last round into the claimed set notes each change of a threshold as a fact.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.checkers.layout import NOTHING
from wincore_fast.checkers.proved.approximations import Facts, Step
from wincore_fast.checkers.proved.games import BEST, Graph, is_worse, value
from wincore_fast.compiling import hot, kernel, view
from wincore_fast.meter import STEPS, Meter, cells_of, raise_if_stopped, spent
from wincore_fast.tuning import Branch, current, took

_ANY_EVEN = NOTHING - 1
"""The worst even value: what a target demands."""

_PLACE, _HEAD, _WAITING, _LEVEL = range(4)


class Sources(NamedTuple):
    """The predecessors of t are `states[offsets[t]:offsets[t + 1]]`."""

    offsets: Ints
    states: Ints


class _Round(NamedTuple):
    sources: Sources
    side: Small
    """A state's winner; or −1, once no play from B can come there."""
    target: Flags
    threshold: Longs
    offer: Longs
    """As its predecessors last heard it."""
    support: Ints
    """The winner's successor that offers the threshold; or how many of the loser's do."""
    queue: Ints
    """A ring of the states whose threshold has changed since they last made an offer."""
    queued: Flags
    latest: Ints
    """For each state, its last fact."""
    cursor: Longs
    """Where a round has paused: in the sweep, in the ring, and at which level."""
    meter: Longs


class Witness:
    """For right regions and cores. Take its steps, and then its facts; each is gone by the next."""

    def __init__(
        self,
        game: Graph,
        sources: Sources,
        winner: Small,
        core: Flags,
        rising: Ints,
        meter: Meter | None,
    ) -> None:
        """`rising` has the states by value."""
        self._game, self._states, size = game, rising, len(core)
        threshold, offer = np.empty((2, size), np.int64)
        support, queue, latest = np.zeros((3, size), np.int32)
        rest = np.zeros(size, np.bool_), latest, np.zeros(4, np.int64), cells_of(meter)
        self._round = _Round(
            sources, winner.copy(), core.copy(), threshold, offer, support, queue, *rest
        )

    def steps(self, claimed: Flags) -> Iterator[Step]:
        """They end when only claimed states are left of the core, or when none can be dropped."""
        game, work, size = self._game, self._round, len(claimed)
        has_strays, failing = (work.target & ~claimed).any(), np.empty(size, np.int64)
        equal_ranks = np.zeros(size, np.int32)
        next_edge, no_log = game.offsets.copy(), _new_log(0, 0)
        while has_strays:
            took(Branch.DROPPING_STEP)
            states = self._states
            _lower(game, work, states, no_log)
            raise_if_stopped(work.meter)
            dropped, hopeless = _drop(game, work, states, failing)
            yield Step(states, failing[: len(states)], equal_ranks[: len(states)])
            if hopeless:
                end = _attract(game, work, hopeless, next_edge)
                self._states = states[work.side[states] >= 0]
                if len(attracted := work.queue[hopeless:end]):
                    took(Branch.DROPPING_ATTRACTOR)
                    ranks = np.arange(len(attracted), dtype=np.int32)
                    yield Step(attracted, work.threshold[attracted], ranks)
            has_strays = (dropped + hopeless > 0) & (work.target[states] & ~claimed[states]).any()

    def facts(self, claimed: Flags) -> Iterator[Facts]:
        """That each claimed state closes in the claimed set with an odd value, if it does."""
        game, work = self._game, self._round._replace(target=claimed)
        longest = int(np.diff(game.offsets).max(initial=0))
        log = _new_log(min(current().facts_at_once, len(game.targets) + 1), longest)
        while True:
            count = _lower(game, work, self._states, log)
            raise_if_stopped(work.meter)
            state, worth, edge, offsets, reasons = log
            yield Facts(state[:count], worth[:count], edge[:count], offsets[: count + 1], reasons)
            if not work.cursor[_WAITING]:
                return
            took(Branch.MORE_FACTS)

    def limit(self) -> Flags:
        """B, unchecked."""
        for _ in self.steps(np.zeros_like(self._round.target)):
            pass
        return self._round.target


def _new_log(facts: int, longest_row: int) -> Facts:
    state, edge, offsets = np.zeros((3, facts + 1), np.int32)
    reasons = np.zeros(4 * facts + longest_row, np.int32)
    return Facts(state[:facts], np.empty(facts, np.int64), edge, offsets, reasons)


@view
def _successors(game: Graph, state: int) -> Ints:
    return game.targets[game.offsets[state] : game.offsets[state + 1]]


@view
def _predecessors(sources: Sources, state: int) -> Ints:
    return sources.states[sources.offsets[state] : sources.offsets[state + 1]]


@kernel
def _lower(game: Graph, work: _Round, states: Ints, log: Facts) -> int:
    """Run a round, or as much of it as the log can note. Returns the number of facts.

    A log without room notes nothing. A held-back offer comes from the state's own value, so the
    sweep comes to it: down the even values, and then up the odd ones.
    """
    place, head, waiting = work.cursor[_PLACE], work.cursor[_HEAD], work.cursor[_WAITING]
    level, count = work.cursor[_LEVEL], 0
    if not waiting:
        place = 0
        work.meter[STEPS] += len(states)
        for state in states:
            work.threshold[state] = work.offer[state] = BEST
            work.support[state] = game.offsets[state + 1] - game.offsets[state]
    while (waiting or place < 2 * len(states)) and not spent(work.meter):
        if waiting:
            state = work.queue[head]
            if len(log.state):
                if not _note(game, work, state, log, count):
                    break
                count += 1
            head, waiting = (head + 1 if head + 1 < len(work.queue) else 0), waiting - 1
            work.queued[state] = False
        else:
            is_rising = place >= len(states)
            state = states[place - len(states) if is_rising else len(states) - 1 - place]
            seen, place = value(game, state, work.side[state]), place + 1
            if seen & 1 != is_rising:
                continue
            level = seen + 1 if is_rising else seen - 1
        waiting = _make_offer(game, work, state, level, head, waiting)
    work.cursor[_PLACE], work.cursor[_HEAD], work.cursor[_WAITING] = place, head, waiting
    work.cursor[_LEVEL] = level
    return count


@hot
def _offer_of(demand: int, seen: int) -> int:
    """The worst v for which the greater of v and `seen` is no worse than `demand`."""
    if is_worse(seen, demand):
        return max(demand, seen + (seen & 1))
    return max(demand if demand & 1 else NOTHING, (seen - 1) | 1)


@hot
def _make_offer(game: Graph, work: _Round, state: int, level: int, head: int, waiting: int) -> int:
    """Queue each predecessor whose threshold changes. Returns how many states wait then."""
    player, demand, old = work.side[state], work.threshold[state], work.offer[state]
    if work.target[state] and not demand & 1:
        demand = _ANY_EVEN
    new = _offer_of(demand, value(game, state, player))
    if new == old or is_worse(level, new):
        return waiting
    work.offer[state] = new
    sources = _predecessors(work.sources, state)
    work.meter[STEPS] += len(sources)
    for source in sources:
        if work.side[source] != player:
            continue
        if game.owner[source] == player:
            if not is_worse(new, work.threshold[source]):
                continue
            work.threshold[source], work.support[source] = new, state
        elif work.threshold[source] != old or not _loses_support(game, work, source):
            continue
        if not work.queued[source]:
            tail = head + waiting
            work.queue[tail if tail < len(work.queue) else tail - len(work.queue)] = source
            work.queued[source], waiting = True, waiting + 1
    return waiting


@hot
def _loses_support(game: Graph, work: _Round, state: int) -> bool:
    """One of the loser's best edges has got worse. If it was the last, find the best again."""
    work.support[state] -= 1
    if work.support[state]:
        return False
    best, ties = work.offer[game.targets[game.offsets[state]]], 0
    for target in _successors(game, state):
        if is_worse(best, work.offer[target]):
            best, ties = work.offer[target], 0
        ties += best == work.offer[target]
    work.threshold[state], work.support[state] = best, ties
    return True


@hot
def _note(game: Graph, work: _Round, state: int, log: Facts, fact: int) -> bool:
    """Note a state's threshold as a fact, if there is room."""
    first, last, end = game.offsets[state], game.offsets[state + 1], log.offsets[fact]
    if fact == len(log.state) or last - first > len(log.reasons) - end:
        return False
    if game.owner[state] == work.side[state]:
        while game.targets[first] != work.support[state]:
            first += 1
        last = first + 1
    for edge in range(first, last):
        log.reasons[end + edge - first] = work.latest[game.targets[edge]]
    log.state[fact], log.value[fact], log.edge[fact] = state, work.threshold[state], first
    log.offsets[fact + 1], work.latest[state] = end + last - first, fact
    return True


@kernel
def _drop(game: Graph, work: _Round, states: Ints, failing: Longs) -> tuple[int, int]:
    """Give each state the value just worse than its threshold, and drop the targets that need one.

    A state that demands more than its winner's greatest even value is *hopeless*: no play from B
    comes there. These are left in the queue, with that value for a threshold. Returns how many
    targets were dropped, and how many states are hopeless.
    """
    of_even = of_odd = _ANY_EVEN
    for state in states:
        seen = value(game, state, work.side[state])
        if not seen & 1:  # The states rise, so each player's last is the greatest.
            of_even, of_odd = (of_even, seen) if work.side[state] else (seen, of_odd)
    dropped = hopeless = 0
    for index in range(len(states)):
        state = states[index]
        threshold, greatest = work.threshold[state], of_odd if work.side[state] else of_even
        work.threshold[state] = greatest
        if threshold & 1:
            failing[index] = threshold + 2
            continue
        failing[index] = min(threshold - 2, greatest)
        dropped += work.target[state]
        work.target[state] = False
        if threshold > greatest:
            work.queue[hopeless], hopeless = state, hopeless + 1
    return dropped, hopeless


@kernel
def _attract(game: Graph, work: _Round, seeds: int, next_edge: Ints) -> int:
    """Take out the loser's attractor of the queue's first states. It is left there, and counted.

    At a state of the winner's, the edges before `next_edge` are known to leave its side.
    """
    for state in work.queue[:seeds]:
        work.side[state] = -1
    head, tail = 0, seeds
    while head < tail:
        for source in _predecessors(work.sources, work.queue[head]):
            player, end = work.side[source], game.offsets[source + 1]
            if player < 0:
                continue
            edge = next_edge[source] if game.owner[source] == player else end
            while edge < end and work.side[game.targets[edge]] != player:
                edge += 1
            next_edge[source] = edge
            if edge == end:
                work.side[source], work.target[source] = -1, False
                work.queue[tail], tail = source, tail + 1
        head += 1
    return tail
