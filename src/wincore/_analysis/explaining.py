"""Why a state is won, and why it is or is not in its winner's core and approximation."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import wincore_fast as fast
from wincore._analysis.supervision import raise_if_given_up, supervised
from wincore._analysis.verdicts import arrows
from wincore._model.cores import Cores, Play, listed
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores
from wincore._model.internal import checked_game, indexed
from wincore._model.reaching import reachable
from wincore_fast.arena import restrict
from wincore_fast.arrays import Ints
from wincore_fast.drop_step import drop_step
from wincore_fast.meter import UNLIMITED

BUDGET_STEPS, BUDGET_PASSES = 3 * 10**8, 100
"""The search for a drop-out step gives up past both, on the meter."""

_BETWEEN_LOOKS = 2**16
_PARITIES = "even", "odd"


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
    spoiling_play: Play | None = None
    """With a `drop_step`: the loser's answer to the winner's strategy of Theorem 2. No dominating
    sequence at its beginning ends in `missed`."""
    missed: tuple[Any, ...] | None = field(default=None, repr=False)
    """The states of B^(i−1), for i the `drop_step`, among those that the state can reach."""

    def __str__(self) -> str:
        j, owner = self.winner, self.game.owner(self.state)
        lines = [
            f"player {j} wins state {self.state!r}",
            f"move: player {owner} goes to state {self.move!r}"
            + ("" if owner == j else ", and would lose after any move"),
            f"play under Theorem 2's strategies: {_in_words(self.play)}",
            f"in W_{j}: the {self._deciding} on the loop is priority {self.loop_priority}, "
            f"at state {self.loop_state!r}",
            f"{'in' if self.in_core else 'outside'} A_{j}: the {self._deciding} after the start is "
            f"priority {self.play_priority}, at state {self.play_state!r}",
            f"  player {j} {'can' if self.in_core else 'cannot'} force a win in which it is "
            + _PARITIES[j],
            *self._approximation_lines(),
        ]
        return "\n  ".join(lines)

    @property
    def _deciding(self) -> str:
        return "least" if self.game.min_parity else "greatest"

    def _approximation_lines(self) -> list[str]:
        j, i = self.winner, self.drop_step
        if self.in_approximation:
            return [f"in B_{j}: player {j} forces a dominating sequence that ends in B_{j} again"]
        if i is None:
            return [
                f"outside B_{j}: it drops out after step {self.kept_step:,}, the last one tried"
            ]
        goal = f" that ends in B^{i - 1}" if i > 1 else ""
        return [
            f"outside B_{j}: it drops out at step {i:,}",
            f"  player {j} cannot force a dominating sequence{goal}",
            *(f"  {line}" for line in self._spoiling_lines(i - 1)),
        ]

    def _spoiling_lines(self, i: int) -> Iterator[str]:
        if self.spoiling_play is None or self.missed is None:  # An earlier release pickled it.
            return
        loser, (stem, loop), missed = 1 - self.winner, self.spoiling_play, set(self.missed)
        if i:
            yield f"B^{i}, within reach of state {self.state!r}: {{{listed(self.missed)}}}"
        yield f"player {loser} spoils it with the play {_in_words(self.spoiling_play)}"
        after = (stem + loop + loop[:1])[1:]
        place = next((k for k, state in enumerate(after) if state in missed), None)
        fact = f"the {self._deciding} priority since the start is {_PARITIES[loser]}"
        if place is None:
            yield f"after its start, that play never meets B^{i}"
        elif i:
            peak = (min if self.game.min_parity else max)(
                after[: place + 1], key=self.game.priority
            )
            yield f"whenever that play meets B^{i}, {fact}"
            yield (
                f"it first does at state {after[place]!r}, "
                f"with priority {self.game.priority(peak)}, at state {peak!r}"
            )
        else:
            yield f"all along that play, {fact}"


def _in_words(play: Play) -> str:
    loop = f"({arrows(play.loop)}) for ever"
    return f"{arrows(play.stem)} -> {loop}" if play.stem else loop


def explain(
    game: Game, state: Hashable, *, exact: bool = False, timeout: float | None = None
) -> Explanation:
    """Who wins a state, whether it is in that player's A and B, and why.

    The steps B^i can take quadratic time. Unless `exact`, they are followed only for a while.

    >>> explain(Game({0: (0, 0, [1]), 1: (1, 0, [2]), 2: (0, 1, [2])}), 0).play
    Play(stem=(0, 1), loop=(2,))
    """
    start = indexed(checked_game(game)).names.index(state)

    def work(meter: fast.Meter) -> Explanation:
        winner, core, move = fast.winning_cores(indexed(game).arena, meter)
        return _explained(game, IndexedCores(winner, core, None, move), start, exact, meter)

    return supervised(work, on=game, timeout=timeout)


def explain_by(cores: Cores, state: Hashable, *, exact: bool = False) -> Explanation:
    """`explain`, for a caller that needs the game's cores anyway, and has computed them."""
    game, start = cores.game, indexed(cores.game).names.index(state)
    return supervised(lambda meter: _explained(game, indexed(cores), start, exact, meter), on=game)


def _explained(
    game: Game, cores: IndexedCores, start: int, exact: bool, meter: fast.Meter
) -> Explanation:
    view, (winners, core, approximation, move) = indexed(game), cores
    winner, (states, turn) = int(winners[start]), _follow(move, start)
    # What the state cannot reach has no bearing on its steps.
    met = np.flatnonzero(reachable(*view.arrays[2:], np.full_like(move, -1), start))
    part = restrict(view.arena, met.astype(np.int32), np.zeros_like(move))
    place = int(np.searchsorted(met, start))
    if approximation is None:
        is_inside = bool(core[start] and fast.core_approximation(part, winner, meter)[place])
    else:
        is_inside = bool(approximation[start])
    found = Explanation(
        game,
        view.state_at(start),
        winner,
        bool(core[start]),
        is_inside,
        view.state_at(move[start]),
        _play(game, states, turn),
        *_peak(game, states[turn:]),
        *_peak(game, states[min(1, turn) :]),
        drop_step=None,
        kept_step=None,
    )
    if is_inside:
        return found
    budget = max(BUDGET_STEPS, BUDGET_PASSES * (len(part.owner) + len(part.targets)))
    step, spoiler = drop_step(part, winner, place, meter, UNLIMITED if exact else budget)
    if spoiler is None:
        return replace(found, kept_step=step)
    answered = move.copy()
    answered[met] = np.where(part.owner == winner, move[met], met[spoiler.move])
    play, missed = _play(game, *_follow(answered, start)), view.names.at(met[spoiler.missed])
    return replace(found, drop_step=step, spoiling_play=play, missed=tuple(missed))


def _play(game: Game, states: Ints, turn: int) -> Play:
    names = indexed(game).names
    return Play(tuple(names.at(states[:turn])), tuple(names.at(states[turn:])))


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
