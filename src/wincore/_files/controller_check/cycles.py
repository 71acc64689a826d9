"""Finding a cycle that an acceptance formula rejects. The formula may be any, parity or not.

An event is a colour, or the lack of one, and a set of events is the bits of a number. A run can
take all edges of a strongly connected part for ever. If that run is accepted, a rejected one must
avoid each event that ensures acceptance, so those edges go and the search repeats.

That can take a search for each colour. But in a parity condition the events have *ranks*, and the
highest that recurs decides. Halving the ranks then needs only a logarithmic number of searches.
"""

import re
from collections.abc import Iterator
from functools import cache, reduce
from operator import or_
from typing import NamedTuple, TypeAlias

from wincore._analysis.supervision import raise_if_given_up
from wincore._files.controller_check.automata import evaluated

_ALWAYS, _NEVER = -1, 0


Ranking: TypeAlias = list[tuple[int, bool]]
"""Events from the lowest rank up, each with whether it accepts. Rank 0 stands for no event."""

_HARMLESS = -1
"""In place of the rank of an edge that is the highest on no cycle."""


class Arc(NamedTuple):
    """An edge of a graph, and its events."""

    source: int
    target: int
    events: int


class Condition:
    """An acceptance formula in postfix order."""

    def __init__(self, postfix: list[bytes]) -> None:
        self._postfix = postfix
        self._bits: dict[tuple[int, bool], int] = {}
        self._atoms: dict[bytes, int] = {}
        for atom in postfix:
            if colour := re.search(rb"\d+", atom):
                event = int(colour[0]), b"!" in atom
                self._atoms[atom] = self._bits.setdefault(event, 1 << len(self._bits))
        self._lacking = [(colour, bit) for (colour, lacks), bit in self._bits.items() if lacks]
        self.ensuring = cache(self._ensuring)
        self.ranking = self._ranking()

    def events_of(self, colours: list[int]) -> int:
        """The events of an edge with these colours."""
        seen = [self._bits.get((colour, False), 0) for colour in colours]
        return reduce(or_, seen + [bit for c, bit in self._lacking if c not in colours], 0)

    def _ranking(self) -> Ranking | None:
        """That of a formula which is nested as `Inf(x) | (Fin(y) & ...)`, in any order."""
        stack: list[Ranking] = []
        for part in self._postfix:
            if part not in (b"&", b"|"):
                if part in (b"t", b"f"):
                    stack.append([(0, part == b"t")])
                else:
                    is_inf = part.startswith(b"Inf")
                    stack.append([(0, not is_inf), (self._atoms[part], is_inf)])
                continue
            inner, outer, is_or = stack.pop(), stack.pop(), part == b"|"
            if [accepts for _, accepts in outer] != [not is_or, is_or]:
                inner, outer = outer, inner
            if [accepts for _, accepts in outer] != [not is_or, is_or]:
                return None
            inner.append(outer[1])
            stack.append(inner)
        return stack.pop()

    def _ensuring(self, certain: int, possible: int) -> int:
        """Events that each ensure acceptance, if all `certain` recur and only `possible` can.

        It is `_ALWAYS` if none is needed. With no event in doubt, it is otherwise `_NEVER`.
        """

        def value_of(atom: bytes) -> int:
            if atom in (b"t", b"f"):
                return _ALWAYS if atom == b"t" else _NEVER
            bit = self._atoms[atom]
            if atom.startswith(b"Fin"):
                return _NEVER if bit & possible else _ALWAYS
            return _ALWAYS if bit & certain else bit & possible

        return evaluated(self._postfix, value_of)


def rejected_part(arcs: list[Arc], condition: Condition) -> list[Arc] | None:
    """Edges that a run can repeat for ever and be rejected, if there are any."""
    if condition.ranking:
        return _rejected_by_rank(arcs, condition.ranking)
    searches = [(arcs, 0)]
    while searches:
        arcs, certain = searches.pop()
        for part in _strongly_connected(arcs):
            raise_if_given_up()
            possible = reduce(or_, (arc.events for arc in part))
            if certain & ~possible or (avoided := condition.ensuring(certain, possible)) == _ALWAYS:
                continue
            if not avoided:
                if condition.ensuring(possible, possible) == _NEVER:
                    return part
                doubtful = possible & ~certain  # Either the first of these recurs, or it does not.
                avoided = doubtful & -doubtful
                searches.append((part, certain | avoided))
            searches.append(([arc for arc in part if not arc.events & avoided], certain))
    return None


def _rejected_by_rank(arcs: list[Arc], ranking: Ranking) -> list[Arc] | None:
    """Here an arc carries the rank of its highest event, in place of its events."""
    ranks = {event: rank for rank, (event, _) in enumerate(ranking)}

    @cache
    def rank_of(events: int) -> int:
        rank = 0
        while lowest := events & -events:
            rank, events = max(rank, ranks[lowest]), events - lowest
        return rank

    ranked = [arc._replace(events=rank_of(arc.events)) for arc in arcs]
    rejecting = {rank for rank, (_, accepts) in enumerate(ranking) if not accepts}
    if (top := _top_of_a_cycle(ranked, rejecting)) is None:
        return None
    parts = _strongly_connected([arc for arc in arcs if rank_of(arc.events) <= top])
    return next(part for part in parts if any(rank_of(arc.events) == top for arc in part))


def _top_of_a_cycle(arcs: list[Arc], wanted: set[int]) -> int | None:
    """One of the wanted ranks that is the highest on some cycle, if there is one.

    A cycle either lies within a component of the edges up to a middle rank, or has a higher edge
    and survives when each such component is contracted. Each edge goes to one of the two searches.
    """
    searches = [arcs]
    while searches:
        for part in _strongly_connected(searches.pop()):
            raise_if_given_up()
            ranks = {arc.events for arc in part}
            if max(ranks) in wanted:
                return max(ranks)
            if not (candidates := sorted(ranks & wanted)):
                continue
            middle = candidates[(len(candidates) - 1) // 2]
            lower = list(_strongly_connected([arc for arc in part if arc.events <= middle]))
            stand_in = {arc.source: inner[0].source for inner in lower for arc in inner}
            contracted = []
            for source, target, rank in part:
                ends = stand_in.get(source, source), stand_in.get(target, target)
                if rank > middle or ends[0] != ends[1]:
                    contracted.append(Arc(*ends, rank if rank > middle else _HARMLESS))
            searches += *lower, contracted
    return None


def _strongly_connected(arcs: list[Arc]) -> Iterator[list[Arc]]:
    """The edges within each component that has any, by Kosaraju's two searches."""
    forward: dict[int, list[int]] = {}
    backward: dict[int, list[int]] = {}
    for source, target, _ in arcs:
        forward.setdefault(source, []).append(target)
        backward.setdefault(target, []).append(source)
    finished, seen = [], set()
    path = [(-1, iter(forward))]
    while path:
        for node in path[-1][1]:
            if node not in seen:
                seen.add(node)
                path.append((node, iter(forward.get(node, ()))))
                break
        else:
            finished.append(path.pop()[0])
    root_of: dict[int, int] = {}
    for root in reversed(finished):
        pending = [root]
        while pending:
            if (node := pending.pop()) not in root_of:
                root_of[node] = root
                pending += backward.get(node, ())
    parts: dict[int, list[Arc]] = {}
    for arc in arcs:
        if root_of[arc.source] == root_of[arc.target]:
            parts.setdefault(root_of[arc.source], []).append(arc)
    return iter(parts.values())
