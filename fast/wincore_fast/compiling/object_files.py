"""Object files for kernels, made and loaded by llvmlite. Importing Numba costs several times more.

An object file has one function, which takes the address of the words of a call. It refers to
nothing of Numba's or Python's. Code that would refer to more is not made into one.
"""

import ctypes
import functools
from typing import Any, cast

import llvmlite.binding as llvm

from wincore_fast.compiling.marks import shapes_machine_code
from wincore_fast.compiling.settings import setting
from wincore_fast.compiling.signatures import Entry

shapes_machine_code()

_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)
_FROM_THE_C_LIBRARY = ("memset", "memcpy", "memmove")


def require_executable_memory() -> None:
    """Raise `OSError` where the system forbids it. Calling loaded code would crash there."""
    llvm.check_jit_execution()


def processor() -> tuple[str, str, str]:
    """What machine code is made for: this processor, unless Numba's settings name another."""
    name = setting("CPU_NAME")
    features = "" if name == "generic" else llvm.get_host_cpu_features().flatten()
    return (
        llvm.get_process_triple(),
        name or llvm.get_host_cpu_name(),
        setting("CPU_FEATURES") or features,
    )


def object_file(assembly: str, entry: str, name: str) -> bytes:
    """The function `entry` of some LLVM assembly, optimised, as `name`, with all that it calls."""
    module, machine = llvm.parse_assembly(assembly), _machine()
    for value in *module.functions, *module.global_variables:
        if value.name == entry:
            value.name = name
        elif not value.is_declaration:
            value.linkage = "internal"
    # At level 0 the paths that report exceptions would stay, even where they are dead.
    options = llvm.create_pipeline_tuning_options(max(1, _level()))
    options.loop_vectorization = setting("LOOP_VECTORIZE") != "0"
    options.slp_vectorization = setting("SLP_VECTORIZE") != "0"
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    for value in *module.functions, *module.global_variables:
        if value.is_declaration and not value.name.startswith(("llvm.", *_FROM_THE_C_LIBRARY)):
            raise NotImplementedError(f"the kernel needs {value.name}")
    return bytes(machine.emit_object(module))


def load(content: bytes, name: str) -> Entry:
    """The function of an object file. Calling it releases the GIL."""
    engine = _engine()
    if not engine.get_function_address(name):
        engine.add_object_file(llvm.ObjectFileRef.from_data(content))
        engine.finalize_object()
    if not (address := engine.get_function_address(name)):
        raise LookupError(f"the object file has no {name}")
    return cast(Entry, _ENTRY(address))


def _level() -> int:
    return int(level) if (level := setting("OPT")) in ("0", "1", "2") else 3


def _machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = processor()
    target = llvm.Target.from_triple(triple)
    return target.create_target_machine(name, features, _level(), codemodel="jitdefault", jit=True)


@functools.cache
def _engine() -> Any:
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
