"""Answers made by damaging right ones, and whether they are still right.

The judge here is the solver, on the game that is left when one player's moves are fixed. It shares
no code with the checkers, and takes games of any size.
"""

import numpy as np

import wincore_fast as fast
from properties.harness.large_games import arena_of, edges_of


def damaged_cores(arena, random):
    """Functions that give cores and moves: the right ones, and then each kind of damage."""
    true, size = fast.winning_cores(arena), len(arena.owner)

    def some(flags, count=1):
        states = np.flatnonzero(flags).tolist() or range(size)
        return random.sample(states, min(count, len(states)))

    def changed(field, states, value):
        array = getattr(true, field).copy()
        array[states] = [value(state) for state in states]
        return true._replace(**{field: array})

    def other_move(state):
        """Along an edge that stays in the region, so that only a cycle can tell."""
        targets = arena.targets[arena.offsets[state] : arena.offsets[state + 1]]
        return random.choice(targets[true.winner[targets] == true.winner[state]].tolist())

    def of_another_game(j):
        """It fits the edges, and is wrong only about priorities in the region of 1 − j."""
        colour = arena.colour.astype(np.int64)
        states = some(true.winner != j, random.choice([1, 1 + size // 8]))
        colour[states] += (colour[states] - j) % 2 + 2 * random.choice([0, 1, colour.max()])
        return fast.winning_cores(fast.make_arena(arena.owner, colour, *arena[2:4]))

    yield lambda: true
    has_choice = np.diff(arena.offsets) > 1
    for j in 0, 1:
        won = true.winner == j
        yield lambda j=j: of_another_game(j)
        for part in won & true.core, won & ~true.core:
            yield lambda part=part: changed("core", some(part), lambda s: not true.core[s])
        for mover, count in (j, 1), (j, 1 + size // 4), (1 - j, 1), (1 - j, 1 + size // 4):
            movers = won & (arena.owner == mover) & has_choice
            yield lambda m=movers, count=count: changed("move", some(m, count), other_move)
        yield lambda won=won: changed("winner", some(won), lambda s: 1 - true.winner[s])
        yield lambda won=won: changed("move", some(won), lambda _: random.randrange(-1, size))


def solution_in(arena, cores, random):
    """The solution within some cores: whole, or with some states left undecided."""
    winner, j, size = cores.winner.copy(), random.randrange(2), len(arena.owner)
    state = np.arange(size) == random.randrange(size)
    match random.randrange(6):
        case 0:
            winner[winner == j] = -1
        case 1:
            winner[state] = -1
        case 2:  # No play that follows the moves comes to these, so the rest stands alone.
            fixed = (arena.owner == winner) & _are_edges(arena, cores.move)
            followed = with_fixed_moves(arena, cores.move, fixed)
            winner[fast.attractor(followed._replace(owner=arena.owner * 0), 0, state)] = -1
    return fast.Solution(winner, np.where(arena.owner == winner, cores.move, -1).astype(np.int32))


def with_fixed_moves(arena, move, fixed):
    sources, targets = edges_of(arena)
    kept = ~fixed[sources] | (move[sources] == targets)
    return arena_of(arena.owner, arena.colour, sources[kept], targets[kept])


def solution_is_right(arena, solution):
    winner, move = solution
    movers = arena.owner == winner
    if not _are_edges(arena, move)[movers].all():
        return False
    rest = with_fixed_moves(arena, move, movers)
    sources, targets = edges_of(rest)
    if ((winner[sources] >= 0) & (winner[sources] != winner[targets])).any():
        return False
    return bool(((winner < 0) | (winner == fast.auto(rest).winner)).all())


def cores_are_right(arena, cores):
    """Each strategy is good enough exactly when fixing it changes no region and no core."""
    if not _are_edges(arena, cores.move).all():
        return False
    rests = (with_fixed_moves(arena, cores.move, arena.owner == j) for j in (0, 1))
    return all(np.array_equal(fast.winning_cores(rest)[:2], cores[:2]) for rest in rests)


def _are_edges(arena, move):
    sources, targets = edges_of(arena)
    return np.bincount(sources[move[sources] == targets], minlength=len(move)) > 0
