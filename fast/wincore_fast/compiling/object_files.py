"""Object files for kernels, made and loaded by llvmlite.

Loading one does not need Numba, which takes several times longer to import than llvmlite. An object
file has one function, the kernel's entry point. It may call `memset`, `memcpy` and `memmove`, but
nothing of Numba's or Python's. Code that needs more is refused.
"""

import ctypes
import functools
from typing import Any, cast

import llvmlite.binding as llvm

from wincore_fast.compiling.imported_code import include_in_cache_key
from wincore_fast.compiling.numba_settings import allows_avx, cpu_features, cpu_name, setting
from wincore_fast.compiling.signatures import EntryPoint

include_in_cache_key()

_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)
_FROM_THE_C_LIBRARY = ("memset", "memcpy", "memmove")


@functools.cache
def may_execute_memory() -> bool:
    """Whether the system lets a process run code that it has loaded. If not, a call would crash."""
    try:
        llvm.check_jit_execution()
    except OSError:
        return False
    return True


def target_cpu() -> tuple[str, str, str]:
    """LLVM's triple, CPU name and features: this machine's, unless Numba's settings differ."""
    name, features = cpu_name(), cpu_features()
    if name is None:
        name = llvm.get_host_cpu_name()
    if features is None:
        features = _host_features(with_avx=allows_avx(name or llvm.get_host_cpu_name()))
    return llvm.get_process_triple(), name, features


def _host_features(*, with_avx: bool) -> str:
    try:
        features = llvm.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot find them on every system.
        return ""
    if with_avx or not features.get("avx"):
        return str(features.flatten())
    # LLVM applies the list in order, and a feature such as FMA turns AVX on again. So this comes
    # last, where it also turns off every feature that builds on AVX.
    return f"{features.flatten()},-avx"


def object_file(assembly: str, entry: str, name: str) -> bytes:
    """Optimise LLVM assembly into an object file that exports the function `entry` as `name`."""
    module, machine = llvm.parse_assembly(assembly), _target_machine()
    for value in *module.functions, *module.global_variables:
        if value.name == entry:
            value.name = name
        elif not value.is_declaration:
            value.linkage = "internal"
    # Level 0 would keep unreachable code that reports exceptions, which is refused below.
    options = llvm.create_pipeline_tuning_options(max(1, _optimisation_level()))
    options.loop_vectorization = setting("LOOP_VECTORIZE") != "0"
    options.slp_vectorization = setting("SLP_VECTORIZE") != "0"
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    for value in *module.functions, *module.global_variables:
        if value.is_declaration and not value.name.startswith(("llvm.", *_FROM_THE_C_LIBRARY)):
            raise NotImplementedError(f"the kernel needs {value.name}")
    return bytes(machine.emit_object(module))


def load(content: bytes, name: str) -> EntryPoint:
    """The function `name` of an object file. Calling it releases the GIL."""
    engine = _engine()
    if not engine.get_function_address(name):
        engine.add_object_file(llvm.ObjectFileRef.from_data(content))
        engine.finalize_object()
    if not (address := engine.get_function_address(name)):
        raise LookupError(f"the object file has no {name}")
    return cast(EntryPoint, _ENTRY(address))


def _optimisation_level() -> int:
    return int(level) if (level := setting("OPT")) in ("0", "1", "2") else 3


def _target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = target_cpu()
    target = llvm.Target.from_triple(triple)
    return target.create_target_machine(
        name, features, _optimisation_level(), codemodel="jitdefault", jit=True
    )


@functools.cache
def _engine() -> Any:
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), _target_machine())
