"""Scanning the states of a game on all CPUs.

The text is cut where a state probably ends, and the pieces are scanned side by side. The guess
holds when each piece ends exactly where the next begins. If it does not, or anything is wrong
with a piece, one scan of the whole text settles it.
"""

import re
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wincore._files.pgsolver.grammar import Scan, scan_error
from wincore._files.pgsolver.kernels.games import Rows, scan_states
from wincore._files.pgsolver.kernels.lexing import Stop, count_tokens, next_token
from wincore._files.source import Text
from wincore._model import limits
from wincore_fast.arrays import cpu_count, side_by_side

_SMALLEST_PIECE = 1 << 20
_SEAM_SEARCH = 1 << 17


class Body(NamedTuple):
    """Where the states begin, and whether a backslash can keep a quote from ending a label."""

    start: int
    escapes: bool


def scan_rows(text: Text, start: int) -> tuple[Rows, Scan, Body]:
    """All states from `start` on, in the order of the file."""
    rows, scan = _scan_all(text, body := Body(start, escapes=True))
    if scan.stop != Stop.DONE and text.search(rb'\\"', start):
        rows, plain = _scan_all(text, body := Body(start, escapes=False))
        scan = plain if plain.stop == Stop.DONE or plain.at > scan.at else scan
    if scan.stop != Stop.DONE:
        raise scan_error(text, scan)
    return rows, scan, body


def _scan_all(text: Text, body: Body) -> tuple[Rows, Scan]:
    seams = _seams(text, body.start)
    if len(seams) > 2:
        share = len(seams) - 1
        pieces = side_by_side(
            [
                partial(_scan, text, body._replace(start=start), stop, share)
                for start, stop in pairwise(seams)
            ]
        )
        if all(
            scan.stop == Stop.DONE and scan.at == seam
            for (_, scan), seam in zip(pieces, seams[1:], strict=True)
        ):
            return _join(pieces)
        del pieces
    return _scan(text, body, text.end)


def position_of_state(text: Text, body: Body, index: int) -> int:
    """Where the state with this index in the file begins."""
    return _scan(text, body, text.end, states=index)[1].at


def position_of_edge(text: Text, body: Body, index: int) -> int:
    """Where the successor with this index in the file stands."""
    return _scan(text, body, text.end, edges=index)[1].at


def _seams(text: Text, body: int) -> list[int]:
    pieces = min(cpu_count(), (text.end - body) // _SMALLEST_PIECE)
    seams = {body, text.end}
    for piece in range(1, pieces):
        near = body + piece * (text.end - body) // pieces
        for pattern in rb";[ \t]*[\r\n]", rb'(?<=[\d"]);(?=\s*\d+\s)', rb"[\r\n]":
            if found := re.compile(pattern).search(text.data.data, near, near + _SEAM_SEARCH):
                seams.add(next_token(text.data, found.end()))
                break
    return sorted(seams)


def _scan(
    text: Text,
    body: Body,
    stop: int,
    share: int = 1,
    states: int | None = None,
    edges: int | None = None,
) -> tuple[Rows, Scan]:
    """Scan into arrays sized by the text, and never past a `share` of the limits."""
    numbers, commas, quotes = count_tokens(text.data, body.start, stop)
    if states is None:
        states = min(numbers // 3 + 1, limits.MAX_STATES // share)
    if edges is None:
        edges = min(commas + numbers // 3 + 1, limits.MAX_EDGES // share)
    labels = states if quotes else 0
    width: Any
    for width in np.int32, np.int64:
        rows = Rows(
            ids=np.empty(states, np.int64),
            priority=np.empty(states, np.int64),
            owner=np.empty(states, np.int8),
            edge_ends=np.empty(states, np.int32),
            targets=np.empty(edges, width),
            label_starts=np.empty(labels, np.int64),
            label_lengths=np.zeros(labels, np.int32),
        )
        scan = Scan(
            *scan_states(text.data, body.start, stop, rows, limits.MAX_LABEL_BYTES, body.escapes)
        )
        if scan.stop != Stop.SUCCESSOR_TOO_WIDE:
            break
    used = rows.edge_ends[scan.count - 1] if scan.count else 0
    return Rows._make(array[: scan.count] for array in rows)._replace(
        targets=rows.targets[:used]
    ), scan


def _join(pieces: list[tuple[Rows, Scan]]) -> tuple[Rows, Scan]:
    parts = [rows for rows, _ in pieces]
    edges = 0
    for index, rows in enumerate(parts):
        np.add(rows.edge_ends, edges, out=rows.edge_ends)
        edges += len(rows.targets)
        if not len(rows.label_lengths) and any(len(other.label_lengths) for other in parts):
            lengths = np.zeros(len(rows.ids), np.int32)
            parts[index] = rows._replace(
                label_starts=lengths.astype(np.int64), label_lengths=lengths
            )
    scans = [scan for _, scan in pieces if scan.count] or [pieces[-1][1]]
    total = scans[-1]._replace(
        count=sum(scan.count for scan in scans), closed=sum(scan.closed for scan in scans)
    )
    return Rows._make(map(np.concatenate, zip(*parts, strict=True))), total
