"""How long a campaign runs, and on what."""

from dataclasses import dataclass
from pathlib import Path

from wincore._model.game import Game


class _Unsaid(int):
    """A default that can be told from the same number when a caller gives it."""


DEFAULT_MAX_STATES: int = _Unsaid(300)
"""It bounds the hard games alone. A number that is given bounds the large, easy ones too."""

_LARGEST_STATES = 2**17


@dataclass(frozen=True)
class Plan:
    """The options of a campaign."""

    games: int | None
    seconds: float | None
    seed: int
    max_states: int
    corpus: tuple[Game, ...]
    stop_early: bool
    out: Path | None

    @property
    def largest(self) -> int:
        """The most states of any drawn game."""
        return _LARGEST_STATES if isinstance(self.max_states, _Unsaid) else self.max_states
