"""Noticing `found |= states` where `found` is a plain `set` that another name refers to as well.

A `set` cannot take a `StateSet` in place. Python then evaluates `found = found | states`, which
leaves the old set unchanged. That is the same unless someone else holds the old set, such as the
caller of a function that adds to its argument. The reflected operator is not told which statement
called it, so it looks at the calling instruction and at the set's reference count.
"""

import dis
import sys
from functools import lru_cache
from types import CodeType


def changes_a_shared_set(left: object) -> bool:
    """Whether the reflected operator that calls this stands for a change that others can see."""
    frame = sys._getframe(2)  # noqa: SLF001
    is_in_place = frame.f_lasti in _in_place_offsets(frame.f_code)
    return is_in_place and sys.getrefcount(left) > _REFERENCES_IF_UNSHARED


@lru_cache(maxsize=256)
def _in_place_offsets(code: CodeType) -> frozenset[int]:
    return frozenset(
        instruction.offset
        for instruction in dis.get_instructions(code)
        if instruction.opname == "BINARY_OP" and instruction.argrepr.endswith("=")
    )


def _references_if_unshared() -> int:
    """The count differs between versions of Python, so it is measured, by calls of equal depth."""

    def references(left: object) -> int:
        return sys.getrefcount(left)

    class Probe:
        def __ror__(self, other: object) -> set[int]:
            return {references(other)}

    found: set[int] = set()
    found |= Probe()  # type: ignore[arg-type]
    return found.pop()


_REFERENCES_IF_UNSHARED = _references_if_unshared()
