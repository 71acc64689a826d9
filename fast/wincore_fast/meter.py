"""Counting work, so that it can be budgeted, watched and stopped from another thread.

Kernels see the meter as an array of integers. They add to the steps, and return early once `spent`.
Budgets count steps and never seconds, so answers repeat.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from wincore_fast.arrays import Longs
from wincore_fast.compiling import helper
from wincore_fast.compiling.python_backend import pulse

Result = TypeVar("Result")

STEPS, DECIDED, LIMIT, STOP, PATIENCE, TURN = range(6)
"""Kernels write the first two. Past the patience all work ends; past the limit, which a rival may
lower, one side of a race; and past the turn, one algorithm within that side."""

BEFORE, AMONG, STAND_FOR = range(6, 9)
"""While a smaller game is solved in place of the given one: the states that were decided before,
the states of the smaller game, and how many they stand for. At other times the second is 0."""

UNLIMITED = 2**62

_CELLS = 32
"""Most are spare, so that the meters of two threads never share a cache line."""


class StoppedError(Exception):
    """`Meter.stop`, or the end of the meter's patience, ended the computation."""


class Meter:
    """Pass one to a long computation to watch it, or to stop it."""

    def __init__(self, *, patience: int = UNLIMITED) -> None:
        """After about `patience` steps the meter stops by itself."""
        self._cells = np.zeros(_CELLS, np.int64)
        self._cells[LIMIT] = self._cells[TURN] = UNLIMITED
        self._cells[PATIENCE] = patience

    def __array__(self, dtype: object = None, copy: object = None) -> Longs:
        return self._cells

    @property
    def steps(self) -> int:
        """Roughly, the states and edges visited so far."""
        return int(self._cells[STEPS])

    @property
    def decided(self) -> int:
        """The states that the running solver has decided so far. On a reduced game, an estimate."""
        decided, before, among, stand_for = self._cells[
            [DECIDED, BEFORE, AMONG, STAND_FOR]
        ].tolist()
        return int(before + min(decided, among) * stand_for // among if among else decided)

    def stop(self) -> None:
        """Make the computation raise `StoppedError` soon."""
        self._cells[STOP] = 1


def cells_of(meter: Meter | Longs | None) -> Longs:
    """The kernels' view of a meter."""
    return np.asarray(Meter() if meter is None else meter)


def raise_if_stopped(cells: Longs) -> None:
    """What a stopped kernel leaves behind is no answer."""
    if cells[STOP] or cells[STEPS] > cells[PATIENCE]:
        raise StoppedError


def within(cells: Longs, steps: int, work: Callable[[], Result]) -> Result | None:
    """The result of `work`, or None if it takes more than so many steps on this meter."""
    patience = cells[PATIENCE]
    cells[PATIENCE] = min(patience, int(cells[STEPS]) + steps)
    try:
        result = work()
        raise_if_stopped(cells)
        return result
    except StoppedError:
        return None
    finally:
        cells[PATIENCE] = patience
        raise_if_stopped(cells)


@helper
def spent(cells: Longs) -> bool:
    """Whether a kernel should return now."""
    pulse(cells, LIMIT)
    steps = cells[STEPS]
    is_over = steps > cells[LIMIT] or steps > cells[PATIENCE] or steps > cells[TURN]
    return bool(is_over or cells[STOP] != 0)
