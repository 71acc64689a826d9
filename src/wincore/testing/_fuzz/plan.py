"""How long a campaign runs, and on what."""

from dataclasses import dataclass
from pathlib import Path

from wincore._model.game import Game

_HARD_STATES, _EASY_STATES = 300, 2**17
"""The most states of a hard game and of an easy one, if the user sets no bound."""


@dataclass(frozen=True)
class Plan:
    """The options of a campaign."""

    games: int | None
    seconds: float | None
    seed: int
    max_states: int | None
    corpus: tuple[Game, ...]
    stop_early: bool
    out: Path | None

    @property
    def hard_states(self) -> int:
        """The most states of a game that is hard for its size. The solver must take so many."""
        return self.max_states or _HARD_STATES

    @property
    def easy_states(self) -> int:
        """The most states of a large, easy game."""
        return self.max_states or _EASY_STATES
