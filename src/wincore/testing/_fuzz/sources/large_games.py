"""Sources of large games that are easy: each pushes one size past 6, 8 and 16 bits.

They come in climbs. A climb is one drawn game, built at rising sizes, which are its rungs. So the
time for one rung foretells that for the next, and a climb can end before it gets slow.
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
from wincore.testing._runners.conventions import as_posed, made_to_fit
from wincore.testing._runners.subject import Task

Climb = tuple[int, ...]

PRIORITIES = "priorities"
FIRST_RUNG = 2**3
USUAL_PRIORITY = 2**16
"""The last rung of priorities, unless more are asked for."""

_LOW: Climb = (FIRST_RUNG, 2**6, 2**8)
_CAREFUL: Climb = (FIRST_RUNG, 24, 2**6, 2**8)
"""For shapes on which some algorithms are exponential."""

_MIDDLE: Climb = (*_LOW, 2**10, 2**12)
_HIGH: Climb = (*_MIDDLE, 2**14, 2**16)
_PRIORITY_RUNGS: Climb = (FIRST_RUNG, 2**6, 2**8, 2**12, USUAL_PRIORITY)
_ASKED_PRIORITIES: Climb = (2**24, 2**29, 2**31, 2**32, 2**53, GREATEST_BOUND)
"""Only for a solver that is said to take them: a table with a place for each would fill memory."""

_BESIDE = 28
"""The most states of a game that do not grow with its rung."""

_STEEPEST = 64
"""No rung is expected to take longer than this many times the one before."""


class Stretch(NamedTuple):
    """One way to make a game large."""

    build: Callable[[Random, int, Task, int], Game]
    """From a generator, the rung, the task and the most states."""
    climbs: tuple[Climb, ...]
    """Those of one batch."""
    states: int = 1
    """The most that a game has for each unit of its rung."""
    growth: int = 2
    """The power of the size with which a plain solver's time may grow."""

    def fits(self, rung: int, max_states: int) -> bool:
        """Whether its games on this rung have at most so many states."""
        return not self.states or self.states * (rung + _excess(rung)) + _BESIDE <= max_states

    def foreseen(self, rungs: Climb, seconds: Sequence[float]) -> float:
        """How long the next rung may take: the time grows as it last did, within reason."""
        *_, before, last, upcoming = 1, *rungs[: len(seconds) + 1]
        power = float(self.growth)
        if len(seconds) > 1 and min(seconds[-2:]) > 0:
            power = min(power, max(1, math.log(seconds[-1] / seconds[-2], last / before)))
        return seconds[-1] * min(math.pow(upcoming / last, power), _STEEPEST)


def _excess(rung: int) -> int:
    """The most by which a size passes its rung."""
    return max(2, rung // 16)


def _past(random: Random, rung: int) -> int:
    """A counter may fail exactly at its bound, or only well past it."""
    share, least = random.choice([0, 0, random.random(), 1]), random.choice([-1, 0, 1, 2])
    if rung > _LOW[-1]:  # These are too few for both.
        share = (1 + share) / 2
    return rung + max(round(share * _excess(rung)), least)


def _shape(
    shape: Callable[[Random, int], Table], random: Random, rung: int, task: Task, most: int
) -> Game:
    return game_of(shape(random, _past(random, rung)))


def _decoys(random: Random, rung: int, task: Task, most: int) -> Game:
    """Many ways into one state. Whoever loses it gets edges to all, beside the good moves.

    Mostly that is the player of the top priority, whose loss no later step can put right.
    """
    count, rows = _past(random, rung), contested(random)
    loser = (max(rows)[0] + (rung <= _LOW[-1] and random.random() < 0.3)) % 2
    lost, won = (0, len(rows) - 1) if loser else (len(rows) - 1, 0)
    ways = [(way % 2, way // 2 % 2, (lost,)) for way in range(count)]
    # One hub has a good move before the decoys, one after them, and the last has none.
    decoys = tuple(range(len(rows) + 2, len(rows) + 2 + count))
    hubs = (0, loser, (won, *decoys)), (1, loser, (*decoys, won))
    return game_of((*rows, *hubs, *ways, (1 - loser, loser, decoys)))


def _twins(random: Random, rung: int, task: Task, most: int) -> Game:
    """Twins of a state within a game and, now and then, of one before it: a dense game."""
    count, rows = _past(random, rung), small(random)
    source = random.randrange(len(rows))
    twins = {random.choice(rows[source][2]): count}
    if random.random() < 0.15 and 2 * count + len(rows) <= most:
        twins[source] = count
    return twinned(game_of(rows), twins).game


def _rings(random: Random, rung: int, task: Task, most: int) -> Game:
    count, rows = _past(random, rung), contested(random)
    steps = random.choice([[1], [0], [0, 0, 1], [1, -1, 2]])
    return ringed(game_of(rows), count // len(rows) + 1, steps).game


def _colours(random: Random, rung: int, task: Task, most: int) -> Game:
    count = _past(random, rung)
    return scattered(game_of(small(random)), count, random).game


def _side_by_side(random: Random, rung: int, task: Task, most: int) -> Game:
    """Copies of one small game, and another whose states come last and lead into them."""
    count, first, last = _past(random, rung), contested(random), small(random, 4)
    copies = range(0, count, len(first))
    rows = [(p, o, [start + t for t in ts]) for start in copies for p, o, ts in first]
    start = len(rows)
    rows += [(p, o, [start + t for t in ts]) for p, o, ts in last]
    rows[-1][2].append(0)
    return game_of(renumbered(table(rows), range(len(rows))[:: random.choice([1, 1, -1])]))


def _any_of(*builds: Callable[[Random, int, Task, int], Game]) -> Callable[..., Game]:
    return lambda random, *rest: random.choice(builds)(random, *rest)


def _priorities(random: Random, rung: int, task: Task, most: int) -> Game:
    """They are spread as the solver will see them, since a change of convention mirrors them."""
    game = game_of(small(random, min(most, SMALL_STATES)))
    return spread(as_posed(game, task), rung, random).game


_detour, _nested, _dominions = (partial(_shape, shape) for shape in (detour, nested, dominions))


def _one_winner(random: Random, rung: int, task: Task, most: int) -> Game:
    """Progress measures take long to see that player 0 loses, and so get far only on these."""
    game = _any_of(_detour, _detour, _nested, _nested, _twins, _rings)(random, rung, task, most)
    return game_of(won_by_player_0(table_of(game)))


_STRETCHES = {
    "degrees": Stretch(_any_of(_decoys, _twins), (_LOW,) * 16),
    PRIORITIES: Stretch(_priorities, (_PRIORITY_RUNGS,) * 12, states=0, growth=1),
    "states": Stretch(_any_of(_rings, _colours, _side_by_side, _detour, _detour), (_LOW,) * 16),
    "nested": Stretch(_nested, (_CAREFUL,) * 12, growth=3),
    "rounds": Stretch(partial(_shape, rounds), (_LOW, _LOW[:-1], _LOW[:-1]) * 5, states=3),
    "dominions": Stretch(_dominions, (_CAREFUL,) * 10, states=3, growth=3),
    "one winner": Stretch(_one_winner, (_CAREFUL,) * 10),
}
_HUGE_STRETCHES = {
    "huge degrees": Stretch(_decoys, (_HIGH, _MIDDLE, _MIDDLE)),
    "huge states": Stretch(_any_of(_rings, _side_by_side), (_HIGH, _MIDDLE, _MIDDLE)),
}
"""Their priorities are few, since many solvers need memory for states times priorities."""


def stretches_for(task: Task, max_states: int) -> dict[str, Stretch]:
    """The stretches, each with the rungs that are within the bounds. Some may have none left."""
    # Judging a core can take quadratic time.
    known, chosen = _STRETCHES | (_HUGE_STRETCHES if task.computes == "regions" else {}), {}
    for name, stretch in known.items():
        if stretch.states:
            climbs = [[r for r in c if stretch.fits(r, max_states)] for c in stretch.climbs]
        else:
            highest = task.max_priority if task.max_priority is not None else USUAL_PRIORITY + 1
            climbs = [[r for r in c + _ASKED_PRIORITIES if r < highest] for c in stretch.climbs]
        least = len(_LOW) + 1 if name in _HUGE_STRETCHES else 1
        if len(climbs[0]) >= least:
            chosen[name] = stretch._replace(climbs=tuple(map(tuple, climbs)))
    return chosen


def stretched(stretch: Stretch, seed: str, rung: int, task: Task, max_states: int) -> Game:
    """The game of a climb on one of its rungs."""
    return made_to_fit(stretch.build(Random(seed), rung, task, max_states), task)
