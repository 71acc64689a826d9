"""A kernel as it is in memory, with all that it names, and a digest of just that.

Machine code is made from a snapshot alone, and kept under the snapshot's digest. No file is read,
so neither an upgrade under a live process nor a reloaded or patched module can part the two.
"""

import hashlib
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple, get_args

import numpy as np

from wincore_fast.compiling.marks import ROLES, Role, shapes_machine_code

shapes_machine_code()


class Snapshot(NamedTuple):
    """A function, frozen."""

    code: CodeType
    names: dict[str, Any]
    """The globals that the code may read. Those that are kernels or helpers are snapshots."""
    role: Role
    results: int
    """How many integers it returns."""
    digest: str

    def function(self, replace: Callable[["Snapshot"], object]) -> FunctionType:
        """A new function of this code, with something else in place of each callee."""
        names = {k: replace(v) if isinstance(v, Snapshot) else v for k, v in self.names.items()}
        # Numba names machine code after its function, and would mix up two of one name.
        code = self.code.replace(co_qualname=f"{self.code.co_name}_{self.digest}")
        return FunctionType(code, names | {"__name__": __name__})


def snapshot(function: Any, taken: dict[Any, Snapshot] | None = None) -> Snapshot:
    """Freeze a kernel or a helper. `taken` has those that are frozen already."""
    taken = {} if taken is None else taken
    if function not in taken:
        role = ROLES[function]
        code = (_nothing if role is Role.LEFT_OUT else function).__code__
        if code.co_freevars or function.__defaults__:
            raise TypeError(f"{code.co_name}: a kernel has no closure and no default arguments")
        scope, wanted = function.__globals__, sorted(set(_names_in(code)))
        names = {name: _frozen(scope[name], wanted, taken) for name in wanted if name in scope}
        result = function.__annotations__.get("return")
        results = len(get_args(result)) or int(result is not None)
        parts = code, names, role, results
        taken[function] = Snapshot(*parts, digest(parts))
    return taken[function]


def digest(value: object) -> str:
    """A name for a value, which any process gives to an equal one, and none to another."""
    return hashlib.sha256(repr(_spelled(value)).encode()).hexdigest()[:24]


def _nothing(cells: object, own: object) -> None:
    pass


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _frozen(value: Any, wanted: list[str], taken: dict[Any, Snapshot]) -> object:
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType) and value in ROLES:
        return snapshot(value, taken)
    if isinstance(value, ModuleType) and value is not np:
        copy = ModuleType(value.__name__)
        vars(copy).update({name: vars(value)[name] for name in wanted if name in vars(value)})
        return copy
    return value.copy() if isinstance(value, np.ndarray) else value


def _spelled(value: Any) -> object:
    """Something whose `repr` has all of a value that can reach machine code, and no address."""
    if isinstance(value, Snapshot):
        return value.digest
    if isinstance(value, CodeType):
        shape = value.co_argcount, value.co_kwonlyargcount, value.co_flags, value.co_exceptiontable
        return value.co_code, shape, value.co_names, value.co_varnames, _spelled(value.co_consts)
    if isinstance(value, tuple | list):
        return _spelled(type(value)), [_spelled(part) for part in value]
    if isinstance(value, dict):
        return [(key, _spelled(value[key])) for key in sorted(value)]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, ModuleType):
        return "numpy" if value is np else _spelled(vars(value))
    if isinstance(value, type | FunctionType):
        fields = getattr(value, "_fields", None), getattr(value, "_field_defaults", None)
        return (
            value.__module__,
            value.__qualname__,
            fields,
            _spelled(getattr(value, "__members__", None)),
        )
    return value
