"""Small progress measures.

M. Jurdziński, "Small progress measures for solving parity games", 2000. O(d · n) space and
O(d · m · (n / ⌊d/2⌋)^⌈d/2⌉) time at worst.

A player's *measure* of a state counts visits to each colour of the opponent, from the greatest down
to the state's own. An edge makes *progress* when the measure does not rise along it, and falls if
the edge starts at a colour of the opponent. *Lifting* raises a measure just enough that the state's
owner cannot help progress, or can make it; a measure that runs out of room becomes *top*.

The paper lifts for one player until every lost state is top, which is slow and gives one strategy.
Here the players take turns. After a turn, the largest set in which the player can keep to edges
that make progress is a dominion, and is claimed. No measure ever passes the least fixed point of
the whole game, so no state becomes top that would not in the paper.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, predecessors, successors
from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.board import Board, Solution, claim, keep_inside, run
from wincore_fast.compiling import helper, hot, kernel
from wincore_fast.meter import STEPS, Meter, spent
from wincore_fast.tuning import Branch, took

MAX_COUNTS = 2**28
"""In all measures of one player: a gigabyte."""

_TOP, _ZERO = -1, 2**31 - 1
"""In place of a measure's first place. The earlier that is, the greater the measure."""

_HEAD, _WAITING, _USED, _SEARCH = range(4)
"""The last is what the latest search for a dominion cost, in steps."""

_TURN = 4
"""A turn lifts for so many times that. So neither the searches nor one player take all the time."""


class TooManyCountsError(MemoryError):
    """The measures of this game would not fit."""


class Measures(NamedTuple):
    """One player's measure of each state, and the room to lift them."""

    player: int
    cap: int
    """The most that the counts of one measure may sum to."""
    bound: Ints
    """For each place, how many states have its colour. Place 0 is the greatest colour's."""
    width: Ints
    """How many places a state's measure has."""
    first: Ints
    """Its first place that is not 0. Only the counts from here to `end` are kept."""
    end: Ints
    row: Ints
    """Where they begin in `counts`."""
    room: Ints
    """How many fit there. A measure that outgrows its row takes a new one, at `cursor[_USED]`."""
    counts: Ints
    ring: Ints
    """The states that may need lifting, from `cursor[_HEAD]` on."""
    queued: Flags
    cursor: Longs
    support: Ints
    """How many edges that make progress a state can lose, before it is in no dominion."""


def progress_measures(arena: Arena, meter: Meter | None = None) -> Solution:
    """Both winning regions, with strategies."""
    return run(partial(lift_measures, cap=len(arena.owner)), arena, meter)


def lift_measures(arena: Arena, board: Board, cap: int) -> None:
    """Claim at least each dominion of up to `cap` states, where `cap` is at least 1."""
    even, odd = new_measures(arena, 0, cap), new_measures(arena, 1, cap)
    while _take_turns(arena, board, even, odd, np.flatnonzero(board.degree).astype(np.int32)):
        took(Branch.MORE_COUNTS)
        even, odd = _with_room(even), _with_room(odd)


def new_measures(arena: Arena, player: int, cap: int) -> Measures:
    """All zero."""
    colours, bound = np.unique(-arena.colour[arena.colour & 1 != player], return_counts=True)
    size = len(arena.owner)
    end, row, room, ring, support = np.zeros((5, size), np.int32)
    return Measures(
        player=player,
        cap=cap,
        bound=bound.astype(np.int32),
        width=np.searchsorted(colours, -arena.colour, "right").astype(np.int32),
        first=np.full(size, _ZERO, np.int32),
        end=end,
        row=row,
        room=room,
        counts=np.empty(size + len(bound), np.int32),
        ring=ring,
        queued=np.zeros(size, np.bool_),
        cursor=np.array([0, 0, 0, size + len(arena.targets)], np.int64),
        support=support,
    )


def _with_room(measures: Measures) -> Measures:
    if not _is_full(measures):
        return measures
    if 2 * len(measures.counts) > MAX_COUNTS:
        raise TooManyCountsError(f"progress measures outgrow their limit of {MAX_COUNTS:,} counts")
    return measures._replace(counts=np.resize(measures.counts, 2 * len(measures.counts)))


@hot
def _is_full(measures: Measures) -> bool:
    return bool(measures.cursor[_USED] + len(measures.bound) > len(measures.counts))


@kernel
def _take_turns(arena: Arena, board: Board, even: Measures, odd: Measures, states: Ints) -> bool:
    """Lift until neither player can. Says whether it ended early, for lack of room."""
    count, before = len(states), -1
    while count and not spent(board.meter):
        if _is_full(even) or _is_full(odd):
            return True
        if count != before:  # Edges are gone, so anything may have changed.
            for state in states[:count]:
                _enqueue(even, state)
                _enqueue(odd, state)
        elif not (even.cursor[_WAITING] or odd.cursor[_WAITING]):
            break
        before = count
        count = _take_turn(arena, board, even, states[:count])
        count = _take_turn(arena, board, odd, states[:count])
    return False


@helper
def _take_turn(arena: Arena, board: Board, measures: Measures, states: Ints) -> int:
    """Lift for a while, claim the dominion, and return how many of `states` are left."""
    if not measures.cursor[_WAITING]:
        return len(states)
    end = board.meter[STEPS] + _TURN * measures.cursor[_SEARCH]
    while measures.cursor[_WAITING] and board.meter[STEPS] < end:
        if _is_full(measures) or spent(board.meter):
            break
        state = measures.ring[measures.cursor[_HEAD]]
        measures.cursor[_HEAD] = (measures.cursor[_HEAD] + 1) % len(measures.ring)
        measures.cursor[_WAITING] -= 1
        measures.queued[state] = False
        if board.degree[state] and _lift(arena, board, measures, state):
            sources = predecessors(arena, state)
            board.meter[STEPS] += len(sources)
            for source in sources:
                if measures.first[source] != _TOP:
                    _enqueue(measures, source)
    begun = board.meter[STEPS]
    claim(arena, board, _find_dominion(arena, board, measures, states), measures.player)
    measures.cursor[_SEARCH] = len(states) + board.meter[STEPS] - begun
    return keep_inside(states, len(states), board.degree)


@hot
def _enqueue(measures: Measures, state: int) -> None:
    if not measures.queued[state]:
        tail = measures.cursor[_HEAD] + measures.cursor[_WAITING]
        measures.ring[tail if tail < len(measures.ring) else tail - len(measures.ring)] = state
        measures.cursor[_WAITING] += 1
        measures.queued[state] = True


@hot
def _compare(measures: Measures, one: int, other: int, width: int, meter: Longs) -> int:
    """A number with the sign of the difference of two measures, on their first `width` places."""
    first, others_first = min(measures.first[one], width), min(measures.first[other], width)
    if first != others_first or first == _TOP:
        return int(others_first - first)
    end, others_end = min(measures.end[one], width), min(measures.end[other], width)
    row, others_row = measures.row[one] - first, measures.row[other] - first
    for place in range(first, max(end, others_end)):
        count = measures.counts[row + place] if place < end else 0
        others_count = measures.counts[others_row + place] if place < others_end else 0
        if count != others_count:
            meter[STEPS] += (place - first) // 4
            return int(count - others_count)
    meter[STEPS] += max(0, end - first) // 4
    return 0


@hot
def _progresses(arena: Arena, measures: Measures, state: int, target: int, meter: Longs) -> bool:
    fall = _compare(measures, state, target, measures.width[state], meter)
    return bool(fall > 0 or (fall == 0 and arena.colour[state] & 1 == measures.player))


@helper
def _lift(arena: Arena, board: Board, measures: Measures, state: int) -> bool:
    """Raise the measure of `state` as far as its best edge demands. Says whether it rose."""
    if measures.first[state] == _TOP:
        return False
    width = measures.width[state]
    sign, best = (1 if arena.owner[state] == measures.player else -1), -1
    targets = successors(arena, state)
    board.meter[STEPS] += len(targets)
    for target in targets:
        if board.degree[target] and (
            best < 0 or sign * _compare(measures, target, best, width, board.meter) < 0
        ):
            best = target
    if _progresses(arena, measures, state, best, board.meter):
        return False
    first, end = min(measures.first[best], width), min(measures.end[best], width)
    source, is_strict = measures.row[best], arena.colour[state] & 1 != measures.player
    measures.first[state], measures.end[state] = first, end
    if first != _TOP:
        needed = max(1, (width if is_strict else end) - first)
        if needed > measures.room[state]:
            measures.row[state], measures.room[state] = (
                measures.cursor[_USED],
                min(2 * needed, width),
            )
            measures.cursor[_USED] += measures.room[state]
        for index in range(needed):
            count = measures.counts[source + index] if first + index < end else 0
            measures.counts[measures.row[state] + index] = count
        if is_strict:
            increment(measures, state)
        board.meter[STEPS] += needed // 4
    return True


@helper
def increment(measures: Measures, state: int) -> None:
    """To the next measure that keeps the bounds and the cap, or else to top.

    The state's row must hold the counts up to its last place.
    """
    counts, first = measures.counts[measures.row[state] :], measures.first[state]
    total, last = 0, measures.width[state] - first - 1
    for count in counts[: last + 1]:
        total += count
    while last >= 0 and (counts[last] == measures.bound[first + last] or total == measures.cap):
        total -= counts[last]
        last -= 1
    if last < 0:
        measures.first[state], counts[0] = first - 1, 1
    else:
        counts[last] += 1
    measures.end[state] = first + last + 1


@helper
def _find_dominion(arena: Arena, board: Board, measures: Measures, states: Ints) -> int:
    """Queue the largest set in which the player can keep making progress, with those moves."""
    support, failed = measures.support, 0
    for state in states:
        edges = 0
        if measures.first[state] != _TOP:
            targets = successors(arena, state)
            board.meter[STEPS] += len(targets)
            for target in targets:
                if board.degree[target]:
                    edges += _progresses(arena, measures, state, target, board.meter)
        if arena.owner[state] != measures.player:
            edges = 1 if edges == board.degree[state] else 0
        support[state] = edges
        if edges == 0:
            board.queue[failed] = state
            failed += 1
    head = 0
    while head < failed < len(states):
        target = board.queue[head]
        head += 1
        sources = predecessors(arena, target)
        board.meter[STEPS] += len(sources)
        for source in sources:
            if (
                board.degree[source]
                and support[source]
                and _progresses(arena, measures, source, target, board.meter)
            ):
                support[source] -= 1
                if support[source] == 0:
                    board.queue[failed] = source
                    failed += 1
    return _queue_supported(arena, board, measures, states)


@helper
def _queue_supported(arena: Arena, board: Board, measures: Measures, states: Ints) -> int:
    size = 0
    for state in states:
        if measures.support[state]:
            board.queue[size] = state
            size += 1
            for target in successors(arena, state):
                if (
                    board.degree[target]
                    and measures.support[target]
                    and _progresses(arena, measures, state, target, board.meter)
                ):
                    board.move[state] = target
                    break
    return size
