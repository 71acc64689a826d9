"""The reach of a campaign: the greatest sizes among the games that the solver answered."""

from collections.abc import Mapping

import numpy as np

from wincore._model.game import Game
from wincore._model.internal import indexed

NO_REACH = dict.fromkeys(("states", "priority", "gap", "in_degree", "out_degree"), 0)
"""The sizes that are measured. A gap is the distance from a priority to the next greater one."""


def reach_of(game: Game) -> dict[str, int]:
    """The greatest of each size in a game."""
    _, priority, offsets, targets = indexed(game).arrays
    rising = np.sort(priority)
    sizes = rising, np.diff(rising), np.bincount(targets), np.diff(offsets)
    return dict(zip(NO_REACH, [len(game), *(int(s.max(initial=0)) for s in sizes)], strict=True))


def greater_reach(reach: Mapping[str, int], other: Mapping[str, int]) -> dict[str, int]:
    """The greater of each size."""
    return {name: max(reach[name], other[name]) for name in NO_REACH}


def reach_in_words(reach: Mapping[str, int]) -> str:
    """For a summary."""
    return (
        "{states:,} states, priority {priority:,}, a gap of {gap:,}, in-degree {in_degree:,}, "
        "out-degree {out_degree:,}"
    ).format_map(reach)
