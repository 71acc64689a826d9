"""The exact winning cores in linear space, without the product, and Theorem 2's strategies.

Cut a player's winning region into layers (see `layers`), always dropping what the player no
longer wins. A_j is where the player forces a good layer in one step. Only the states whose
winning strategy led through a bad layer are solved again.

Each state keeps the move that it had when it was cut: that of the attractor that took it, or else
the one that won the subgame H of that moment. These are Theorem 2's strategies:

- Player j follows the attractor in a good layer, and stays in H at its largest colour. In a bad
  layer, and in what was dropped with it, j follows the strategy that won H. Take the earliest layer
  that a play visits again and again. If it is good, its colour recurs. If it is bad, the play never
  leaves it, since nothing leads back from a later layer, and so follows a winning strategy. So j
  wins W_j, and from a good layer also shows the greatest colour.
- The opponent follows the attractor in a bad layer, wins where states were dropped, and elsewhere
  stays in H. From outside the good layers, the earliest layer visited is then bad and shows its
  colour, or was dropped and holds a play that j loses. Neither is in Λ_j.

Last, an owner with an edge to the wanted side of the good layers takes it. Such an edge never leads
to a layer that the argument forbids.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arena import Arena, checked_player, restrict, successors
from wincore_fast.arrays import Flags, Ints, Small
from wincore_fast.attractors import carve
from wincore_fast.board import Solution
from wincore_fast.compiling import helper, kernel
from wincore_fast.layers import Layers, cut_layer, doubt_dependants, mend, new_layers
from wincore_fast.meter import Meter, cells_of, raise_if_stopped, spent
from wincore_fast.solvers.portfolio import auto
from wincore_fast.tuning import Branch, took


class Cores(NamedTuple):
    """Both regions and both cores, with the strategies that certify them."""

    winner: Small
    core: Flags
    """Whether a state is in the core of its winner."""
    move: Ints
    """At every state, the move of its owner's strategy with the three guarantees of Theorem 2."""


def winning_cores(arena: Arena, meter: Meter | None = None) -> Cores:
    """A_0(G) and A_1(G) (Section 4). It solves the game, and at most d subgames."""
    return cores_from_solution(arena, (0, 1), auto(arena, meter), meter)


def winning_core(arena: Arena, player: int, meter: Meter | None = None) -> Flags:
    """A_j(G) (Section 4). It solves the game, and at most d subgames."""
    return cores_from_solution(arena, (checked_player(player),), auto(arena, meter), meter).core


def cores_from_solution(
    arena: Arena, players: tuple[int, ...], solution: Solution, meter: Meter | None
) -> Cores:
    """The cores and moves within the regions of `players`, given a complete solution of G."""
    cores = Cores(solution.winner, np.zeros(len(arena.owner), np.bool_), solution.move.copy())
    layers = new_layers(cores.move, np.empty_like(cores.move), cells_of(meter))
    depth, scratch = np.zeros((2, len(arena.owner)), np.int32)
    for player in players:
        _enter_region(arena, layers, player, cores.winner)
        first = lost = 0
        while True:
            first, unknown = _cut_until_unknown(arena, layers, depth, player, first, lost)
            raise_if_stopped(layers.meter)
            if not unknown:
                break
            took(Branch.SOLVE_AGAIN)
            states = np.sort(layers.queue[:unknown])
            winner, move = auto(restrict(arena, states, scratch), meter)
            layers.move[states[move >= 0]] = states[move[move >= 0]]
            lost_states = states[winner != player]
            lost = len(lost_states)
            layers.queue[:lost] = lost_states
        _take_first_steps(arena, layers.good, depth, player, cores)
    return cores


@kernel
def _enter_region(arena: Arena, layers: Layers, player: int, winner: Small) -> None:
    for state in range(len(winner)):
        layers.good[state] = False
        if winner[state] == player:
            for target in successors(arena, state):
                layers.degree[state] += winner[target] == player


@kernel
def _cut_until_unknown(
    arena: Arena, layers: Layers, depth: Ints, player: int, first: int, lost: int
) -> tuple[int, int]:
    """Drop `queue[:lost]`, then cut layers from `arena.order[first]` on.

    Stops when some states must be solved again. They form a subgame and are left in the queue.
    Returns where to resume, and their number. A state's `depth` is the `first` of its layer,
    and stays 0 for one that is dropped.
    """
    carve(arena, layers.degree, layers.queue, lost, 1 - player, layers.move, layers.meter)
    while first < len(arena.order) and not spent(layers.meter):
        if layers.degree[arena.order[first]]:
            size = cut_layer(arena, layers, player, arena.order, first)
            for state in layers.queue[:size]:
                depth[state] = first
            if arena.colour[arena.order[first]] & 1 != player:
                unknown = mend(arena, layers, player, doubt_dependants(arena, layers, player, size))
                if unknown:
                    return first, unknown
        first += 1
    return first, 0


@kernel
def _take_first_steps(arena: Arena, good: Flags, depth: Ints, player: int, cores: Cores) -> None:
    """The player steps into a good layer where there is one, and the opponent out of them."""
    for state in range(len(good)):
        if cores.winner[state] != player:
            continue
        if arena.owner[state] == player:
            if not good[cores.move[state]]:
                for target in successors(arena, state):
                    if good[target]:
                        cores.move[state] = target
        elif good[state] or arena.colour[state] == arena.colour[arena.order[depth[state]]]:
            cores.move[state] = _spoiling_move(arena, good, depth, state)
        cores.core[state] = good[cores.move[state]]


@helper
def _spoiling_move(arena: Arena, good: Flags, depth: Ints, state: int) -> int:
    """Out of the good layers, or else into the last of them, which is no earlier than `state`."""
    best = arena.targets[arena.offsets[state]]
    for target in successors(arena, state):
        if not good[target]:
            return int(target)
        if depth[target] > depth[best]:
            best = target
    return int(best)
