"""Judging cores: thresholds and nestings for the proved checker, or else a play that shows a flaw.

The claim has each state's winner, whether it is in that player's core, and a move. It must be a
solution. Then, within each player j's region:

1. With j's moves fixed, no play from the core has a greatest later priority of the opponent's.
2. With the opponent's moves fixed, no play from outside the core is in Λ_j.

Either bad play reaches a *peak*, a priority of the feared parity that is the greatest so far, and
then goes on below it for ever. One sweep up the priorities finds the peaks, and one sweep down
finds the *tail*: all that a peak reaches without passing its priority. The states of a cycle in the
tail all lie below one peak. So the first holds iff the tail has no cycle, and the second iff it has
none that j wins. That is a sort, O(n + m), and a layout of the tail.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.checkers.accepting import Approximations, accepts_cores
from wincore_fast.checkers.approximations import Sources, Witness
from wincore_fast.checkers.layout import NO_CULPRIT, NOTHING, Plays, choices, lay_out
from wincore_fast.checkers.proved.cores import CoreHints
from wincore_fast.checkers.proved.games import BEST, Graph, value
from wincore_fast.checkers.proved.nesting import Nesting
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import (
    DisagreementError,
    Flaw,
    Recorder,
    Rejection,
    flaw_of,
    lost_cycle,
    require_fit,
)
from wincore_fast.compiling import kernel
from wincore_fast.meter import Meter
from wincore_fast.tuning import Branch, current, took

Part = TypeVar("Part")

UNSEEN, TOUCHED, REACHED, PEAK, TAIL = range(5)
_REFUSED = "the proved checkers refuse cores in which no flaw is found"


class CoreRejection(NamedTuple):
    """A flaw, and a play that shows it: `stem`, then `loop` for ever. A bad move or B has none."""

    rejection: Rejection
    stem: list[int]
    loop: list[int]


class ClaimedB(NamedTuple):
    """Whether each state is in its winner's B, and the edges backwards, which its witness needs."""

    flags: Flags
    sources: Sources


class _Sweep(NamedTuple):
    rising: Ints
    """The states by value."""
    threshold: Longs
    mark: Small
    before: Ints
    """The state before on the way from a start; for a start s itself, −1 − s."""
    after_peak: Ints
    """The state before on the way from a peak, and −1 at that peak."""
    stack: Ints


def check_cores(
    game: Graph,
    answer: Answer,
    core: Flags,
    b: ClaimedB | None = None,
    meter: Meter | None = None,
    record: Recorder | None = None,
) -> CoreRejection | None:
    """None if the proved checkers accept the cores, and else their first flaw."""
    require_fit(game, answer)
    sizes = {len(game.owner), len(core), len(b.flags if b else core)}
    if len(sizes) > 1 or ((answer.winner != 0) & (answer.winner != 1)).any():
        raise ValueError("cores have a winner and a flag for each state")
    if (answer.move == -1).any():
        return CoreRejection(Rejection(Flaw.NO_MOVE, [int((answer.move == -1).argmax())]), [], [])
    rising = _by_value(game)
    hints = core_hints(game, answer, core, rising, meter)
    if isinstance(hints, CoreRejection):
        return hints
    if record:
        record(hints)
    if b is None:
        if accepts_cores(game, answer, core, hints):
            return None
        raise DisagreementError(_REFUSED)

    def accepts(claimed: Flags) -> bool:
        witness = Witness(game, b.sources, answer.winner, core, rising, meter)
        steps, facts = witness.steps(claimed), witness.facts(claimed)
        parts = Approximations(claimed, _recorded(steps, record), _recorded(facts, record))
        return accepts_cores(game, answer, core, hints, parts)

    if accepts(b.flags):
        return None
    # No play shows that B is wrong, so another set must be proved right instead.
    limit = Witness(game, b.sources, answer.winner, core, rising, meter).limit()
    if not (wrong := limit != b.flags).any() or not accepts(limit):
        raise DisagreementError(_REFUSED)
    return CoreRejection(Rejection(Flaw.WRONG_APPROXIMATION, [int(wrong.argmax())]), [], [])


def _recorded(parts: Iterable[Part], record: Recorder | None) -> Iterator[Part]:
    for part in parts:
        if record:
            record(part)
        yield part


def core_hints(
    game: Graph, answer: Answer, core: Flags, rising: Ints, meter: Meter | None
) -> CoreHints | CoreRejection:
    """The hints for regions and cores, unless making them comes upon a flaw."""
    winning, culprit = lay_out(game, Plays(*answer, False), meter)
    if rejection := flaw_of(game, answer, culprit):
        return CoreRejection(rejection, *_play_of(answer.move, rejection))
    keeping = _test(game, Plays(*answer, True), core, rising, meter)
    if isinstance(keeping, CoreRejection):
        return keeping
    spoiling = _test(game, Plays(1 - answer.winner, answer.move, False), ~core, rising, meter)
    if isinstance(spoiling, CoreRejection):
        return spoiling
    return CoreHints(winning, keeping[0], keeping[1].place, *spoiling)


def _test(
    game: Graph, plays: Plays, starts: Flags, rising: Ints, meter: Meter | None
) -> tuple[Longs, Nesting] | CoreRejection:
    """One of the two tests: its thresholds and the nesting of its tail, or a play that fails it."""
    size = len(starts)
    threshold, mark = np.empty(size, np.int64), np.zeros(size, np.int8)
    sweep = _Sweep(rising, threshold, mark, *np.empty((3, size), np.int32))
    if _find_peaks(game, plays, starts, sweep):
        _find_tail(game, plays, sweep)
    tail = plays._replace(mover=np.where(mark == TAIL, plays.mover, np.int8(-1)))
    nesting, culprit = lay_out(game, tail, meter)
    if culprit == NO_CULPRIT:
        return threshold, nesting
    loop, stem = lost_cycle(game, tail, culprit), _way_to(sweep, culprit)
    if not (starts[stem[0]] and _is_bad(game, plays, stem + loop)):
        raise DisagreementError("a play was blamed that breaks no guarantee")
    flaw = Flaw.NOT_DOMINATING if plays.loses_any_cycle else Flaw.NOT_SPOILED
    return CoreRejection(Rejection(flaw, stem[:1]), stem, loop)


def _is_bad(game: Graph, plays: Plays, path: list[int]) -> bool:
    """Whether a path follows the moves, and its greatest value after the start is odd."""
    mover = int(plays.mover[path[0]])
    return max(value(game, state, mover) for state in path[1:]) % 2 == 1 and all(
        plays.mover[target] == mover and target in choices(game, plays, source)
        for source, target in pairwise(path)
    )


def _by_value(game: Graph) -> Ints:
    low, high = int(game.priority.min(initial=2**63 - 1)), int(game.priority.max(initial=0))
    if high - low < current().radix_range:  # NumPy sorts 16 bits by radix.
        took(Branch.RADIX_SORT)
        order = np.argsort((game.priority - low).astype(np.uint16), kind="stable")
    else:
        took(Branch.COMPARISON_SORT)
        order = np.argsort(game.priority)
    return (order[::-1] if game.min_parity else order).astype(np.int32)


def _way_to(sweep: _Sweep, state: int) -> list[int]:
    """From a start over a peak to just before `state`."""
    way = [state]
    while sweep.after_peak[way[-1]] >= 0:
        way.append(int(sweep.after_peak[way[-1]]))
    while way[-1] >= 0:
        way.append(int(sweep.before[way[-1]]))
    way[-1] = -1 - way[-1]
    return way[:0:-1]


def _play_of(move: Ints, rejection: Rejection) -> tuple[list[int], list[int]]:
    """The play that shows a flaw of the winners. After an escape both sides follow their moves."""
    if rejection.flaw != Flaw.ESCAPE:
        return [], rejection.states if rejection.flaw == Flaw.LOST_CYCLE else []
    source, state = rejection.states
    place: dict[int, int] = {}
    while state not in place:
        place[state] = len(place)
        state = int(move[state])
    return [source, *list(place)[: place[state]]], list(place)[place[state] :]


@kernel
def _find_peaks(game: Graph, plays: Plays, starts: Flags, sweep: _Sweep) -> bool:
    """Reach each state below the least value that allows it. Says whether there is a peak."""
    for start in range(len(starts)):
        sweep.threshold[start] = NOTHING if starts[start] else BEST
        if starts[start]:
            for target in choices(game, plays, start):
                if plays.mover[target] == plays.mover[start]:
                    sweep.mark[target], sweep.before[target] = TOUCHED, -1 - start
    found = False
    for first in sweep.rising:
        if sweep.mark[first] != TOUCHED:
            continue
        mover = plays.mover[first]
        level = value(game, first, mover)
        sweep.stack[0], height = first, 1
        while height:
            height -= 1
            state = sweep.stack[height]
            is_peak = level & 1 == 1 and value(game, state, mover) == level
            sweep.mark[state] = PEAK if is_peak else REACHED
            found |= is_peak
            if starts[state]:  # Its successors have been touched.
                continue
            sweep.threshold[state] = level
            for target in choices(game, plays, state):
                if sweep.mark[target] == UNSEEN and plays.mover[target] == mover:
                    sweep.mark[target], sweep.before[target] = TOUCHED, state
                    if value(game, target, mover) <= level:
                        sweep.stack[height] = target
                        height += 1
    return found


@kernel
def _find_tail(game: Graph, plays: Plays, sweep: _Sweep) -> None:
    """The greatest peaks go first, so a state that is marked has been left under a wider bound."""
    for index in range(len(sweep.rising) - 1, -1, -1):
        peak = sweep.rising[index]
        if sweep.mark[peak] != PEAK:
            continue
        mover = plays.mover[peak]
        level = value(game, peak, mover)
        sweep.mark[peak], sweep.after_peak[peak] = TAIL, -1
        sweep.stack[0], height = peak, 1
        while height:
            height -= 1
            state = sweep.stack[height]
            sweep.threshold[state] = level
            for target in choices(game, plays, state):
                if (
                    sweep.mark[target] != TAIL
                    and plays.mover[target] == mover
                    and value(game, target, mover) <= level
                ):
                    sweep.mark[target], sweep.after_peak[target] = TAIL, state
                    sweep.stack[height] = target
                    height += 1
