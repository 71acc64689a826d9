"""The arguments of a kernel as machine code takes them: a list of types, and a list of words.

An array is two words, its address and its length; an integer is one; and a named tuple is its
fields. The *kinds* of a call list each array's dtype, `int` for each integer, and each named
tuple's class ahead of its fields. Machine code leaves its results in the first words.
"""

import ctypes
import itertools
import operator
from collections.abc import Callable, Iterable, Iterator
from types import UnionType
from typing import Any, TypeAlias, TypeVar, Union, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from wincore_fast.compiling.marks import shapes_machine_code

shapes_machine_code()

Kinds: TypeAlias = tuple[Any, ...]
Entry: TypeAlias = Callable[[int], int | None]
"""Machine code for one kernel and one list of kinds. It takes the address of the words, and its
result is true only where a check of bounds has failed."""

Built = TypeVar("Built")

_Flat: TypeAlias = tuple[list[object], list[int], int, tuple[Any, ...]]
"""The kinds, words and elements of a tuple; and the tuple, so that its `id` and arrays stay."""

_recent: dict[int, _Flat] = {}
"""By `id`. On a small game, flattening the same tuples again would be half the cost of a call."""

_MOST_KEPT_TUPLES, _MOST_KEPT_ELEMENTS = 32, 10_000

_address_of = ctypes.addressof
_bytes_of: Any = ctypes.c_char.from_buffer


class NotARowError(Exception):
    """An array is unaligned, has gaps, or has its bytes in another order than this machine's."""


def is_row(array: NDArray[Any]) -> bool:
    """Whether machine code and memory views can read an array where it lies."""
    flags = array.flags
    return bool(flags.c_contiguous and flags.aligned and array.dtype.isnative)


def arrays_in(values: tuple[Any, ...]) -> Iterator[NDArray[Any]]:
    """The arrays among some values, and within their tuples."""
    for value in values:
        if isinstance(value, tuple):
            yield from arrays_in(value)
        elif isinstance(value, np.ndarray):
            yield value


def call_on_rows(function: Callable[..., Built], arguments: tuple[Any, ...]) -> Built:
    """Call a kernel with a copy in place of each array that is no row, and copy its writes back."""
    odd = {id(array): array for array in arrays_in(arguments) if not is_row(array)}
    copies = {key: array.astype(array.dtype.newbyteorder("="), "C") for key, array in odd.items()}

    def replaced(value: Any) -> Any:
        if isinstance(value, tuple):
            return type(value)(*map(replaced, value))
        return copies.get(id(value), value)

    result = function(*map(replaced, arguments))
    for key, array in odd.items():
        if array.flags.writeable:
            array[:] = copies[key]
    return result


def flatten(values: tuple[Any, ...], kinds: list[object], words: list[int]) -> int:
    """List the kinds and the words of some values. Returns how many elements their arrays have."""
    elements = 0
    for value in values:
        if isinstance(value, np.ndarray):
            if value.ndim != 1:
                raise TypeError("a kernel takes arrays of one dimension")
            kinds.append(dtype := value.dtype)
            elements += (size := len(value))
            if size and value.flags.carray and dtype.isnative:  # Writable, so `ctypes` is quick.
                words += _address_of(_bytes_of(value)), size
            elif is_row(value):
                words += value.ctypes.data, size
            else:
                raise NotARowError
        elif isinstance(value, tuple):
            flat = _recent.get(id(value)) or _flattened(value)
            kinds += flat[0]
            words += flat[1]
            elements += flat[2]
        else:
            kinds.append(int)
            words.append(operator.index(value))
    return elements


def _flattened(value: tuple[Any, ...]) -> _Flat:
    kinds: list[object] = [type(value)]
    words: list[int] = []
    flat = kinds, words, flatten(value, kinds, words), value
    if flat[2] <= _MOST_KEPT_ELEMENTS:
        if len(_recent) >= _MOST_KEPT_TUPLES:
            _recent.clear()
        _recent[id(value)] = flat
    return flat


def rebuilt(
    kinds: Kinds,
    integer: Callable[[int], Built],
    array: Callable[[Any, int], Built],
    record: Callable[[Any, list[Built]], Built],
) -> list[Built]:
    """Undo `flatten`, given how to build each sort of value from the place of its first word."""
    left, place = iter(kinds), 0

    def build(kind: Any) -> Built:
        nonlocal place
        if kind is int:
            place += 1
            return integer(place - 1)
        if isinstance(kind, np.dtype):
            place += 2
            return array(kind, place - 2)
        return record(kind, [build(next(left)) for _ in kind._fields])

    return [build(kind) for kind in left]


def declared(function: Callable[..., Any]) -> list[Kinds]:
    """The kinds that a kernel's annotations allow: one list for each choice from its unions."""
    types = (type_ for name, type_ in function.__annotations__.items() if name != "return")
    return list(itertools.product(*_choices(types)))


def _choices(types: Iterable[Any]) -> Iterator[list[object]]:
    for type_ in types:
        if hasattr(type_, "_fields"):
            yield [type_]
            yield from _choices(type_.__annotations__.values())
        elif type_ in (int, bool):
            yield [int]
        else:
            is_union = get_origin(type_) in (Union, UnionType)
            yield [_dtype(array) for array in (get_args(type_) if is_union else [type_])]


def _dtype(array: Any) -> object:
    scalar = get_args(array)[-1]  # NumPy spells `NDArray[X]` as that, or with `dtype[X]` last.
    return np.dtype((get_args(scalar) or (scalar,))[0])
