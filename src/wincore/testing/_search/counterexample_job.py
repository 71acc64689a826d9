"""One job of the search for a counterexample."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple, TypeAlias

from wincore._model.game import Game
from wincore.testing._games.table import Table
from wincore.testing._search.game_space import Space, holds, key_of, score_of
from wincore.testing._search.hardness import UNDECIDED, WC_LANE, defeats_wc, hardness
from wincore.testing._search.parallel_jobs import LANES
from wincore.testing._search.sampler import TRIES, Found, Known, Walk

Nearest: TypeAlias = dict[str, tuple[float, Table]]
"""For each way of being near to a counterexample, the nearest miss."""


class Job(NamedTuple):
    """Try the claim on the `given` tables, and then on samples, until it has had `games`."""

    given: Sequence[Table]
    deadline: float
    games: int | None = None
    """None is for the given tables alone, which are then not ranked."""
    seed: str = ""
    known: Known = Known()
    nearest: Mapping[str, tuple[float, Table]] = {}
    seen: frozenset[int] = frozenset()
    """Keys of games that need no second try."""
    scouts: bool = False
    """Whether to begin with `Walk.scouted`; and the next, with `Walk.imported`."""
    imports: bool = False
    lane: int = 0


@dataclass
class Haul:
    """What a job found."""

    sizes: dict[int, int] = field(default_factory=dict)
    """Of each game that the claim was tried on, by its key; or without a class, by its turn."""
    failure: Found | None = None
    tries: int = 0
    known: tuple[Table, ...] = ()
    nearest: Nearest = field(default_factory=dict)
    is_whole: bool = False
    """Whether it had time for all that was asked."""


@dataclass(frozen=True)
class Question:
    """What the user asked. Calling it does a job."""

    claim: Callable[[Game], object]
    space: Space
    nearness: Callable[[Game], float] | None

    def __call__(self, job: Job) -> Haul:
        walk, haul = Walk(self.space, job.seed, job.known, job.deadline), Haul()
        candidates = self._candidates(job, walk, haul)
        while time.time() < job.deadline and not (haul.failure or haul.is_whole):
            try:
                found = next(candidates)
            except StopIteration:
                haul.is_whole = True
                break
            if found:
                self._try(found, job, haul)
        haul.tries, haul.known = walk.tries, walk.latest()
        return haul

    def fails(self, game: Game) -> bool:
        """Whether a game of the class is a counterexample."""
        return not holds("claim", self.claim, game)

    def agrees(self, hauls: list[Haul]) -> bool:
        """Whether the counterexamples of other processes are counterexamples here."""
        games = [haul.failure.game for haul in hauls if haul.failure]
        return all(self.space.admits(game) and self.fails(game) for game in games)

    def _candidates(self, job: Job, walk: Walk, haul: Haul) -> Iterator[Found | None]:
        """In turn: a fresh game, a neighbour of any game, and games grown from nearest misses."""
        yield from map(walk.tried, job.given)
        games = job.games or 0
        if job.scouts and len(haul.sizes) < games:
            yield walk.scouted()
        if job.imports and len(haul.sizes) < games:
            yield walk.imported(defeats_wc)
        most_tries, last = walk.tries + TRIES * games, None
        for turn in count():
            if len(haul.sizes) >= games or walk.tries >= most_tries:
                return
            if turn % 3 == 0:
                last = walk.fresh()
            elif turn % 3 == 2 and haul.nearest:
                last = walk.near(walk.random.choice(list(haul.nearest.values()))[1])
            elif last and not self.space.is_class:
                last = walk.near(last.rows, growing=False)
            else:
                last = walk.wandered()
            yield last

    def _try(self, found: Found, job: Job, haul: Haul) -> None:
        rows, game = found
        key = key_of(game) if self.space.is_class else len(haul.sizes)
        if key in haul.sizes or key in job.seen:
            return
        haul.sizes[key] = len(game)
        if self.fails(game):
            haul.failure = found
        elif job.games is not None:
            values = self._ranks(found, job.lane)
            for kind in values:
                if kind in job.nearest:
                    haul.nearest.setdefault(kind, job.nearest[kind])
            keep_nearest(haul.nearest, {kind: (value, rows) for kind, value in values.items()})

    def _ranks(self, found: Found, lane: int) -> dict[str, float]:
        """Half the jobs in a class rank only smaller games, which a change is likelier to tip."""
        if self.nearness:
            return {"nearness": score_of(self.nearness, found.game)}
        if not self.space.is_class or lane % LANES < LANES // 2:
            return hardness(found.game, lane)
        if 3 * len(found.rows) > 2 * self.space.most:
            return {}
        return {f"{kind}, small": value for kind, value in hardness(found.game, lane).items()}


def needs_import(number: int, lane: int, nearest: Nearest) -> bool:
    """Whether a job should import a game that defeats `wc`. The class may have none at all."""
    is_due = lane == WC_LANE and (number < 5 or number % 4 == 0)
    return is_due and UNDECIDED in nearest and not nearest[UNDECIDED][0]


def keep_nearest(nearest: Nearest, others: Nearest) -> None:
    """A tie goes to the newer game, so that the search drifts across level ground."""
    for kind, (value, rows) in others.items():
        if kind not in nearest or value >= nearest[kind][0]:
            nearest[kind] = value, rows
