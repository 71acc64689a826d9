"""The numbers that choose between paths and change no answer, and a record of the paths taken.

Small games never exhaust a budget or open a window. So the obligations shrink these numbers with
`tuned`, and see in `recording` that each path then ran. Both hold for the whole process.
"""

import enum
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from wincore_fast.auto_line_ups import LINE_UPS, LineUps


class Tuning(NamedTuple):
    """Any values give the same regions and cores, as long as each growth is at least 2."""

    line_ups: LineUps = LINE_UPS
    opening_passes: float = 2
    """Of Zielonka's algorithm in `auto`. It needs fewer on most games from practice."""
    few_colours: int = 8
    few_colours_passes: float = 12
    """With so few colours Zielonka's algorithm seldom goes astray, so it opens with more passes."""
    shortest_pass: int = 7_500
    """In steps. With shorter turns, changing algorithm costs more than going on."""
    budget_growth: int = 4
    most_tangle_room: float = 160
    """In `auto`, tangle learning rests once it needs more words for each state and edge."""
    unreached_part: float = 0.1
    """For `auto`, a game is sparse if no other state leads to over this part of its states."""
    reduced_part: float = 0.7
    """It is also sparse if `reduction` keeps at most this part of its states."""
    small_subgame: int = 256
    """The core tries a subgame of up to this many states by Zielonka's algorithm, before `auto`."""
    passes_between_splits: float = 3
    """After each so many passes, the core splits what is left into its components."""
    passes_before_core: float = 20
    """B's rounds get so many passes, before the first attempt to start them from A."""
    first_window: int = 4
    """Of `wc`, as a multiple of the last removal."""
    window_growth: int = 4
    window_part: int = 4
    """A window is at most the undecided states divided by this."""
    tangle_room: float = 4
    """The first room for tangles, in words for each state and edge. It doubles when it is full."""
    quick_size: int = 20_000
    """`wincore` tries a game of up to this many states and edges without a watching thread."""
    quick_passes: int = 4
    quick_steps: int = 50_000
    """After so many passes, or steps if that is more, it starts again under watch."""
    threads_from: int = 100_000
    """The states from which an arena is indexed on two threads."""
    table_slack: int = 64
    """Priorities are ranked in a table when their range is at most 2n plus this."""
    radix_range: int = 2**16
    """The checker of cores sorts by radix when the priorities' range is below this, up to 2^16."""
    peeling_passes: float = 4
    """After so many passes over the game, the maker of a nesting starts to halve the priorities."""
    facts_at_once: int = 2**15
    """The witness that B sustains itself comes in parts of so many facts, from 1."""


class Branch(enum.Enum):
    """What only some games make the fast implementation do."""

    HAND_OVER = "auto hands over a board on which some states are decided"
    LOOPS = "auto decides states by their loops"
    LOST_LOOPS = "auto drops loops that their owners lose"
    TRANSIENT = "auto sets aside states that lie behind no cycle"
    BYPASSED = "auto bypasses states that have one successor"
    RACE_TO_FIRST = "the first side wins a race"
    RACE_TO_SECOND = "the second side wins a race"
    RACE_MERGED = "a race ends undecided, and both sides' states are kept"
    NEXT_IN_LINE = "an algorithm goes on from what the one before it has left"
    RESUMED = "an algorithm goes on after another's turn"
    SWAPPED = "strategy improvement decides states with the players swapped"
    LARGER_BUDGET = "auto raises its budget"
    WINDOW = "wc claims states in a window"
    WIDER_WINDOW = "wc widens a window"
    TANGLE_ATTRACTED = "a tangle is attracted"
    TANGLES_KEPT = "tangle learning begins with the tangles of an earlier turn"
    MORE_TANGLES = "the tangles outgrow their room"
    UNDER_WATCH = "wincore gives up a quick try, and starts again under watch"
    CHANGE_OVER = "a kernel is given up as plain Python, to run as machine code"
    THREADS = "an arena is indexed on two threads"
    RANK_BY_TABLE = "priorities are ranked in a table"
    RANK_BY_SORTING = "priorities are ranked by sorting"
    SOLVE_AGAIN = "a core solves a subgame"
    SPLIT = "a core splits what is left into components"
    FROM_CORE = "the rounds of B start again from A"
    LOCAL_STEP = "a step of B^i is taken around the states just dropped"
    PLAIN_STEP = "a local step of B^i is given up for a plain one"
    MORE_COUNTS = "progress measures outgrow their room"
    RECURSION = "a search for dominions leaves states to the recursion"
    SECOND_CALL = "the opponent wins a part of a recursive call"
    RADIX_SORT = "the checker of cores sorts by radix"
    COMPARISON_SORT = "the checker of cores sorts by comparing"
    HALVING = "a nesting is made by halving the priorities"
    DROPPING_STEP = "the witness of B drops states of the core"
    DROPPING_ATTRACTOR = "the witness of B drops an attractor"
    MORE_FACTS = "the facts about B come in several parts"


_tunings = [Tuning()]
_records: list[Counter[Branch]] = []


def current() -> Tuning:
    """The numbers in force."""
    return _tunings[-1]


def took(path: Branch, times: int = 1) -> None:
    """Note that a path ran."""
    for record in _records:
        record[path] += times


@contextmanager
def tuned(tuning: Tuning) -> Iterator[None]:
    """Use other numbers within a block."""
    _tunings.append(tuning)
    try:
        yield
    finally:
        _tunings.pop()


@contextmanager
def recording() -> Iterator[Counter[Branch]]:
    """Count the paths taken within a block."""
    _records.append(Counter())
    try:
        yield _records[-1]
    finally:
        _records.pop()
