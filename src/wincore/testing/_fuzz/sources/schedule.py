"""Which source gives the next batch.

A game is decided by the seed, its source, its place in that source and the bounds on its size.
With a number of games the sources take turns, so any number of workers runs the same games. With
only a time, the source that has had the least of it comes next, so a slow one starves no other.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from wincore._model.game import Game
from wincore.testing._fuzz.sources.hard_games import BATCH, DRAWN, sources_for
from wincore.testing._fuzz.sources.large_games import Stretch, stretches_for
from wincore.testing._runners.subject import Task

CORPUS = "corpus"

_MUTATED_CORPUS_STATES = 2000

_EARLY = ("gaps", "tiny", "small random", "hypothesis")
"""These come before the stretches, so that a plain fault shows on a small game."""

_SHARES = {"tiny": 0.5, "hypothesis": 0.5, "families": 0.5, "tangled": 1.5}
_SHARES |= {"huge degrees": 1.5, "huge states": 1.5}
"""Of the turns or the time, where it is not 1."""

_HEAD_START = 2
_LATER_COST = 4
"""Past so many turns or seconds, each of a stretch counts this many times.

What only a size brings out shows soon or never, while a rare structure needs many hard games.
"""

_EXPECTED_SECONDS = 0.1
"""What a batch is charged while it runs, so that the workers spread over the sources."""


@dataclass(frozen=True)
class Batch:
    """The slots `start` to `stop` of a source's batch.

    A stretch has a slot for each rung of each climb. Otherwise the first slots hold games, and the
    rest mutations.
    """

    seed: int
    source: str
    turn: int
    start: int
    stop: int
    given: tuple[Game, ...] = ()
    """The user's games, in place of drawn ones."""
    hardest: Game | None = None
    hardness: tuple[bool, float] = (False, -1.0)
    """Whether it failed, and the share of it left undecided."""


class Schedule:
    """The user's games first, and then the sources, until `games` have been run."""

    def __init__(
        self, task: Task, seed: int, games: int | None, max_states: int, corpus: Sequence[Game]
    ) -> None:
        self.stretches: dict[str, Stretch] = stretches_for(task, max_states)
        drawn = sources_for(task)
        self._sources = [*dict.fromkeys([*filter(drawn.get, _EARLY), *self.stretches, *drawn])]
        self._seed, self._left = seed, math.inf if games is None else games
        self._given = [tuple(corpus[at : at + DRAWN]) for at in range(0, len(corpus), DRAWN)]
        self._turns: Counter[str] = Counter()
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._unfinished: list[Batch] = []
        self._uncertain = 0  # The batches under way that may leave slots out.

    def next_batch(self, is_open: Callable[[str], bool]) -> Batch | None:
        """A batch of a source that is open; None if there is none for good, or until a result."""
        if self._left < math.inf:
            batch = self._unfinished.pop() if self._unfinished else self._next_in_turn(is_open)
        else:
            batch = self._next_by_time(is_open)
        if batch:
            self._uncertain += batch.source in self.stretches
            self._seconds[batch.source] += _EXPECTED_SECONDS
        return batch

    def settle(self, source: str, seconds: float, left_out: int, rest: Batch | None) -> None:
        """Take what a batch cost, the slots that it left out, and what it did not come to."""
        self._uncertain -= source in self.stretches
        self._seconds[source] += seconds - _EXPECTED_SECONDS
        self._left += left_out
        if rest:
            self._unfinished.append(rest)

    def _next_in_turn(self, is_open: Callable[[str], bool]) -> Batch | None:
        source = self._least_served(is_open, self._turns)
        batch = self._whole(CORPUS if self._turns[CORPUS] < len(self._given) else source)
        # The last batch is cut to fit, so it waits until it is known how many games are missing.
        if self._left <= 0 or (batch.stop > self._left and self._uncertain):
            return None
        batch = replace(batch, stop=int(min(batch.stop, self._left)))
        self._left -= batch.stop
        self._turns[batch.source] += 1
        return batch

    def _next_by_time(self, is_open: Callable[[str], bool]) -> Batch:
        source = self._least_served(is_open, self._seconds)
        begun = {batch.source: batch for batch in self._unfinished}
        if CORPUS in begun or self._turns[CORPUS] < len(self._given):
            source = CORPUS
        if source in begun:
            self._unfinished.remove(begun[source])
            return begun[source]
        batch = self._whole(source)
        self._turns[source] += 1
        return batch

    def _least_served(self, is_open: Callable[[str], bool], had: Mapping[str, float]) -> str:
        def cost(source: str) -> float:
            used = had[source] / _SHARES.get(source, 1)
            later = max(0, used - _HEAD_START) * (source in self.stretches)
            return used + (_LATER_COST - 1) * later

        return min(filter(is_open, self._sources), key=cost)

    def _whole(self, source: str) -> Batch:
        turn, size = self._turns[source], BATCH
        given = self._given[turn] if source == CORPUS else ()
        if given:
            is_mutated = max(map(len, given)) <= _MUTATED_CORPUS_STATES
            size = len(given) + (BATCH - DRAWN) * is_mutated
        elif source in self.stretches:
            size = sum(map(len, self.stretches[source].climbs))
        return Batch(self._seed, source, turn, 0, size, given)
