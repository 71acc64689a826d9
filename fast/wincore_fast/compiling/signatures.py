"""The arguments of a kernel as machine code takes them: a signature, and a list of words.

A *word* is a 64-bit integer. An array is passed as two words, its address and its length. An
integer is one word, and a named tuple is the words of its fields. Machine code leaves its results
in the first words.

The *signature* of a call lists the types of its arguments: the dtype for an array, `int` for an
integer, and for a named tuple its class followed by the types of its fields.
"""

import ctypes
import itertools
import operator
from collections.abc import Callable, Iterable, Iterator
from types import UnionType
from typing import Any, TypeAlias, TypeVar, Union, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from wincore_fast.compiling.imported_code import include_in_cache_key

include_in_cache_key()

Signature: TypeAlias = tuple[Any, ...]
EntryPoint: TypeAlias = Callable[[int], int | None]
"""The machine code of one kernel for one signature. It takes the address of the words, and its
result is true only if a bounds check has failed."""

TRIAL_ADDRESS = 0
"""Given this address, an entry point returns at once. That shows whether it can be called."""

Built = TypeVar("Built")

_Flat: TypeAlias = tuple[list[object], list[int], int, tuple[Any, ...]]
"""A tuple's signature, its words, the number of its arrays' elements, and the tuple itself. Holding
the tuple keeps its `id` and the addresses of its arrays valid."""

_recent: dict[int, _Flat] = {}
"""Recently flattened tuples, by `id`. On a small game, flattening is half the cost of a call."""

_MOST_KEPT_TUPLES, _MOST_KEPT_ELEMENTS = 32, 10_000

_address_of = ctypes.addressof
_bytes_of: Any = ctypes.c_char.from_buffer


class ArrayLayoutError(Exception):
    """An array is unaligned, has gaps, or has its bytes in another order than this machine's."""


def has_plain_layout(array: NDArray[Any]) -> bool:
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


def call_on_plain_copies(function: Callable[..., Built], arguments: tuple[Any, ...]) -> Built:
    """Call a kernel on copies of the arrays that lack a plain layout, and copy its writes back."""
    odd = {id(array): array for array in arrays_in(arguments) if not has_plain_layout(array)}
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


def flatten(values: tuple[Any, ...], signature: list[object], words: list[int]) -> int:
    """Append the values' types and words to the lists, and count their arrays' elements."""
    elements = 0
    for value in values:
        if isinstance(value, np.ndarray):
            if value.ndim != 1:
                raise TypeError("a kernel takes arrays of one dimension")
            signature.append(dtype := value.dtype)
            elements += (size := len(value))
            # `ctypes` finds an address faster than NumPy, but only that of a writable array.
            if size and value.flags.carray and dtype.isnative:
                words += _address_of(_bytes_of(value)), size
            elif has_plain_layout(value):
                words += value.ctypes.data, size
            else:
                raise ArrayLayoutError
        elif isinstance(value, tuple):
            flat = _recent.get(id(value)) or _flattened(value)
            signature += flat[0]
            words += flat[1]
            elements += flat[2]
        else:
            signature.append(int)
            words.append(operator.index(value))
    return elements


def _flattened(value: tuple[Any, ...]) -> _Flat:
    signature: list[object] = [type(value)]
    words: list[int] = []
    flat = signature, words, flatten(value, signature, words), value
    if flat[2] <= _MOST_KEPT_ELEMENTS:
        if len(_recent) >= _MOST_KEPT_TUPLES:
            _recent.clear()
        _recent[id(value)] = flat
    return flat


def rebuilt(
    signature: Signature,
    integer: Callable[[int], Built],
    array: Callable[[Any, int], Built],
    record: Callable[[Any, list[Built]], Built],
) -> list[Built]:
    """Undo `flatten`, given how to build each sort of value from the place of its first word."""
    left, place = iter(signature), 0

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


def declared(function: Callable[..., Any]) -> list[Signature]:
    """The signatures that a kernel's annotations allow: one for each choice from its unions."""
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
