"""McNaughton and Zielonka's recursion, with a search for dominions before every step.

Dominion decomposition and big step are both this, with different searches. Once no small dominion
is left, whatever the opponent wins in a recursive call is large, so there are few such calls.

Every subgame is a prefix of one list of states, and is built afresh for each step. So the recursion
takes O(n + m) space at any depth.
"""

from functools import partial

import numpy as np

from wincore_fast.arena import Arena, restrict
from wincore_fast.arrays import Flags
from wincore_fast.board import Advance, Board, Solution, claim, run, settle
from wincore_fast.compiling import kernel
from wincore_fast.meter import DECIDED, STEPS, Meter, cells_of
from wincore_fast.tuning import Branch, took


def decompose(search: Advance, arena: Arena, meter: Meter | None) -> Solution:
    """Both winning regions, with strategies. `search` may claim any dominions, or none."""
    size, meter = len(arena.owner), meter or Meter()
    states, scratch = np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    solution = Solution(np.empty(size, np.int8), np.empty(size, np.int32))

    def take_out(count: int, advance: Advance) -> int:
        """Decide some of the first `count` states, move them back, and count the others."""
        inside = states[:count]
        subgame = restrict(arena, inside, scratch)
        cells_of(meter)[STEPS] += count + len(subgame.targets)
        winner, move = run(advance, subgame, meter)
        decided = winner >= 0
        solution.winner[inside[decided]] = winner[decided]
        solution.move[inside[decided]] = np.where(move < 0, move, inside[move])[decided]
        inside[:] = np.append(inside[~decided], inside[decided])
        return count - int(np.count_nonzero(decided))

    frames: list[tuple[int, int]] = []  # Each size, and whom its largest colour favours.
    count = size
    while count or frames:
        if count:
            if count := take_out(count, search):
                took(Branch.RECURSION)
                inner = take_out(count, _set_aside_top)
                frames.append((count, int(solution.winner[states[inner]])))
                count = inner
            continue
        outer, player = frames.pop()
        inside = states[:outer]
        if (lost := solution.winner[inside] != player).any():
            took(Branch.SECOND_CALL)
            won, moves = inside[lost], solution.move[inside[lost]]
            count = take_out(outer, partial(_attract, lost=lost, player=1 - player))
            solution.move[won] = moves
    cells_of(meter)[DECIDED] = size
    return solution


@kernel
def _set_aside_top(arena: Arena, board: Board) -> None:
    """Claim the attractor of the largest colour. That stands if the player wins all the rest."""
    colour, seeds = arena.colour[arena.order[0]], 0
    while seeds < len(arena.order) and arena.colour[arena.order[seeds]] == colour:
        state = board.queue[seeds] = arena.order[seeds]
        board.move[state] = arena.targets[arena.offsets[state]]
        seeds += 1
    claim(arena, board, seeds, colour & 1)


def _attract(arena: Arena, board: Board, lost: Flags, player: int) -> None:
    states = np.flatnonzero(lost).astype(np.int32)
    board.move[states] = states  # The caller knows their moves.
    settle(arena, board, states, np.full(len(lost), player, np.int8))
