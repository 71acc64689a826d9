"""A kernel as Numba compiles and calls it in its usual way, on its own arrays.

This is the fallback for object files. Since kernels never allocate, Numba can leave out reference
counting, which otherwise dominates kernels that pass tuples of arrays to each other.

These interfaces of Numba are undocumented. Each only saves time, and is left out when missing.

- The options `_nrt`, `no_cfunc_wrapper` and `no_cpython_wrapper`, and `CPUTargetOptions`, which
  lists them: without them kernels count references, and get wrappers that nobody calls.
- A dispatcher's `get_call_template`, with `types.unliteral`: without them a callee is compiled
  again for each constant and each width of integer that it is given.
- A compiled result's `_reduce` and `_rebuild`: without them nothing is cached. Numba's own cache
  would not notice changes to a kernel's callees, and runs damaged machine code.
"""

import pickle
from collections.abc import Callable
from typing import Any, cast

import numba
from numba import types
from numba.extending import intrinsic

from wincore_fast.compiling.marks import Role, falling_back, shapes_machine_code
from wincore_fast.compiling.signatures import Entry, Kinds, rebuilt
from wincore_fast.compiling.snapshots import Snapshot

shapes_machine_code()

_UNDOCUMENTED_OPTIONS = {"_nrt", "no_cfunc_wrapper", "no_cpython_wrapper"}
_OPTIONS: dict[Role, dict[str, object]] = {
    Role.HELPER: {},
    Role.HOT: {"forceinline": True},
    Role.LEFT_OUT: {"forceinline": True},
    Role.VIEW: {"inline": "always"},  # Without reference counts only inlined code returns arrays.
}

_callees: dict[str, Any] = {}
"""By the snapshot's digest."""


def compiled(kernel: Snapshot, kinds: Kinds, name: str) -> tuple[Entry, bytes | None]:
    """A function that calls the kernel on the words at an address, and what `load` needs."""
    names: dict[str, Any] = {"__name__": __name__}
    names |= {"kernel": _callee(kernel), "carray": numba.carray, "at": intrinsic(_pointer)}

    def named(value: Any) -> str:
        names[key := f"name{len(names)}"] = value
        return key

    arguments = rebuilt(
        kinds,
        integer=lambda place: f"words[{place}]",
        array=lambda dtype, at: f"carray(at(words[{at}]), words[{at + 1}], {named(dtype.type)})",
        record=lambda class_, fields: f"{named(class_)}({', '.join(fields)})",
    )
    results = ", ".join(f"words[{place}]" for place in range(kernel.results))
    size = 2 * len(kinds) + kernel.results
    exec(
        f"def {name}(address):\n"
        f"    words = carray(at(address), {size}, {named(numba.int64)})\n"
        f"    {results}{' = ' * bool(results)}kernel({', '.join(arguments)})",
        names,
    )
    entry = _dispatcher(names[name], nogil=True)  # `carray` needs reference counts.
    entry.compile((numba.int64,))
    entry.disable_compile()
    with falling_back("Numba's machine code cannot be cached"):
        from numba.core.serialize import dumps

        (result,) = entry.overloads.values()
        if result.library.has_dynamic_globals:
            raise NotImplementedError("the kernel holds an address")
        return entry, dumps(result._reduce())  # noqa: SLF001
    return entry, None


def load(content: bytes) -> Entry:
    """The function of `compiled`, from what that left to be stored."""
    from numba.core.compiler import CompileResult
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.registry import cpu_target

    with global_compiler_lock:
        cpu_target.target_context.refresh()
        result = CompileResult._rebuild(cpu_target.target_context, *pickle.loads(content))  # noqa: SLF001
    _loaded.append(result)
    return cast(Entry, result.entry_point)


_loaded: list[object] = []
"""The results own their machine code."""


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
            callee.get_call_template = lambda given, named: resolve(tuple(map(_wide, given)), named)
    return _callees[function.digest]


def _dispatcher(function: Callable[..., Any], **options: object) -> Any:
    options |= {"no_cfunc_wrapper": True, "error_model": "numpy"}
    try:
        from numba.core.cpu import CPUTargetOptions as Listed
    except ImportError:
        Listed = object
    missing = {name for name in _UNDOCUMENTED_OPTIONS if not hasattr(Listed, name)}
    return numba.njit(**{name: options[name] for name in options.keys() - missing})(function)


def _wide(argument: object) -> object:
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)
