"""Sources of large games that are easy: each pushes one size past 6, 8 and 16 bits.

They come in climbs. A climb is one drawn game, built at rising sizes, which are its rungs. So the
time for one rung foretells that for the next, and a climb can end before it gets slow.
"""

import math
from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from wincore._analysis.solving import solve
from wincore._model.game import Game
from wincore.testing._running.posing import as_posed, made_to_fit
from wincore.testing._running.subjects import Task
from wincore.testing._samples.inflating import GREATEST_BOUND, ringed, scattered, spread, twinned
from wincore.testing._samples.rare_turns import (
    SMALL_STATES,
    detour,
    dominions,
    nested,
    rounds,
    small,
)
from wincore.testing._samples.shapes import with_edges
from wincore.testing._samples.tables import Table, game_of, renumbered, table

Climb = tuple[int, ...]

PRIORITIES = "priorities"
FIRST_RUNG = 2**3
USUAL_PRIORITY = 2**16
"""The last rung of priorities, unless more are asked for."""

_LOW: Climb = (FIRST_RUNG, 2**6, 2**8)
_MIDDLE: Climb = (*_LOW, 2**10, 2**12)
_HIGH: Climb = (*_MIDDLE, 2**14, 2**15, 2**16)
_PRIORITY_RUNGS: Climb = (FIRST_RUNG, 2**6, 2**8, 2**12, USUAL_PRIORITY)
_ASKED_PRIORITIES: Climb = (2**24, 2**29, 2**31, 2**32, 2**53, GREATEST_BOUND)
"""Only for a solver that is said to take them: a table with a place for each would fill memory."""

_EXCESS = 24
"""A size passes its rung by up to this much."""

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
        return not self.states or self.states * (rung + _excess(rung)) + 16 <= max_states

    def foreseen(self, seconds: float, rung: int, next_rung: int) -> float:
        """How long the next rung may take."""
        return seconds * min(math.pow(next_rung / rung, self.growth), _STEEPEST)


def _excess(rung: int) -> int:
    return min(rung // 4, _EXCESS)


def _past(random: Random, rung: int) -> int:
    """A counter may fail exactly at its bound, or only well past it. Large games are too few."""
    share = random.choice([0, 0, 0, random.random(), random.random(), 1])
    least = random.choice([-1, 0, 1, 2])
    return rung + max(round(share * _excess(rung)), least if rung <= _LOW[-1] else 2)


def _shape(
    shape: Callable[[Random, int], Table], random: Random, rung: int, task: Task, most: int
) -> Game:
    return game_of(shape(random, _past(random, rung)))


def _degrees(random: Random, rung: int, task: Task, most: int) -> Game:
    """Twins of a state, as decoys: whoever loses it gets edges to them, beside the good moves."""
    count = _past(random, rung)
    while True:
        solution = solve(game_of(rows := small(random)))
        if all(map(solution.region, (0, 1))):
            break
    state, other = random.sample(range(len(rows)), 2)
    fooled = [s for s, row in enumerate(rows) if row[1] != solution.winner(state) and s != state]
    rows = with_edges(rows, [(s, state) for s in fooled[:4] or [other]])
    direction = random.choice([1, -1])
    rows = table((p, o, sorted(ts)[::direction]) for p, o, ts in rows)
    twins = {state: count}
    if random.random() < 0.15 and rung <= _LOW[-1] and 2 * count + len(rows) <= most:
        twins[(fooled or [other])[0]] = count  # A dense game.
    return twinned(game_of(rows), twins).game


def _rings(random: Random, rung: int, task: Task, most: int) -> Game:
    count, rows = _past(random, rung), small(random)
    steps = random.choice([[1], [0], [0, 0, 1], [1, -1, 2]])
    return ringed(game_of(rows), count // len(rows) + 1, steps).game


def _colours(random: Random, rung: int, task: Task, most: int) -> Game:
    count = _past(random, rung)
    return scattered(game_of(small(random)), count, random).game


def _side_by_side(random: Random, rung: int, task: Task, most: int) -> Game:
    """Copies of one small game, and another whose states come last and lead into them."""
    count, first, last = _past(random, rung), small(random), small(random, 4)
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


_detour = partial(_shape, detour)

_STRETCHES = {
    "degrees": Stretch(_degrees, (_LOW,) * 16),
    PRIORITIES: Stretch(_priorities, (_PRIORITY_RUNGS,) * 12, states=0, growth=1),
    "states": Stretch(_any_of(_rings, _colours, _side_by_side, _detour, _detour), (_LOW,) * 16),
    "nested": Stretch(partial(_shape, nested), (_LOW,) * 12, growth=3),
    "rounds": Stretch(partial(_shape, rounds), (_LOW,) * 6, states=3),
    "dominions": Stretch(partial(_shape, dominions), (_LOW,) * 12, states=3, growth=3),
}
_HUGE_STRETCHES = {
    "huge degrees": Stretch(_degrees, (_HIGH, _MIDDLE, _MIDDLE)),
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
