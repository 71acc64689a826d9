"""The other end of `function.py`: the process that loads a solver function and calls it."""

import inspect
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, NoReturn

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore._pool.children import Channel, leave
from wincore.testing._runners.answers import Interrupted, call_solver
from wincore.testing._runners.portability import globals_fingerprint, is_loading
from wincore.testing._runners.subject import Computes

INTERRUPT: int | None = getattr(signal, "SIGUSR1", None)
"""The signal that asks this process to interrupt the solver. None where there is no such signal."""

BROKEN_OFF = "broken off"
"""The reply to that signal, if the process is fit to take another game."""


def serve_function(channel: Channel, function: Callable[..., object] | None = None) -> NoReturn:
    """Get the function, unless it is given, and then answer game after game."""
    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        source, computes, seconds = pickle.loads(channel.receive())
        _end_after(seconds)
        try:
            is_loading.set()
            function = checked_function(function or source.open(), computes)
            is_loading.clear()
        except BaseException as error:
            is_ours = isinstance(error, InputError)
            channel.send(str(error) if is_ours else f"{type(error).__name__}: {error}")
            raise
        channel.send(globals_fingerprint())
        _end_after(None)
        while message := channel.receive():
            game, seconds = pickle.loads(message)
            _end_after(seconds)
            channel.send(_reply(function, game, computes))
            _end_after(None)
    finally:
        leave()


def checked_function(function: Any, computes: Computes) -> Callable[..., object]:
    """`function`, if it can be called as a solver that computes this."""
    if not callable(function):
        raise InputError(f"expected a function that takes a Game, not a {type(function).__name__}")
    arguments = ["game"] if computes == "regions" else ["game", "player"]
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):
        return function  # type: ignore[no-any-return]
    try:
        signature.bind(*arguments)
    except TypeError as error:
        call = f"f({', '.join(arguments)})"
        raise InputError(f"with --computes {computes} it is called as {call}: {error}") from None
    return function  # type: ignore[no-any-return]


def _reply(function: Callable[..., object], game: Game, computes: Computes) -> object:
    threads = threading.active_count()
    try:
        _on_interrupt(_break_off)
        outcome: object = call_solver(function, game, computes)
        _on_interrupt(lambda *_: None)
    except Interrupted:
        # Other threads may be stuck in the run, and would then spoil the next.
        outcome = BROKEN_OFF if threads == threading.active_count() == 1 else None
    for stream in sys.__stdout__, sys.stdout:
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()  # type: ignore[union-attr]
    return indexed(outcome) if isinstance(outcome, Solution) else outcome


def _break_off(_: int, frame: FrameType | None) -> None:
    _on_interrupt(lambda *_: None)
    print("The solver was here when its time was up:", file=sys.stderr)
    traceback.print_stack(frame, limit=8)
    raise Interrupted


def _on_interrupt(handler: Callable[..., None]) -> None:
    if INTERRUPT:
        signal.signal(INTERRUPT, handler)


def _end_after(seconds: float | None) -> None:
    """Set an alarm that ends this process, in case the parent dies while the solver hangs."""
    if hasattr(signal, "alarm") and hasattr(signal, "SIGALRM"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(min(seconds, 1e6)) + 10 if seconds else 0)
