"""Looking for the game that makes a number greatest, by hill climbing.

In each round, every job takes seeded steps from its own game to neighbours that score no worse.
Then the two worst jobs start again: one from the best job's game, and one afresh.
"""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wincore._analysis.supervision import checked_limit
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.validation import at_least
from wincore._model.wording import counted
from wincore._pool import open_pool
from wincore.testing._games.table import Table, table_of
from wincore.testing._search.game_space import (
    GameSpace,
    by_size,
    describe_sizes,
    key_of,
    report_text,
    require_function,
    score_of,
)
from wincore.testing._search.parallel_jobs import JobRunner, refuse_while_opening
from wincore.testing._search.rounds import SHRINKING_SHARE, JobResult, Quota, Rounds
from wincore.testing._search.sampler import TRIES_PER_GAME, Sample, Sampler
from wincore.testing._search.status_line import status_line
from wincore_fast.arrays import cpu_count

_MOST_GAMES_PER_JOB = 500

_DOWNHILL = 0.02
"""The chance that a job steps from its best game to a worse one, to leave a local maximum."""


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
        size = counted(len(self.game), "state")
        among = f"the best of {self.games:,} games (seed {self.seed})"
        text = f"Score {self.score} with {size}, {among}:\n{report_text(self.game)}"
        return f"{text}\n{describe_sizes(self.sizes)}" if self.sizes else text


class _Climb(NamedTuple):
    """One job."""

    start: Table | None
    """With None, it starts from the best of some fresh games."""
    quota: Quota


@dataclass
class _Peak(JobResult):
    """The best game of one job."""

    score: float = -math.inf
    found: Sample | None = None
    games: int = 0
    """How many games the job has scored."""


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

    It ends after about `seconds`. With `games` it ignores `seconds` and ends after scoring that
    many, so that it repeats exactly. With `start`, every game descends from that one. `progress`,
    such as `print`, is given each new best.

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
    space = GameSpace(states, assume, transform, bool(start and start.min_parity))
    first = table_of(start) if start else None
    if first and not space.member(first):
        raise InputError("the start does not meet the premise")
    end = time.time() + checked_limit(seconds) if games is None else math.inf
    deadline = end - SHRINKING_SHARE * seconds if games is None else math.inf
    climber = _Climber(score, space)
    with open_pool(workers, None) as pool, status_line(progress is None) as show:
        job_runner = JobRunner(climber, pool, climber.agrees, "score")
        rounds = _ClimbingRounds(job_runner, workers, seed, first)
        for has_risen in rounds.sample(games or math.inf, deadline, _MOST_GAMES_PER_JOB):
            if has_risen and progress:
                progress(rounds.optimum())
            show(f"the best of {rounds.sampled_games:,} games scores {rounds.height}")
    optimum, sampler = rounds.optimum(), Sampler(space, str(seed), rounds.known, end)
    assert rounds.best
    game = sampler.shrunk(rounds.best, lambda game: score_of(score, game) >= optimum.score)
    return replace(optimum, game=game, score=score_of(score, game))


class _ClimbingRounds(Rounds[_Climb, _Peak]):
    """The rounds of one search for the greatest score, and all that they have found."""

    def __init__(
        self, job_runner: JobRunner[_Climb, _Peak], workers: int, seed: int, first: Table | None
    ) -> None:
        super().__init__(job_runner, workers, seed)
        self._first, self._scored = first, 0
        self._starts: list[Table] = []
        """Where the first jobs of the next round start. The others start from `first`."""
        self.best: Sample | None = None
        self.height = -math.inf

    @property
    def sampled_games(self) -> int:
        return self._scored

    def _goes_on(self, deadline: float) -> bool:
        return self._round == 0 or super()._goes_on(deadline)

    def _job(self, quota: Quota) -> _Climb:
        has_start = quota.place < len(self._starts)
        return _Climb(self._starts[quota.place] if has_start else self._first, quota)

    def _run(self, jobs: list[_Climb], deadline: float) -> bool:
        peaks = sorted(self._job_runner.run(jobs, deadline), key=lambda peak: -peak.score)
        self._record(peaks)
        self._scored += sum(peak.games for peak in peaks)
        tops = [peak.found for peak in peaks if peak.found]
        self._starts = [top.rows for top in tops[: self._jobs_per_round - 2] + tops[:1]]
        height = max((peak.score for peak in peaks if peak.found), default=-math.inf)
        if has_risen := bool(tops) and (not self.best or height > self.height):
            self.best, self.height = tops[0], height
        return has_risen

    def optimum(self) -> Optimum:
        """The best so far."""
        if not self.best:
            raise InputError(
                f"no game met the premise, of {self._tries:,} tried; it may be impossible"
            )
        sizes = by_size(self._sizes.values()) or None
        return Optimum(self.best.game, self.height, self._scored, self._seed, sizes)


@dataclass(frozen=True)
class _Climber:
    """The user's score and its class of games. Calling it with a job does that job."""

    score: Callable[[Game], float]
    space: GameSpace

    def __call__(self, climb: _Climb) -> _Peak:
        """Step to a neighbour that is no worse, and now and then to one that is."""
        quota = climb.quota
        sampler = Sampler(self.space, quota.seed, quota.known, quota.deadline)
        is_first = quota.round == quota.place == 0  # It tries one game, however late it is.
        best, rows, sizes = None, climb.start, {}
        top = height = -math.inf
        games, found = 0, sampler.traced() if quota.traces_premise and not rows else None
        most_tries = sampler.tries + TRIES_PER_GAME * quota.games
        while games < quota.games and sampler.tries < most_tries:
            if time.time() >= quota.deadline and (sampler.tries or not is_first):
                break
            if climb.start and not sampler.tries:
                found = sampler.tried(climb.start)
            elif rows and (climb.start or 2 * games >= quota.games):
                found = sampler.near(rows)
            elif games or not found:
                found = sampler.fresh() or sampler.near_known()
            if not found:
                continue
            value, games = score_of(self.score, found.game), games + 1
            if self.space.is_class:
                sizes[key_of(found.game)] = len(found.game)
            if value >= height or (height == top and sampler.random.random() < _DOWNHILL):
                rows, height = found.rows, value
            if value >= top:
                best, top = found, value
        return _Peak(sampler.tries, sizes, sampler.latest(), top, best, games)

    def agrees(self, peaks: list[_Peak]) -> bool:
        """Whether the best game of other processes is in the class here, and scores the same."""
        top = max(peaks, key=lambda peak: peak.score, default=None)
        if not top or not top.found:
            return True
        game = top.found.game
        return self.space.admits(game) and score_of(self.score, game) == top.score
