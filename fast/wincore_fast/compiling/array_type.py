"""A kernel's array as Numba sees it on the way to an object file: an address and a length.

Numba's own arrays have seven fields, and code for any shape and stride. Spelling that code out and
optimising it away again was most of the time of compiling. A row does what a kernel may ask of a
memory view: its length and `itemsize`, an item, a slice without a step, and a loop.

An item's index must not be negative: counting from the end made the solvers a third slower. Like
the upper bound, that is checked only under `NUMBA_BOUNDSCHECK=1`. Slices are as in Python.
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

from wincore_fast.compiling.marks import shapes_machine_code
from wincore_fast.compiling.settings import setting

shapes_machine_code()


class Row(types.IterableType):
    """Items side by side."""

    def __init__(self, item: Any) -> None:
        self.item = item
        super().__init__(f"row({item})")

    @property
    def iterator_type(self) -> Any:
        return _Cursor(self)


class _Cursor(types.SimpleIteratorType):
    def __init__(self, row: Row) -> None:
        self.row = row
        super().__init__(f"cursor({row})", row.item)


@register_model(Row)
class _RowModel(models.StructModel):
    def __init__(self, manager: Any, row: Row) -> None:
        super().__init__(manager, row, [("data", types.CPointer(row.item)), ("size", types.int64)])


@register_model(_Cursor)
class _CursorModel(models.StructModel):
    def __init__(self, manager: Any, cursor: _Cursor) -> None:
        fields = [("row", cursor.row), ("index", types.EphemeralPointer(types.int64))]
        super().__init__(manager, cursor, fields)


def _index_type(index: Any) -> Any:
    if isinstance(index, types.Integer):
        return types.int64 if index.signed else types.uint64
    return None


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        return signature(types.int64, *arguments) if isinstance(arguments[0], Row) else None


@infer_global(operator.getitem)
class _Reading(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        row, index = arguments
        if isinstance(row, Row) and isinstance(index, types.SliceType) and not index.has_step:
            return signature(row, row, types.slice2_type)
        if isinstance(row, Row) and (index := _index_type(index)):
            return signature(row.item, row, index)
        return None


@infer_global(operator.setitem)
class _Writing(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        row, index, _ = arguments
        if isinstance(row, Row) and (index := _index_type(index)):
            return signature(types.none, row, index, row.item)
        return None


@infer_getattr
class _Attributes(AttributeTemplate):
    key = Row

    def resolve_itemsize(self, row: Row) -> Any:
        return types.int64


@lower_getattr(Row, "itemsize")
def _item_size(context: Any, builder: Any, row: Row, value: Any) -> Any:
    return context.get_constant(types.int64, as_dtype(row.item).itemsize)


def checks_bounds() -> bool:
    """Whether an index outside its row, or a negative one, ends the kernel with an error."""
    return setting("BOUNDSCHECK") not in ("", "0")


def _address(builder: Any, row: Any, index: Any) -> Any:
    return builder.gep(builder.extract_value(row, 0), [index], inbounds=True)


def _item(context: Any, builder: Any, row: Any, index: Any) -> Any:
    if checks_bounds():
        is_outside = builder.icmp_unsigned(">=", index, builder.extract_value(row, 1))
        with builder.if_then(is_outside, likely=False):
            context.call_conv.return_exc(builder)
    return _address(builder, row, index)


@lower_builtin(len, Row)
def _length(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    size = builder.extract_value(values[0], 1)
    builder.assume(builder.icmp_signed(">=", size, size.type(0)))
    return size


@lower_builtin(operator.getitem, Row, types.Integer)
def _read(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    return context.unpack_value(builder, typed.return_type, _item(context, builder, *values))


@lower_builtin(operator.setitem, Row, types.Integer, types.Any)
def _write(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    context.pack_value(builder, typed.args[2], values[2], _item(context, builder, *values[:2]))
    return context.get_dummy_value()


@lower_builtin(operator.getitem, Row, types.SliceType)
def _slice(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    row, span = values
    size = builder.extract_value(row, 1)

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
    return cgutils.pack_struct(builder, [_address(builder, row, start), builder.sub(stop, start)])


@lower_builtin("getiter", Row)
def _begin(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    index = cgutils.alloca_once_value(builder, context.get_constant(types.int64, 0))
    return cgutils.pack_struct(builder, [values[0], index])


@lower_builtin("iternext", _Cursor)
@iternext_impl(RefType.UNTRACKED)
def _advance(context: Any, builder: Any, typed: Any, values: Any, result: Any) -> None:
    row, counter = (builder.extract_value(values[0], field) for field in range(2))
    index = builder.load(counter)
    has_more = builder.icmp_signed("<", index, builder.extract_value(row, 1))
    result.set_valid(has_more)
    with builder.if_then(has_more):
        address = _address(builder, row, index)
        result.yield_(context.unpack_value(builder, typed.args[0].row.item, address))
        builder.store(cgutils.increment_index(builder, index), counter)
