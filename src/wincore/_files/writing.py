"""Writing games and solutions, to files and to text."""

from collections.abc import Iterator

from wincore._files.formats import FORMATS
from wincore._files.pgsolver.writer import Header, solution_text
from wincore._files.sink import Target, write_blocks
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.solution import Solution


def write(
    game: Game,
    target: Target,
    *,
    min_parity: bool = False,
    portable: bool = False,
    format: str = "pgsolver",
    header: Header = "highest-id",
) -> None:
    """Write a game to a path or an open file, as max parity unless `min_parity`.

    The game keeps its ids; other nodes are numbered and become labels. With `portable` the ids
    are 0 to n − 1, the priorities are as small as they can be, and there is no start line.
    `format` is "pgsolver" or "dot". The first line gives the highest id, as PGSolver's does, or
    with `header="count"` the number of states, as Oink's does.
    """
    write_blocks(target, _game_text(game, min_parity, portable, format, header))


def format_game(
    game: Game,
    *,
    min_parity: bool = False,
    portable: bool = False,
    format: str = "pgsolver",
    header: Header = "highest-id",
) -> str:
    """What `write` writes.

    >>> print(format_game(Game({"a": (2, 0, ["a", "b"]), "b": (1, 1, ["a"])})), end="")
    parity 1;
    0 2 0 0,1 "a";
    1 1 1 0 "b";
    """
    return b"".join(_game_text(game, min_parity, portable, format, header)).decode()


def write_solution(solution: Solution, target: Target, *, header: Header = "highest-id") -> None:
    """Write a solution to a path or an open file, with the ids that `write` gives its game.

    With `header="count"` the first line gives the number of rows, one for each decided state.
    """
    write_blocks(target, solution_text(solution, header))


def format_solution(solution: Solution, *, header: Header = "highest-id") -> str:
    """What `write_solution` writes."""
    return b"".join(solution_text(solution, header)).decode()


def _game_text(
    game: Game, min_parity: bool, portable: bool, name: str, header: Header
) -> Iterator[bytes]:
    writers = {key: known.write for key, known in FORMATS.items() if known.write}
    if name not in writers:
        raise InputError(f"wincore writes {' and '.join(writers)}, not {name!r}")
    return writers[name](checked_game(game), min_parity, portable, header)
