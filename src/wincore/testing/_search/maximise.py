"""Looking for the game that makes a number greatest.

The search goes in rounds. In each, a fixed number of climbers take seeded steps from their games,
and then the weaker ones start again: from a stronger one's game, or afresh. So what a round finds
does not depend on how many cores share it.
"""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from wincore._analysis.supervision import checked_limit
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.validation import at_least
from wincore._pool import open_pool
from wincore.testing._games.table import Table, table_of
from wincore.testing._search.game_space import (
    Space,
    by_size,
    census,
    key_of,
    require_function,
    score_of,
    text_of,
)
from wincore.testing._search.parallel_jobs import Team, lanes_for, refuse_while_opening
from wincore.testing._search.sampler import TRIES, Found, Known, Walk, is_hopeless
from wincore.testing._search.status_line import status_line
from wincore_fast.arrays import cpu_count

_FIRST_STRIDE, _LONGEST_STRIDE = 4, 500
"""Games for each climber in a round. The rounds start short, in case the score is slow."""

_SHRINKING_SHARE = 0.1
_DOWNHILL = 0.02


@dataclass(frozen=True)
class Optimum:
    """The best game that `maximise` has found. A better one may exist."""

    game: Game
    score: float
    games: int
    """How many it has scored."""
    seed: int
    sizes: Mapping[int, int] | None = field(default=None, hash=False)
    """Of a class: how many distinct games of it were scored, for each number of states."""

    def __str__(self) -> str:
        size = f"{len(self.game)} state{'s' * (len(self.game) > 1)}"
        among = f"the best of {self.games:,} games (seed {self.seed})"
        text = f"Score {self.score} with {size}, {among}:\n{text_of(self.game)}"
        return f"{text}\n{census(self.sizes)}" if self.sizes else text


class _Climb(NamedTuple):
    start: Table | None
    """None is for the best of some fresh games."""
    seed: str
    stride: int
    known: Known
    scouts: bool
    deadline: float
    is_first: bool
    """The first of all tries one game, however late it is."""


class _Peak(NamedTuple):
    score: float
    found: Found | None
    games: int
    tries: int
    sizes: dict[int, int]
    known: tuple[Table, ...]


def maximise(
    score: Callable[[Game], float],
    *,
    states: int = 12,
    seconds: float = 30,
    games: int | None = None,
    seed: int = 0,
    start: Game | None = None,
    workers: int | None = None,
    progress: Callable[[Optimum], object] | None = None,
    assume: Callable[[Game], object] | None = None,
    transform: Callable[[Game], Game] | None = None,
) -> Optimum:
    """Search the games of up to `states` states for the greatest `score(game)`, and shrink it.

    It ends after about `seconds`. With `games` it ends after scoring so many, and so repeats
    exactly. With `start`, every game descends from that one. `progress`, such as `print`, is given
    each new best.

    The score sees `transform(game)` in place of each game, and only games that meet `assume`.
    `states` and `start` are of games before their transform. If it finds no game that meets the
    premise, it raises `InputError`.
    """
    workers = cpu_count() if workers is None else workers
    at_least(1, states=states, games=1 if games is None else games, workers=workers)
    at_least(0, seed=seed)
    require_function(score)
    refuse_while_opening()
    if start is not None and not 0 < len(checked_game(start)) <= states:
        raise InputError(f"the start has {len(start):,} states, and must have 1 to {states:,}")
    space = Space(states, assume, transform, bool(start and start.min_parity))
    first = table_of(start) if start else None
    if first and not space.member(first):
        raise InputError("the start does not meet the premise")
    end = time.time() + checked_limit(seconds) if games is None else math.inf
    deadline = end - _SHRINKING_SHARE * seconds if games is None else math.inf
    climber = _Climber(score, space)
    with open_pool(workers, None) as pool, status_line(progress is None) as show:
        team = Team(climber, pool, climber.agrees, "score")
        ascent = _Ascent(team, [first] * lanes_for(workers), seed, games or math.inf, deadline)
        for number in count():
            if ascent.has_risen_in(number) and progress:
                progress(ascent.optimum())
            show(f"the best of {ascent.games:,} games scores {ascent.height}")
            if ascent.is_over():
                break
    optimum, walk = ascent.optimum(), Walk(space, str(seed), ascent.known, end)
    assert ascent.best
    game = walk.shrunk(ascent.best, lambda game: score_of(score, game) >= optimum.score)
    return replace(optimum, game=game, score=score_of(score, game))


class _Ascent:
    """The rounds of one search, and all that they have found."""

    def __init__(
        self,
        team: Team[_Climb, _Peak],
        starts: list[Table | None],
        seed: int,
        games: float,
        deadline: float,
    ) -> None:
        self._team, self._starts, self._first = team, starts, starts[0]
        self._seed, self._wanted, self._deadline = seed, games, deadline
        self._sizes: dict[int, int] = {}
        self.best: Found | None = None
        self.height, self.known = -math.inf, Known()
        self.games = self._tries = 0

    def has_risen_in(self, number: int) -> bool:
        """Run the round of this number."""
        stride = min(_FIRST_STRIDE << min(number, 20), _LONGEST_STRIDE)
        climbs = [
            _Climb(
                rows,
                f"{self._seed} {number} {lane}",
                int(share),
                self.known,
                not rows and self.known.needs_scout(number, lane),
                self._deadline,
                number == lane == 0,
            )
            for lane, rows in enumerate(self._starts)
            if (share := min(stride, self._wanted - self.games - lane * stride)) > 0
        ]
        peaks = self._team.run(climbs, self._deadline)
        peaks.sort(key=lambda peak: -peak.score)
        for peak in peaks:
            self.games, self._tries = self.games + peak.games, self._tries + peak.tries
            self._sizes |= peak.sizes
        self.known = self.known.joined(rows for peak in peaks for rows in peak.known)
        tops = [peak.found for peak in peaks if peak.found]
        kept = [top.rows for top in tops[: len(self._starts) - 2] + tops[:1]]
        self._starts = [*kept, *[self._first] * (len(self._starts) - len(kept))]
        height = max((peak.score for peak in peaks if peak.found), default=-math.inf)
        if has_risen := bool(tops) and (not self.best or height > self.height):
            self.best, self.height = tops[0], height
        return has_risen

    def is_over(self) -> bool:
        """Whether it has had its games or its time, or finds no more games of its class."""
        is_stuck = is_hopeless(self._tries, self.games, self._wanted)
        return self.games >= self._wanted or time.time() >= self._deadline or is_stuck

    def optimum(self) -> Optimum:
        """The best so far."""
        if not self.best:
            raise InputError(
                f"no game met the premise, of {self._tries:,} tried; it may be impossible"
            )
        sizes = by_size(self._sizes.values()) or None
        return Optimum(self.best.game, self.height, self.games, self._seed, sizes)


@dataclass(frozen=True)
class _Climber:
    score: Callable[[Game], float]
    space: Space

    def __call__(self, climb: _Climb) -> _Peak:
        """Step to a neighbour that is no worse, and now and then to one that is."""
        walk = Walk(self.space, climb.seed, climb.known, climb.deadline)
        best, rows, sizes = None, climb.start, {}
        top = height = -math.inf
        games, found = 0, walk.scouted() if climb.scouts else None
        most_tries = walk.tries + TRIES * climb.stride
        while games < climb.stride and walk.tries < most_tries:
            if time.time() >= climb.deadline and (walk.tries or not climb.is_first):
                break
            if climb.start and not walk.tries:
                found = walk.tried(climb.start)
            elif rows and (climb.start or 2 * games >= climb.stride):
                found = walk.near(rows)
            elif games or not found:
                found = walk.fresh() or walk.wandered()
            if not found:
                continue
            value, games = score_of(self.score, found.game), games + 1
            if self.space.is_class:
                sizes[key_of(found.game)] = len(found.game)
            if value >= height or (height == top and walk.random.random() < _DOWNHILL):
                rows, height = found.rows, value
            if value >= top:
                best, top = found, value
        return _Peak(top, best, games, walk.tries, sizes, walk.latest())

    def agrees(self, peaks: list[_Peak]) -> bool:
        """Whether the best game of other processes is in the class here, and scores the same."""
        top = max(peaks, key=lambda peak: peak.score, default=None)
        if not top or not top.found:
            return True
        game = top.found.game
        return self.space.admits(game) and score_of(self.score, game) == top.score
