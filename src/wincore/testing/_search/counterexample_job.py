"""One job of the search for a counterexample."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple, TypeAlias

from wincore._model.game import Game
from wincore.testing._games.table import Table
from wincore.testing._search.game_space import GameSpace, holds, key_of, score_of
from wincore.testing._search.hardness import UNDECIDED, WC_PLACE, defeats_wc, hardness
from wincore.testing._search.rounds import JOBS_PER_ROUND, JobResult, Quota
from wincore.testing._search.sampler import TRIES_PER_GAME, Sample, Sampler

Nearest: TypeAlias = dict[str, tuple[float, Table]]
"""For each way of being near to a counterexample, the nearest miss."""


class Job(NamedTuple):
    """Try the claim on the `given` tables, and then on samples until the quota is filled."""

    given: Sequence[Table]
    quota: Quota
    """If it has no games, the job only tries the given tables, and does not rank them."""
    nearest: Nearest = {}  # noqa: RUF012
    seen: frozenset[int] = frozenset()
    """The keys of games that need no second try."""


@dataclass
class ClaimResult(JobResult):
    """What a job found. Without a class, the keys of `sizes` are running numbers."""

    failure: Sample | None = None
    nearest: Nearest = field(default_factory=dict)
    is_whole: bool = False
    """Whether it had time for all that was asked."""


@dataclass(frozen=True)
class ClaimTester:
    """The user's claim and its class of games. Calling it with a job does that job."""

    claim: Callable[[Game], object]
    space: GameSpace
    nearness: Callable[[Game], float] | None

    def __call__(self, job: Job) -> ClaimResult:
        sampler, result = (
            Sampler(self.space, job.quota.seed, job.quota.known, job.quota.deadline),
            ClaimResult(),
        )
        candidates = self._candidates(job, sampler, result)
        while time.time() < job.quota.deadline and not (result.failure or result.is_whole):
            try:
                found = next(candidates)
            except StopIteration:
                result.is_whole = True
                break
            if found:
                self._try(found, job, result)
        result.tries, result.known = sampler.tries, sampler.latest()
        return result

    def fails(self, game: Game) -> bool:
        """Whether a game of the class is a counterexample."""
        return not holds("claim", self.claim, game)

    def agrees(self, results: list[ClaimResult]) -> bool:
        """Whether the counterexamples of other processes are counterexamples here."""
        games = [result.failure.game for result in results if result.failure]
        return all(self.space.admits(game) and self.fails(game) for game in games)

    def _candidates(
        self, job: Job, sampler: Sampler, result: ClaimResult
    ) -> Iterator[Sample | None]:
        """In turn: a fresh game, a neighbour of any game, and games grown from nearest misses."""
        yield from map(sampler.tried, job.given)
        games = job.quota.games
        if job.quota.traces_premise and len(result.sizes) < games:
            yield sampler.traced()
        if _needs_hard_game(job) and len(result.sizes) < games:
            yield sampler.traced_hard(defeats_wc)
        most_tries, last = sampler.tries + TRIES_PER_GAME * games, None
        for turn in count():
            if len(result.sizes) >= games or sampler.tries >= most_tries:
                return
            if turn % 3 == 0:
                last = sampler.fresh()
            elif turn % 3 == 2 and result.nearest:
                last = sampler.near(sampler.random.choice(list(result.nearest.values()))[1])
            elif last and not self.space.is_class:
                last = sampler.near(last.rows, growing=False)
            else:
                last = sampler.near_known()
            yield last

    def _try(self, found: Sample, job: Job, result: ClaimResult) -> None:
        rows, game = found
        key = key_of(game) if self.space.is_class else len(result.sizes)
        if key in result.sizes or key in job.seen:
            return
        result.sizes[key] = len(game)
        if self.fails(game):
            result.failure = found
        elif job.quota.games:
            values = self._ranks(found, job.quota.place)
            for kind in values:
                if kind in job.nearest:
                    result.nearest.setdefault(kind, job.nearest[kind])
            keep_nearest(result.nearest, {kind: (value, rows) for kind, value in values.items()})

    def _ranks(self, found: Sample, place: int) -> dict[str, float]:
        """How near a game is to a counterexample, in each way that this job measures.

        In a class, half of the jobs rank only the smaller games. One change is likelier to turn a
        small game into a counterexample.
        """
        if self.nearness:
            return {"nearness": score_of(self.nearness, found.game)}
        if not self.space.is_class or place % JOBS_PER_ROUND < JOBS_PER_ROUND // 2:
            return hardness(found.game, place)
        if 3 * len(found.rows) > 2 * self.space.most:
            return {}
        return {f"{kind}, small": value for kind, value in hardness(found.game, place).items()}


def _needs_hard_game(job: Job) -> bool:
    """Whether a job should look for a game that defeats `wc`, since the search has met none.

    The class may have no such game, so only some rounds try.
    """
    number = job.quota.round
    is_due = job.quota.place == WC_PLACE and (number < 5 or number % 4 == 0)
    return is_due and UNDECIDED in job.nearest and not job.nearest[UNDECIDED][0]


def keep_nearest(nearest: Nearest, others: Nearest) -> None:
    """Keep the nearer of each kind. A tie goes to the newer game, so the search keeps moving."""
    for kind, (value, rows) in others.items():
        if kind not in nearest or value >= nearest[kind][0]:
            nearest[kind] = value, rows
