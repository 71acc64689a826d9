"""Looking for the game that makes a number greatest.

The search goes in rounds. In each, a fixed number of climbers take seeded steps from their games,
and then the weaker ones start again: from a stronger one's game, or afresh. So what a round finds
does not depend on how many cores share it.
"""

import math
import numbers
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from wincore._analysis.supervision import checked_limit
from wincore._files.writing import format_game
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.validation import at_least
from wincore._pool import Pool, open_pool
from wincore.testing._running.function_process import is_loading
from wincore.testing._running.pickling import Pickled, pack
from wincore.testing._samples.growing import grown, starting_games
from wincore.testing._samples.shrinking import shrink
from wincore.testing._samples.tables import Table, game_of, table_of
from wincore_fast.arrays import core_count

Score: TypeAlias = Callable[[Game], float]

_CLIMBERS = 8
"""Or a multiple of it, where there are more workers."""

_FIRST_STRIDE, _LONGEST_STRIDE = 4, 500
"""Games for each climber in a round. The rounds start short, in case the score is slow."""

_SHRINKING_SHARE = 0.1
_DOWNHILL = 0.02
_LATE_SECONDS = 1


@dataclass(frozen=True)
class Optimum:
    """The best game that `maximise` has found. A better one may exist."""

    game: Game
    score: float
    games: int
    """How many it has scored."""
    seed: int

    def __str__(self) -> str:
        size = f"{len(self.game)} state{'s' * (len(self.game) > 1)}"
        text = format_game(self.game, min_parity=self.game.min_parity).rstrip()
        among = f"the best of {self.games:,} games (seed {self.seed})"
        return f"Score {self.score} with {size}, {among}:\n{text}"


class _Climb(NamedTuple):
    start: Table | None
    """None is for the best of some fresh games."""
    seed: str
    stride: int
    states: int
    min_parity: bool
    deadline: float


class _Peak(NamedTuple):
    score: float
    rows: Table
    games: int


def maximise(
    score: Score,
    *,
    states: int = 12,
    seconds: float = 30,
    games: int | None = None,
    seed: int = 0,
    start: Game | None = None,
    workers: int | None = None,
    progress: Callable[[Optimum], object] | None = None,
) -> Optimum:
    """Search the games of up to `states` states for the greatest `score(game)`, and shrink it.

    It ends after about `seconds`. With `games` it ends after scoring so many, and so repeats
    exactly. With `start`, every game descends from that one. `progress`, such as `print`, is given
    each new best.
    """
    workers = core_count() if workers is None else workers
    at_least(1, states=states, games=1 if games is None else games, workers=workers)
    at_least(0, seed=seed)
    if not callable(score):
        raise InputError(f"expected a function that takes a Game, not a {type(score).__name__}")
    if start is not None and not 0 < len(checked_game(start)) <= states:
        raise InputError(f"the start has {len(start):,} states, and must have 1 to {states:,}")
    if is_loading.is_set():
        raise InputError("importing it starts a search, which would import it again")
    end = time.time() + checked_limit(seconds) if games is None else math.inf
    deadline = end - _SHRINKING_SHARE * seconds if games is None else math.inf
    first, min_parity = (table_of(start), start.min_parity) if start else (None, False)
    starts: list[Table | None] = [first] * _CLIMBERS * math.ceil(workers / _CLIMBERS)
    best, scored = None, 0
    with open_pool(workers, None) as pool:
        team = _Team(score, pool if workers > 1 else None)
        for number in count():
            stride = min(_FIRST_STRIDE << min(number, 20), _LONGEST_STRIDE)
            left = (games or math.inf) - scored
            climbs = [
                _Climb(rows, f"{seed} {number} {i}", int(share), states, min_parity, deadline)
                for i, rows in enumerate(starts)
                if (share := min(stride, left - i * stride)) > 0
            ]
            peaks = sorted(team.climb(climbs, is_first=not best), key=lambda peak: -peak.score)
            scored += sum(peak.games for peak in peaks)
            if peaks and (not best or peaks[0].score > best.score):
                best = Optimum(game_of(peaks[0].rows, min_parity), peaks[0].score, scored, seed)
                if progress:
                    progress(best)
            if scored == games or time.time() >= deadline:
                break
            starts = [*(peak.rows for peak in peaks[:-2] + peaks[:1]), first]
    assert best
    left_over = None if games else max(0, end - time.time())
    game = shrink(best.game, lambda game: score_of(score, game) >= best.score, seconds=left_over)
    return Optimum(game, score_of(score, game), scored, seed)


def score_of(score: Score, game: Game) -> float:
    """`score(game)`, which must be a number. An exception gets a note that shows the game."""
    try:
        value = score(game)
    except Exception as error:
        error.add_note(f"The score raised this on:\n{format_game(game)}")
        raise
    if not isinstance(value, numbers.Real | np.bool_) or value != value:
        raise InputError(f"a score is a number, not {value!r}; the game was {game!r}")
    return value.item() if isinstance(value, np.generic) else value


class _Team:
    """Climbs on the workers, for as long as they give the scores that this process gives."""

    def __init__(self, score: Score, pool: Pool | None) -> None:
        self._score, self._pool, self._parcel = score, pool, pool and pack(score)

    def climb(self, climbs: Sequence[_Climb], is_first: bool) -> list[_Peak]:
        """The first round is short, and runs here: a faulty score then fails with its traceback."""
        if self._pool and not is_first:
            if (peaks := self._abroad(self._pool, climbs)) is not None:
                return peaks
            self._pool = None
            peaks = self.climb(climbs, is_first)
            warnings.warn(
                "the score does not work the same in another process, so the search uses one core",
                stacklevel=3,
            )
            return peaks
        peaks = []
        for climb in climbs:
            if (is_first and not peaks) or time.time() < climb.deadline:
                peaks.append(_climb(self._score, climb))
        return peaks

    def _abroad(self, pool: Pool, climbs: Sequence[_Climb]) -> list[_Peak] | None:
        if not self._parcel:
            return None
        futures = [pool.executor.submit(_climb_abroad, self._parcel, climb) for climb in climbs]
        patience = climbs[0].deadline + _LATE_SECONDS - time.time()
        done = wait(futures, patience if patience < math.inf else None).done
        if any(future.exception() for future in done):
            return None
        peaks = [peak for future in futures if future in done and (peak := future.result())]
        if not peaks:
            return peaks
        top = max(peaks, key=lambda peak: peak.score)
        is_same = score_of(self._score, game_of(top.rows, climbs[0].min_parity)) == top.score
        return peaks if is_same else None


def _climb_abroad(parcel: Pickled, climb: _Climb) -> _Peak | None:
    if time.time() >= climb.deadline:
        return None
    is_loading.set()
    try:
        score = parcel.open()
    finally:
        is_loading.clear()
    return _climb(score, climb)


def _climb(score: Score, climb: _Climb) -> _Peak:
    """Step to a neighbour that is no worse, and now and then to one that is."""
    random = Random(climb.seed)
    fresh = starting_games(random, climb.states)
    rows, height = climb.start or next(fresh), -math.inf
    best, candidate, games = _Peak(height, rows, 0), rows, 0
    while not games or (games < climb.stride and time.time() < climb.deadline):
        value = score_of(score, game_of(candidate, climb.min_parity))
        games += 1
        if value >= height or (height == best.score and random.random() < _DOWNHILL):
            rows, height = candidate, value
        if value >= best.score:
            best = _Peak(value, candidate, 0)
        is_exploring = climb.start is None and 2 * games < climb.stride
        candidate = next(fresh) if is_exploring else grown(random, rows, climb.states)
    return best._replace(games=games)
