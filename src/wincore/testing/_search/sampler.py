"""Getting games of a class: fresh ones, and neighbours of those that are known.

Every candidate is put to the premise, so whatever is guessed here about the class costs only time.
"""

import math
import time
from collections.abc import Callable, Iterable
from random import Random
from typing import NamedTuple

from wincore._model.game import Game
from wincore.testing._games.features import common_features, drawn_features, with_features
from wincore.testing._games.ladder_games import grown, starting_games
from wincore.testing._games.mutate import changed, edited, stretched
from wincore.testing._games.random_games import mutated, tangled, varied
from wincore.testing._games.shrink import shrink
from wincore.testing._games.structured_games import composed
from wincore.testing._games.table import Table, game_of, table_of
from wincore.testing._search.game_space import Space
from wincore.testing._search.parallel_jobs import LANES
from wincore.testing._search.premise_tracing import depth_of

TRIES = 10
"""The candidates that a search may spend, on average, for each game of its class."""

_LEAST_TRIES, _FRUITLESS_TRIES = 20_000, 50_000
"""A search may always spend the first. It gives up at the second if it has found no game."""

_KEPT = 8
"""The known games of each size."""

_SCOUTING_TRIES, _IMPORTING_TRIES, _SHRINKING_TRIES = 3000, 1000, 3000
"""For one call of each."""


def is_hopeless(tries: int, games: int, wanted: float) -> bool:
    """Whether a search for so many games should give up. One that only time ends never does."""
    most = max(TRIES * wanted, _LEAST_TRIES)
    return wanted < math.inf and tries >= (most if games else min(most, _FRUITLESS_TRIES))


class Found(NamedTuple):
    """A table, and its game, which is in the class."""

    rows: Table
    game: Game


class Known(NamedTuple):
    """What a search has learnt of its class."""

    tables: tuple[Table, ...] = ()
    """The latest of each size."""
    features: tuple[str, ...] = ()
    """Those that all of them have."""

    def joined(self, tables: Iterable[Table]) -> "Known":
        """What is known once these are too."""
        kept = _latest([*self.tables, *tables])
        larger = [rows for rows in reversed(kept) if len(rows) > 1]
        return Known(kept, common_features(larger) if larger else ())

    def needs_scout(self, number: int, lane: int) -> bool:
        """Whether a job of a round should scout. Guessing is cheaper, so it comes first."""
        if self.tables:
            return number % 4 == 3 and lane % LANES == LANES - 1
        return number > 1 and lane % 2 == 1


def _latest(tables: Iterable[Table]) -> tuple[Table, ...]:
    by_size: dict[int, list[Table]] = {}
    for rows in dict.fromkeys(tables):
        by_size.setdefault(len(rows), []).append(rows)
    return tuple(rows for size in sorted(by_size) for rows in by_size[size][-_KEPT:])


class Walk:
    """One seeded source of games. Each method gives None when its tries were in vain."""

    def __init__(self, space: Space, seed: str, known: Known, deadline: float) -> None:
        self.random, self.tries = Random(seed), 0
        self._met: list[Table] = []
        self._space, self._known, self._deadline = space, known, deadline
        self._starts = starting_games(self.random, space.most)

    def tried(self, rows: Table) -> Found | None:
        """A candidate, if it is in the class."""
        self.tries += 1
        if (game := self._space.member(rows)) is None:
            return None
        if self._space.is_class:
            self._met.append(rows)
        return Found(rows, game)

    def latest(self) -> tuple[Table, ...]:
        """Some tables of each size that were in the class, for `Known`."""
        return _latest(self._met)

    def fresh(self) -> Found | None:
        """A game that owes nothing to earlier ones but their features."""
        if not self._space.is_class:
            return self.tried(next(self._starts))

        def candidate() -> Table:
            random, most = self.random, self._space.most
            size = random.randint(1, most)
            match random.randrange(5):
                case 0 | 1:
                    rows = next(self._starts)
                case 2:
                    rows = varied(random, size)
                case _:
                    rows = stretched(random, random.choice([composed, tangled])(random, size), most)
            extras = drawn_features(random) if random.random() < 0.5 else []
            return with_features(random, rows, [*self._features(), *extras])

        return self._first(candidate)

    def near(self, rows: Table, *, growing: bool = True) -> Found | None:
        """A neighbour, which if `growing` often does more of what the game does."""
        random, most = self.random, self._space.most
        usual = grown if growing else mutated
        if not self._space.is_class:
            return self.tried(usual(random, rows, most))

        def candidate() -> Table:
            near = random.choice([usual, changed, changed])(random, rows, most)
            if random.random() < 0.3:
                near = changed(random, near, most)
            return with_features(random, near, self._features()) if random.random() < 0.4 else near

        return self._first(candidate, but=rows)

    def wandered(self) -> Found | None:
        """A neighbour of any known game."""
        tables = self.random.choice([self._met, self._known.tables]) or self._known.tables
        return self.near(self.random.choice(tables), growing=False) if tables else self.fresh()

    def scouted(self) -> Found | None:
        """A game of a size that is not known yet, reached by climbing the premise's `Depth`."""
        missing = sorted(set(range(2, self._space.most + 1)) - set(map(len, self._known.tables)))
        end = self.tries + _SCOUTING_TRIES
        while missing and self._space.assume and self.tries < end and time.time() < self._deadline:
            rows = varied(self.random, self.random.choice(missing))
            features = self._features() or drawn_features(self.random)
            if found := self._climbed(with_features(self.random, rows, features), end):
                return found
        return None

    def imported(self, is_hard: Callable[[Game], bool]) -> Found | None:
        """A hard game, brought into the class by climbing the `Depth` while it stays hard.

        Within a narrow class such games may be too rare to stumble on.
        """
        random, most, end = self.random, self._space.most, self.tries + _IMPORTING_TRIES
        while self._space.assume and self.tries < end and time.time() < self._deadline:
            self.tries += 1
            rows = composed(random, random.randint(min(3, most), min(5, most)))
            for _ in range(random.randint(1, 3)):
                rows = stretched(random, rows, most)
            if is_hard(self._space.image(rows)) and (found := self._climbed(rows, end, is_hard)):
                return found
        return None

    def shrunk(self, found: Found, keeps: Callable[[Game], object]) -> Game:
        """A smaller game of the class for which `keeps` is still true.

        `shrink` soon sticks in a narrow class, so the walk's own changes take turns with it.
        """
        games = {found.rows: found.game}

        def is_kept(rows: Table) -> bool:
            game = self._space.member(rows)
            return bool(game and keeps(game) and games.setdefault(rows, game))

        def lowest(rows: Table) -> Table:
            start, seconds = game_of(rows, self._space.min_parity), self._deadline - time.time()
            return table_of(shrink(start, lambda game: is_kept(table_of(game)), seconds=seconds))

        best = current = lowest(found.rows)
        tries = min(_SHRINKING_TRIES, 40 * len(best) ** 2) * self._space.is_class
        while tries and len(best) > 2 and time.time() < self._deadline:
            tries -= 1
            near = changed(self.random, current, len(best))
            if self.random.random() < 0.5:
                near = with_features(self.random, near, self._features())
            if near != current and is_kept(near):
                current = near
                if len(current) < len(best):
                    best = current = lowest(current)
        return games[best]

    def _climbed(
        self, rows: Table, end: int, keeps: Callable[[Game], object] = len
    ) -> Found | None:
        """Take the changes with which the premise gets as far, until it gets no further."""
        random, space = self.random, self._space
        suspects: list[int] = []
        best, stalled = None, 0
        while self.tries < end and stalled < 30 * len(rows) and time.time() < self._deadline:
            state = random.choice(suspects) if suspects and random.random() < 0.7 else None
            near = rows if best is None else edited(random, rows, state)
            depth, asked = depth_of(space.admits, game := space.image(near))
            self.tries, stalled = self.tries + 1, stalled + 1
            if best is None or (depth >= best and keeps(game)):
                if depth.is_met:
                    self._met.append(near)
                    return Found(near, game)
                stalled *= depth == best
                rows, best, suspects = near, depth, [int(s) for s in asked if s in range(len(rows))]
        return None

    def _features(self) -> list[str]:
        """Now and then one is left out, since the class may not need it."""
        share = self.random.choice([1, 1, 0.7])
        return [name for name in self._known.features if self.random.random() < share]

    def _first(self, candidate: Callable[[], Table], but: Table = ()) -> Found | None:
        for _ in range(TRIES):
            if (rows := candidate()) == but:
                self.tries += 1
            elif found := self.tried(rows):
                return found
            if time.time() >= self._deadline:
                break
        return None
