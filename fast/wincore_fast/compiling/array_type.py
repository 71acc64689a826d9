"""The type that Numba gives a kernel's arrays in an object file: just an address and a length.

Numba's own arrays have seven fields, and code for any shape and stride. Generating that code and
optimising it away again takes most of the time of compiling. A `KernelArray` supports only what a
kernel may ask of an array: its length, its `itemsize`, an item, a slice without a step, and a loop.

An item's index must not be negative, because support for counting from the end makes the solvers a
third slower. Like the upper bound, that is checked only under `NUMBA_BOUNDSCHECK=1`. Slices behave
as in Python.
"""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global, signature
from numba.cpython import slicing
from numba.extending import infer_getattr, lower_builtin, lower_getattr, models, register_model
from numba.np.numpy_support import as_dtype

from wincore_fast.compiling.imported_code import include_in_cache_key
from wincore_fast.compiling.numba_settings import setting

include_in_cache_key()


class KernelArray(types.IterableType):
    """A one-dimensional array whose items lie side by side in memory."""

    def __init__(self, item: Any) -> None:
        self.item = item
        super().__init__(f"array({item})")

    @property
    def iterator_type(self) -> Any:
        return _Iterator(self)


class _Iterator(types.SimpleIteratorType):
    def __init__(self, array: KernelArray) -> None:
        self.array = array
        super().__init__(f"iterator({array})", array.item)


@register_model(KernelArray)
class _ArrayModel(models.StructModel):
    def __init__(self, manager: Any, array: KernelArray) -> None:
        super().__init__(
            manager, array, [("data", types.CPointer(array.item)), ("size", types.int64)]
        )


@register_model(_Iterator)
class _IteratorModel(models.StructModel):
    def __init__(self, manager: Any, iterator: _Iterator) -> None:
        fields = [("array", iterator.array), ("index", types.EphemeralPointer(types.int64))]
        super().__init__(manager, iterator, fields)


def _index_type(index: Any) -> Any:
    if isinstance(index, types.Integer):
        return types.int64 if index.signed else types.uint64
    return None


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        return signature(types.int64, *arguments) if isinstance(arguments[0], KernelArray) else None


@infer_global(operator.getitem)
class _Reading(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        array, index = arguments
        if (
            isinstance(array, KernelArray)
            and isinstance(index, types.SliceType)
            and not index.has_step
        ):
            return signature(array, array, types.slice2_type)
        if isinstance(array, KernelArray) and (index := _index_type(index)):
            return signature(array.item, array, index)
        return None


@infer_global(operator.setitem)
class _Writing(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        array, index, _ = arguments
        if isinstance(array, KernelArray) and (index := _index_type(index)):
            return signature(types.none, array, index, array.item)
        return None


@infer_getattr
class _Attributes(AttributeTemplate):
    key = KernelArray

    def resolve_itemsize(self, array: KernelArray) -> Any:
        return types.int64


@lower_getattr(KernelArray, "itemsize")
def _item_size(context: Any, builder: Any, array: KernelArray, value: Any) -> Any:
    return context.get_constant(types.int64, as_dtype(array.item).itemsize)


def checks_bounds() -> bool:
    """Whether an index outside its array, or a negative one, ends the kernel with an error."""
    return setting("BOUNDSCHECK") not in ("", "0")


def _address(builder: Any, array: Any, index: Any) -> Any:
    return builder.gep(builder.extract_value(array, 0), [index], inbounds=True)


def _item(context: Any, builder: Any, array: Any, index: Any) -> Any:
    if checks_bounds():
        is_outside = builder.icmp_unsigned(">=", index, builder.extract_value(array, 1))
        with builder.if_then(is_outside, likely=False):
            context.call_conv.return_exc(builder)
    return _address(builder, array, index)


@lower_builtin(len, KernelArray)
def _length(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    size = builder.extract_value(values[0], 1)
    builder.assume(builder.icmp_signed(">=", size, size.type(0)))
    return size


@lower_builtin(operator.getitem, KernelArray, types.Integer)
def _read(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    return context.unpack_value(builder, typed.return_type, _item(context, builder, *values))


@lower_builtin(operator.setitem, KernelArray, types.Integer, types.Any)
def _write(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    context.pack_value(builder, typed.args[2], values[2], _item(context, builder, *values[:2]))
    return context.get_dummy_value()


@lower_builtin(operator.getitem, KernelArray, types.SliceType)
def _slice(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    array, span = values
    size = builder.extract_value(array, 1)

    def within(least: Any, bound: Any) -> Any:
        bound = slicing.fix_index(builder, bound, size)
        bound = builder.select(builder.icmp_signed(">", bound, size), size, bound)
        return builder.select(builder.icmp_signed("<", bound, least), least, bound)

    start, stop = (builder.extract_value(span, field) for field in range(2))
    ends = [cgutils.alloca_once_value(builder, end) for end in (start, stop)]
    is_irregular = builder.or_(
        builder.icmp_unsigned(">", start, stop), builder.icmp_unsigned(">", stop, size)
    )
    with builder.if_then(is_irregular, likely=False):
        builder.store(start := within(size.type(0), start), ends[0])
        builder.store(within(start, stop), ends[1])
    start, stop = map(builder.load, ends)
    return cgutils.pack_struct(builder, [_address(builder, array, start), builder.sub(stop, start)])


@lower_builtin("getiter", KernelArray)
def _begin(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    index = cgutils.alloca_once_value(builder, context.get_constant(types.int64, 0))
    return cgutils.pack_struct(builder, [values[0], index])


@lower_builtin("iternext", _Iterator)
@iternext_impl(RefType.UNTRACKED)
def _advance(context: Any, builder: Any, typed: Any, values: Any, result: Any) -> None:
    array, counter = (builder.extract_value(values[0], field) for field in range(2))
    index = builder.load(counter)
    has_more = builder.icmp_signed("<", index, builder.extract_value(array, 1))
    result.set_valid(has_more)
    with builder.if_then(has_more):
        address = _address(builder, array, index)
        result.yield_(context.unpack_value(builder, typed.args[0].array.item, address))
        builder.store(cgutils.increment_index(builder, index), counter)
