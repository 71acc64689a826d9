"""Choosing how to run a solver.

A fresh process is best: threads work there, and a hang or a crash can be ended. But a function may
count on more of the calling process than can be sent along. So there are further ways, each closer
to a plain call, and a failure is the solver's only if no other way cures it.
"""

import os
from collections.abc import Iterator
from threading import Event
from typing import NamedTuple, TypeAlias

from wincore._model.errors import InputError
from wincore.testing._runners.function import Forked, Here, HostedRunner, ThreadRunner
from wincore.testing._runners.function_process import checked_function, is_loading
from wincore.testing._runners.pickling import Named, Pickled, Traits, changed_since_import, pack
from wincore.testing._runners.program import CommandRunner, PipeRunner
from wincore.testing._runners.subject import Run, Runner, Subject

Way: TypeAlias = Named | Pickled | Forked | Here | None
"""None is for a program."""


class Ways(NamedTuple):
    """The ways to run a solver, best first."""

    all: list[Way]
    runner: Runner
    """Of the first way."""
    notice: str | None = None


def ways_of(subject: Subject, cancelled: Event) -> Ways:
    """Find the ways. For a function that is given as itself, that starts a process."""
    if not callable(function := subject.function):
        way = None if function is None else Named(function, subject.folder)
        return Ways([way], runner_of(subject, way, cancelled))
    if is_loading.is_set():
        raise InputError("importing it starts a test, which would import it again")
    checked_function(function, subject.computes)
    closer: list[Way] = [*[Forked(function)] * hasattr(os, "fork"), Here(function)]
    if not (imported := pack(function)) or not (started := _start(subject, imported, cancelled)):
        return Ways(closer, runner_of(subject, closer[0], cancelled))
    runner, traits = started
    try:
        changed = changed_since_import(traits, traits)
        if not (changed := changed and changed_since_import(traits, runner.start())):
            return Ways([imported, *closer], runner)
        if (copied := pack(function, changed)) and (other := _start(subject, copied, cancelled)):
            runner.stop()
            return Ways([copied, *closer], other[0])
    except BaseException:
        runner.stop()
        raise
    names = [f"{module}.{name}" for module, keys in changed.items() for name in keys]
    notice = (
        f"{', '.join(names[:3])} changed after import, and could not be sent to a fresh process; "
        "the solver was tested as it is imported"
    )
    return Ways([imported, *closer], runner, notice)


def _start(
    subject: Subject, pickled: Pickled, cancelled: Event
) -> tuple[HostedRunner, Traits] | None:
    runner = HostedRunner(subject, pickled, cancelled)
    try:
        return runner, runner.start()
    except BaseException as error:
        runner.stop()
        if isinstance(error, InputError):
            return None
        raise


def runner_of(subject: Subject, way: Way, cancelled: Event) -> Runner:
    """A runner, which starts nothing until it runs. Setting `cancelled` ends its waits."""
    if way is None:
        return (PipeRunner if subject.pipe else CommandRunner)(subject, cancelled)
    if isinstance(way, Here):
        return ThreadRunner(subject, way, cancelled)
    return HostedRunner(subject, way, cancelled)


def worth_trying(ways: list[Way], failed: Run) -> Iterator[Way]:
    """The ways after the first that might cure a failure, and cannot cost the caller's process."""
    for way in ways[1:]:
        if not isinstance(way, Here) or (isinstance(ways[0], Forked) and failed.may_lack_threads):
            yield way


def describe(way: Way) -> str:
    """Where a function runs if not in a fresh process, for a notice."""
    if isinstance(way, Here):
        return "this process, on one core, where a crash or a hang in compiled code cannot be ended"
    return "a forked copy of this process, on one core"
