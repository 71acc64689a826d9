"""Translating a kernel into LLVM assembly with Numba's front end, for `object_files` to optimise.

Left to itself, Numba optimises each helper and makes machine code of it, and does so again within
each caller. That takes several times as long as optimising the whole kernel once. So this module
drives Numba's compiler through interfaces that are not documented: `compile_extra` and its flags,
the passes, typing templates and code libraries. If one of them fails, `numba_backend` takes over.
"""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen, compiler, registry
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from wincore_fast.compiling.array_type import KernelArray, checks_bounds
from wincore_fast.compiling.imported_code import include_in_cache_key
from wincore_fast.compiling.kernel_snapshots import Snapshot
from wincore_fast.compiling.roles import Role
from wincore_fast.compiling.signatures import TRIAL_ADDRESS, Signature, rebuilt

include_in_cache_key()

ENTRY = "entry"

_SKIPPED_PASSES = {
    "WithLifting",
    "InlineClosureLikes",
    "RewriteSemanticConstants",
    "DeadBranchPrune",
    "RewriteDynamicRaises",
    "MakeFunctionToJitFunction",
    "InlineInlinables",
    "FindLiterallyCalls",
    "LiteralUnroll",
    "LiteralPropagationSubPipelinePass",
    "NopythonRewrites",
}
"""These passes of Numba's compiler serve features that kernels do not use."""

_WORD = ir.IntType(64)

_stand_ins: dict[str, Callable[[], None]] = {}
_translations: dict[tuple[str, tuple[Any, ...], bool], Any] = {}
"""Both tables are looked up by the digest of a function's snapshot."""


class _Library(codegen.CPUCodeLibrary):
    """Collects assembly, and neither optimises it nor makes machine code."""

    def _optimize_functions(self, module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Compiler(compiler.Compiler):
    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [p for p in pipeline.passes if p[0].__name__ not in _SKIPPED_PASSES]
        pipeline.finalize()
        return [pipeline]


def assembly(kernel: Snapshot, signature: Signature) -> str:
    """An LLVM module whose function `ENTRY` is the kernel's entry point.

    With bounds checks on, `ENTRY` returns 1 if the kernel raises. With them off, a kernel that can
    raise calls an undefined function, so that `object_files` refuses it.
    """
    with global_compiler_lock:
        context = registry.cpu_target.target_context
        module = context.create_module(ENTRY)
        entry = ir.Function(module, ir.FunctionType(_WORD, [_WORD.as_pointer()]), ENTRY)
        builder = ir.IRBuilder(entry.append_basic_block())
        address = builder.ptrtoint(entry.args[0], _WORD)
        with builder.if_then(builder.icmp_unsigned("==", address, _WORD(TRIAL_ADDRESS))):
            builder.ret(_WORD(0))
        arguments = _arguments(context, builder, signature)
        callee = _translated(kernel, tuple(type_ for type_, _ in arguments))
        library = _Library(context.codegen(), ENTRY)
        library.add_linking_library(callee.library)
        status, result = context.call_conv.call_function(
            builder,
            context.declare_function(module, callee.fndesc),
            callee.signature.return_type,
            callee.signature.args,
            [value for _, value in arguments],
        )
        with builder.if_then(status.is_error):
            if not checks_bounds():
                builder.call(ir.Function(module, ir.FunctionType(_WORD, []), "exceptions"), [])
            builder.ret(_WORD(1))
        returned = callee.signature.return_type
        for place in range(kernel.results):
            part = result, returned
            if isinstance(returned, types.BaseTuple):
                part = builder.extract_value(result, place), returned[place]
            builder.store(context.cast(builder, *part, types.int64), _word(builder, place))
        builder.ret(_WORD(0))
        library.add_ir_module(module)
        library.finalize()
        return str(library.get_llvm_str())


def _word(builder: Any, place: int) -> Any:
    return builder.gep(builder.function.args[0], [_WORD(place)])


def _arguments(context: Any, builder: Any, signature: Signature) -> list[tuple[Any, Any]]:
    """The type of each argument, and its value as built from the words."""

    def integer(place: int) -> tuple[Any, Any]:
        return types.int64, builder.load(_word(builder, place))

    def array(dtype: Any, place: int) -> tuple[Any, Any]:
        type_ = KernelArray(numba.from_dtype(dtype))
        data = builder.inttoptr(integer(place)[1], context.get_data_type(type_.item).as_pointer())
        return type_, cgutils.pack_struct(builder, [data, integer(place + 1)[1]])

    def record(class_: Any, fields: list[tuple[Any, Any]]) -> tuple[Any, Any]:
        tuple_ = types.BaseTuple.from_types([type_ for type_, _ in fields], class_)
        return tuple_, context.make_tuple(builder, tuple_, [value for _, value in fields])

    return rebuilt(signature, integer, array, record)


def _translated(function: Snapshot, arguments: tuple[Any, ...]) -> Any:
    """Numba's translation of a function. One translation serves integers of every width."""
    arguments = tuple(
        types.int64 if isinstance(type_, types.Integer) else types.unliteral(type_)
        for type_ in arguments
    )
    if (key := (function.digest, arguments, checks_bounds())) not in _translations:
        flags, target = compiler.Flags(), registry.cpu_target
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model = False, "numpy"
        flags.forceinline = function.role is not Role.HELPER
        _translations[key] = compiler.compile_extra(
            target.typing_context,
            target.target_context,
            function.function(_stand_in),
            arguments,
            None,
            flags,
            {},
            _Library(target.target_context.codegen(), function.digest),
            _Compiler,
        )
    return _translations[key]


def _stand_in(callee: Snapshot) -> Callable[[], None]:
    """An empty function whose calls Numba compiles as calls of `callee`."""
    if callee.digest not in _stand_ins:
        stand_in = _stand_ins[callee.digest] = lambda: None

        class Typing(AbstractTemplate):
            key = stand_in

            def generic(self, arguments: Any, named: Any) -> Any:
                return None if named else _translated(callee, arguments).signature

        infer_global(stand_in, types.Function(Typing))

        @lower_builtin(stand_in, types.VarArg(types.Any))
        def call(context: Any, builder: Any, typed: Any, values: Any) -> Any:
            translated = _translated(callee, typed.args)
            context.add_linking_libs([translated.library])
            return context.call_internal(builder, translated.fndesc, typed, values)

    return _stand_ins[callee.digest]
