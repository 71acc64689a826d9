"""What a checker is asked, its `Verdict`, and the words for what it rejects."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wincore._model.cores import Play
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore_fast.checkers.proved.games import Graph
from wincore_fast.checkers.solutions import Flaw, Rejection

_SHOWN_STATES = 12


@dataclass(frozen=True)
class Verdict:
    """Whether a solution is right. It is true exactly when `valid`."""

    valid: bool
    reason: str
    states: tuple[Any, ...] = ()
    """What a rejection names: a state, the two ends of an edge, or a cycle in order."""
    flaw: str | None = None
    """`no-move`, `no-such-edge`, `escape`, `lost-cycle` or `wrong-winner`; of cores also
    `not-dominating`, `not-spoiled` or `wrong-approximation`."""
    by_solving: bool = False
    """Whether a region came without moves, so that it was checked by solving."""
    play: Play | None = None
    """Of cores: a play that follows the strategy in question, and breaks its guarantee."""
    proved: bool = False
    """Whether a checker that Coq proves right has accepted the answer, or with `by_solving` the
    solution whose winners it has. That holds of every valid verdict, and of no rejection."""

    def __bool__(self) -> bool:
        return self.valid


def graph_of(game: Game) -> Graph:
    """A game as the checkers take it: the very arrays that it was read into."""
    return Graph(*indexed(game).arrays, int(game.min_parity))


def rejected(solution: Solution, rejection: Rejection) -> Verdict:
    """A rejection by the checker of solutions, in the user's own states."""
    game = solution.game
    states = tuple(indexed(game).names.at(np.array(rejection.states)))
    state, last, player = states[0], states[-1], solution.winner(states[0])
    match rejection.flaw:
        case Flaw.NO_MOVE:
            reason = (
                f"player {player} owns and is said to win state {state!r}, but has no move there"
            )
        case Flaw.NO_SUCH_EDGE:
            reason = (
                f"the move {state!r} -> {last!r} is not an edge of the game; "
                "the solution may belong to another game"
            )
        case Flaw.ESCAPE:
            edge = "the move" if game.owner(state) == player else "the opponent's edge"
            reason = f"{edge} {state!r} -> {last!r} escapes from the region of player {player}"
            if solution.winner(last) is None:
                reason += " to an undecided state"
        case _:
            reason = (
                f"player {player} loses the cycle {arrows(states)} -> {state!r}, whose "
                f"{'least' if game.min_parity else 'greatest'} priority is {game.priority(state)}"
            )
    return Verdict(False, reason, states, flaw_name(rejection.flaw))


def flaw_name(flaw: Flaw) -> str:
    """As `Verdict.flaw` has it."""
    return flaw.name.lower().replace("_", "-")


def arrows(states: Sequence[Any]) -> str:
    """A path in words, cut short when it is long."""
    shown = [repr(state) for state in states[:_SHOWN_STATES]]
    return " -> ".join(shown + [f"... ({len(states):,} states)"] * (len(states) > _SHOWN_STATES))
