"""Looking for a game on which a claim fails."""

import math
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random

from wincore._analysis.supervision import checked_limit
from wincore._model.game import Game
from wincore._model.validation import at_least
from wincore._pool import open_pool
from wincore.testing._games.all_games import MAX_STATES, all_games, all_tables
from wincore.testing._games.ladder_games import family_games
from wincore.testing._search.counterexample_job import (
    Haul,
    Job,
    Nearest,
    Question,
    keep_nearest,
    needs_import,
)
from wincore.testing._search.game_space import Space, by_size, census, require_function, text_of
from wincore.testing._search.parallel_jobs import Team, lanes_for, refuse_while_opening
from wincore.testing._search.sampler import Found, Known, Walk, is_hopeless
from wincore.testing._search.status_line import status_line
from wincore_fast.arrays import cpu_count


class _Usual(int):
    """The default number of samples, which can be told from the same number asked for."""


_SAMPLES, _CLASS_SAMPLES = _Usual(3000), 15_000
"""A class has few of the tiny games, so it gets more samples."""

_LISTED = 250
"""The tiny games in one job."""

_SHARED_KEYS = 20_000
"""Each job is told of the first games that were seen, which are the likeliest to recur."""

_ROUNDS, _LONGEST_STRIDE = 40, 200
"""Misses are shared between rounds, so the samples are spread over many."""

_EARLY_ROUNDS = 6
_SHRINKING_SHARE = 0.1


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
                f"Counterexample with {size} state{'s' * (size > 1)}"
                + "; no game has fewer" * is_least
                + (f", after {sum(self.sizes.values()):,} games of the class" if self.sizes else "")
                + f":\n{text_of(self.counterexample)}"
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
                f"{census(self.sizes)} This is no proof."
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
    samples: int = _SAMPLES,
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
    `max_states` bounds a game before its transform. Unless `samples` is given, such a class gets
    15,000 of them, and a search with `seconds` goes on until that time is up.

    After a second it moves to all cores, unless the claim keeps state or `workers` says otherwise.
    `progress`, such as `print`, is given the `Search` so far after each round.
    """
    is_asked, workers = workers is not None, cpu_count() if workers is None else workers
    at_least(0, samples=samples, seed=seed)
    at_least(1, max_states=max_states, workers=workers)
    all_games(exhaustive_states)  # It refuses a size that it cannot list.
    require_function(claim)
    refuse_while_opening()
    question = Question(claim, Space(max_states, assume, transform), nearness)
    wanted: float = samples
    if isinstance(samples, _Usual) and (seconds is not None or question.space.is_class):
        wanted = _CLASS_SAMPLES if seconds is None else math.inf
    limit = math.inf if seconds is None else checked_limit(seconds)
    with open_pool(workers, None) as pool, status_line(progress is None) as show:
        team = Team(question, pool, question.agrees, "claim" if is_asked else None)
        hunt = _Hunt(question, team, lanes_for(workers), seed, limit)
        for search in hunt.rounds(exhaustive_states, wanted):
            show(f"no counterexample in {search.exhaustive_games + search.sampled_games:,} games")
            if progress:
                progress(search)
    search = hunt.result()
    if question.space.is_class and not search.sizes:
        warnings.warn(str(search), stacklevel=2)
    return search


class _Hunt:
    """The rounds of one search, and all that they have found."""

    def __init__(
        self, question: Question, team: Team[Job, Haul], lanes: int, seed: int, seconds: float
    ) -> None:
        self._question, self._team, self._lanes, self._seed = question, team, lanes, seed
        self._begun, self._seconds = time.time(), seconds
        self._covered = self._round = self._tries = self._sampling_tries = 0
        self._sizes: dict[int, int] = {}
        """Of each game so far, by its key."""
        self._listed: set[int] = set()
        self._families = list(family_games(question.space.most))
        Random(seed).shuffle(self._families)
        self._known = Known()
        self._nearest: Nearest = {}
        self._failure: Found | None = None

    def rounds(self, exhaustive_states: int, samples: float) -> Iterator[Search]:
        """Search, and say where that stands after each round without a counterexample.

        Putting every game of three states to a premise takes seconds, and most false claims about
        a class fall sooner than that. So there the first samples come before those games.
        """
        listing, sampling = self._after(0.5), self._after(1 - _SHRINKING_SHARE)
        if self._question.space.is_class and exhaustive_states == MAX_STATES:
            yield from self._list(MAX_STATES - 1, listing)
            yield from self._sample(samples, self._after(0.25), _EARLY_ROUNDS)
        yield from self._list(exhaustive_states, listing)
        yield from self._sample(samples, sampling, math.inf)

    def result(self) -> Search:
        """What was found, shrunk."""
        if not self._failure:
            return self._so_far()
        walk = Walk(self._question.space, str(self._seed), self._known, self._after(1))
        game = walk.shrunk(self._failure, self._question.fails)
        has_size = self._question.space.transform is None
        covered = min(self._covered, len(game) - 1) if has_size else self._covered
        return replace(self._so_far(), counterexample=game, exhaustive_states=covered)

    def _list(self, states: int, deadline: float) -> Iterator[Search]:
        """The games of a size count as listed once all have passed. Until then they are samples."""
        while self._covered < states and not self._failure:
            tables, keys = all_tables(self._covered + 1), list[int]()
            jobs = [Job(tables[i : i + _LISTED], deadline) for i in range(0, len(tables), _LISTED)]
            while jobs:
                hauls, jobs = self._run(jobs[: self._lanes], deadline), jobs[self._lanes :]
                if hauls is None:
                    if self._failure and not self._question.space.is_class:  # None was a sample.
                        self._sizes.popitem()
                        self._listed = set(self._sizes)
                    return
                keys += [key for haul in hauls for key in haul.sizes]
                if not jobs:
                    self._covered += 1
                    self._listed |= set(keys)
                yield self._so_far()

    def _sample(self, samples: float, deadline: float, rounds: float) -> Iterator[Search]:
        """Go on until there have been so many samples, or so many rounds of them."""
        lanes, families = self._lanes, self._families
        longest = min(max(12, samples / (_ROUNDS * lanes)), _LONGEST_STRIDE)
        while (number := self._round) < rounds and not self._failure and time.time() < deadline:
            games = len(self._sizes) - len(self._listed)
            left, stride = samples - games, int(min(4 << min(number, 20), longest))
            if left <= 0 or is_hopeless(self._sampling_tries, games, samples):
                return
            seen = frozenset(islice(self._sizes, _SHARED_KEYS * self._question.space.is_class))
            jobs = [
                Job(
                    [families.pop()] if families else [],
                    deadline,
                    int(share),
                    f"{self._seed} {number} {lane}",
                    self._known,
                    dict(self._nearest),
                    seen,
                    self._known.needs_scout(number, lane),
                    needs_import(number, lane, self._nearest),
                    lane,
                )
                for lane in range(lanes)
                if (share := min(stride, left - lane * stride)) > 0
            ]
            before, self._round = self._tries, number + 1
            hauls = self._run(jobs, deadline)
            self._sampling_tries += self._tries - before
            if hauls is not None:
                yield self._so_far()

    def _run(self, jobs: list[Job], deadline: float) -> list[Haul] | None:
        """The hauls, if all jobs were done and none found a counterexample."""
        hauls = self._team.run(jobs, deadline, lambda haul: haul.failure)
        for haul in hauls:
            if not self._question.space.is_class:  # Then every try counts, under a running number.
                haul.sizes = dict(enumerate(haul.sizes.values(), len(self._sizes)))
            self._sizes |= haul.sizes
            self._tries += haul.tries
            keep_nearest(self._nearest, haul.nearest)
            self._failure = haul.failure
        self._known = self._known.joined(rows for haul in hauls for rows in haul.known)
        return hauls if sum(haul.is_whole for haul in hauls) == len(jobs) else None

    def _so_far(self) -> Search:
        space, listed = self._question.space, len(self._listed)
        sampled = len(self._sizes) - listed
        search = Search(None, self._covered, listed, sampled, space.most, self._seed)
        if space.is_class:
            return replace(search, sizes=by_size(self._sizes.values()), candidates=self._tries)
        return search

    def _after(self, share: float) -> float:
        return self._begun + share * self._seconds
