"""The exact winning cores in linear space, without the product, and Theorem 2's strategies.

Cut a player's winning region into layers (see `layers`), always dropping what the player no
longer wins. A_j is where the player forces a good layer in one step. Only the states whose
winning strategy led through a bad layer are solved again. When that keeps reaching far back, what
is left is split into its strongly connected components, which confines it.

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

from wincore_fast.arena import Arena, checked_player, restrict, sort_by_falling_colour, successors
from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.attractors import carve, count_inside
from wincore_fast.board import Board, Solution
from wincore_fast.compiling import helper, kernel
from wincore_fast.components import name_components
from wincore_fast.layers import Layers, cut_layer, doubt_dependants, mend, new_layers
from wincore_fast.meter import STEPS, TURN, UNLIMITED, Meter, cells_of, raise_if_stopped, spent
from wincore_fast.solvers.auto import auto
from wincore_fast.solvers.zielonka import Stack, new_stack, solves_part
from wincore_fast.tuning import Branch, current, took


class Cores(NamedTuple):
    """Both regions and both cores, with the strategies that certify them."""

    winner: Small
    core: Flags
    """Whether a state is in the core of its winner."""
    move: Ints
    """At every state, the move of its owner's strategy with the three guarantees of Theorem 2."""


class _SmallGames(NamedTuple):
    """The room to solve small subgames within a kernel, where a call of `auto` would cost more."""

    board: Board
    stack: Stack
    states: Ints
    most_states: int


_SMALL_GAME_STEPS = 200
"""For each state of a small subgame. If Zielonka's algorithm needs more, `auto` takes over."""


def winning_cores(arena: Arena, meter: Meter | None = None) -> Cores:
    """A_0(G) and A_1(G) (Section 4). It solves the game, and at most d subgames."""
    return cores_from_solution(arena, (0, 1), auto(arena, meter), meter)


def winning_core(arena: Arena, player: int, meter: Meter | None = None) -> Flags:
    """A_j(G) (Section 4). It solves the game, and at most d subgames."""
    return cores_from_solution(arena, (checked_player(player),), auto(arena, meter), meter).core


def cores_from_solution(
    arena: Arena, players: tuple[int, ...], solution: Solution, meter: Meter | Longs | None
) -> Cores:
    """The cores and moves within the regions of `players`, given a complete solution of G."""
    cores = Cores(solution.winner, np.zeros(len(arena.owner), np.bool_), solution.move.copy())
    size, tuning = len(arena.owner), current()
    layers = new_layers(cores.move, np.empty_like(cores.move), cells_of(meter))
    depth, scratch, move, queue, states = np.zeros((5, size), np.int32)
    board = Board(scratch, np.empty(size, np.int8), move, queue, layers.meter)
    small = _SmallGames(board, new_stack(np.zeros(size, np.int32)), states, tuning.small_subgame)
    allowance = int(tuning.passes_between_splits * (size + len(arena.targets)))
    for player in players:
        count_inside(arena, cores.winner == player, layers.degree)
        layers.good[:], layers.component[:] = False, 0
        first = lost = 0
        end = layers.meter[STEPS] + allowance
        while first < size:
            first, unknown = _cut_awhile(arena, layers, small, depth, player, first, lost, end)
            raise_if_stopped(layers.meter)
            lost = _solve_again(arena, layers, player, unknown, scratch) if unknown else 0
            if not unknown and first < size:
                took(Branch.SPLIT)
                name_components(arena, layers.degree, layers.component, layers.meter)
                end = layers.meter[STEPS] + allowance
        _take_first_steps(arena, layers.good, depth, player, cores)
    return cores


def _solve_again(arena: Arena, layers: Layers, player: int, count: int, scratch: Ints) -> int:
    """Solve the subgame `queue[:count]`. Leave the states that are lost there, and count them."""
    took(Branch.SOLVE_AGAIN)
    states = np.sort(layers.queue[:count])
    winner, move = auto(restrict(arena, states, scratch), layers.meter)
    layers.move[states[move >= 0]] = states[move[move >= 0]]
    lost = states[winner != player]
    layers.queue[: len(lost)] = lost
    return len(lost)


@kernel
def _cut_awhile(
    arena: Arena,
    layers: Layers,
    small: _SmallGames,
    depth: Ints,
    player: int,
    first: int,
    lost: int,
    end: int,
) -> tuple[int, int]:
    """Drop `queue[:lost]`, then cut layers from `arena.order[first]` on.

    Stops after a layer once the meter has passed `end`, or when `auto` must solve some states
    again. They form a subgame and are left in the queue. Returns where to resume, and their number.
    A state's `depth` is the `first` of its layer, and stays 0 for one that is dropped.
    """
    removed = carve(arena, layers.degree, layers.queue, lost, 1 - player, layers.move, layers.meter)
    has_cut = False
    while first < len(arena.order) and not spent(layers.meter):
        if removed:
            unknown = mend(arena, layers, player, doubt_dependants(arena, layers, player, removed))
            lost = _solve_small(arena, layers, small, player, unknown) if unknown else 0
            if lost < 0:
                return first, unknown
            removed = carve(
                arena, layers.degree, layers.queue, lost, 1 - player, layers.move, layers.meter
            )
        elif not layers.degree[arena.order[first]]:
            first += 1
        elif has_cut and layers.meter[STEPS] > end:
            break
        else:
            size, has_cut = cut_layer(arena, layers, player, arena.order, first), True
            for state in layers.queue[:size]:
                depth[state] = first
            removed = size if arena.colour[arena.order[first]] & 1 != player else 0
    return first, 0


@helper
def _solve_small(arena: Arena, layers: Layers, small: _SmallGames, player: int, count: int) -> int:
    """Like `_solve_again`, but it returns −1 if the subgame is too large or too hard."""
    if count > small.most_states:
        return -1
    states, board = small.states[:count], small.board
    for index in range(count):
        states[index] = layers.queue[index]
    sort_by_falling_colour(states, arena.colour)
    board.meter[TURN] = board.meter[STEPS] + _SMALL_GAME_STEPS * count
    is_solved = solves_part(arena, board, small.stack, states)
    board.meter[TURN] = UNLIMITED
    if not is_solved:
        return -1
    lost = 0
    for state in states:
        if board.winner[state] == arena.owner[state]:
            layers.move[state] = board.move[state]
        if board.winner[state] != player:
            layers.queue[lost] = state
            lost += 1
    return lost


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
