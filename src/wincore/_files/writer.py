"""Writing games and solutions in the dialect that every tool reads."""

from collections.abc import Iterator

import numpy as np

from wincore._errors import InputError
from wincore._files.sink import Target, write_blocks
from wincore._game import Game
from wincore._limits import MAX_NUMBER
from wincore._names import Labels
from wincore._solution import Solution
from wincore._solving import checked_game
from wincore_fast.arena import colours_of
from wincore_fast.arrays import Longs
from wincore_fast.text.writing import GameRows, game_blocks, solution_blocks


def write(game: Game, target: Target, *, min_parity: bool = False, portable: bool = False) -> None:
    """Write a game to a path or an open file, as max parity unless `min_parity`.

    The game keeps its ids; other nodes are numbered and become labels. With `portable` the ids
    are 0 to n − 1, the priorities are as small as they can be, and there is no start line.
    """
    write_blocks(target, _game_text(game, min_parity, portable))


def format_game(game: Game, *, min_parity: bool = False, portable: bool = False) -> str:
    """What `write` writes.

    >>> print(format_game(Game({"a": (2, 0, ["a", "b"]), "b": (1, 1, ["a"])})), end="")
    parity 1;
    0 2 0 0,1 "a";
    1 1 1 0 "b";
    """
    return b"".join(_game_text(game, min_parity, portable)).decode()


def write_solution(solution: Solution, target: Target) -> None:
    """Write a solution to a path or an open file, with the ids that `write` gives its game."""
    write_blocks(target, _solution_text(solution))


def format_solution(solution: Solution) -> str:
    """What `write_solution` writes."""
    return b"".join(_solution_text(solution)).decode()


def priorities_as(game: Game, min_parity: bool) -> Longs:
    """The priorities of the same game under the given convention."""
    priority = game._arrays.priority
    if min_parity == game.min_parity or not len(game):
        return priority
    highest = int(priority.max())
    if highest == MAX_NUMBER:
        return colours_of(-priority).astype(np.int64)
    return highest + highest % 2 - priority


def _game_text(game: Game, min_parity: bool, portable: bool) -> Iterator[bytes]:
    if not len(checked_game(game)):
        raise InputError("a game without states cannot be written")
    owner, _, offsets, targets = game._arrays
    ids, priority = game._names.ids, priorities_as(game, min_parity)
    if game._names.nodes is not None or (portable and game._names.has_gaps):
        labels = Labels.of(game.label(state) or str(state) for state in game.states)
    else:
        labels = game._labels.respelled() if game._labels else Labels.of([])
    if portable:
        ids, priority = np.arange(len(game)), colours_of(priority).astype(np.int64)
        priority -= 2 * (priority.min() == 2)
    yield b"parity %d;\n" % ids[-1]
    if game._start is not None and not portable:
        yield b"start %d;\n" % ids[game._start]
    yield from game_blocks(
        GameRows(ids, priority, owner, offsets, targets, labels.offsets, labels.text)
    )


def _solution_text(solution: Solution) -> Iterator[bytes]:
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, not a {type(solution).__name__}")
    ids = solution.game._names.ids
    yield b"paritysol %d;\n" % ids.max(initial=0)
    yield from solution_blocks(ids, solution._winner, solution._move)
