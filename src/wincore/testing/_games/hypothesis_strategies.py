"""Hypothesis strategies for games and plays.

Uniform games almost never tell A from B, so most games here have more structure. Every choice
shrinks towards fewer states, fewer edges, smaller priorities and player 0.
"""

from typing import Any

from hypothesis import strategies as st

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore.testing._games import structured_games
from wincore.testing._games.classes import GameClass
from wincore.testing._games.structured_games import (
    HARD_PARTS,
    LARGEST_PART,
    ring,
    with_edges,
    wrapped,
)
from wincore.testing._games.table import Table, game_of, renumbered, shifted, union
from wincore_reference import Lasso


def games(
    *,
    max_states: int = 8,
    bipartite: bool = False,
    one_player: bool = False,
    self_loops: bool = True,
    max_degree: int | None = None,
    distinct_priorities: bool = False,
    strongly_connected: bool = False,
) -> st.SearchStrategy[Game]:
    """Games on the states 0 to n − 1: dense, sparse, one-player, alternating and hard ones.

    The other options choose a class, as in `random_game`. Games shrink within it.
    """
    if max_states < 1:
        raise InputError(f"max_states must be at least 1, not {max_states!r}")
    kind = GameClass(
        bipartite, one_player, self_loops, max_degree, distinct_priorities, strongly_connected
    )
    if not kind.has_size(min(max_states, 2)):
        raise InputError("no game of this class has 1 state")

    def of_class(rows: Table) -> Game:
        if not kind.has_size(len(rows)):  # It has one state, or an odd number.
            rows = wrapped(rows[:-1] or rows * 2)
        return game_of(kind.conformed(rows))

    kinds = [
        _plain(max_states, degree=4, priorities=4),
        _plain(max_states, degree=2, priorities=2 * max_states),
        _plain(max_states, degree=2, priorities=max_states).map(structured_games.one_player),
        st.lists(_rows(max_states, 1, max_states), min_size=1, max_size=max_states).map(ring),
    ]
    if max_states >= LARGEST_PART:
        kinds += [_composed(max_states, tangled) for tangled in (False, False, True)]
    return st.one_of(kinds).map(of_class)


def lassos(*, max_colour: int = 6, max_length: int = 5) -> st.SearchStrategy[Lasso[int]]:
    """Infinite sequences of colours from 1, each a stem and a loop of up to `max_length`."""
    colours = st.integers(1, max_colour)
    stems = st.lists(colours, max_size=max_length).map(tuple)
    return st.builds(Lasso, stems, st.lists(colours, min_size=1, max_size=max_length).map(tuple))


def _rows(size: int, degree: int, priorities: int) -> st.SearchStrategy[Any]:
    targets = st.lists(st.integers(0, size - 1), min_size=1, max_size=degree)
    return st.tuples(st.integers(0, priorities), st.integers(0, 1), targets)


def _plain(size: int, degree: int, priorities: int) -> st.SearchStrategy[Table]:
    return st.lists(_rows(size, degree, priorities), min_size=1, max_size=size).map(wrapped)


@st.composite
def _composed(draw: st.DrawFn, size: int, tangled: bool) -> Table:
    """Hard parts, with further states that lead into them; if `tangled`, with edges back too."""
    parts = st.builds(shifted, st.sampled_from(HARD_PARTS), st.integers(-1, 3))
    rows: Table = draw(parts)
    while len(rows) + LARGEST_PART <= size and draw(st.booleans()):
        rows = union(rows, draw(parts))
    extra = draw(st.lists(_rows(size, 2, 7), max_size=size - len(rows)))
    rows = wrapped([*rows, *extra])
    states, most_edges = st.integers(0, len(rows) - 1), 3 if tangled else 0
    rows = with_edges(rows, draw(st.lists(st.tuples(states, states), max_size=most_edges)))
    rows = renumbered(rows, draw(st.permutations(range(len(rows)))))
    # This rarely cuts anything, but it lets shrinking go below the size of a part.
    return wrapped(rows[: draw(st.integers(1, 10 * size))])
