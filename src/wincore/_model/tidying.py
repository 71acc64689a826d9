"""From the rows of a file to the arrays of a game: ids to indices, order, repeated edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wincore_fast.arrays import Bytes, Ints, Longs
from wincore_fast.compiling import helper, hot, kernel

_SHORT_ROW = 8


def find_ids(ids: Longs, wanted: NDArray[Any]) -> Ints:
    """The index of each wanted id among the distinct `ids`, or −1, by hashing."""
    table = np.full(1 << (2 * len(ids)).bit_length(), -1, np.int32)
    found = np.empty(len(wanted), np.int32)
    _find_ids(ids, table, wanted, found)
    return found


def gather_spans(values: NDArray[Any], starts: Longs, lengths: Ints) -> tuple[Longs, NDArray[Any]]:
    """The given spans of `values` one after another, and their offsets."""
    offsets = np.empty(len(starts) + 1, np.int64)
    gathered = np.empty(lengths.sum(), values.dtype)
    _gather_spans(values, starts, lengths, offsets, gathered)
    return offsets, gathered


def reordered(offsets: Ints, targets: Ints, order: NDArray[Any]) -> tuple[Ints, Ints]:
    """The offsets and targets of the rows in another order."""
    starts, lengths = offsets[order].astype(np.int64), np.diff(offsets)[order]
    wide_offsets, targets = gather_spans(targets, starts, lengths)
    return wide_offsets.astype(np.int32), targets


def drop_repeated_edges(offsets: Ints, targets: Ints) -> Ints:
    """Keep the first of each repeated edge. Changes both arrays; returns the shorter targets."""
    _drop_repeated_edges(offsets, targets, np.zeros(len(offsets), np.int32))
    return targets[: offsets[-1]]


@helper
def _slot(ids: Longs, table: Ints, key: int) -> int:
    """The slot that holds `key`, or the empty one where it belongs."""
    mixed = (np.uint64(key) ^ (np.uint64(key) >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
    slot = int(np.int64(mixed >> np.uint64(32))) & (len(table) - 1)
    while table[slot] >= 0 and ids[table[slot]] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def _find_ids(ids: Longs, table: Ints, wanted: Ints | Longs, found: Ints) -> None:
    for index in range(len(ids)):
        table[_slot(ids, table, ids[index])] = index
    for index in range(len(wanted)):
        found[index] = table[_slot(ids, table, wanted[index])] if wanted[index] >= 0 else -1


@kernel
def _gather_spans(
    values: Bytes | Ints, starts: Longs, lengths: Ints, offsets: Longs, gathered: Bytes | Ints
) -> None:
    end = offsets[0] = 0
    for span in range(len(starts)):
        if lengths[span]:
            for value in values[starts[span] : starts[span] + lengths[span]]:
                gathered[end] = value
                end += 1
        offsets[span + 1] = end


@hot
def _rises(row: Ints) -> bool:
    index = 1
    while index < len(row) and row[index - 1] < row[index]:
        index += 1
    return index >= len(row)


@kernel
def _drop_repeated_edges(offsets: Ints, targets: Ints, seen_by: Ints) -> None:
    start = kept = 0
    for state in range(1, len(offsets)):
        row, first = targets[start : offsets[state]], kept
        if start == kept and _rises(row):  # Nothing needs to move.
            start = kept = offsets[state]
            continue
        start += len(row)
        for target in row:
            if len(row) <= _SHORT_ROW:  # Comparing is cheaper than a cache miss.
                repeated = False
                for earlier in targets[first:kept]:
                    repeated |= earlier == target
            else:
                repeated = seen_by[target] == state
                seen_by[target] = state
            if not repeated:
                targets[kept] = target
                kept += 1
        offsets[state] = kept
