"""Sampling the games of a class: fresh ones, and neighbours of those that are known.

Every candidate is checked against the premise, so a wrong guess about the class costs only time.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from wincore._model.game import Game
from wincore.testing._games.features import common_features, drawn_features, with_features
from wincore.testing._games.ladder_games import chain, family_games, ladder
from wincore.testing._games.mutate import Change, neighbour, subdivided
from wincore.testing._games.random_games import tangled, varied
from wincore.testing._games.shrink import shrink
from wincore.testing._games.structured_games import composed, shaped
from wincore.testing._games.table import Table, game_of, table_of
from wincore.testing._search.game_space import GameSpace
from wincore.testing._search.premise_tracing import depth_of

TRIES_PER_GAME = 10
"""The candidates that a search may spend, on average, for each game of its class."""

_LEAST_TRIES, _FRUITLESS_TRIES = 20_000, 50_000
"""A search may always spend the first number of tries. If it has still found no game after the
second number, it gives up."""

_KEPT = 8
"""How many known games of each size are kept."""

_TRACING_TRIES, _HARD_TRACING_TRIES, _SHRINKING_TRIES = 3000, 1000, 3000
"""The most tries in one call of `traced`, `traced_hard` and `shrunk`."""


def is_hopeless(tries: int, games: int, wanted: float) -> bool:
    """Whether a search that wants `wanted` games should give up. A timed one never does."""
    most = max(TRIES_PER_GAME * wanted, _LEAST_TRIES)
    return wanted < math.inf and tries >= (most if games else min(most, _FRUITLESS_TRIES))


class Sample(NamedTuple):
    """A table, and its game, which is in the class."""

    rows: Table
    game: Game


class KnownGames(NamedTuple):
    """What a search has learnt of its class."""

    tables: tuple[Table, ...] = ()
    """The latest tables of each size that were in the class."""
    features: tuple[str, ...] = ()
    """The features that all of those tables have."""

    def joined(self, tables: Iterable[Table]) -> "KnownGames":
        """What is known after these tables have turned out to be in the class too."""
        kept = _latest([*self.tables, *tables])
        larger = [rows for rows in reversed(kept) if len(rows) > 1]
        return KnownGames(kept, common_features(larger) if larger else ())


def _latest(tables: Iterable[Table]) -> tuple[Table, ...]:
    by_size: dict[int, list[Table]] = {}
    for rows in dict.fromkeys(tables):
        by_size.setdefault(len(rows), []).append(rows)
    return tuple(rows for size in sorted(by_size) for rows in by_size[size][-_KEPT:])


def _starting_games(random: Random, most: int) -> Iterator[Table]:
    """In turn: a game with structure, a random one, a chain, and a ladder or a benchmark game."""
    families = list(family_games(most))
    random.shuffle(families)
    while True:
        yield shaped(random, most)
        yield varied(random, random.randint(min(4, most), most))
        yield chain(random, most)
        yield families.pop() if families and random.random() < 0.5 else ladder(random, most)


class Sampler:
    """A seeded source of games of a class. A method returns None if no candidate was in it."""

    def __init__(self, space: GameSpace, seed: str, known: KnownGames, deadline: float) -> None:
        self.random, self.tries = Random(seed), 0
        self._met: list[Table] = []
        self._space, self._known, self._deadline = space, known, deadline
        self._starts = _starting_games(self.random, space.most)

    def tried(self, rows: Table) -> Sample | None:
        """A candidate, if it is in the class."""
        self.tries += 1
        if (game := self._space.member(rows)) is None:
            return None
        if self._space.is_class:
            self._met.append(rows)
        return Sample(rows, game)

    def latest(self) -> tuple[Table, ...]:
        """Some tables of each size that were in the class, for `KnownGames`."""
        return _latest(self._met)

    def fresh(self) -> Sample | None:
        """A new game. It takes from the known games only the features that they share."""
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
                    rows = subdivided(
                        random, random.choice([composed, tangled])(random, size), most
                    )
            extras = drawn_features(random) if random.random() < 0.5 else []
            return with_features(random, rows, [*self._features(), *extras])

        return self._first(candidate)

    def near(self, rows: Table, *, growing: bool = True) -> Sample | None:
        """A neighbour of a game. With `growing`, it often repeats a state of the game."""
        random, most = self.random, self._space.most
        usual = Change.GROWING if growing else Change.MIXED
        if not self._space.is_class:
            return self.tried(neighbour(random, rows, most, usual))

        def candidate() -> Table:
            change = random.choice([usual, Change.MINIMAL, Change.MINIMAL])
            near = neighbour(random, rows, most, change)
            if random.random() < 0.3:
                near = neighbour(random, near, most, Change.MINIMAL)
            return with_features(random, near, self._features()) if random.random() < 0.4 else near

        return self._first(candidate, but=rows)

    def near_known(self) -> Sample | None:
        """A neighbour of any known game."""
        tables = self.random.choice([self._met, self._known.tables]) or self._known.tables
        return self.near(self.random.choice(tables), growing=False) if tables else self.fresh()

    def traced(self) -> Sample | None:
        """A game of a size at which none is known yet, found by tracing the premise."""
        missing = sorted(set(range(2, self._space.most + 1)) - set(map(len, self._known.tables)))
        end = self.tries + _TRACING_TRIES
        while missing and self._space.assume and self.tries < end and time.time() < self._deadline:
            rows = varied(self.random, self.random.choice(missing))
            features = self._features() or drawn_features(self.random)
            if found := self._led_into_class(with_features(self.random, rows, features), end):
                return found
        return None

    def traced_hard(self, is_hard: Callable[[Game], bool]) -> Sample | None:
        """A game of the class that `is_hard`, made from a hard game outside the class.

        Within a narrow class, hard games may be too rare to find by chance. So this traces the
        premise, and takes only changes that keep the game hard.
        """
        random, most, end = self.random, self._space.most, self.tries + _HARD_TRACING_TRIES
        while self._space.assume and self.tries < end and time.time() < self._deadline:
            self.tries += 1
            rows = composed(random, random.randint(min(3, most), min(5, most)))
            for _ in range(random.randint(1, 3)):
                rows = subdivided(random, rows, most)
            if is_hard(self._space.image(rows)) and (
                found := self._led_into_class(rows, end, is_hard)
            ):
                return found
        return None

    def shrunk(self, found: Sample, keeps: Callable[[Game], object]) -> Game:
        """A smaller game of the class for which `keeps` is still true.

        In a narrow class `shrink` soon gets stuck, so it takes turns with random changes.
        """
        games = {found.rows: found.game}

        def is_kept(rows: Table) -> bool:
            game = self._space.member(rows)
            return bool(game and keeps(game) and games.setdefault(rows, game))

        def lowest(rows: Table) -> Table:
            start, seconds = game_of(rows, self._space.min_parity), self._deadline - time.time()
            return table_of(shrink(start, lambda game: is_kept(table_of(game)), seconds=seconds))

        best = current = lowest(found.rows)
        tries = min(_SHRINKING_TRIES, 40 * len(best) ** 2) if self._space.is_class else 0
        while tries and len(best) > 2 and time.time() < self._deadline:
            tries -= 1
            near = neighbour(self.random, current, len(best), Change.MINIMAL)
            if self.random.random() < 0.5:
                near = with_features(self.random, near, self._features())
            if near != current and is_kept(near):
                current = near
                if len(current) < len(best):
                    best = current = lowest(current)
        return games[best]

    def _led_into_class(
        self, rows: Table, end: int, keeps: Callable[[Game], object] = len
    ) -> Sample | None:
        """Change a game, keeping each change after which the premise gets at least as far."""
        random, space = self.random, self._space
        suspects: list[int] = []
        best, stalled = None, 0
        while self.tries < end and stalled < 30 * len(rows) and time.time() < self._deadline:
            state = random.choice(suspects) if suspects and random.random() < 0.7 else None
            near = rows
            if best is not None:
                near = neighbour(random, rows, len(rows), Change.IN_PLACE, state=state)
            depth, asked = depth_of(space.admits, game := space.image(near))
            self.tries, stalled = self.tries + 1, stalled + 1
            if best is None or (depth >= best and keeps(game)):
                if depth.is_met:
                    self._met.append(near)
                    return Sample(near, game)
                stalled = stalled if depth == best else 0
                rows, best, suspects = near, depth, [int(s) for s in asked if s in range(len(rows))]
        return None

    def _features(self) -> list[str]:
        """The features of the known games. Now and then some are left out, as mere chance."""
        share = self.random.choice([1, 1, 0.7])
        return [name for name in self._known.features if self.random.random() < share]

    def _first(self, candidate: Callable[[], Table], but: Table = ()) -> Sample | None:
        for _ in range(TRIES_PER_GAME):
            if (rows := candidate()) == but:
                self.tries += 1
            elif found := self.tried(rows):
                return found
            if time.time() >= self._deadline:
                break
        return None
