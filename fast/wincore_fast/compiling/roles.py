"""Which functions may be compiled, as recorded by the decorators of this package."""

import enum
from collections.abc import Callable
from typing import Any


class Role(enum.Enum):
    """How the compiler treats a function. The first three are set by decorators of those names."""

    HELPER = enum.auto()
    HOT = enum.auto()
    VIEW = enum.auto()
    LEFT_OUT = enum.auto()
    """The function runs only in plain Python. Machine code does nothing in its place."""


ROLES: dict[Callable[..., Any], Role] = {}
"""The role of each kernel and helper."""
