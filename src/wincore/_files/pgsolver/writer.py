"""Writing games and solutions in the dialect that every tool reads."""

from collections.abc import Iterator
from typing import Literal, TypeAlias, get_args

import numpy as np

from wincore._files.pgsolver.kernels.writing import GameRows, game_blocks, solution_blocks
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.limits import MAX_NUMBER
from wincore._model.names import Labels
from wincore._model.solution import Solution
from wincore_fast.arena import colours_of
from wincore_fast.arrays import Longs

Header: TypeAlias = Literal["highest-id", "count"]
"""The number in the first line: PGSolver gives the highest id, and Oink the number of rows."""


def checked_header(header: Header) -> Header:
    """`header`, if it names one of the two conventions."""
    if header not in get_args(Header):
        raise InputError(f"header is 'highest-id' or 'count', not {header!r}")
    return header


def priorities_as(game: Game, min_parity: bool) -> Longs:
    """The priorities of the same game under the given convention."""
    priority = indexed(game).arrays.priority
    if min_parity == game.min_parity or not len(game):
        return priority
    highest = int(priority.max())
    if highest == MAX_NUMBER:
        return colours_of(-priority).astype(np.int64)
    return highest + highest % 2 - priority


def game_text(game: Game, min_parity: bool, portable: bool, header: Header) -> Iterator[bytes]:
    """A game, in blocks."""
    if not len(game):
        raise InputError("a game without states cannot be written")
    view = indexed(game)
    owner, _, offsets, targets = view.arrays
    ids, priority = view.names.ids, priorities_as(game, min_parity)
    if view.names.nodes is not None or (portable and view.names.has_gaps):
        labels = Labels.of(game.label(state) or str(state) for state in game.states)
    else:
        labels = view.labels.respelled() if view.labels else Labels.of([])
    if portable:
        ids, priority = np.arange(len(game)), colours_of(priority).astype(np.int64)
        priority -= 2 * (priority.min() == 2)
    yield b"parity %d;\n" % (len(ids) if checked_header(header) == "count" else ids[-1])
    if view.start is not None and not portable:
        yield b"start %d;\n" % ids[view.start]
    yield from game_blocks(
        GameRows(ids, priority, owner, offsets, targets, labels.offsets, labels.text),
        view.file_order(),
    )


def solution_text(solution: Solution, header: Header) -> Iterator[bytes]:
    """A solution, in blocks."""
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, not a {type(solution).__name__}")
    ids = indexed(solution.game).names.ids
    rows = len(ids) - indexed(solution).counts()[2]
    yield b"paritysol %d;\n" % (rows if checked_header(header) == "count" else ids.max(initial=0))
    yield from solution_blocks(ids, *indexed(solution))
