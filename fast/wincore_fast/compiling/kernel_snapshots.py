"""Snapshots of kernels: a copy of a kernel's code and of every global that it uses, with a digest.

Machine code is made from the snapshot alone, and is cached under the snapshot's digest. No source
file is read. So the digest describes the machine code even if wincore is upgraded while the process
runs, or a module is reloaded or patched.
"""

import hashlib
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple, get_args

import numpy as np

from wincore_fast.compiling.imported_code import include_in_cache_key
from wincore_fast.compiling.roles import ROLES, Role

include_in_cache_key()


class Snapshot(NamedTuple):
    """A kernel or a helper as it was at one moment."""

    code: CodeType
    names: dict[str, Any]
    """The globals that the code may read. Those that are kernels or helpers are snapshots."""
    role: Role
    results: int
    """How many integers it returns."""
    digest: str

    def function(self, replace: Callable[["Snapshot"], object]) -> FunctionType:
        """A new function with this code, which calls `replace(callee)` in place of each callee."""
        names = {k: replace(v) if isinstance(v, Snapshot) else v for k, v in self.names.items()}
        # Numba names machine code after its function, and would mix up two of one name.
        code = self.code.replace(co_qualname=f"{self.code.co_name}_{self.digest}")
        return FunctionType(code, names | {"__name__": __name__})


def snapshot(function: Any, taken: dict[Any, Snapshot] | None = None) -> Snapshot:
    """Take a snapshot of a kernel or a helper. `taken` holds the snapshots made so far."""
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
    """A hash of a value that is the same in every process."""
    return hashlib.sha256(repr(_canonical(value)).encode()).hexdigest()[:24]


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


def _canonical(value: Any) -> object:
    """A value's stand-in, whose `repr` shows all that can affect machine code and no address."""
    if isinstance(value, Snapshot):
        return value.digest
    if isinstance(value, CodeType):
        shape = value.co_argcount, value.co_kwonlyargcount, value.co_flags, value.co_exceptiontable
        return value.co_code, shape, value.co_names, value.co_varnames, _canonical(value.co_consts)
    if isinstance(value, tuple | list):
        return _canonical(type(value)), [_canonical(part) for part in value]
    if isinstance(value, dict):
        return [(key, _canonical(value[key])) for key in sorted(value)]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, ModuleType):
        return "numpy" if value is np else _canonical(vars(value))
    if isinstance(value, type | FunctionType):
        fields = getattr(value, "_fields", None), getattr(value, "_field_defaults", None)
        return (
            value.__module__,
            value.__qualname__,
            fields,
            _canonical(getattr(value, "__members__", None)),
        )
    return value
