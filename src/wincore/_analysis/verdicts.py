"""What a checker is asked, its `Verdict`, and the words for what it rejects."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wincore._analysis.open_games import with_loops
from wincore._model.cores import Play
from wincore._model.game import Game
from wincore._model.indexed import checksum
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore_fast.checkers.proved.games import Graph
from wincore_fast.checkers.solutions import DisagreementError, Flaw, Rejection

_SHOWN_STATES = 12


@dataclass(frozen=True)
class Verdict:
    """Whether a solution is right. It is true exactly when `valid`."""

    valid: bool
    reason: str
    states: tuple[Any, ...] = ()
    """What a rejection names: a state, the two ends of an edge, or a cycle in order."""
    flaw: str | None = None
    """The kind of a rejection. docs/commands.md lists them."""
    by_solving: bool = False
    """Whether a claim came without moves, so that it was checked by solving."""
    play: Play | None = None
    """Of cores: a play that follows the strategy in question, and breaks its guarantee."""
    proved: bool = False
    """Whether a checker that Coq proves right has accepted the `proved_parts` of the answer."""
    proved_parts: tuple[str, ...] = ()
    """What is proved, by the keys of the commands' JSON: `winning` and `strategy` of a solution,
    and `winning`, `core`, `approximation` and `core_strategy` of cores."""
    skipped_lines: tuple[int, ...] = ()
    """Of a solution from a file: the lines, such as a banner or a log, that were not checked."""

    def __bool__(self) -> bool:
        return self.valid


def accepted(reason: str, *parts: str, by_solving: bool = False) -> Verdict:
    """The verdict on an answer whose `parts` a proved checker has accepted."""
    return Verdict(True, reason, by_solving=by_solving, proved=True, proved_parts=parts)


@contextmanager
def guarded(game: Game, claim: Sequence[NDArray[Any] | None]) -> Iterator[Graph]:
    """The game as the checkers take it, for a check of the arrays of `claim`.

    Solvers and makers of hints are not trusted, and they work on these very arrays. So a check
    counts only if the game is still as it was read, and the claim as it was handed in.
    """
    view = indexed(game)
    arrays = with_loops(view).arrays if view.has_open_states else view.arrays
    watched = [*claim, *arrays] if view.has_open_states else claim
    given = checksum(watched)

    def require_same_game() -> None:
        if checksum(view.arrays) != view.first_checksum:
            raise DisagreementError("the game has been written to since it was made")

    require_same_game()
    yield Graph(*arrays, int(game.min_parity))
    require_same_game()
    if checksum(watched) != given:
        raise DisagreementError("the answer was written to while it was checked")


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
    if len(states) > _SHOWN_STATES:
        shown.append(f"... ({len(states):,} states)")
    return " -> ".join(shown)
