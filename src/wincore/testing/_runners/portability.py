"""Finding out whether a user's function would work the same in a fresh process.

A function may fail to pickle, or to load. It may also load and then behave differently, because a
global of its module was set or patched after the import. To notice that, this process and a fresh
one each take a fingerprint of the globals of the user's modules, and the two are compared.
"""

import threading
from collections.abc import Callable, Iterator
from types import FunctionType, ModuleType
from typing import Any, NamedTuple, TypeAlias

from wincore.testing._runners.pickling import Pickled, pickle_function, users_modules

Fingerprint: TypeAlias = dict[str, dict[str, object]]
"""For each module of the user's, a summary of each of its globals that can be compared."""

Globals: TypeAlias = list[tuple[str, str]]
"""Global variables, each as the name of its module and its own name."""

is_loading = threading.Event()
"""Set while a fresh process imports the user's module. That module may start a test or a search at
its top level, which must not start further processes."""

_PLAIN = (type(None), bool, int, float, str, bytes)


class Portable(NamedTuple):
    """A function that a fresh process has loaded."""

    pickled: Pickled
    changed_globals: Globals
    """Those that have another value here than there. If there are none, it works the same."""


def try_in_fresh_process(
    function: Callable[..., object], load: Callable[[Pickled], Iterator[Fingerprint]]
) -> Portable | None:
    """Have other processes load a function. None if it cannot be pickled or loaded.

    `load` yields the fingerprint of one fresh process after another, and nothing if they fail. A
    second one is needed only if the first differs from this process. It shows which globals differ
    at every import, as a process id does. Those do not count as changed.
    """
    if not (pickled := pickle_function(function)):
        return None
    fingerprints = load(pickled)
    if (first := next(fingerprints, None)) is None:
        return None
    if changed := changed_globals(first):
        second = next(fingerprints, first)
        changed = [
            (module, name)
            for module, name in changed
            if first[module].get(name) == second.get(module, first[module]).get(name)
        ]
    return Portable(pickled, changed)


def globals_fingerprint() -> Fingerprint:
    """The fingerprint of this process."""
    return {
        name: {
            key: _summary(value)
            for key, value in list(vars(module).items())
            if key.isidentifier() and not key.startswith("__") and type(value) is not ModuleType
        }
        for name, module in users_modules().items()
    }


def changed_globals(other: Fingerprint) -> Globals:
    """The globals that differ between this process now and another fingerprint."""
    here = globals_fingerprint()
    return [
        (module, name)
        for module, theirs in other.items()
        for name, summary in here.get(module, {}).items()
        if summary != theirs.get(name)
    ]


def _summary(value: Any, depth: int = 2) -> object:
    kind = type(value)
    if kind in _PLAIN:
        return value if value == value else "nan"
    if kind is FunctionType:
        return value.__code__.co_name, value.__code__.co_firstlineno
    if kind in (list, tuple, dict) and depth and len(value) < 100:
        return [_summary(part, depth - 1) for part in (value.values() if kind is dict else value)]
    return kind.__name__, len(value) if kind in (list, tuple, dict, set) else None
