"""Reading games and solutions, from files and from text."""

from wincore._files.formats import FORMATS
from wincore._files.pgsolver.solution_reader import solution_of
from wincore._files.source import Source, Text, load, load_string, name_of, reading
from wincore._model.game import DeadEnds, Game
from wincore._model.internal import checked_game
from wincore._model.solution import Solution


def read(source: Source, *, min_parity: bool = False, dead_ends: DeadEnds = "refuse") -> Game:
    """The game in a file, given as a path or opened. Raises `InputError` for a bad one."""
    with reading(name_of(source)):
        return game_of(load(source), min_parity, dead_ends)


def parse(
    content: str | bytes, *, min_parity: bool = False, dead_ends: DeadEnds = "refuse"
) -> Game:
    """The game in a file's content. Raises `InputError` for a bad one."""
    with reading("<text>"):
        return game_of(load_string(content, "<text>"), min_parity, dead_ends)


def read_solution(source: Source, game: Game) -> Solution:
    """The solution of `game` in a file, unchecked. Raises `InputError` for a bad file."""
    with reading(name_of(source)):
        return solution_of(load(source), checked_game(game, may_be_open=True))


def parse_solution(content: str | bytes, game: Game) -> Solution:
    """The solution of `game` in a file's content, unchecked."""
    with reading("<text>"):
        return solution_of(load_string(content, "<text>"), checked_game(game, may_be_open=True))


def game_of(text: Text, min_parity: bool, dead_ends: DeadEnds) -> Game:
    """The game in a text of any format."""
    readers = (known.reader for known in FORMATS.values() if known.reader)
    return next(r for r in readers if r.recognises(text)).read(text, min_parity, dead_ends)
