"""B_j with the help of A_j.

B_j lies in A_j, so the rounds of `approximation` may start from there. That often leaves one round,
where starting from all states would take a round for each link of a chain. But A_j needs a solution
of the game, for which no polynomial bound is known. So on its own, B_j tries both starts in turn,
under a budget that doubles. That keeps the paper's bound.
"""

from functools import partial

import numpy as np

from wincore_fast.approximation import by_rounds
from wincore_fast.arena import Arena, checked_player, degrees
from wincore_fast.arrays import Flags, Longs
from wincore_fast.attractors import count_inside
from wincore_fast.core import Cores, cores_from_solution
from wincore_fast.meter import Meter, cells_of, raise_if_stopped, within
from wincore_fast.solvers.auto import auto
from wincore_fast.tuning import Branch, current, took

_SHARE_OF_CORE = 4
"""Against 1 for the rounds from all states. Few games need many rounds and are hard to solve."""


def core_approximation(arena: Arena, player: int, meter: Meter | None = None) -> Flags:
    """B_j(G) (Section 6.1), in O(d · n · (n + m)) time at worst."""
    player, cells = checked_player(player), cells_of(meter)
    size = len(arena.owner) + len(arena.targets)
    budget = 1 + int(current().passes_before_core * max(size, current().shortest_pass))

    def from_all_states() -> Flags:
        return by_rounds(arena, player, np.ones(len(arena.owner), np.bool_), degrees(arena), cells)

    def core() -> Cores:
        return cores_from_solution(arena, (player,), auto(arena, cells), cells)

    while (found := within(cells, budget, from_all_states)) is None:
        if cores := within(cells, _SHARE_OF_CORE * budget, core):
            took(Branch.FROM_CORE)
            return _from_core(arena, cores, cells, player)
        budget *= 2
    return found


def approximations_within(arena: Arena, cores: Cores, meter: Meter | None = None) -> Flags:
    """Whether each state is in B_j of its winner j, given both cores."""
    even, odd = map(partial(_from_core, arena, cores, cells_of(meter)), (0, 1))
    return even | odd


def _from_core(arena: Arena, cores: Cores, cells: Longs, player: int) -> Flags:
    region = cores.winner == player
    kept = np.empty(len(region), np.int32)
    count_inside(arena, region, kept)
    found = by_rounds(arena, player, cores.core & region, kept, cells)
    raise_if_stopped(cells)
    return found
