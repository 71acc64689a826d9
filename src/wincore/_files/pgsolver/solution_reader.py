"""Reading a solution of a given game: a `paritysol`, or what PGSolver or Oink prints."""

from typing import NamedTuple

import numpy as np

from wincore._files.pgsolver import logs, oink
from wincore._files.pgsolver.game_reader import sorting_order
from wincore._files.pgsolver.grammar import (
    Scan,
    ends_abruptly,
    read_preamble,
    scan_error,
    warn_cut_short,
)
from wincore._files.pgsolver.kernels.lexing import Stop
from wincore._files.pgsolver.kernels.solutions import Rows, scan_solution
from wincore._files.pgsolver.printed import Position, Side, both_sides
from wincore._files.pgsolver.side_claims import remarks_around
from wincore._files.source import Span, Text
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.indexed import Remarks
from wincore._model.internal import indexed, trusted_solution
from wincore._model.solution import Solution
from wincore_fast.arrays import Ints, Longs


class _Found(NamedTuple):
    """The solution of a text, the spans that hold it, and the lines of verdicts in its preamble."""

    solution: Solution
    spans: list[Span]
    realizability: tuple[tuple[int, bool], ...] = ()


def solution_of(text: Text, game: Game, *, may_be_only_a_log: bool = False) -> Solution:
    """The solution of `game` in a text, unchecked, with remarks on what else the text says.

    A text that decides no state and has lines that are not understood may be all that a crash has
    left. It is refused unless `may_be_only_a_log`, which is for a caller that saw the solver end.
    """
    text = logs.uncoloured(text)
    header = logs.header_after_banner(text)
    found = _of_printed_regions(text, game) if header is None else None
    solution, spans, verdicts = found or _of_rows(
        text, game, header or logs.first_row_after_banner(text) or 0
    )
    realizability, skipped = remarks_around(text, spans, solution)
    realizability = tuple(sorted(verdicts + realizability))
    if not indexed(game).is_specification:  # Nothing says which player is the controller.
        realizability, skipped = (), tuple(sorted({*skipped, *dict(realizability)}))
    if skipped and not may_be_only_a_log and (indexed(solution).winner < 0).all():
        cause = "the file decides no state, and this line is not understood; did the solver fail?"
        raise InputError(cause, text.name, skipped[-1])
    return trusted_solution(game, *indexed(solution), remarks=Remarks(realizability, skipped))


def _of_printed_regions(text: Text, game: Game) -> _Found | None:
    """The regions as PGSolver or Oink prints them, unless the text has the rows of a solution."""
    if text.match(rb"\s*paritysol", 0):
        return None
    if sides := both_sides(text):
        return _of_sides(text, game, sides)
    if logs.closed_row(text, text.end) is None and (sides := oink.regions(text, game)):
        found = _of_sides(text, game, sides)
        if undecided := indexed(found.solution).counts()[2]:
            warn_cut_short(text, f"Oink prints every state, but {undecided:,} are missing")
        return found
    return None


def _of_rows(text: Text, game: Game, begin: int) -> _Found:
    preamble = read_preamble(text, "paritysol", begin)
    # One row more than the game has states must be a repeat or a stranger, and is named below.
    ids, moves, starts = np.empty((3, len(game) + 1), np.int64)
    winners = np.empty(len(ids), np.int8)
    scan = Scan(*scan_solution(text.data, preamble.body, Rows(ids, winners, moves, starts)))
    has_log = scan.stop not in (Stop.DONE, Stop.NO_ROOM_FOR_STATE)
    has_begun = scan.count or preamble.has_header
    if has_log and not (has_begun and logs.is_closing_log(text, scan.last_begin)):
        raise scan_error(text, scan)
    if not has_begun:
        raise InputError("the file holds no solution", text.name)
    if scan.count < len(game):

        def is_undecided(state: int) -> bool:
            return state not in ids[: scan.count] and state in indexed(game).names.ids

        if has_log and logs.damaged_row(text, scan.last_begin, text.end, is_undecided):
            raise scan_error(text, scan)
        if preamble.has_header:
            skipped = logs.closed_row(text, begin)
        else:
            skipped = logs.damaged_row(text, 0, begin, is_undecided)
        if skipped is not None:
            raise text.error(skipped, "this may be a damaged row; a row is `id winner [move];`")

    def position(row: int) -> int:
        return int(starts[row])

    states = _indices(text, game, ids[: scan.count], position)
    successors = _indices(text, game, moves[: scan.count], position)
    _refuse_repeats(text, ids[: scan.count], position)
    if not has_log and ends_abruptly(text, scan):
        warn_cut_short(text, "the last row has no semicolon")
    winner, move = np.full(len(game), -1, np.int8), np.full(len(game), -1, np.int32)
    winner[states], move[states] = winners[: scan.count], successors
    return _Found(
        trusted_solution(game, winner, move),
        [(begin, scan.last_begin if has_log else text.end)],
        tuple((text.line(at), claim) for claim, at in preamble.realizability.items()),
    )


def _of_sides(text: Text, game: Game, sides: tuple[Side, Side]) -> _Found:
    winner, move = np.full(len(game), -1, np.int8), np.full(len(game), -1, np.int32)
    even, odd = (side.region for side in sides)

    def position(index: int) -> int:
        later = index - len(even.values)
        return even.position(index) if later < 0 else odd.position(later)

    ids = np.concatenate([even.values, odd.values])
    winner[_indices(text, game, ids, position)] = np.arange(len(ids)) >= len(even.values)
    _refuse_repeats(text, ids, position)
    for player, (_, pairs, _) in enumerate(sides):
        place = pairs.position
        states, successors = _indices(text, game, pairs.values, place).reshape(-1, 2).T
        _refuse_repeats(text, pairs.values[::2], lambda pair, at=place: at(2 * pair))  # type: ignore[misc]
        if (lost := winner[states] < 0).any():
            index = 2 * int(lost.argmax())
            cause = f"state {pairs.values[index]} has a move, but is in neither region"
            raise text.error(place(index), cause)
        own = winner[states] == player
        move[states[own]] = successors[own]
    return _Found(trusted_solution(game, winner, move), [side.span for side in sides])


def _indices(text: Text, game: Game, ids: Longs, position: Position) -> Ints:
    """The states with these ids. −1 stays."""
    states: Ints = indexed(game).names.find(ids)
    if (strangers := (states < 0) & (ids >= 0)).any():
        index = int(strangers.argmax())
        cause = f"the game has no state {ids[index]}; this solution belongs to another game"
        raise text.error(position(index), cause)
    return states


def _refuse_repeats(text: Text, ids: Longs, position: Position) -> None:
    if repeat := sorting_order(ids)[1]:
        first, second = map(position, repeat)
        cause = f"state {ids[repeat[0]]} was already given on line {text.line(first)}"
        raise text.error(second, cause)
