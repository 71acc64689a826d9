"""The loop of rounds that both searches run.

A round is a fixed number of seeded jobs. What they have learnt is pooled before the next round
starts. Up to `JOBS_PER_ROUND` CPUs, the number of jobs does not depend on the number of CPUs, so a
search finds the same on each such machine.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from wincore.testing._games.table import Table
from wincore.testing._search.parallel_jobs import JobRunner
from wincore.testing._search.sampler import KnownGames, is_hopeless

JOBS_PER_ROUND = 8

SHRINKING_SHARE = 0.1
"""The share of a search's time that is kept for shrinking what it found."""

_FIRST_GAMES_PER_JOB = 4
"""The number doubles with each round. It starts low, in case the user's function is slow."""


class Quota(NamedTuple):
    """One job's part of a round."""

    deadline: float
    games: int = 0
    """How many games of the class it should try."""
    seed: str = ""
    known: KnownGames = KnownGames()
    round: int = 0
    place: int = 0
    """Its place among the jobs of its round."""

    @property
    def traces_premise(self) -> bool:
        """Whether it should begin by tracing the premise. Guessing is cheaper, and comes first."""
        if self.known.tables:
            return self.round % 4 == 3 and self.place % JOBS_PER_ROUND == JOBS_PER_ROUND - 1
        return self.round > 1 and self.place % 2 == 1


@dataclass
class JobResult:
    """What every job tells of the games that it tried."""

    tries: int = 0
    """How many candidates it made, in the class or not."""
    sizes: dict[int, int] = field(default_factory=dict)
    """The number of states of each game that counts, by the game's key."""
    known: tuple[Table, ...] = ()
    """Some tables that were in the class."""


Job = TypeVar("Job")
Result = TypeVar("Result", bound=JobResult)


class Rounds(ABC, Generic[Job, Result]):
    """The rounds of one search. A subclass says what a job is, and what to keep of its result."""

    def __init__(self, job_runner: JobRunner[Job, Result], workers: int, seed: int) -> None:
        self._job_runner, self._seed = job_runner, seed
        self._jobs_per_round = JOBS_PER_ROUND * math.ceil(workers / JOBS_PER_ROUND)
        self._round = self._tries = self._sampling_tries = 0
        self._sizes: dict[int, int] = {}
        self.known = KnownGames()

    @property
    @abstractmethod
    def sampled_games(self) -> int:
        """How many games the rounds have tried so far."""

    @abstractmethod
    def _job(self, quota: Quota) -> Job:
        """The job that fills a quota."""

    @abstractmethod
    def _run(self, jobs: list[Job], deadline: float) -> bool:
        """Run jobs, and `_record` their results. True if there is progress to report."""

    def _goes_on(self, deadline: float) -> bool:
        """Whether to start another round, if games are still wanted."""
        return time.time() < deadline

    def sample(
        self, games: float, deadline: float, most_per_job: float, rounds: float = math.inf
    ) -> Iterator[bool]:
        """Run rounds, and yield what `_run` says of each.

        It ends when the search has had `games` or `rounds` in all, or finds no more of its class.
        """
        while (number := self._round) < rounds and self._goes_on(deadline):
            left = games - self.sampled_games
            if left <= 0 or is_hopeless(self._sampling_tries, self.sampled_games, games):
                return
            each, jobs = int(min(_FIRST_GAMES_PER_JOB << min(number, 20), most_per_job)), []
            for place in range(self._jobs_per_round):
                if (share := int(min(each, left - place * each))) > 0:
                    seed = f"{self._seed} {number} {place}"
                    jobs.append(self._job(Quota(deadline, share, seed, self.known, number, place)))
            tries_before, self._round = self._tries, number + 1
            has_news = self._run(jobs, deadline)
            self._sampling_tries += self._tries - tries_before
            yield has_news

    def _record(self, results: Sequence[Result]) -> None:
        for result in results:
            self._tries += result.tries
            self._sizes |= result.sizes
        self.known = self.known.joined(rows for result in results for rows in result.known)
