"""Functions to call before a kernel is compiled, so that a command can explain the wait."""

from collections.abc import Callable

from wincore_fast.compiling.fallbacks import falling_back

_listeners: list[Callable[[], None]] = []


def when_compiling(listen: Callable[[], None]) -> None:
    """Call `listen` whenever a kernel is not in the cache, and has to be compiled."""
    _listeners.append(listen)


def announce_compiling() -> None:
    """Call each listener. An error in one must not be taken for an error in the compiler."""
    for listen in _listeners:
        with falling_back("compiling goes on unannounced"):
            listen()
