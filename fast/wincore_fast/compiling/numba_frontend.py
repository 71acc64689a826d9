"""From a kernel to LLVM's assembly, by Numba's front end alone. `object_files` optimises that once.

Left to itself, Numba optimises each helper and makes machine code of it, and does so again within
each caller. That takes several times as long. So this module drives Numba's compiler through
interfaces that are not documented: `compile_extra` and its flags, the passes, typing templates and
code libraries. If one of them fails, `numba_backend` takes over.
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

from wincore_fast.compiling.array_type import Row, checks_bounds
from wincore_fast.compiling.marks import Role, shapes_machine_code
from wincore_fast.compiling.signatures import Kinds, rebuilt
from wincore_fast.compiling.snapshots import Snapshot

shapes_machine_code()

ENTRY = "entry"

_IDLE_PASSES = {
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
"""They are for features that kernels do not use."""

_WORD = ir.IntType(64)

_stand_ins: dict[str, Callable[[], None]] = {}
_translations: dict[tuple[str, tuple[Any, ...], bool], Any] = {}
"""Both go by the snapshot's digest."""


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
        pipeline.passes = [p for p in pipeline.passes if p[0].__name__ not in _IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]


def assembly(kernel: Snapshot, kinds: Kinds) -> str:
    """A module whose function `ENTRY` calls the kernel on the words at the address that it gets.

    It returns whether a check of bounds failed. Without those checks, where the kernel would raise
    it calls a function that does not exist.
    """
    with global_compiler_lock:
        context = registry.cpu_target.target_context
        module = context.create_module(ENTRY)
        entry = ir.Function(module, ir.FunctionType(_WORD, [_WORD.as_pointer()]), ENTRY)
        builder = ir.IRBuilder(entry.append_basic_block())
        arguments = _arguments(context, builder, kinds)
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


def _arguments(context: Any, builder: Any, kinds: Kinds) -> list[tuple[Any, Any]]:
    """The type of each argument, and its value as built from the words."""

    def integer(place: int) -> tuple[Any, Any]:
        return types.int64, builder.load(_word(builder, place))

    def array(dtype: Any, place: int) -> tuple[Any, Any]:
        row = Row(numba.from_dtype(dtype))
        data = builder.inttoptr(integer(place)[1], context.get_data_type(row.item).as_pointer())
        return row, cgutils.pack_struct(builder, [data, integer(place + 1)[1]])

    def record(class_: Any, fields: list[tuple[Any, Any]]) -> tuple[Any, Any]:
        tuple_ = types.BaseTuple.from_types([type_ for type_, _ in fields], class_)
        return tuple_, context.make_tuple(builder, tuple_, [value for _, value in fields])

    return rebuilt(kinds, integer, array, record)


def _translated(function: Snapshot, arguments: tuple[Any, ...]) -> Any:
    """Numba's result for one function. All integers are taken as 64 bits, so there are few."""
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
    """A function that Numba knows to type and to call as `callee`."""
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
