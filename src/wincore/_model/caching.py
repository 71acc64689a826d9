"""A `cached_property` that takes no lock.

In Python 3.11 that of `functools` computes under one lock for all instances. A thread that a time
limit has left compiling would so hold up every other game, and a process forked then for ever.
"""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached_property(Generic[Value]):
    """Two threads may both compute the value. All get the one that was stored first."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self.func, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        value: Any = self
        if instance is not None:
            value = vars(instance).setdefault(self.func.__name__, self.func(instance))
        return value  # type: ignore[no-any-return]
