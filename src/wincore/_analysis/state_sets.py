"""Sets of states that are kept as one bit for each state, and behave as Python's own sets do.

On a real game the bits are a NumPy array, so that a fixed point converts no set between its rounds.
Under `prove` they are formulas. In both cases an operation works on the bits where it can, and
otherwise lists the members and leaves the work to `frozenset`.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Set
from contextlib import suppress
from functools import reduce
from typing import Any, Protocol, Self

from wincore._analysis.in_place import changes_a_shared_set
from wincore._model.errors import InputError


class Bits(Protocol):
    """One truth value for each state. Nobody changes them."""

    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __xor__(self, other: Self, /) -> Self: ...
    def __invert__(self) -> Self: ...
    def any(self) -> Any: ...
    def sum(self) -> Any: ...


class Universe(ABC):
    """The states of one game, and how a set of them becomes bits and back."""

    @abstractmethod
    def bits_of_plain(self, states: Iterable[Any]) -> Bits:
        """The bits of a collection. Raises `InputError` if it holds something that is no state."""

    @abstractmethod
    def members(self, bits: Any) -> Iterable[Any]:
        """The states whose bit is set."""

    @abstractmethod
    def has(self, bits: Any, item: object) -> bool:
        """Whether `item` is a state whose bit is set."""

    def bits_of(self, states: Iterable[Any]) -> Any:
        """The bits of any collection of states."""
        if isinstance(states, StateSet) and states.universe is self:
            return states.bits
        return self.bits_of_plain(states)

    def require_hashable(self, bits: Any) -> None:  # noqa: B027
        """Raise `InputError` if the set may not be a key."""


def _minus(first: Bits, second: Bits) -> Bits:
    return first & ~second


def _operator(
    on_bits: Callable[[Any, Any], Any], on_sets: Callable[[Any, Any], Any]
) -> tuple[Callable[..., Any], Callable[..., Any], Callable[..., Any]]:
    """The methods for `self ∘ other`, `other ∘ self` and `self ∘= other`."""

    def forward(self: "StateSet", other: object) -> Any:
        bits = self.bits_beside(other)
        if bits is None:
            return on_sets(self.plain(), _plain(other))
        return type(self)(self.universe, on_bits(self.bits, bits))

    def reflected(self: "StateSet", other: object) -> Any:
        if isinstance(other, set) and changes_a_shared_set(other):
            changed = on_sets(other, self.plain())
            other.clear()
            other.update(changed)
            return other
        bits = self.bits_beside(other)
        if bits is None:
            return on_sets(other, self.plain())
        kind = MutableStateSet if isinstance(other, set) else StateSet
        return kind(self.universe, on_bits(bits, self.bits))

    def in_place(self: "StateSet", other: object) -> Any:
        self.bits = self.universe.bits_of(forward(self, other))
        return self

    return forward, reflected, in_place


def _plain(value: object) -> object:
    return value.plain() if isinstance(value, StateSet) else value


_OR = _operator(operator.or_, operator.or_)
_AND = _operator(operator.and_, operator.and_)
_XOR = _operator(operator.xor, operator.xor)
_SUB = _operator(_minus, operator.sub)


class StateSet:
    """Stands in for a `frozenset` of states. Its comparisons give plain truth values."""

    def __init__(self, universe: Universe, bits: Any) -> None:
        self.universe, self.bits = universe, bits

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that code which asks `isinstance(states, frozenset)` goes the same way for both."""
        return frozenset

    __or__, __ror__ = _OR[:2]
    __and__, __rand__ = _AND[:2]
    __xor__, __rxor__ = _XOR[:2]
    __sub__, __rsub__ = _SUB[:2]

    def plain(self) -> Any:
        """The same states in a set of Python's own."""
        return self.__class__(self.universe.members(self.bits))

    def bits_beside(self, other: object) -> Any:
        """The bits of `other`, or None unless it is a set of this game's states."""
        if isinstance(other, set | frozenset):
            with suppress(InputError):
                return self.universe.bits_of(other)
        return None

    def __le__(self, other: object) -> bool:
        return self._compared(other, operator.le, _minus)

    def __ge__(self, other: object) -> bool:
        return self._compared(other, operator.ge, lambda first, second: second & ~first)

    def __eq__(self, other: object) -> bool:
        return self._compared(other, operator.eq, operator.xor)

    def __lt__(self, other: object) -> bool:
        return self <= other and self != other

    def __gt__(self, other: object) -> bool:
        return self >= other and self != other

    def _compared(
        self, other: object, on_sets: Callable[[Any, Any], Any], breaches: Callable[[Any, Any], Any]
    ) -> bool:
        """`breaches` gives the states that make the comparison false."""
        if (bits := self.bits_beside(other)) is not None:
            return not breaches(self.bits, bits).any()
        if on_sets is operator.eq and (other is None or type(other) in (bool, int, str)):
            return False
        return bool(on_sets(self.plain(), _plain(other)))

    def __bool__(self) -> bool:
        return bool(self.bits.any())

    def __len__(self) -> int:
        return int(self.bits.sum())

    def __iter__(self) -> Iterator[Any]:
        return iter(self.universe.members(self.bits))

    def __contains__(self, item: object) -> bool:
        return self.universe.has(self.bits, item)

    def __hash__(self) -> int:
        self.universe.require_hashable(self.bits)
        return hash(self.plain())

    def __repr__(self) -> str:
        return repr(self.plain())

    def __reduce_ex__(self, _: object) -> tuple[Any, ...]:
        return self.__class__, (list(self),)

    def copy(self) -> Self:
        return type(self)(self.universe, self.bits)

    __copy__ = copy

    def __deepcopy__(self, _: object) -> Self:
        return self.copy()

    def union(self, *others: Iterable[Any]) -> Any:
        return reduce(operator.or_, map(_as_set, others), self.copy())

    def intersection(self, *others: Iterable[Any]) -> Any:
        return reduce(operator.and_, map(_as_set, others), self.copy())

    def difference(self, *others: Iterable[Any]) -> Any:
        return reduce(operator.sub, map(_as_set, others), self.copy())

    def symmetric_difference(self, other: Iterable[Any]) -> Any:
        return self ^ _as_set(other)

    def issubset(self, other: Iterable[Any]) -> bool:
        return self <= _as_set(other)

    def issuperset(self, other: Iterable[Any]) -> bool:
        return self >= _as_set(other)

    def isdisjoint(self, other: Iterable[Any]) -> bool:
        return not self & _as_set(other)


def _as_set(items: Iterable[Any]) -> Set[Any]:
    return items if isinstance(items, set | frozenset) else frozenset(items)


class MutableStateSet(StateSet):
    """Stands in for a `set`, as in `found = set(); found |= states`. It can hold only states."""

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return set

    __ior__, __iand__, __ixor__, __isub__ = _OR[2], _AND[2], _XOR[2], _SUB[2]

    def update(self, *others: Iterable[Any]) -> None:
        self.bits = self.universe.bits_of(self.union(*others))

    def intersection_update(self, *others: Iterable[Any]) -> None:
        self.bits = self.universe.bits_of(self.intersection(*others))

    def difference_update(self, *others: Iterable[Any]) -> None:
        self.bits = self.universe.bits_of(self.difference(*others))

    def symmetric_difference_update(self, other: Iterable[Any]) -> None:
        self.bits = self.universe.bits_of(self.symmetric_difference(other))

    def add(self, state: object) -> None:
        self.update([state])

    def discard(self, state: object) -> None:
        self.difference_update([state])

    def remove(self, state: object) -> None:
        if state not in self:
            raise KeyError(state)
        self.discard(state)

    def pop(self) -> Any:
        for state in self:
            self.discard(state)
            return state
        raise KeyError("pop from an empty set")

    def clear(self) -> None:
        self.bits = self.universe.bits_of(())
