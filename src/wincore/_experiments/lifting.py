"""lift(psolB), which Table 2 compares with.

Keep only one edge of a state, and run psolB. If that decides the state for its owner, the other
edges can go; if for the opponent, that edge can. Either way no winner changes. Strategies do not
carry back to the removed edges, so this gives regions alone and is not one of the solvers.
"""

import numpy as np

from wincore_fast import Arena, fatal_solver
from wincore_fast.arena import index_arena, restrict
from wincore_fast.arrays import Small


def lifted_winners(arena: Arena) -> Small:
    """The winner of each state under lift(psolB), or −1."""
    winners = np.full(len(arena.owner), -1, np.int8)
    states = np.arange(len(arena.owner), dtype=np.int32)
    rest: Arena | None = arena
    while rest is not None:
        winners[states] = fatal_solver(rest).winner
        undecided = np.flatnonzero(winners[states] < 0).astype(np.int32)
        rest = _with_fewer_edges(restrict(rest, undecided, np.zeros_like(states)))
        states = states[undecided]
    return winners


def _with_fewer_edges(arena: Arena) -> Arena | None:
    """The game after the first change that a trial justifies, if any does."""
    for state in np.flatnonzero(np.diff(arena.offsets) > 1).tolist():
        edges = range(arena.offsets[state], arena.offsets[state + 1])
        for edge in edges:
            trial = _without(arena, state, [other for other in edges if other != edge])
            winner = fatal_solver(trial).winner[state]
            if winner >= 0:
                return trial if winner == arena.owner[state] else _without(arena, state, [edge])
    return None


def _without(arena: Arena, state: int, edges: list[int]) -> Arena:
    offsets = arena.offsets.copy()
    offsets[state + 1 :] -= len(edges)
    colour = arena.colour.astype(np.int64)
    return index_arena(arena.owner, colour, offsets, np.delete(arena.targets, edges))
