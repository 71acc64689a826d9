"""Room for binary decision diagrams. This alone imports OxiDD, which some platforms lack.

The size of a table and the order of its variables decide only whether work fits, never its result.
"""

import functools
import os
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeAlias, TypeVar

from wincore._analysis.supervision import raise_if_given_up
from wincore._files.source import Text
from wincore._model import limits
from wincore._model.errors import LimitError, MissingExtraError

try:
    from oxidd.bdd import BDDFunction, BDDManager
    from oxidd.util import DDMemoryError
except ImportError as error:
    raise MissingExtraError(
        "reading HOA needs oxidd: run pip install oxidd, which needs a Rust compiler where it has "
        f"no wheel ({error})"
    ) from None

Diagram: TypeAlias = BDDFunction
Result = TypeVar("Result")

_SMALL_TABLE = 1 << 20
_STACK_SETTING, _STACK_BYTES = "OXIDD_STACK_SIZE", 1 << 24
_lock = threading.Lock()


class NoRoomError(Exception):
    """The diagrams fit no table within the limit."""


class Table:
    """Diagrams over the variables 0 to n − 1. `order` lists those from the top."""

    def __init__(self, order: Sequence[int], nodes: int) -> None:
        with _lock:
            is_small = nodes <= _SMALL_TABLE
            self._manager = _kept_manager(os.getpid(), nodes) if is_small else _new_manager(nodes)
            self._manager.add_vars(max(0, len(order) - self._manager.num_vars()))
        if self._manager.num_inner_nodes() > nodes // 8:
            self._manager.gc()
        self.order, self._nodes = order, nodes
        self.all, self.none = self._manager.true(), self._manager.false()
        self.variables = [self.all] * len(order)
        for level, variable in enumerate(order):
            self.variables[variable] = self._manager.var(level)
        self._caches: list[dict[Any, Any]] = []

    def cube(self, variables: Iterable[int]) -> Diagram:
        """A set of variables, as the quantifiers take it."""
        chosen, cube = set(variables), self.all
        for variable in filter(chosen.__contains__, reversed(self.order)):
            cube &= self.variables[variable]
        return cube

    def cache(self) -> dict[Any, Any]:
        """A dict that is emptied when room runs short."""
        self._caches.append({})
        return self._caches[-1]

    def tidy(self) -> None:
        """Free what is no longer needed before the table is full, and give up if that is little."""
        raise_if_given_up()
        if self._manager.approx_num_inner_nodes() > self._nodes * 3 // 4:
            for cache in self._caches:
                cache.clear()
            self._manager.gc()
            if self._manager.num_inner_nodes() > self._nodes // 3:
                raise DDMemoryError


def in_first_table(
    orders: Callable[[], Iterable[Sequence[int]]], work: Callable[[Table], Result]
) -> Result:
    """`work` on each order in a small table, and then in a large one, which is slow to set up."""
    for nodes in sorted({min(_SMALL_TABLE, limits.MAX_DIAGRAM_NODES), limits.MAX_DIAGRAM_NODES}):
        for order in orders():
            with suppress(DDMemoryError):
                return work(Table(order, nodes))
    raise NoRoomError


def over_propositions(text: Text, count: int, at: int, work: Callable[[Table], Result]) -> Result:
    """`work` with a variable for each proposition of an automaton. A refusal names the place."""
    if count > limits.MAX_PROPOSITIONS:
        cause = f"more propositions than the limit of {limits.MAX_PROPOSITIONS:,}"
        found = text.search(rb"(?<![\w-])AP:", 0)
        raise text.error(found.start() if found else at, cause, LimitError)
    try:
        return in_first_table(lambda: _orders(text, range(count)), work)
    except NoRoomError:
        limit = f"the limit of {limits.MAX_DIAGRAM_NODES:,} nodes"
        cause = f"the labels' decision diagrams need more room than {limit}"
        raise text.error(at, cause, LimitError) from None


def _orders(text: Text, declared: range) -> Iterator[Sequence[int]]:
    """Orders of the propositions to try: as declared, then as the longest labels mention them."""
    yield declared
    labels = re.findall(rb'(?:\[|Alias:\s*+@[\w.-]++)([^]\[:"]*+)', text.data.data)
    longest_first = sorted(sorted(set(labels)), key=len, reverse=True)
    mentions = re.findall(rb"\d{1,9}", b" ".join(longest_first))
    order = [
        index for index in dict.fromkeys([*map(int, mentions), *declared]) if index in declared
    ]
    if order != list(declared):
        yield order


@functools.cache
def _kept_manager(process: int, nodes: int) -> BDDManager:
    """One for each process, since a manager has threads of its own."""
    return _new_manager(nodes)


def _new_manager(nodes: int) -> BDDManager:
    """OxiDD reserves a gigabyte of stack unless told otherwise, and aborts when it cannot."""
    is_ours = _STACK_SETTING not in os.environ
    os.environ.setdefault(_STACK_SETTING, str(_STACK_BYTES))
    try:
        return BDDManager(nodes, nodes // 4, 1)
    finally:
        if is_ours:
            del os.environ[_STACK_SETTING]
