"""Deciding which source gives the next batch of games.

A game depends only on the seed, its source, its place in that source and the bounds on its size. If
the campaign has a number of games, the sources take turns, so any number of workers runs the same
games. If it has only a time, the source that has used the least time comes next. Then a source
whose games are slow cannot take the time of the others.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from wincore._model.game import Game
from wincore.testing._fuzz.sources.hard_games import BATCH, DRAWN, sources_for
from wincore.testing._fuzz.sources.large_games import LargeSource, large_sources_for
from wincore.testing._runners.subject import Task

CORPUS = "corpus"

_MUTATED_CORPUS_STATES = 2000
"""The user's games are mutated too, unless their batch has one with more states than this."""

_EARLY = ("gaps", "tiny", "small random", "hypothesis")
"""These sources come first, so that a plain fault shows on a small game and not on a large one."""

_SHARES = {
    "tiny": 0.5,
    "hypothesis": 0.5,
    "families": 0.5,
    "tangled": 1.5,
    "huge degrees": 1.5,
    "huge states": 1.5,
}
"""The weight of each source in sharing out the turns or the time. Any other source has 1."""

_HEAD_START = 2
_LATER_COST = 4
"""Once a source of large games has had `_HEAD_START` turns or seconds, each further one counts this
many times, so that the source gets fewer.

A fault that depends only on size shows early or never. A fault that needs a rare structure takes
many hard games to find.
"""

_EXPECTED_SECONDS = 0.1
"""A running batch counts as this much time used. Otherwise all idle workers would be given batches
of the same source."""


@dataclass(frozen=True)
class Batch:
    """The slots from `start` up to `stop` of one batch of a source. A slot is one game.

    A batch of large games has a slot for each size of each series. In any other batch, the first
    slots hold the drawn games, and the rest hold mutations of the hardest game so far.
    """

    seed: int
    source: str
    turn: int
    """How many batches the source gave before this one."""
    start: int
    stop: int
    given: tuple[Game, ...] = ()
    """The user's games, in place of drawn ones."""
    hardest: Game | None = None
    hardness: tuple[bool, float] = (False, -1.0)
    """Whether the solver failed on `hardest`, and the share of its states that it left undecided.
    """


class Schedule:
    """Hands out batches: the user's games first, and then the sources', until there are `games`."""

    def __init__(
        self, task: Task, seed: int, games: int | None, max_states: int, corpus: Sequence[Game]
    ) -> None:
        self.large_sources: dict[str, LargeSource] = large_sources_for(task, max_states)
        drawn = sources_for(task)
        self._sources = [*dict.fromkeys([*filter(drawn.get, _EARLY), *self.large_sources, *drawn])]
        self._seed, self._left = seed, math.inf if games is None else games
        self._given = [tuple(corpus[at : at + DRAWN]) for at in range(0, len(corpus), DRAWN)]
        self._turns: Counter[str] = Counter()
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._unfinished: list[Batch] = []
        self._running_large = 0  # A series may end early, which leaves slots to fill.

    def next_batch(self, is_open: Callable[[str], bool]) -> Batch | None:
        """A batch of a source that `is_open`.

        None means that all games have been handed out, or that the schedule waits for a running
        batch.
        """
        if self._left < math.inf:
            batch = self._unfinished.pop() if self._unfinished else self._next_in_turn(is_open)
        else:
            batch = self._next_by_time(is_open)
        if batch:
            if batch.source in self.large_sources:
                self._running_large += 1
            self._seconds[batch.source] += _EXPECTED_SECONDS
        return batch

    def settle(self, source: str, seconds: float, left_out: int, rest: Batch | None) -> None:
        """Take the result of a batch: its time, the slots that it left out, and its unrun rest."""
        if source in self.large_sources:
            self._running_large -= 1
        self._seconds[source] += seconds - _EXPECTED_SECONDS
        self._left += left_out
        if rest:
            self._unfinished.append(rest)

    def _next_in_turn(self, is_open: Callable[[str], bool]) -> Batch | None:
        source = self._least_served(is_open, self._turns)
        batch = self._new_batch(CORPUS if self._turns[CORPUS] < len(self._given) else source)
        # The last batch is cut to fit, so it waits until it is known how many games are missing.
        if self._left <= 0 or (batch.stop > self._left and self._running_large):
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
        batch = self._new_batch(source)
        self._turns[source] += 1
        return batch

    def _least_served(self, is_open: Callable[[str], bool], had: Mapping[str, float]) -> str:
        def cost(source: str) -> float:
            used = had[source] / _SHARES.get(source, 1)
            later = max(0, used - _HEAD_START) if source in self.large_sources else 0
            return used + (_LATER_COST - 1) * later

        return min(filter(is_open, self._sources), key=cost)

    def _new_batch(self, source: str) -> Batch:
        turn, size = self._turns[source], BATCH
        given = self._given[turn] if source == CORPUS else ()
        if given:
            is_mutated = max(map(len, given)) <= _MUTATED_CORPUS_STATES
            size = len(given) + (BATCH - DRAWN if is_mutated else 0)
        elif source in self.large_sources:
            size = sum(map(len, self.large_sources[source].series))
        return Batch(self._seed, source, turn, 0, size, given)
