"""Which algorithms `auto` runs, and for how long. The benchmark and the manual print this table.

Lengths are in *passes*. A pass is as many steps as the game has states and edges.
"""

from typing import Literal, NamedTuple, TypeAlias

Entrant: TypeAlias = Literal[
    "zielonka", "wc", "tangles", "promotion", "improvement", "improvement, swapped"
]
Side: TypeAlias = tuple[tuple[Entrant, int], ...]
"""The algorithms of one thread, each with the passes of its turn."""


class Race(NamedTuple):
    """Two sides, which work on copies of the game. Only one of them may have `tangles`."""

    passes: int
    """The race ends after so many, unless a side has finished."""
    repeats: bool
    """If not, each algorithm has one turn, and goes on from what the one before it decided. If so,
    each works on a copy of its own, and the turns go round. One must then be complete, and not be
    `tangles`, which may rest."""
    sides: tuple[Side, Side]


class LineUps(NamedTuple):
    """The races for two kinds of game. After the last, they begin again with longer passes."""

    dense: tuple[Race, ...]
    sparse: tuple[Race, ...]
    """For a game that `reduction` has made much smaller."""


LINE_UPS = LineUps(
    dense=(
        Race(
            passes=80,
            repeats=False,
            sides=(
                (("tangles", 12), ("wc", 12), ("improvement, swapped", 32), ("zielonka", 24)),
                (("improvement", 80),),
            ),
        ),
        Race(
            passes=2500,
            repeats=True,
            sides=(
                (("improvement", 24), ("improvement, swapped", 24), ("tangles", 3)),
                (("promotion", 48),),
            ),
        ),
        Race(
            passes=6000,
            repeats=True,
            sides=(
                (("zielonka", 24), ("tangles", 24)),
                (("promotion", 24), ("improvement", 24), ("improvement, swapped", 24)),
            ),
        ),
    ),
    sparse=(
        Race(
            passes=400,
            repeats=False,
            sides=((("wc", 80), ("tangles", 400)), (("zielonka", 400),)),
        ),
        Race(
            passes=6000,
            repeats=True,
            sides=(
                (("tangles", 36), ("zielonka", 12)),
                (("promotion", 72), ("improvement", 12), ("improvement, swapped", 12)),
            ),
        ),
    ),
)
