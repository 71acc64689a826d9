"""The formats of games: one row each. A file is read by the first that recognises its text."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from wincore._files.dot import lexing as dot_lexing
from wincore._files.dot import writer as dot_writer
from wincore._files.hoa import lexing as hoa_lexing
from wincore._files.pgsolver import game_reader, writer
from wincore._files.source import Text
from wincore._model.errors import InputError
from wincore._model.game import DeadEnds, Game


class Reader(NamedTuple):
    """How to tell a format by its content, and read it given `min_parity` and `dead_ends`."""

    recognises: Callable[[Text], bool]
    read: Callable[[Text, bool, DeadEnds], Game]


class Format(NamedTuple):
    """What wincore can do with a format. `write` is given the options of `wincore.write`."""

    reader: Reader | None
    write: Callable[[Game, bool, bool, writer.Header], Iterator[bytes]] | None


def _read_hoa(text: Text, min_parity: bool, dead_ends: DeadEnds) -> Game:
    """An automaton states its own acceptance, and what a missing transition means."""
    from wincore._files.hoa.reader import specification_of

    require_explored(text, dead_ends)
    return specification_of(text).game


def require_explored(text: Text, dead_ends: DeadEnds) -> None:
    """Refuse to read an automaton as partly explored."""
    if dead_ends == "open":
        cause = "an automaton has no open states: in HOA, a missing transition rejects"
        raise InputError(cause, text.name)


def _read_dot(text: Text, min_parity: bool, dead_ends: DeadEnds) -> Game:
    """Its child process needs modules that a small PGSolver game should not wait for."""
    from wincore._files.dot.reader import game_of

    return game_of(text, min_parity, dead_ends)


def _write_dot(
    game: Game, min_parity: bool, portable: bool, header: writer.Header
) -> Iterator[bytes]:
    """DOT records the game's own convention and states, so no option changes it."""
    if writer.checked_header(header) == "count":
        raise InputError("the header `count` is for PGSolver's format; DOT has no header")
    return dot_writer.game_text(game)


FORMATS = {
    "hoa": Format(Reader(hoa_lexing.recognises, _read_hoa), None),
    "dot": Format(Reader(dot_lexing.recognises, _read_dot), _write_dot),
    # Last, since its header is optional: it takes every other text, and explains what is wrong.
    "pgsolver": Format(Reader(lambda _: True, game_reader.game_of), writer.game_text),
}
