"""Finding a way into a class that no guess hits, by watching how far its premise gets.

A premise says only yes or no. But most check one thing after another, and stop at the first that
fails. So a game is nearer to the class if the user's code runs further before it says no.
"""

import functools
import sys
import sysconfig
from collections.abc import Callable
from types import FrameType
from typing import Any, NamedTuple

from wincore._model.game import Game

_LIBRARIES = (*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), "<frozen")
_OURS = "wincore", "wincore_fast", "wincore_reference"
_QUESTIONS = [f.__code__ for f in (Game.priority, Game.owner, Game.successors, Game.predecessors)]


class Depth(NamedTuple):
    """How far a premise got. Greater is further."""

    is_met: bool
    lines: int
    """The distinct lines that ran, where a generator expression counts as one more."""
    turns: int
    """The lines that ran after the last of those: how far it got in its last loop."""


def depth_of(admits: Callable[[Game], bool], game: Game) -> tuple[Depth, list[Any]]:
    """How far the premise gets on a game, and which states may be why it got no further.

    Those states are a guess: the last ones that the premise asked the game about, and the last
    values of its integer variables. Only the user's own lines count, since what a library runs
    depends on its caches.
    """
    asked: list[Any] = []
    numbers: list[int] = []
    lines: set[tuple[object, int]] = set()
    turns = 0

    def on_line(frame: FrameType, event: str, _: object) -> Any:
        nonlocal turns
        if event == "line":
            turns = turns + 1 if (line := (frame.f_code, frame.f_lineno)) in lines else 0
            lines.add(line)
        elif event == "return":
            numbers[:] = [
                value for value in frame.f_locals.values() if type(value) is int
            ] or numbers
        return on_line

    def on_call(frame: FrameType, *_: object) -> Any:
        if frame.f_code in _QUESTIONS:
            asked.append(frame.f_locals["state"])
        is_watched = _is_users(frame.f_globals.get("__name__"), frame.f_code.co_filename)
        return on_line if is_watched else None

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        is_met = admits(game)
    finally:
        sys.settrace(before)
    return Depth(is_met, len(lines), turns), asked[-2:] + numbers


@functools.cache
def _is_users(module: str | None, file: str) -> bool:
    return str(module).partition(".")[0] not in _OURS and not file.startswith(_LIBRARIES)
