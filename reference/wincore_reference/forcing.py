"""Forcing a finite path of some kind, with strategies that see the whole history.

A^i_j, B^i_j and fatal attractors all say "the player can ensure that the play begins with a path
that …". Whether a path qualifies depends on its last state and on a summary of its colours, so
the player can ensure it exactly where a goal is forced on pairs of a state and a summary.
"""

from collections.abc import Callable, Hashable
from typing import TypeVar

from wincore_reference.games import Game, State, States
from wincore_reference.limits import MAX_POSITIONS, require_at_most

Summary = TypeVar("Summary", bound=Hashable)


def can_force_path(
    game: Game,
    player: int,
    empty: Summary,
    extend: Callable[[Summary, int], Summary],
    is_goal: Callable[[State, Summary], bool],
) -> States:
    """The states from which `player` ensures that some prefix of the play is a goal.

    `empty` summarises the path without transitions, and `extend` adds the next state's colour.
    """
    moves: dict[tuple[State, Summary], set[tuple[State, Summary]]] = {}
    forced = set()
    unexplored = {(s, empty) for s in game.states}
    while unexplored:
        s, summary = position = unexplored.pop()
        if is_goal(s, summary):
            forced.add(position)
        else:
            moves[position] = {(t, extend(summary, game.colour[t])) for t in game.successors[s]}
            unexplored |= {after for after in moves[position] if after not in moves}
        require_at_most(len(moves), MAX_POSITIONS, "summaries of paths")
    while more := {
        position
        for position in moves.keys() - forced
        if (
            moves[position] & forced
            if game.owner[position[0]] == player
            else moves[position] <= forced
        )
    }:
        forced |= more
    return frozenset(s for s in game.states if (s, empty) in forced)
