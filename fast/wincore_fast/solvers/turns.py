"""Algorithms that share a thread, in turns that are counted in steps."""

from collections.abc import Callable, Sequence

from wincore_fast.arena import Arena
from wincore_fast.board import Begin, Board, merge
from wincore_fast.meter import DECIDED, STEPS, TURN, UNLIMITED, spent
from wincore_fast.tuning import Branch, took


def take_turn(go_on: Callable[[], None], board: Board, steps: int) -> None:
    """Let an algorithm go on for about so many steps."""
    board.meter[TURN] = min(int(board.meter[STEPS]) + steps, UNLIMITED)
    try:
        go_on()
    finally:
        board.meter[TURN] = UNLIMITED


def one_after_another(entrants: Sequence[tuple[Begin, int]], arena: Arena, board: Board) -> None:
    """Each has one turn of so many steps, on what the ones before it have left."""
    for index, (begin, steps) in enumerate(entrants):
        if board.meter[DECIDED] < len(board.degree) and not spent(board.meter):
            took(Branch.NEXT_IN_LINE, index > 0)
            take_turn(begin(arena, board), board, steps)


def in_turns(entrants: Sequence[tuple[Begin, int]], arena: Arena, board: Board) -> None:
    """Each has its steps in every round, on a copy of the board. Then keep what all decided.

    None starts again, so the one that suits the game needs only its steps divided by its share.
    One of them must always use the steps that it gets.
    """
    meter, before = board.meter, board.meter[DECIDED]
    copies = [
        board._replace(
            degree=board.degree.copy(), winner=board.winner.copy(), move=board.move.copy()
        )
        for _ in entrants
    ]
    begun = [begin(arena, copy) for (begin, _), copy in zip(entrants, copies, strict=True)]
    decided, turn = [before] * len(entrants), 0
    while meter[DECIDED] < len(board.degree) and not spent(meter):
        took(Branch.RESUMED, turn >= len(entrants))
        index, turn = turn % len(entrants), turn + 1
        meter[DECIDED] = decided[index]
        take_turn(begun[index], board, entrants[index][1])
        decided[index] = meter[DECIDED]
    meter[DECIDED] = before
    for copy in copies:
        merge(arena, board, copy)


def with_players_swapped(begin: Begin, arena: Arena, board: Board) -> Callable[[], None]:
    """An algorithm that favours one player, run from the side of the other."""
    go_on = begin(arena._replace(owner=1 - arena.owner, colour=arena.colour + 1), board)

    def go_on_swapped() -> None:
        was_open = board.degree != 0
        go_on()
        board.winner[is_new := was_open & (board.degree == 0)] ^= 1
        took(Branch.SWAPPED, bool(is_new.any()))

    return go_on_swapped
