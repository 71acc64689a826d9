"""Making a `Nesting` of the plays that follow some moves, or finding a cycle that they lose.

*Peeling* a group of states lays out its strongly connected components. One without a cycle takes a
place. Another takes a span: its *heads*, the states above its greatest odd value, share the first
place, and the rest are a new group. A component without a head holds a lost cycle.

That is a few passes on most games, but d on some. So after a few, each group is *halved* before it
is peeled: every component of the states up to its median priority is contracted to one node. The
cycles that remain have a priority in the upper half, and those within a node in the lower. A node
is opened again when it has its places. Each edge goes to one of the two sides, so the whole takes a
sort and O((n + m) log d) time, in linear space.
"""

from typing import NamedTuple

import numpy as np

from wincore_fast.arrays import Ints, Longs, Small
from wincore_fast.checkers.components import OUTSIDE, UNVISITED, Edges, Search, find_components
from wincore_fast.checkers.proved.games import WORST, Graph, value
from wincore_fast.checkers.proved.nesting import Nesting
from wincore_fast.compiling import helper, hot, kernel, view
from wincore_fast.meter import STEPS, Meter, cells_of, raise_if_stopped, spent
from wincore_fast.tuning import Branch, current, took

NOTHING = -(2**62) - 1
"""Odd, and below every value."""

NO_CULPRIT = -1
_SETTLED = -1


class Plays(NamedTuple):
    """The plays in which, at each state, its mover follows the moves. They keep to one mover."""

    mover: Small
    """A player, or −1 where no play comes."""
    move: Ints
    loses_any_cycle: int
    """If so, every value counts as odd, and the first peeling settles all."""


class _Layout(NamedTuple):
    """The first n nodes are the states, and the contracted ones come after them."""

    nesting: Nesting
    edges: Edges
    search: Search
    worth: Longs
    """For each node: the value of a state, and the greatest odd one in any other."""
    members: Ints
    """The nodes of the group in the span from p are listed from `members[p + 1]` on."""
    spans: Ints
    """A stack of the groups that are still to be peeled, by the first place of their span."""
    counts: Ints
    """How many nodes each has."""
    weight: Ints
    """For each contracted node, how many states it holds; and in the next, its first member."""
    inside: Ints
    beside: Ints
    """For each member of a contracted node, the next one or −1."""


class _Halving(NamedTuple):
    level: Ints
    """For each node: the rank of its priority; or `_SETTLED`, once each of its cycles in its group
    is known to pass a node of greater level."""
    stand_in: Ints
    """The node that it has last been contracted to, or itself."""


def lay_out(game: Graph, plays: Plays, meter: Meter | None) -> tuple[Nesting, int]:
    """A nesting and `NO_CULPRIT`; or none of use, and the greatest state of some lost cycle."""
    size, cells = len(game.owner), cells_of(meter)
    layout = _new_layout(size, len(game.targets), int(np.count_nonzero(plays.mover >= 0)))
    budget = int(current().peeling_passes * (size + len(game.targets)))
    culprit, groups = _peel_awhile(game, plays, layout, budget, cells)
    raise_if_stopped(cells)
    if culprit == NO_CULPRIT and groups:
        took(Branch.HALVING)
        halving = _Halving(np.empty(2 * size, np.int32), np.arange(2 * size, dtype=np.int32))
        priority = -game.priority if game.min_parity else game.priority
        halving.level[:size] = np.unique(priority, return_inverse=True)[1]
        culprit = _peel_by_halves(layout, halving, groups, cells)
        raise_if_stopped(cells)
    place, end, outer, bound = layout.nesting
    return Nesting(place, end[: end[0]], outer[: end[0]], bound[: end[0]]), culprit


def _new_layout(size: int, edges: int, played: int) -> _Layout:
    """Place 0 spans all others. Fewer than n nodes are ever contracted, as they form a forest."""
    end, outer = np.empty((2, played + 1), np.int32)
    members, spans, counts = np.empty((3, played + 2), np.int32)
    nesting = Nesting(np.zeros(size, np.int32), end, outer, np.empty(played + 1, np.int64))
    end[0], outer[0], nesting.bound[0], spans[0], counts[0] = played + 1, 0, WORST, 0, played
    first, number, weight, inside, beside = np.empty((5, 2 * size), np.int32)
    lists = Edges(first, *np.empty((2, edges), np.int32))
    search = Search(number, *np.empty((5, played), np.int32))
    worth = np.empty(2 * size, np.int64)
    return _Layout(nesting, lists, search, worth, members, spans, counts, weight, inside, beside)


@view
def choices(game: Graph, plays: Plays, state: int) -> Ints:
    """Where a play can go from `state`."""
    if game.owner[state] == plays.mover[state]:
        return plays.move[state : state + 1]
    return game.targets[game.offsets[state] : game.offsets[state + 1]]


@kernel
def _peel_awhile(
    game: Graph, plays: Plays, layout: _Layout, budget: int, meter: Longs
) -> tuple[int, int]:
    """Peel at least once. Returns a culprit or none, and how many groups are left."""
    culprit, groups, end = _list_edges(game, plays, layout), 1, meter[STEPS] + budget
    while culprit == NO_CULPRIT and groups and not spent(meter) and meter[STEPS] <= end:
        culprit, groups = _peel(layout, groups - 1, meter)
    return culprit, groups


@helper
def _list_edges(game: Graph, plays: Plays, layout: _Layout) -> int:
    """Loops are judged here and left out. So is a move to no state, which the checker refuses."""
    edges, size, listed, count = layout.edges, len(game.owner), 0, 0
    for state in range(size):
        mover = plays.mover[state]
        if mover < 0:
            continue
        listed += 1
        layout.members[listed], layout.search.number[state] = state, OUTSIDE
        layout.worth[state], last = value(game, state, mover) | plays.loses_any_cycle, -1
        for target in choices(game, plays, state):
            if target == state:
                if layout.worth[state] & 1:
                    return state
            elif 0 <= target < size and plays.mover[target] == mover:
                edges.target[count], edges.after[count] = target, last
                last, count = count, count + 1
        edges.first[state] = last
    return NO_CULPRIT


@helper
def _peel(layout: _Layout, groups: int, meter: Longs) -> tuple[int, int]:
    """Peel the group at this height of the stack. Returns a culprit or none, and the new height."""
    nesting, search, outer = layout.nesting, layout.search, layout.spans[groups]
    group = layout.members[outer + 1 : outer + 1 + layout.counts[groups]]
    for node in group:
        search.number[node] = UNVISITED
    count, work = find_components(layout.edges, search, group)
    meter[STEPS] += len(group) + work
    first, place = 0, outer + 1
    for index in range(count - 1, -1, -1):
        size, node = search.sizes[index], search.found[first]
        if size == 1 and node < len(nesting.place):
            worth, nesting.place[node] = layout.worth[node], place
            _begin(nesting, place, place + 1, outer, worth if worth & 1 else NOTHING)
        else:
            component = search.found[first : first + size]
            if size == 1:
                component = search.path[: _open(layout, node)]
            culprit = _give_span(layout, component, place, outer, groups)
            if culprit != NO_CULPRIT:
                return culprit, groups
            groups += layout.counts[groups] > 0
        first, place = first + size, nesting.end[place]
    if outer == 0:
        nesting.end[0] = place
    for empty in range(place, nesting.end[outer]):  # Heads need fewer places than they were given.
        _begin(nesting, empty, empty + 1, outer, NOTHING)
    return NO_CULPRIT, groups


@hot
def _begin(nesting: Nesting, place: int, end: int, outer: int, bound: int) -> None:
    nesting.end[place], nesting.outer[place], nesting.bound[place] = end, outer, bound


@hot
def _open(layout: _Layout, node: int) -> int:
    """List the members of a contracted node in the search's `path`, and count them."""
    member, count = layout.inside[node], 0
    while member >= 0:
        layout.search.path[count] = member
        member, count = layout.beside[member], count + 1
    return count


@hot
def _measure(layout: _Layout, component: Ints) -> tuple[int, int]:
    """How many states some nodes hold, and their greatest odd value."""
    weight, bound = 0, NOTHING
    for node in component:
        weight += 1 if node < len(layout.nesting.place) else layout.weight[node]
        if layout.worth[node] & 1:
            bound = max(bound, layout.worth[node])
    return weight, bound


@hot
def _give_span(layout: _Layout, component: Ints, first: int, outer: int, groups: int) -> int:
    """Place the heads, and put the rest on top of the stack. Returns a culprit or none."""
    weight, bound = _measure(layout, component)
    count, worst = 0, component[0]
    for node in component:
        if layout.worth[node] > bound:
            layout.nesting.place[node] = first
        else:
            count += 1
            layout.members[first + count] = node
            worst = node if layout.worth[node] == bound else worst
    heads = len(component) - count
    _begin(layout.nesting, first, first + 1 + weight - heads, outer, bound)
    layout.spans[groups], layout.counts[groups] = first, count
    return NO_CULPRIT if heads else int(worst)


@kernel
def _peel_by_halves(layout: _Layout, halving: _Halving, groups: int, meter: Longs) -> int:
    """Returns a culprit or none."""
    culprit, nodes = NO_CULPRIT, len(layout.nesting.place)
    while culprit == NO_CULPRIT and groups and not spent(meter):
        groups -= 1
        first = layout.spans[groups] + 1
        group = layout.members[first : first + layout.counts[groups]]
        nodes = _contract_lower_half(layout, halving, group, nodes, meter)
        _move_edges(layout.edges, halving.stand_in, group)
        layout.counts[groups] = _list_stand_ins(layout, halving, group)
        culprit, groups = _peel(layout, groups, meter)
    return culprit


@helper
def _contract_lower_half(
    layout: _Layout, halving: _Halving, group: Ints, nodes: int, meter: Longs
) -> int:
    """Make a node of each component of the lower half. Returns the new number of nodes."""
    search, level, least, greatest = layout.search, halving.level, len(halving.level), _SETTLED
    for node in group:
        halving.stand_in[node] = node
        if level[node] != _SETTLED:
            least, greatest = min(least, level[node]), max(greatest, level[node])
    for node in group:
        if 2 * level[node] <= least + greatest:
            search.number[node] = UNVISITED
    count, work = find_components(layout.edges, search, group)
    meter[STEPS] += len(group) + work
    last = len(group)
    for size in search.sizes[:count]:
        component, last = search.found[last - size : last], last - size
        if size == 1:
            level[component[0]] = _SETTLED
            continue
        layout.weight[nodes], layout.worth[nodes] = _measure(layout, component)
        level[nodes], search.number[nodes] = _SETTLED, OUTSIDE
        layout.edges.first[nodes] = member = -1
        for node in component:
            halving.stand_in[node], layout.beside[node], member = nodes, member, node
        layout.inside[nodes] = member
        nodes += 1
    return nodes


@helper
def _move_edges(edges: Edges, stand_in: Ints, group: Ints) -> None:
    """An edge within a new node stays with its members. Any other now joins their stand-ins."""
    for node in group:
        edge, edges.first[node] = edges.first[node], -1
        while edge >= 0:
            source, following = node, edges.after[edge]
            if stand_in[edges.target[edge]] != stand_in[node]:
                source, edges.target[edge] = stand_in[node], stand_in[edges.target[edge]]
            edges.after[edge], edges.first[source] = edges.first[source], edge
            edge = following


@hot
def _list_stand_ins(layout: _Layout, halving: _Halving, group: Ints) -> int:
    """Rewrite the group with each new node in place of its members. Returns its new length."""
    count = 0
    for node in group:
        stand_in = halving.stand_in[node]
        if stand_in == node or layout.inside[stand_in] == node:
            group[count], count = stand_in, count + 1
    return count
