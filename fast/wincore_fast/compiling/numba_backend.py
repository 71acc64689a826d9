"""The Numba backend: a kernel compiled and called by Numba's usual method, on Numba's arrays.

It is used on systems other than Linux, and wherever object files fail. Kernels never allocate, so
Numba can leave out reference counting, which otherwise dominates the time of kernels that pass
tuples of arrays to each other.

This backend uses some undocumented parts of Numba. Each only saves time, and is left out if it is
missing.

- The options `_nrt`, `no_cfunc_wrapper` and `no_cpython_wrapper`, and `CPUTargetOptions`, which
  lists them. Without them kernels count references, and get wrappers that nobody calls.
- A dispatcher's `get_call_template`, with `types.unliteral`. Without them a helper is compiled
  again for each constant and each width of integer that it is given.
- A compiled result's `_reduce` and `_rebuild`. Without them nothing is cached. Numba's own cache is
  no substitute: it misses changes to a kernel's helpers, and it runs damaged machine code.
"""

import pickle
from collections.abc import Callable
from typing import Any, cast

import numba
from numba import types
from numba.extending import intrinsic

from wincore_fast.compiling.imported_code import include_in_cache_key
from wincore_fast.compiling.kernel_snapshots import Snapshot
from wincore_fast.compiling.roles import Role
from wincore_fast.compiling.signatures import TRIAL_ADDRESS, EntryPoint, Signature, rebuilt

include_in_cache_key()

_UNDOCUMENTED_OPTIONS = {"_nrt", "no_cfunc_wrapper", "no_cpython_wrapper"}
_OPTIONS: dict[Role, dict[str, object]] = {
    Role.HELPER: {},
    Role.HOT: {"forceinline": True},
    Role.LEFT_OUT: {"forceinline": True},
    # Without reference counts, only a function that Numba itself inlines may return an array.
    Role.VIEW: {"inline": "always"},
}

_callees: dict[str, Any] = {}
"""Numba's dispatcher for each kernel and helper, by the digest of its snapshot."""


def compiled(kernel: Snapshot, signature: Signature, name: str) -> EntryPoint:
    """Compile the kernel's entry point, as a function called `name`."""
    names: dict[str, Any] = {"__name__": __name__}
    names |= {"kernel": _callee(kernel), "carray": numba.carray, "at": intrinsic(_pointer)}

    def named(value: Any) -> str:
        names[key := f"name{len(names)}"] = value
        return key

    arguments = rebuilt(
        signature,
        integer=lambda place: f"words[{place}]",
        array=lambda dtype, at: f"carray(at(words[{at}]), words[{at + 1}], {named(dtype.type)})",
        record=lambda class_, fields: f"{named(class_)}({', '.join(fields)})",
    )
    results = ", ".join(f"words[{place}]" for place in range(kernel.results))
    assignment = f"{results} = " if results else ""
    size = 2 * len(signature) + kernel.results
    exec(
        f"def {name}(address):\n"
        f"    if address == {TRIAL_ADDRESS}: return\n"
        f"    words = carray(at(address), {size}, {named(numba.int64)})\n"
        f"    {assignment}kernel({', '.join(arguments)})",
        names,
    )
    entry = _dispatcher(names[name], nogil=True)  # `carray` needs reference counts.
    entry.compile((numba.int64,))
    entry.disable_compile()
    return cast(EntryPoint, entry)


def serialised(entry: Any) -> bytes:
    """An entry point from `compiled`, as bytes for the cache."""
    from numba.core.serialize import dumps

    (result,) = entry.overloads.values()
    if result.library.has_dynamic_globals:
        raise NotImplementedError("the kernel holds an address")
    return bytes(dumps(result._reduce()))  # noqa: SLF001


def load(content: bytes) -> EntryPoint:
    """The entry point that `serialised` turned into these bytes."""
    from numba.core.compiler import CompileResult
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.registry import cpu_target

    with global_compiler_lock:
        cpu_target.target_context.refresh()
        result = CompileResult._rebuild(cpu_target.target_context, *pickle.loads(content))  # noqa: SLF001
    _loaded.append(result)
    return cast(EntryPoint, result.entry_point)


_loaded: list[object] = []
"""Loaded results are kept here, since freeing one would free its machine code."""


def _pointer(_: Any, address: Any) -> Any:
    def cast_to_pointer(context: Any, builder: Any, typed: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(types.voidptr))

    return types.voidptr(types.int64), cast_to_pointer


def _callee(function: Snapshot) -> Any:
    if function.digest not in _callees:
        options = _OPTIONS[function.role] | {"_nrt": False, "no_cpython_wrapper": True}
        callee = _callees[function.digest] = _dispatcher(function.function(_callee), **options)
        resolve = getattr(callee, "get_call_template", None)
        if resolve and hasattr(types, "unliteral"):
            callee.get_call_template = lambda given, named: resolve(
                tuple(map(_widened, given)), named
            )
    return _callees[function.digest]


def _dispatcher(function: Callable[..., Any], **options: object) -> Any:
    options |= {"no_cfunc_wrapper": True, "error_model": "numpy"}
    try:
        from numba.core.cpu import CPUTargetOptions as Listed
    except ImportError:
        Listed = object
    missing = {name for name in _UNDOCUMENTED_OPTIONS if not hasattr(Listed, name)}
    return numba.njit(**{name: options[name] for name in options.keys() - missing})(function)


def _widened(argument: object) -> object:
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)
