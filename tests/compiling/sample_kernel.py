"""A small kernel over a game, which uses every operation that a kernel may use on its arguments."""

import numpy as np

from wincore_fast.arena import Arena, successors
from wincore_fast.arrays import Flags
from wincore_fast.compiling import Kernel, Mode, helper, running
from wincore_fast.compiling.dispatch import BEFORE_COMPILING


@helper
def _mark_moves_to_odd(arena: Arena, marked: Flags) -> tuple[int, int]:
    for state in range(len(marked)):
        for target in successors(arena, state):
            if arena.owner[np.uint32(target)]:
                marked[state] = True
    return len(marked), marked.itemsize


def large_game():
    """A random game with two edges from each state, too large to start as plain Python."""
    size, random = BEFORE_COMPILING.elements // 10, np.random.default_rng(1)
    owner = random.integers(2, size=size, dtype=np.int8)
    offsets = np.arange(0, 2 * size + 1, 2, dtype=np.int32)
    targets = random.integers(size, size=2 * size, dtype=np.int32)
    # The kernel reads no other array, so those only need their usual sizes.
    return Arena(owner, offsets[1:], offsets, targets, offsets, targets, offsets[1:])


def is_right(arena, mode):
    """Whether the kernel finds the states with a move to one of player 1's states.

    Each call loads or compiles the kernel anew.
    """
    marked = np.zeros(len(arena.owner), np.bool_)
    with running(Mode(mode)):
        result = Kernel(_mark_moves_to_odd)(arena, marked)
    expected = arena.owner[arena.targets].reshape(-1, 2).any(axis=1)
    return result == (len(marked), 1) and np.array_equal(marked, expected)
