"""The witness that a player loses no cycle of some edges.

Give each state a *place* on a line. An edge that leads to a greater place is free. Any other must
land on a value above every odd value in the span that it jumps. Then no cycle is lost: some edge of
a cycle jumps back over each of its states, so an odd value is never the greatest.

To make one, lay out the strongly connected components so that edges lead to greater places. A
component with a cycle is a span. Its first place holds the states above its greatest odd value,
which is its bound, and the rest of it is laid out in the same way.
"""

from typing import NamedTuple

from wincore_fast.arrays import Ints, Longs
from wincore_fast.checkers.proved.games import Graph, value
from wincore_fast.compiling import helper, hot


class Nesting(NamedTuple):
    """Place p begins the *span* from p to just before `end[p]`. Places may be shared or empty."""

    place: Ints
    """For each state. The other arrays have an entry for each place."""
    end: Ints
    outer: Ints
    """The place of the least span around this one, or else this place itself."""
    bound: Longs
    """No odd value in the span is greater, and no bound in it."""


@helper
def is_nesting(nesting: Nesting, size: int) -> bool:
    """Whether `size` states have places, and each bound is the greatest of its span.

    The spans directly inside one fill it from its second place on, each where the last ended.
    """
    count = len(nesting.end)
    if len(nesting.place) != size or len(nesting.outer) != count or len(nesting.bound) != count:
        return False
    for state in range(size):
        if not 0 <= nesting.place[state] < count:
            return False
    for place in range(count):
        end = nesting.end[place]
        outer = nesting.outer[place]
        if not (place < end <= count and 0 <= outer <= place):
            return False
        if nesting.bound[place] > nesting.bound[outer]:
            return False
        if place + 1 < end and nesting.outer[place + 1] != place:
            return False
        if end < nesting.end[outer] and nesting.outer[end] != outer:
            return False
    return True


@hot
def allows(game: Graph, nesting: Nesting, player: int, source: int, target: int) -> bool:
    """Whether the source keeps its bound, and the edge is free or lands above all that it jumps."""
    here = nesting.place[source]
    there = nesting.place[target]
    own = value(game, source, player)
    if own % 2 == 1 and own > nesting.bound[here]:
        return False
    return bool(
        here < there
        or (here < nesting.end[there] and nesting.bound[there] < value(game, target, player))
    )
