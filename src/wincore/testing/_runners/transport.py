"""Choosing a transport: the way in which a solver gets to the process that runs it.

A fresh process is best, since threads work there, and a hang or a crash can be ended. But a
function may rely on more of the calling process than can be sent along. It can then run in a fork
or, as a last resort, on a thread. A failure counts against the solver only if no other transport
cures it.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from threading import Event
from typing import NamedTuple, TypeAlias

from wincore._model.errors import InputError
from wincore.testing._runners.function import InFork, InThread, ProcessRunner, ThreadRunner
from wincore.testing._runners.function_process import checked_function
from wincore.testing._runners.pickling import ByName, Pickled, pickle_function
from wincore.testing._runners.portability import Fingerprint, is_loading, try_in_fresh_process
from wincore.testing._runners.program import CommandRunner, PipeRunner
from wincore.testing._runners.subject import Run, Runner, Subject

Transport: TypeAlias = ByName | Pickled | InFork | InThread | None
"""How a function is run. A program needs no transport, and has None."""


class Transports(NamedTuple):
    """The transports that can run a solver."""

    best_first: list[Transport]
    runner: Runner
    """A runner that uses the best of them."""
    notice: str | None = None


def choose_transports(subject: Subject, cancelled: Event) -> Transports:
    """Find the transports. For a function that is given as an object, this starts a process."""
    if not callable(function := subject.function):
        transport = None if function is None else ByName(function, subject.folder)
        return Transports([transport], runner_of(subject, transport, cancelled))
    if is_loading.is_set():
        raise InputError("importing it starts a test, which would import it again")
    checked_function(function, subject.computes)
    fallbacks: list[Transport] = [InFork(function)] if hasattr(os, "fork") else []
    fallbacks.append(InThread(function))
    started: list[Runner] = []

    def load(pickled: Pickled) -> Iterator[Fingerprint]:
        started.append(runner := ProcessRunner(subject, pickled, cancelled))
        with suppress(InputError):
            while True:
                yield runner.start()

    def chosen(pickled: Pickled, place: int, notice: str | None = None) -> Transports:
        return Transports([pickled, *fallbacks], started.pop(place), notice)

    try:
        if not (portable := try_in_fresh_process(function, load)):
            return Transports(fallbacks, runner_of(subject, fallbacks[0], cancelled))
        if not (changed := portable.changed_globals):
            return chosen(portable.pickled, 0)
        copied = pickle_function(function, by_value={module for module, _ in changed})
        if copied and next(load(copied), None) is not None:
            return chosen(copied, 1)
        notice = (
            f"{', '.join(map('.'.join, changed[:3]))} changed after import, and could not be sent "
            "to a fresh process; the solver was tested as it is imported"
        )
        return chosen(portable.pickled, 0, notice)
    finally:
        for unused in started:
            unused.stop()


def runner_of(subject: Subject, transport: Transport, cancelled: Event) -> Runner:
    """A runner, which starts nothing until it runs. Setting `cancelled` ends its waits."""
    if transport is None:
        return (PipeRunner if subject.pipe else CommandRunner)(subject, cancelled)
    if isinstance(transport, InThread):
        return ThreadRunner(subject, transport, cancelled)
    return ProcessRunner(subject, transport, cancelled)


def worth_trying(transports: list[Transport], failed: Run) -> Iterator[Transport]:
    """The transports after the first that might cure a failure.

    A thread is among them only if a fork seems to have lost the solver's threads. For any other
    failure, it would risk a crash or a hang of the caller's own process.
    """
    for transport in transports[1:]:
        if not isinstance(transport, InThread) or (
            isinstance(transports[0], InFork) and failed.may_lack_threads
        ):
            yield transport


def describe(transport: Transport) -> str:
    """Where a function runs if not in a fresh process, for a notice."""
    if isinstance(transport, InThread):
        return "this process, on one CPU, where a crash or a hang in compiled code cannot be ended"
    return "a forked copy of this process, on one CPU"
