"""Finding a cycle that an acceptance formula rejects. The formula may be any, parity or not.

An event is a colour, or the lack of one, and a set of events is the bits of a number. A run can
take all edges of a strongly connected part for ever. If that run is accepted, a rejected one must
avoid each event that ensures acceptance, so those edges go and the search repeats.
"""

import re
from collections.abc import Iterator
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from wincore._analysis.supervision import raise_if_given_up
from wincore._files.controller_check.automata import evaluated

_ALWAYS, _NEVER = -1, 0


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

    def events_of(self, colours: list[int]) -> int:
        """The events of an edge with these colours."""
        seen = [self._bits.get((colour, False), 0) for colour in colours]
        return reduce(or_, seen + [bit for c, bit in self._lacking if c not in colours], 0)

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
