"""Making a small game large in one respect, while its states keep their answers.

A counter that is too narrow gives a wrong answer only where the game depends on it, and large
random games rarely do. An inflated game is as hard as the small one, and no harder.
"""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, trusted_game
from wincore._model.validation import Arrays, at_least
from wincore.testing._games.table import packed_priorities

_Numbers: TypeAlias = NDArray[np.integer[Any]]

_MOST_STATES = 2**24
GREATEST_BOUND = 2**61
"""Priorities that are spread past this still fit into 63 bits."""


class Inflated(NamedTuple):
    """A game on the states 0 to n − 1, and where the states of the small game are in it."""

    game: Game
    places: list[int]


def inflate(
    game: Game,
    size: Literal["states", "degrees", "priorities", "colours"],
    past: int,
    *,
    seed: int = 0,
) -> Inflated:
    """A larger game, and the place in it of each state of `game`, which keeps its W, A and B.

    What passes `past` is the number of "states", an in-degree and an out-degree ("degrees"), the
    greatest of the "priorities", or the number of different priorities ("colours").

    >>> large, places = inflate(Game({0: (1, 0, [1]), 1: (2, 1, [0])}), "states", 256)
    >>> len(large), places
    (258, [128, 257])
    """
    at_least(1, states=len(checked_game(game)), past=past)
    random = Random(seed)
    ways: dict[str, Callable[[], Inflated]] = {
        "states": lambda: ringed(game, past // len(game) + 1),
        "degrees": lambda: twinned(game, {int(random.choice(_edges(game)[1])): past + 1}),
        "priorities": lambda: spread(game, past + 1, random),
        "colours": lambda: scattered(game, past + 1, random),
    }
    if size not in ways:
        raise InputError(f"a game is inflated in one of {', '.join(ways)}, not {size!r}")
    if past >= (most := GREATEST_BOUND if size == "priorities" else _MOST_STATES):
        raise InputError(f"past must be below {most:,} for {size}, not {past:,}")
    return ways[size]()


def ringed(game: Game, turns: int, steps: Sequence[int] = (1,)) -> Inflated:
    """Each state becomes a ring of copies, and each edge moves on by the next of `steps`."""
    owner, priority, _, _ = indexed(game).arrays
    turn, step = np.arange(turns), np.resize(steps, game.edge_count)[:, None]
    sources, targets = (ends[:, None] * turns for ends in _edges(game))
    edges = (sources + turn).ravel(), (targets + (turn + step) % turns).ravel()
    places = np.arange(1, len(game) + 1) * turns - 1
    return _inflated(game, owner.repeat(turns), priority.repeat(turns), *edges, places)


def twinned(game: Game, twins: dict[int, int]) -> Inflated:
    """Replace each state in `twins`, given by its index, with that many copies of it.

    An edge leads from every copy of its source to every copy of its target. For a self-loop that
    would be quadratically many edges, so it leads only from and to the first copy.
    """
    owner, priority, _, _ = indexed(game).arrays
    counts = np.array([twins.get(state, 1) for state in range(len(game))])
    starts = counts.cumsum() - counts
    groups, parts = np.split(np.arange(counts.sum()), starts[1:]), []
    for source, target in zip(*_edges(game), strict=True):
        ours, theirs = groups[source], groups[target]
        pairs = [(ours, theirs)] if source != target else [(ours[:1], ours), (ours[1:], ours[:1])]
        parts += [[a.repeat(len(b)), np.tile(b, len(a))] for a, b in pairs]
    sources, targets = np.hstack(parts)
    return _inflated(game, owner.repeat(counts), priority.repeat(counts), sources, targets, starts)


def spread(game: Game, bound: int, random: Random) -> Inflated:
    """The priorities keep their order and parities, and the upper ones pass `bound`.

    They mostly land just past a multiple of it, so that losing their high bits reorders them.
    """
    arrays = indexed(game).arrays
    values, ranks = np.unique(arrays.priority, return_inverse=True)
    numbers = np.array(list(packed_priorities(values.tolist()).values()), np.int64)
    keeps_lowest = len(values) > 1 and random.random() < 0.9
    first = random.randrange(1 if keeps_lowest else 0, len(values))  # The first that is raised.
    below = int(numbers[first - 1]) if first else 0
    goal = random.choice([bound, bound, 2 * bound, below + bound, random.randint(bound, 2 * bound)])
    numbers[first:] += max(0, goal - int(numbers[first]) + 1) // 2 * 2
    if random.random() < 0.3:  # The other gaps are wide too.
        widest = bound // (2 * len(values)) + 1
        numbers += np.cumsum([2 * random.randrange(widest) for _ in values])
    spread = trusted_game(arrays._replace(priority=numbers[ranks]), min_parity=game.min_parity)
    return Inflated(spread, list(range(len(game))))


def scattered(game: Game, others: int, random: Random) -> Inflated:
    """Put the game among `others` new states, each with a priority of its own.

    The new states lead to a self-loop of the highest priority. The game's own states get numbers in
    the upper half, and priorities on both sides of 2^7, 2^8, 2^15 and 2^16.
    """
    small, size = indexed(game).arrays, others + len(game) + 1
    places = np.array([size - 1, *random.sample(range(others // 2 + 1, size - 1), len(game) - 1)])
    values, ranks = np.unique(small.priority, return_inverse=True)
    bases = [base for base in (0, 2**7, 2**8, 2**15, 2**16 - 200, 2**16) if base < size]
    numbers = sorted(random.choices(bases, k=len(values))) + 2 * np.arange(len(values)) + values % 2
    priority, owner = np.arange(size), np.arange(size) % 3 % 2
    priority[places], owner[places] = numbers[ranks], small.owner
    priority[0] = 4 * size + random.randrange(2)
    rest = np.setdiff1d(np.arange(size), places)
    sources, targets = np.hstack([places[np.array(_edges(game))], [rest, 0 * rest]])
    return _inflated(game, owner, priority, sources, targets, places)


def _edges(game: Game) -> tuple[_Numbers, _Numbers]:
    _, _, offsets, targets = indexed(game).arrays
    return np.repeat(np.arange(len(game)), np.diff(offsets)), targets.astype(np.int64)


def _inflated(
    small: Game,
    owner: _Numbers,
    priority: _Numbers,
    sources: _Numbers,
    targets: _Numbers,
    places: _Numbers,
) -> Inflated:
    arrays = Arrays(
        owner.astype(np.int8),
        priority.astype(np.int64),
        np.append(0, np.bincount(sources).cumsum()).astype(np.int32),
        targets[np.argsort(sources, kind="stable")].astype(np.int32),
    )
    return Inflated(trusted_game(arrays, min_parity=small.min_parity), places.tolist())
