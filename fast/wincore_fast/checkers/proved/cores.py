"""The checker of cores, by the strategies of Theorem 2.

The answer must be a whole solution with a move at every state. In each region two tests remain.

- *Keeping*: the winner follows the moves, and plays start in the core. None may have an odd value
  as its greatest after the start.
- *Spoiling*: the loser follows the moves, and plays start outside the core. None that stays in the
  region may both have an odd value as its greatest after the start, and be lost.

Values are those of the player who follows the moves. A state's *threshold* is the worst, in the
reward order, that the greatest value so far can be when such a play is there. It is `BEST` where
none comes. At a start nothing has been seen, which is an odd number below every value.

A play whose greatest value is odd ends in the *tail*: the edges from an odd threshold to a value
that is no greater. So the first test asks that the tail has no cycle, and the second no lost one.
"""

from typing import NamedTuple

from wincore_fast.arrays import Flags, Ints, Longs
from wincore_fast.checkers.proved.games import BEST, Graph, is_worse, value
from wincore_fast.checkers.proved.nesting import Nesting, allows, is_nesting
from wincore_fast.checkers.proved.solutions import Answer, check_solution
from wincore_fast.compiling import helper, hot, kernel


class CoreHints(NamedTuple):
    """The witnesses of the solution and of the two tests."""

    winning: Nesting
    """As `check_solution` takes it."""
    keeping: Longs
    """The thresholds of the first test."""
    rank: Ints
    """For each state. It rises along each edge of the first test's tail."""
    spoiling: Longs
    """The thresholds of the second test."""
    tail: Nesting
    """It allows each edge of the second test's tail."""


@kernel
def check_cores(game: Graph, answer: Answer, core: Flags, hints: CoreHints) -> bool:
    """Accepts only if the regions are W, their flagged states are A, and the moves show it."""
    size = len(game.owner)
    if not check_solution(game, answer, hints.winning) or not is_nesting(hints.tail, size):
        return False
    if len(core) != size or len(hints.rank) != size:
        return False
    if len(hints.keeping) != size or len(hints.spoiling) != size:
        return False
    for state in range(size):
        if answer.winner[state] == -1 or answer.move[state] == -1:
            return False
        if core[state] and hints.keeping[state] % 2 == 0:
            return False
        if not core[state] and hints.spoiling[state] % 2 == 0:
            return False
    return _keeps(game, answer, hints.keeping, hints.rank) and _spoils(
        game, answer, hints.spoiling, hints.tail
    )


@helper
def _keeps(game: Graph, answer: Answer, threshold: Longs, rank: Ints) -> bool:
    for state in range(len(game.owner)):
        player = answer.winner[state]
        for edge in range(game.offsets[state], game.offsets[state + 1]):
            target = game.targets[edge]
            if threshold[state] != BEST and _obeys(game, answer, player, state, target):
                seen = value(game, target, player)
                if is_worse(max(threshold[state], seen), threshold[target]):
                    return False
                if _is_tail(threshold[state], seen) and rank[target] <= rank[state]:
                    return False
    return True


@helper
def _spoils(game: Graph, answer: Answer, threshold: Longs, tail: Nesting) -> bool:
    for state in range(len(game.owner)):
        player = 1 - answer.winner[state]
        for edge in range(game.offsets[state], game.offsets[state + 1]):
            target = game.targets[edge]
            is_taken = threshold[state] != BEST and _obeys(game, answer, player, state, target)
            if is_taken and answer.winner[target] != player:
                seen = value(game, target, player)
                if is_worse(max(threshold[state], seen), threshold[target]):
                    return False
                if _is_tail(threshold[state], seen) and not allows(
                    game, tail, player, state, target
                ):
                    return False
    return True


@hot
def _obeys(game: Graph, answer: Answer, player: int, source: int, target: int) -> bool:
    """Whether a play can take this edge when `player` follows the moves."""
    return bool(game.owner[source] != player or answer.move[source] == target)


@hot
def _is_tail(threshold: int, seen: int) -> bool:
    return threshold % 2 == 1 and seen <= threshold
