"""Sources of large games that are easy to solve. They expose counters that are too narrow.

Each source pushes one quantity, such as a degree or the depth of recursion, past 2^6 and 2^8, and
some past 2^16. Its games come in series. A series is one drawn game, built again and again with a
greater size, where *size* is the value that the quantity must pass. The time that a solver takes at
one size predicts its time at the next, so a series can end before it gets slow.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import NamedTuple

from wincore._model.game import Game
from wincore.testing._games.deep_games import (
    SMALL_STATES,
    contested,
    detour,
    dominions,
    nested,
    rounds,
    small,
    won_by_player_0,
)
from wincore.testing._games.inflate import GREATEST_BOUND, ringed, scattered, spread, twinned
from wincore.testing._games.table import Table, game_of, renumbered, table, table_of
from wincore.testing._runners.conventions import in_solver_terms, made_to_fit
from wincore.testing._runners.subject import Task

Series = tuple[int, ...]
"""The sizes at which one drawn game is built, rising."""

PRIORITIES = "priorities"
FIRST_SIZE = 2**3
USUAL_PRIORITY = 2**16
"""The last size in a series of priorities, unless the solver is said to take greater ones."""

_LOW: Series = (FIRST_SIZE, 2**6, 2**8)
_CAREFUL: Series = (FIRST_SIZE, 24, 2**6, 2**8)
"""These sizes rise more slowly, for shapes on which some algorithms take exponential time."""

_MIDDLE: Series = (*_LOW, 2**10, 2**12)
_HIGH: Series = (*_MIDDLE, 2**14, 2**16)
_PRIORITY_SIZES: Series = (FIRST_SIZE, 2**6, 2**8, 2**12, USUAL_PRIORITY)
_ASKED_PRIORITIES: Series = (2**24, 2**29, 2**31, 2**32, 2**53, GREATEST_BOUND)
"""Further sizes, for a solver that is said to take such priorities. Others may keep a table with an
entry for each priority, which would fill the memory."""

_FIXED_STATES = 28
"""The most states that a game has apart from those that grow with its size."""

_MOST_SLOWDOWN = 64
"""No game is predicted to take more than this many times as long as the one before it."""


class LargeSource(NamedTuple):
    """A source of games that are large in one respect."""

    build: Callable[[Random, int, Task, int], Game]
    """Builds a game from a random generator, the size, the task and the most states."""
    series: tuple[Series, ...]
    """The series in one batch."""
    states: int = 1
    """The most states that a game has for each unit of its size. It is 0 if only priorities grow.
    """
    growth: int = 2
    """A plain solver's time may grow like the size to this power."""

    def fits(self, size: int, max_states: int) -> bool:
        """Whether its games of this size have at most `max_states` states."""
        return not self.states or self.states * (size + _excess(size)) + _FIXED_STATES <= max_states

    def predicted_seconds(self, sizes: Series, seconds: Sequence[float]) -> float:
        """Predict the time for the next size of a series, from the `seconds` of the sizes so far.

        The time is taken to grow as it did in the last step, but at least linearly, and at most
        with the power `growth`.
        """
        *_, before, last, upcoming = 1, *sizes[: len(seconds) + 1]
        power = float(self.growth)
        if len(seconds) > 1 and min(seconds[-2:]) > 0:
            power = min(power, max(1, math.log(seconds[-1] / seconds[-2], last / before)))
        return seconds[-1] * min(math.pow(upcoming / last, power), _MOST_SLOWDOWN)


def _excess(size: int) -> int:
    """The most by which a game's quantity passes its size."""
    return max(2, size // 16)


def _past(random: Random, size: int) -> int:
    """Draw a number at or a little past `size`, since a counter may fail at either."""
    share, least = random.choice([0, 0, random.random(), 1]), random.choice([-1, 0, 1, 2])
    if size > _LOW[-1]:  # Few games are this large, so all of them go well past it.
        share = (1 + share) / 2
    return size + max(round(share * _excess(size)), least)


def _shape(
    shape: Callable[[Random, int], Table], random: Random, size: int, task: Task, most: int
) -> Game:
    return game_of(shape(random, _past(random, size)))


def _decoys(random: Random, size: int, task: Task, most: int) -> Game:
    """A small game with a great in-degree and great out-degrees.

    Many new states, the decoys, lead into one state. The player who loses that state gets three
    hubs with edges to all the decoys. Mostly that is the player of the top priority, so that no
    later step of a solver can repair a miscount.
    """
    count, rows = _past(random, size), contested(random)
    loser = (max(rows)[0] + (size <= _LOW[-1] and random.random() < 0.3)) % 2
    lost, won = (0, len(rows) - 1) if loser else (len(rows) - 1, 0)
    transports = [(transport % 2, transport // 2 % 2, (lost,)) for transport in range(count)]
    # One hub has a good move before the decoys, one after them, and the last has none.
    decoys = tuple(range(len(rows) + 2, len(rows) + 2 + count))
    hubs = (0, loser, (won, *decoys)), (1, loser, (*decoys, won))
    return game_of((*rows, *hubs, *transports, (1 - loser, loser, decoys)))


def _twins(random: Random, size: int, task: Task, most: int) -> Game:
    """A small game with many copies of one state. Now and then a predecessor has as many."""
    count, rows = _past(random, size), small(random)
    source = random.randrange(len(rows))
    twins = {random.choice(rows[source][2]): count}
    if random.random() < 0.15 and 2 * count + len(rows) <= most:
        twins[source] = count
    return twinned(game_of(rows), twins).game


def _rings(random: Random, size: int, task: Task, most: int) -> Game:
    count, rows = _past(random, size), contested(random)
    steps = random.choice([[1], [0], [0, 0, 1], [1, -1, 2]])
    return ringed(game_of(rows), count // len(rows) + 1, steps).game


def _colours(random: Random, size: int, task: Task, most: int) -> Game:
    count = _past(random, size)
    return scattered(game_of(small(random)), count, random).game


def _side_by_side(random: Random, size: int, task: Task, most: int) -> Game:
    """Copies of one small game, and another whose states come last and lead into them."""
    count, first, last = _past(random, size), contested(random), small(random, 4)
    copies = range(0, count, len(first))
    rows = [(p, o, [start + t for t in ts]) for start in copies for p, o, ts in first]
    start = len(rows)
    rows += [(p, o, [start + t for t in ts]) for p, o, ts in last]
    rows[-1][2].append(0)
    return game_of(renumbered(table(rows), range(len(rows))[:: random.choice([1, 1, -1])]))


def _any_of(*builds: Callable[[Random, int, Task, int], Game]) -> Callable[..., Game]:
    return lambda random, *rest: random.choice(builds)(random, *rest)


def _priorities(random: Random, size: int, task: Task, most: int) -> Game:
    """A small game with great priorities.

    It is put into the solver's convention first, since changing between min and max parity
    afterwards would turn the priorities round.
    """
    game = game_of(small(random, min(most, SMALL_STATES)))
    return spread(in_solver_terms(game, task), size, random).game


_detour, _nested, _dominions = (partial(_shape, shape) for shape in (detour, nested, dominions))


def _one_winner(random: Random, size: int, task: Task, most: int) -> Game:
    """A large game that player 0 wins everywhere.

    Progress measures take long to see that player 0 loses, so these are the only large games that
    such a solver finishes.
    """
    game = _any_of(_detour, _detour, _nested, _nested, _twins, _rings)(random, size, task, most)
    return game_of(won_by_player_0(table_of(game)))


_SOURCES = {
    "degrees": LargeSource(_any_of(_decoys, _twins), (_LOW,) * 16),
    PRIORITIES: LargeSource(_priorities, (_PRIORITY_SIZES,) * 12, states=0, growth=1),
    "states": LargeSource(_any_of(_rings, _colours, _side_by_side, _detour, _detour), (_LOW,) * 16),
    "nested": LargeSource(_nested, (_CAREFUL,) * 12, growth=3),
    "rounds": LargeSource(partial(_shape, rounds), (_LOW, _LOW[:-1], _LOW[:-1]) * 5, states=3),
    "dominions": LargeSource(_dominions, (_CAREFUL,) * 10, states=3, growth=3),
    "one winner": LargeSource(_one_winner, (_CAREFUL,) * 10),
}
_HUGE_SOURCES = {
    "huge degrees": LargeSource(_decoys, (_HIGH, _MIDDLE, _MIDDLE)),
    "huge states": LargeSource(_any_of(_rings, _side_by_side), (_HIGH, _MIDDLE, _MIDDLE)),
}
"""These go past 2^16. They have few priorities, since many solvers need memory for states times
priorities."""


def large_sources_for(task: Task, max_states: int) -> dict[str, LargeSource]:
    """The sources that suit a task, with their series cut to its bounds."""
    # Judging a core can take quadratic time.
    known, chosen = _SOURCES | (_HUGE_SOURCES if task.computes == "regions" else {}), {}
    for name, source in known.items():
        if source.states:
            series = [[n for n in sizes if source.fits(n, max_states)] for sizes in source.series]
        else:
            highest = task.max_priority if task.max_priority is not None else USUAL_PRIORITY + 1
            series = [
                [n for n in sizes + _ASKED_PRIORITIES if n < highest] for sizes in source.series
            ]
        least = len(_LOW) + 1 if name in _HUGE_SOURCES else 1
        if len(series[0]) >= least:
            chosen[name] = source._replace(series=tuple(map(tuple, series)))
    return chosen


def large_game(source: LargeSource, seed: str, size: int, task: Task, max_states: int) -> Game:
    """The game of the series with this seed, at one of its sizes."""
    return made_to_fit(source.build(Random(seed), size, task, max_states), task)
