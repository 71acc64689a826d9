"""Sources of games that are hard for their size. They come in batches that the seed decides."""

import functools
import math
from collections.abc import Callable, Sequence
from random import Random

from wincore._model.game import Game
from wincore.generators import FAMILIES
from wincore.generators._registry import SMALL_ARGUMENTS
from wincore.testing._games.all_games import all_tables
from wincore.testing._games.ladder_games import ladder
from wincore.testing._games.mutate import Change, neighbour
from wincore.testing._games.random_games import side_by_side, tangled, varied
from wincore.testing._games.structured_games import composed, shaped
from wincore.testing._games.table import Table, game_of, table_of
from wincore.testing._runners.conventions import made_to_fit
from wincore.testing._runners.subject import Task

DRAWN = 40
"""Games drawn for a batch."""

BATCH = 50
"""Games in a batch. Those after the drawn ones are mutations of the hardest so far."""

Source = Callable[[Random, int, int], list[Table]]
"""Draws the games of a batch. Its arguments are a random generator, the number of batches that the
source gave before, and the most states."""

_FIRST_STATES = 25
"""Sizes start here and double every other batch, so a slow solver sees small games first."""

_STRIDE = 7919
"""A prime that walks through all three-state games in a mixed order."""


def _tiny(random: Random, turn: int, most: int) -> list[Table]:
    smallest = [rows for size in range(1, min(2, most) + 1) for rows in all_tables(size)]
    tables = []
    for index in range(turn * DRAWN, (turn + 1) * DRAWN):
        pool: Sequence[Table] = smallest if index < len(smallest) or most < 3 else all_tables(3)
        tables.append(pool[(index if pool is smallest else index * _STRIDE) % len(pool)])
    return tables


def _structured(
    shape: Callable[[Random, int], Table], random: Random, turn: int, most: int
) -> list[Table]:
    return [shape(random, min(most, 12)) for _ in range(DRAWN)]


def _random(
    shape: Callable[[Random, int], Table], low: int, high: int, random: Random, turn: int, most: int
) -> list[Table]:
    sizes = (round(low * math.pow(high / low, random.random())) for _ in range(DRAWN))
    return [shape(random, min(size, most)) for size in sizes]


def _packed(random: Random, turn: int, most: int) -> list[Table]:
    return [side_by_side(random, min(most, random.choice([30, 100, 200]))) for _ in range(DRAWN)]


def _families(random: Random, turn: int, most: int) -> list[Table]:
    tables = []
    for _ in range(DRAWN):
        family, ranges = random.choice(list(SMALL_ARGUMENTS.items()))
        rows = table_of(FAMILIES[family](*map(random.choice, ranges)))
        if len(rows) > most:
            rows = ladder(random, most)
        tables.append(
            neighbour(random, rows, most, Change.MIXED) if random.random() < 0.5 else rows
        )
    return tables


SOURCES: dict[str, Source] = {
    "tiny": _tiny,
    "small random": functools.partial(_random, varied, 5, 10),
    "hypothesis": functools.partial(_structured, shaped),
    "medium random": functools.partial(_random, varied, 10, 40),
    "families": _families,
    "packed": _packed,
    "large random": functools.partial(_random, varied, 40, 400),
    "tangled": functools.partial(_random, tangled, 60, 500),
}

_GAPS: Source = functools.partial(_structured, composed)
"""A source for solvers of cores. In most of its games, B differs from A."""


def sources_for(task: Task) -> dict[str, Source]:
    """The sources that suit a task."""
    return SOURCES if task.computes == "regions" else {"gaps": _GAPS} | SOURCES


@functools.lru_cache(maxsize=16)
def draw_batch(seed: int, name: str, turn: int, max_states: int, task: Task) -> list[Game]:
    """The drawn games of a source's batch."""
    sources, most = sources_for(task), min(max_states, _FIRST_STATES << min(turn // 2, 20))
    number = turn * len(sources) + list(sources).index(name)
    tables = sources[name](Random(f"{seed}:{number}"), turn, most)
    return [made_to_fit(game_of(rows), task) for rows in tables]


def probes(task: Task) -> list[Game]:
    """Small games, the same for every seed, that together tell all conventions apart."""
    random = Random(0)
    return [made_to_fit(game_of(varied(random, 2 + index % 4)), task) for index in range(DRAWN)]


def mutation(game: Game, seed: str, max_states: int, task: Task) -> Game:
    """A seeded mutation of a game."""
    rows = neighbour(Random(seed), table_of(game), max_states, Change.MIXED)
    return made_to_fit(game_of(rows, game.min_parity), task)
