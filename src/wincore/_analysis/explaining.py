"""Why a state is won, and why it is or is not in its winner's core and approximation."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import wincore_fast as fast
from wincore._analysis.supervision import raise_if_given_up, supervised
from wincore._analysis.verdicts import arrows
from wincore._model.cores import Play
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed
from wincore._model.reaching import reachable
from wincore_fast.arena import restrict
from wincore_fast.arrays import Ints
from wincore_fast.dropping import drop_step
from wincore_fast.meter import UNLIMITED

BUDGET_STEPS, BUDGET_PASSES = 3 * 10**8, 100
"""The search for a drop-out step gives up past both, on the meter."""

_BETWEEN_LOOKS = 2**16


@dataclass(frozen=True)
class Explanation:
    """What `explain` found. `str` gives it in words, with a long play cut short."""

    game: Game = field(repr=False)
    state: Any
    winner: int
    in_core: bool
    """Whether the state is in its winner's A; and the next, in its B."""
    in_approximation: bool
    move: Any
    """Of the state's owner, winner or not, under its strategy of Theorem 2."""
    play: Play
    """From the state, when both players follow those strategies."""
    loop_priority: int
    """The priority that decides the loop, and so the winner; and the first state that has it."""
    loop_state: Any
    play_priority: int
    """The same for the play after its start. It is the winner's exactly in the core."""
    play_state: Any
    drop_step: int | None
    """The least i with the state outside B^i. None inside B, or if the search gave up."""
    kept_step: int | None
    """If it gave up: the last i at which the state was seen in B^i."""

    def __str__(self) -> str:
        j, owner = self.winner, self.game.owner(self.state)
        word = "least" if self.game.min_parity else "greatest"
        loop = f"({arrows(self.play.loop)}) for ever"
        play = f"{arrows(self.play.stem)} -> {loop}" if self.play.stem else loop
        lines = [
            f"player {j} wins state {self.state!r}",
            f"move: player {owner} goes to {self.move!r}"
            + ", and would lose after any move" * (owner != j),
            f"play under Theorem 2's strategies: {play}",
            f"in W_{j}: the {word} priority of the loop is {self.loop_priority}, "
            f"at {self.loop_state!r}",
            f"{'in' if self.in_core else 'outside'} A_{j}: the {word} priority after the start is "
            f"{self.play_priority}, at {self.play_state!r}",
            f"  player {j} {'can' if self.in_core else 'cannot'} force a win in which it is "
            + ("odd" if j else "even"),
            self._approximation_line(),
        ]
        return "\n  ".join(lines)

    def _approximation_line(self) -> str:
        j, i = self.winner, self.drop_step
        if self.in_approximation:
            return f"in B_{j}: player {j} forces a dominating sequence that ends in B_{j} again"
        if i is None:
            return f"outside B_{j}: it drops out after step {self.kept_step:,}, the last one tried"
        goal = f" that ends in B^{i - 1}" * (i > 1)
        return (
            f"outside B_{j}: it drops out at step {i:,}\n"
            f"    player {j} cannot force a dominating sequence{goal}"
        )


def explain(
    game: Game, state: Hashable, *, exact: bool = False, timeout: float | None = None
) -> Explanation:
    """Who wins a state, whether it is in that player's A and B, and why.

    The steps B^i can take quadratic time. Unless `exact`, they are followed only for a while.

    >>> explain(Game({0: (0, 0, [1]), 1: (1, 0, [2]), 2: (0, 1, [2])}), 0).play
    Play(stem=(0, 1), loop=(2,))
    """
    view = indexed(checked_game(game))
    start = view.names.index(state)

    def work(meter: fast.Meter) -> Explanation:
        winners, core, move = fast.winning_cores(view.arena, meter)
        winner, (states, turn) = int(winners[start]), _follow(move, start)
        # What the state cannot reach has no bearing on its steps.
        met = np.flatnonzero(reachable(*view.arrays[2:], np.full_like(move, -1), start))
        part = restrict(view.arena, met.astype(np.int32), np.zeros_like(move))
        place = int(np.searchsorted(met, start))
        is_inside = bool(core[start] and fast.core_approximation(part, winner, meter)[place])
        steps = (None, None) if is_inside else _drop_out(part, winner, place, exact, meter)
        return Explanation(
            game,
            view.state_at(start),
            winner,
            bool(core[start]),
            is_inside,
            view.state_at(move[start]),
            Play(tuple(view.names.at(states[:turn])), tuple(view.names.at(states[turn:]))),
            *_peak(game, states[turn:]),
            *_peak(game, states[min(1, turn) :]),
            *steps,
        )

    return supervised(work, on=game, timeout=timeout)


def _follow(move: Ints, state: int) -> tuple[Ints, int]:
    """The states of a play until the first repeat, and the index at which its loop begins."""
    seen, onward, play = bytearray(len(move)), move.data, []
    while not seen[state]:
        seen[state] = True
        play.append(state)
        state = onward[state]
        if len(play) % _BETWEEN_LOOKS == 0:
            raise_if_given_up()
    return np.array(play, np.int32), play.index(state)


def _peak(game: Game, states: Ints) -> tuple[int, Any]:
    priority = indexed(game).arrays.priority[states]
    place = priority.argmin() if game.min_parity else priority.argmax()
    return int(priority[place]), indexed(game).state_at(states[place])


def _drop_out(
    arena: fast.Arena, player: int, state: int, exact: bool, meter: fast.Meter
) -> tuple[int | None, int | None]:
    """The `drop_step` and `kept_step` of a state outside B."""
    budget = max(BUDGET_STEPS, BUDGET_PASSES * (len(arena.owner) + len(arena.targets)))
    step, has_dropped = drop_step(arena, player, state, meter, UNLIMITED if exact else budget)
    return (step, None) if has_dropped else (None, step)
