"""Reading a game in any dialect of the PGSolver format."""

import numpy as np

from wincore._files.pgsolver.grammar import CUT_SHORT, ends_abruptly, read_preamble, warn_cut_short
from wincore._files.pgsolver.kernels.games import Rows
from wincore._files.pgsolver.scanning import Body, position_of_edge, position_of_state, scan_rows
from wincore._files.source import Text
from wincore._model.errors import InputError
from wincore._model.game import DeadEnds, Game
from wincore._model.indexed import IndexedGame
from wincore._model.internal import wrapped_game
from wincore._model.names import Labels, Names
from wincore._model.tidying import drop_repeated_edges, gather_spans, reordered
from wincore._model.validation import Arrays, first_dead_end, settle_dead_ends
from wincore_fast.arrays import Ints, Longs

_LOOSE_HEADER = 10
"""A header more than this many times the highest id is a loose bound, not a sign of a cut."""


def sorting_order(ids: Longs) -> tuple[Longs | None, tuple[int, int] | None]:
    """The order that sorts `ids`, unless they rise, and two places of the first repeated id."""
    if (ids[1:] > ids[:-1]).all():
        return None, None
    order = np.argsort(ids)
    rising = ids[order]
    if (rising[1:] > rising[:-1]).all():
        return order, None
    head = 1024  # The first repeat is usually early, and a stable sort of all ids is slow.
    while len(np.unique(ids[:head])) == len(ids[:head]):
        head *= 8
    is_first = np.zeros(len(ids[:head]), np.bool_)
    is_first[np.unique(ids[:head], return_index=True)[1]] = True
    second = int(is_first.argmin())
    return None, (int((ids == ids[second]).argmax()), second)


def game_of(text: Text, min_parity: bool, dead_ends: DeadEnds) -> Game:
    """The game in a text."""
    preamble = read_preamble(text, "parity")
    rows, scan, body = scan_rows(text, preamble.body)
    if not scan.count:
        raise InputError("the file holds no game: it has no state", text.name)
    order, names = _name_states(text, body, rows.ids)
    highest = int(rows.ids.max() if order is not None else rows.ids[-1])
    cut = None
    if ends_abruptly(text, scan):
        cut = "the last state has no semicolon"
    elif (
        not names.has_gaps
        and preamble.header
        and highest + 1 < preamble.header <= _LOOSE_HEADER * (highest + 1)
    ):
        cut = f"the header says {preamble.header}, but the highest id is {highest}"

    offsets = np.concatenate([np.zeros(1, np.int32), rows.edge_ends])
    if (stuck := first_dead_end(offsets, dead_ends)) is not None:
        cause = f"state {rows.ids[stuck]} has no successor; --dead-ends lose makes its owner lose"
        cause += " there, and --dead-ends open takes it as not explored"
        at = position_of_state(text, body, stuck)
        raise text.error(at, cause + (f" ({CUT_SHORT})" if cut else ""))
    maybe_cut = bool(cut) or (preamble.header or 0) > highest + 1
    targets = _resolve_targets(text, body, rows, names, maybe_cut)
    try:
        start = None if preamble.start is None else names.index(preamble.start)
    except InputError:
        cause = f"the start state {preamble.start} is never defined"
        raise text.error(preamble.start_at, cause) from None
    if cut:
        warn_cut_short(text, cut)

    owner, priority, label_starts, label_lengths = rows.owner, rows.priority, *rows[-2:]
    if order is not None:
        offsets, targets = reordered(offsets, targets, order)
        owner, priority = owner[order], priority[order]
        if len(label_lengths):
            label_starts, label_lengths = label_starts[order], label_lengths[order]
    labels = None
    if label_lengths.any():
        labels = Labels.of_file(*gather_spans(text.data, label_starts, label_lengths))
    arrays = Arrays(owner, priority, offsets, drop_repeated_edges(offsets, targets))
    if dead_ends == "lose":
        arrays = settle_dead_ends(arrays, names, dead_ends)
    first = int(order.argmin()) if start is None and order is not None else 0
    return wrapped_game(IndexedGame(arrays, names, labels, start, bool(min_parity), first))


def _name_states(text: Text, body: Body, ids: Longs) -> tuple[Longs | None, Names]:
    order, repeat = sorting_order(ids)
    if repeat:
        first, second = (position_of_state(text, body, index) for index in repeat)
        cause = f"state {ids[repeat[0]]} was already defined on line {text.line(first)}"
        raise text.error(second, cause)
    return order, Names(len(ids), ids if order is None else ids[order])


def _resolve_targets(text: Text, body: Body, rows: Rows, names: Names, maybe_cut: bool) -> Ints:
    if not names.has_gaps and rows.targets.max(initial=0) < names.size:
        return rows.targets.astype(np.int32, copy=False)
    targets = names.find(rows.targets)
    if targets.min(initial=0) < 0:
        edge = int(targets.argmin())
        source = rows.ids[np.searchsorted(rows.edge_ends, edge, "right")]
        cause = f"state {rows.targets[edge]} is never defined, but state {source} has an edge to it"
        raise text.error(
            position_of_edge(text, body, edge), f"{cause}; {CUT_SHORT}" if maybe_cut else cause
        )
    return targets
