"""Judging a solution: a nesting for the proved checker, or else the flaw and where it is.

For both players,

1. each own state of the region has a move along an edge,
2. no play that follows the moves leaves the region, and
3. no cycle of such plays is lost.
"""

import enum
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wincore_fast.arrays import Ints
from wincore_fast.checkers.accepting import accepts_solution
from wincore_fast.checkers.layout import NO_CULPRIT, Plays, choices, lay_out
from wincore_fast.checkers.proved.games import Graph, value
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.compiling import kernel
from wincore_fast.meter import Meter

Recorder: TypeAlias = Callable[[Any], None]
"""Is shown the hints that a proved checker takes, part by part, and may write them down."""


class DisagreementError(RuntimeError):
    """A check has given no verdict, because of a fault in wincore.

    For example, the proved checker did not accept an answer, and yet no flaw of it can be shown.
    """


class Flaw(enum.IntEnum):
    """What is wrong with an answer."""

    NO_MOVE = 1
    """The winner owns the state, and has no move there."""
    NO_SUCH_EDGE = 2
    ESCAPE = 3
    """An edge that a play can take leaves the region."""
    LOST_CYCLE = 4
    NOT_DOMINATING = 5
    """Of cores: from a state said to be inside, the greatest later priority is the opponent's."""
    NOT_SPOILED = 6
    """Of cores: from a state said to be outside, the loser's moves allow a play in Λ_j."""
    WRONG_APPROXIMATION = 7
    """Of cores: the state is on the wrong side of B."""


class Rejection(NamedTuple):
    """A flaw, and where it is: a state, an edge, or a cycle from its greatest priority on."""

    flaw: Flaw
    states: list[int]


def check(
    game: Graph, answer: Answer, meter: Meter | None = None, record: Recorder | None = None
) -> Rejection | None:
    """None if the proved checker accepts a whole or partial solution, and else its first flaw."""
    require_fit(game, answer)
    nesting, culprit = lay_out(game, Plays(*answer, False), meter)
    if culprit == NO_CULPRIT and accepts_solution(game, answer, nesting):
        if record:
            record(nesting)
        return None
    if rejection := flaw_of(game, answer, culprit):
        return rejection
    raise DisagreementError("the proved checker refuses a solution in which no flaw is found")


def require_fit(game: Graph, answer: Answer) -> None:
    """The makers of hints, unlike the proved checkers, rely on the lengths."""
    if not len(answer.winner) == len(answer.move) == len(game.owner):
        raise ValueError("a solution has one winner and one move for each state")


def flaw_of(game: Graph, answer: Answer, culprit: int) -> Rejection | None:
    """The first bad move or edge; failing that, a cycle through what `lay_out` has blamed."""
    plays = Plays(*answer, False)
    flaw, state, target = _check_edges(game, plays)
    if flaw:
        return Rejection(Flaw(flaw), [state] if flaw == Flaw.NO_MOVE else [state, target])
    if culprit == NO_CULPRIT:
        return None
    return Rejection(Flaw.LOST_CYCLE, lost_cycle(game, plays, culprit))


def lost_cycle(game: Graph, plays: Plays, culprit: int) -> list[int]:
    """A shortest lost cycle from `culprit`. It is sought afresh: no blame is taken on trust."""
    came_from, queue = np.full((2, len(game.owner) + 1), -1, np.int32)
    if not _comes_back(game, plays, culprit, came_from, queue):
        raise DisagreementError("a state was blamed for a lost cycle, but lies on none")
    cycle, before = [culprit], came_from.data
    while (state := before[cycle[-1]]) != culprit:
        cycle.append(state)
    return [culprit, *cycle[:0:-1]]


@kernel
def _check_edges(game: Graph, plays: Plays) -> tuple[int, int, int]:
    for state in range(len(game.owner)):
        move = plays.move[state]
        if move != -1:
            found = False
            for target in game.targets[game.offsets[state] : game.offsets[state + 1]]:
                found |= target == move
            if not found:
                return Flaw.NO_SUCH_EDGE.value, state, int(move)
        elif game.owner[state] == plays.mover[state]:
            return Flaw.NO_MOVE.value, state, -1
    for state in range(len(game.owner)):
        if plays.mover[state] != -1:
            for target in choices(game, plays, state):
                if plays.mover[target] != plays.mover[state]:
                    return Flaw.ESCAPE.value, state, int(target)
    return 0, -1, -1


@kernel
def _comes_back(game: Graph, plays: Plays, culprit: int, came_from: Ints, queue: Ints) -> bool:
    """Whether its value is odd, and a play comes back to it without passing a greater one."""
    mover = plays.mover[culprit]
    greatest = value(game, culprit, mover)
    queue[0], head, tail = culprit, 0, 1
    while head < tail and came_from[culprit] < 0:
        for target in choices(game, plays, queue[head]):
            is_low = plays.loses_any_cycle or value(game, target, mover) <= greatest
            if is_low and plays.mover[target] == mover and came_from[target] < 0:
                came_from[target], queue[tail] = queue[head], target
                tail += 1
        head += 1
    return bool(came_from[culprit] >= 0 and mover >= 0 and (greatest | plays.loses_any_cycle) & 1)
