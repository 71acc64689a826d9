"""The sizes past which a literal definition refuses instead of running for hours."""

MAX_STATES = 3_000
"""States of a game, or of its product."""

MAX_EDGES = 60_000
"""Edges of a game, or of its product."""

MAX_DEPTH = 400
"""Distinct colours in Zielonka's algorithm, which recurses once for each."""

MAX_WORK = 300_000
"""States summed over the recursive calls of Zielonka's algorithm."""

MAX_REMOVALS = 20_000
"""States summed over the games that a solver of the paper goes through."""

MAX_POSITIONS = 20_000
"""Pairs of a state and what is remembered of the path to it."""


class TooLargeError(ValueError):
    """The game is too large for a literal definition."""


def require_at_most(size: int, limit: int, what: str) -> None:
    """Refuse when `size` is past `limit`."""
    if size > limit:
        raise TooLargeError(
            f"the reference stops at {limit:,} {what}, and this game needs more; "
            "use the fast implementation (wincore_fast, or the solver 'auto')"
        )
