"""Reading a `paritysol` solution of a given game."""

import numpy as np

from wincore._errors import InputError
from wincore._files.game_reader import sorting_order
from wincore._files.grammar import Scan, ends_abruptly, read_preamble, scan_error, warn_cut_short
from wincore._files.source import Source, Text, load, load_string, name_of, reading
from wincore._game import Game
from wincore._solution import Solution
from wincore._solving import checked_game
from wincore_fast.text.lexing import Stop
from wincore_fast.text.solutions import Rows, scan_solution


def read_solution(source: Source, game: Game) -> Solution:
    """The solution of `game` in a file, unchecked. Raises `InputError` for a bad file."""
    with reading(name_of(source)):
        return _solution_of(load(source), checked_game(game))


def parse_solution(content: str | bytes, game: Game) -> Solution:
    """The solution of `game` in a file's content, unchecked."""
    with reading("<text>"):
        return _solution_of(load_string(content, "<text>"), checked_game(game))


def _solution_of(text: Text, game: Game) -> Solution:
    preamble = read_preamble(text, "paritysol")
    # One row more than the game has states must be a repeat or a stranger, and is named below.
    ids, moves, starts = np.empty((3, len(game) + 1), np.int64)
    winners = np.empty(len(ids), np.int8)
    scan = Scan(*scan_solution(text.data, preamble.body, Rows(ids, winners, moves, starts)))
    if scan.stop not in (Stop.DONE, Stop.NO_ROOM_FOR_STATE):
        raise scan_error(text, scan)
    if not scan.count and not preamble.has_header:
        raise InputError("the file holds no solution", text.name)
    ids, moves, winners = ids[: scan.count], moves[: scan.count], winners[: scan.count]
    states, successors = game._names.find(ids), game._names.find(moves)
    strangers = (states < 0) | ((successors < 0) & (moves >= 0))
    if strangers.any():
        row = int(strangers.argmax())
        stranger = ids[row] if states[row] < 0 else moves[row]
        cause = f"the game has no state {stranger}; this solution belongs to another game"
        raise text.error(int(starts[row]), cause)
    if repeat := sorting_order(ids)[1]:
        first, second = (int(starts[row]) for row in repeat)
        cause = f"state {ids[repeat[0]]} was already given on line {text.line(first)}"
        raise text.error(second, cause)
    if ends_abruptly(text, scan):
        warn_cut_short(text, "the last row has no semicolon")
    winner, move = np.full(len(game), -1, np.int8), np.full(len(game), -1, np.int32)
    winner[states], move[states] = winners, successors
    return Solution._trusted(game, winner, move)
