"""Looking for a game on which a claim fails."""

import math
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count, islice
from random import Random

from wincore._analysis.supervision import checked_limit
from wincore._model.game import Game
from wincore._model.validation import at_least
from wincore._model.wording import counted
from wincore._pool import open_pool
from wincore.testing._games.all_games import MAX_STATES, all_games, all_tables
from wincore.testing._games.ladder_games import family_games
from wincore.testing._search.counterexample_job import (
    ClaimResult,
    ClaimTester,
    Job,
    Nearest,
    keep_nearest,
)
from wincore.testing._search.game_space import (
    GameSpace,
    by_size,
    describe_sizes,
    report_text,
    require_function,
)
from wincore.testing._search.parallel_jobs import JobRunner, refuse_while_opening
from wincore.testing._search.rounds import SHRINKING_SHARE, Quota, Rounds
from wincore.testing._search.sampler import Sample, Sampler
from wincore.testing._search.status_line import status_line
from wincore_fast.arrays import cpu_count

_SAMPLES, _CLASS_SAMPLES = 3000, 15_000
"""The samples by default. A class has few of the tiny games, so it gets more samples."""

_LISTED_PER_JOB = 250
"""The tiny games in one job."""

_SHARED_KEYS = 20_000
"""A job is told the keys of this many games that were tried already. It gets the earliest ones,
which are the likeliest to recur."""

_ROUNDS, _MOST_GAMES_PER_JOB = 40, 200
"""Jobs share their nearest misses only between rounds, so the samples are spread over about this
many rounds, with at most this many games in a job."""

_EARLY_ROUNDS = 6
"""The rounds of samples that come before the games of three states, in a class."""


@dataclass(frozen=True)
class Search:
    """What `find_counterexample` found. It is true exactly when it has a counterexample.

    With `assume` or `transform`, it counts only distinct games of that class.
    """

    counterexample: Game | None
    exhaustive_states: int
    """The claim held on every game of up to this many states, before any transform."""
    exhaustive_games: int
    sampled_games: int
    max_states: int
    seed: int
    sizes: Mapping[int, int] | None = field(default=None, hash=False)
    """Of a class: on how many of its games the claim was tried, for each number of states."""
    candidates: int | None = None
    """Of a class: how many games were made, in it or not."""

    def __bool__(self) -> bool:
        return self.counterexample is not None

    def __str__(self) -> str:
        if self.counterexample is not None:
            size = len(self.counterexample)
            is_least = self.sizes is None and 1 < size == self.exhaustive_states + 1
            return (
                f"Counterexample with {counted(size, 'state')}"
                + ("; no game has fewer" if is_least else "")
                + (f", after {sum(self.sizes.values()):,} games of the class" if self.sizes else "")
                + f":\n{report_text(self.counterexample)}"
            )
        if self.sizes is not None and not self.sizes:
            return (
                f"No game met the premise, of {self.candidates:,} tried with up to "
                f"{self.max_states} states (seed {self.seed}). The claim was never tested. "
                "The premise may be impossible; if it is only rare, give seconds= or transform=."
            )
        if self.sizes:
            tiny = f"from all games of up to {self.exhaustive_states} states"
            return (
                f"No counterexample in the class, among {self.exhaustive_games:,} games {tiny} and "
                f"{self.sampled_games:,} sampled games (seed {self.seed}). "
                f"{describe_sizes(self.sizes)} This is no proof."
            )
        return (
            f"No counterexample among all {self.exhaustive_games:,} games of up to "
            f"{self.exhaustive_states} states (up to renaming, and to priorities with the same "
            f"order and parities), nor among {self.sampled_games:,} sampled games of up to "
            f"{self.max_states} states (seed {self.seed}). This is no proof."
        )


def find_counterexample(
    claim: Callable[[Game], object],
    *,
    exhaustive_states: int = MAX_STATES,
    samples: int | None = None,
    max_states: int = 12,
    seed: int = 0,
    nearness: Callable[[Game], float] | None = None,
    assume: Callable[[Game], object] | None = None,
    transform: Callable[[Game], Game] | None = None,
    seconds: float | None = None,
    workers: int | None = None,
    progress: Callable[[Search], object] | None = None,
) -> Search:
    """Try `claim` on all tiny games, then on hard samples, and shrink a game on which it fails.

    A claim fails by returning something false or by a failed `assert`. Any other exception is a
    fault of the claim, and passes through with a note that shows the game.

    A third of the samples grow from the nearest misses. Those are the games with the greatest
    `nearness`, or without it the most extreme ones: in steps, and in the gaps between W, A and B.

    The claim sees `transform(game)` in place of each game, and only games that meet `assume`.
    `max_states` bounds a game before its transform.

    Without `samples`, it tries 3,000 samples, or 15,000 with `assume` or `transform`. If `seconds`
    is given and `samples` is not, it samples until that time is up.

    After a second it moves to all CPUs, unless the claim keeps state or `workers` says otherwise.
    `progress`, such as `print`, is given the `Search` so far after each round.
    """
    is_asked, workers = workers is not None, cpu_count() if workers is None else workers
    at_least(0, samples=0 if samples is None else samples, seed=seed)
    at_least(1, max_states=max_states, workers=workers)
    all_games(exhaustive_states)  # It refuses a size that it cannot list.
    require_function(claim)
    refuse_while_opening()
    tester = ClaimTester(claim, GameSpace(max_states, assume, transform), nearness)
    wanted: float = _CLASS_SAMPLES if tester.space.is_class else _SAMPLES
    if samples is not None:
        wanted = samples
    elif seconds is not None:
        wanted = math.inf
    limit = math.inf if seconds is None else checked_limit(seconds)
    with open_pool(workers, None) as pool, status_line(progress is None) as show:
        job_runner = JobRunner(tester, pool, tester.agrees, "claim" if is_asked else None)
        rounds = _CounterexampleRounds(tester, job_runner, workers, seed, limit)
        for search in rounds.search(exhaustive_states, wanted):
            show(f"no counterexample in {search.exhaustive_games + search.sampled_games:,} games")
            if progress:
                progress(search)
    search = rounds.result()
    if tester.space.is_class and not search.sizes:
        warnings.warn(str(search), stacklevel=2)
    return search


class _CounterexampleRounds(Rounds[Job, ClaimResult]):
    """The rounds of one search for a counterexample, and all that they have found."""

    def __init__(
        self,
        tester: ClaimTester,
        job_runner: JobRunner[Job, ClaimResult],
        workers: int,
        seed: int,
        seconds: float,
    ) -> None:
        super().__init__(job_runner, workers, seed)
        self._tester, self._begun, self._seconds = tester, time.time(), seconds
        self._covered = 0
        """Every game of up to this many states has passed."""
        self._listed: set[int] = set()
        """The keys of those games. All other games count as samples."""
        self._families = list(family_games(tester.space.most))
        Random(seed).shuffle(self._families)
        self._nearest: Nearest = {}
        self._failure: Sample | None = None

    @property
    def sampled_games(self) -> int:
        return len(self._sizes) - len(self._listed)

    def search(self, exhaustive_states: int, samples: float) -> Iterator[Search]:
        """Search, and say where that stands after each round without a counterexample.

        Putting every game of three states to a premise takes seconds, and most false claims about
        a class fall sooner than that. So there the first samples come before those games.
        """
        listing, sampling = self._after(0.5), self._after(1 - SHRINKING_SHARE)
        if self._tester.space.is_class and exhaustive_states == MAX_STATES:
            yield from self._list(MAX_STATES - 1, listing)
            yield from self._sample(samples, self._after(0.25), _EARLY_ROUNDS)
        yield from self._list(exhaustive_states, listing)
        yield from self._sample(samples, sampling, math.inf)

    def result(self) -> Search:
        """What was found, shrunk."""
        if not self._failure:
            return self._so_far()
        sampler = Sampler(self._tester.space, str(self._seed), self.known, self._after(1))
        game = sampler.shrunk(self._failure, self._tester.fails)
        has_size = self._tester.space.transform is None
        covered = min(self._covered, len(game) - 1) if has_size else self._covered
        return replace(self._so_far(), counterexample=game, exhaustive_states=covered)

    def _list(self, states: int, deadline: float) -> Iterator[Search]:
        """Try every game of up to `states` states.

        The games of one size count as listed once all have passed. Until then they are samples.
        """
        while self._covered < states and not self._failure:
            tables, keys = all_tables(self._covered + 1), list[int]()
            starts = range(0, len(tables), _LISTED_PER_JOB)
            jobs = [
                Job(tables[start : start + _LISTED_PER_JOB], Quota(deadline)) for start in starts
            ]
            while jobs:
                batch, jobs = jobs[: self._jobs_per_round], jobs[self._jobs_per_round :]
                if (results := self._results(batch, deadline)) is None:
                    if self._failure and not self._tester.space.is_class:  # None was a sample.
                        self._sizes.popitem()
                        self._listed = set(self._sizes)
                    return
                keys += [key for result in results for key in result.sizes]
                if not jobs:
                    self._covered += 1
                    self._listed |= set(keys)
                yield self._so_far()

    def _sample(self, samples: float, deadline: float, rounds: float) -> Iterator[Search]:
        most_per_job = min(max(12, samples / (_ROUNDS * self._jobs_per_round)), _MOST_GAMES_PER_JOB)
        for has_passed in self.sample(samples, deadline, most_per_job, rounds):
            if has_passed:
                yield self._so_far()

    def _goes_on(self, deadline: float) -> bool:
        return not self._failure and super()._goes_on(deadline)

    def _job(self, quota: Quota) -> Job:
        family_game = [self._families.pop()] if self._families else []
        seen = islice(self._sizes, _SHARED_KEYS if self._tester.space.is_class else 0)
        return Job(family_game, quota, dict(self._nearest), frozenset(seen))

    def _run(self, jobs: list[Job], deadline: float) -> bool:
        return self._results(jobs, deadline) is not None

    def _results(self, jobs: list[Job], deadline: float) -> list[ClaimResult] | None:
        """Run jobs. None unless all were finished and none found a counterexample."""
        results = self._job_runner.run(jobs, deadline, lambda result: result.failure)
        numbers = count(len(self._sizes))
        for result in results:
            if not self._tester.space.is_class:  # Then a game counts each time that it is tried.
                result.sizes = {next(numbers): size for size in result.sizes.values()}
            keep_nearest(self._nearest, result.nearest)
            self._failure = result.failure
        self._record(results)
        return results if sum(result.is_whole for result in results) == len(jobs) else None

    def _so_far(self) -> Search:
        space, listed = self._tester.space, len(self._listed)
        search = Search(None, self._covered, listed, self.sampled_games, space.most, self._seed)
        if space.is_class:
            return replace(search, sizes=by_size(self._sizes.values()), candidates=self._tries)
        return search

    def _after(self, share: float) -> float:
        """The moment at which this share of the search's time is over."""
        return self._begun + share * self._seconds
