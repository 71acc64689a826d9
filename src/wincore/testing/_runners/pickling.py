"""Getting a function into a fresh process: by its name, or pickled with what it refers to."""

import io
import marshal
import os
import pickle
import sys
import sysconfig
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from types import CodeType, ModuleType
from typing import Any, NamedTuple

import cloudpickle  # type: ignore[import-untyped]

_OURS = ("wincore", "wincore_fast", "wincore_reference", "__main__", "__mp_main__")
_INSTALLED = tuple(
    os.path.join(sysconfig.get_path(name), "") for name in ("stdlib", "purelib", "platlib")
)


class ByName(NamedTuple):
    """`module:function` or `path.py:function`, as seen from a folder."""

    name: str
    folder: str

    def open(self) -> Any:
        """The function."""
        module, _, name = self.name.rpartition(":")
        if not module or not name:
            raise ValueError("name it as module:function")
        sys.path.insert(0, self.folder)
        if module.endswith(".py"):
            folder, module = os.path.split(os.path.join(self.folder, module.removesuffix(".py")))
            sys.path.insert(0, folder)
        function: Any = import_module(module)
        for attribute in name.split("."):
            function = getattr(function, attribute)
        return function


class Pickled(NamedTuple):
    """A pickled function, with the settings of this process that it may rely on."""

    data: bytes
    files: Mapping[str, str]
    """Where the user's modules are. A test runner may have loaded them from off `sys.path`."""
    recursion_limit: int

    def open(self) -> Any:
        """The function."""
        sys.setrecursionlimit(self.recursion_limit)
        sys.meta_path.append(self)
        return pickle.loads(self.data)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Find a module of the user's that the usual import could not."""
        if os.path.isfile(self.files.get(name, "")):
            return spec_from_file_location(name, self.files[name])
        if any(known.startswith(f"{name}.") for known in self.files):
            return ModuleSpec(name, None, is_package=True)
        return None


def pickle_function(
    function: Callable[..., object], by_value: Iterable[str] = ()
) -> Pickled | None:
    """A pickled function, or None if the function refers to something that cannot travel.

    What a module defines is imported anew, unless it is `__main__` or named in `by_value`.
    """
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [sys.modules[name] for name in by_value if name not in registered]
    buffer = io.BytesIO()
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        _Pickler(buffer).dump(function)
    except Exception:
        return None
    finally:
        for module in modules:
            with suppress(ValueError):
                cloudpickle.unregister_pickle_by_value(module)
    files = {name: str(module.__file__) for name, module in users_modules().items()}
    return Pickled(buffer.getvalue(), files, sys.getrecursionlimit())


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Locks, thread pools and Dask clients do not pickle. The other side gets new ones."""

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        for make in threading.Lock, threading.RLock:
            if kind.__module__ == "_thread" and kind is type(make()):
                return _new_lock, (make is threading.RLock,)
        if kind is CodeType:  # cloudpickle may drop the file's name, which a crash should show.
            return marshal.loads, (marshal.dumps(value),)
        if kind is threading.local:
            return kind, ()
        if kind is threading.Condition:
            raise TypeError("the thread that it waits for would stay behind")
        if kind is ThreadPoolExecutor:
            names = "_max_workers", "_thread_name_prefix", "_initializer", "_initargs"
            return kind, tuple(vars(value)[name] for name in names)
        if kind is getattr(sys.modules.get("distributed"), "Client", None):
            return partial(kind, value.scheduler.address), ()
        return super().reducer_override(value)


def _new_lock(is_reentrant: bool) -> object:
    return threading.RLock() if is_reentrant else threading.Lock()


def users_modules() -> dict[str, ModuleType]:
    """The loaded modules that are neither wincore's, nor Python's, nor installed packages."""
    return {
        name: module
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType
        and name.partition(".")[0] not in _OURS
        and isinstance(file := vars(module).get("__file__"), str)
        and file.endswith(".py")
        and not file.startswith(_INSTALLED)
        and not {"site-packages", "dist-packages"} & set(file.split(os.sep))
    }
