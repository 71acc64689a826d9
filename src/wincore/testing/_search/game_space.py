"""The games that a search is about, and telling how many of them it has seen."""

import numbers
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wincore._files.writing import format_game
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore.testing._games.all_games import MAX_STATES
from wincore.testing._games.table import Table, game_of, packed_priorities, table_of

Value = TypeVar("Value")

_ENOUGH_GAMES = 100
"""With fewer games of over three states than this, a report warns that they are too few."""


@dataclass(frozen=True)
class GameSpace:
    """The games that a search is about: its class, if there is a premise or a transform.

    The search itself works on tables of up to `most` states. The user's functions see each table as
    a game, after `transform`, and only if it meets the premise `assume`.
    """

    most: int
    assume: Callable[[Game], object] | None = None
    transform: Callable[[Game], Game] | None = None
    min_parity: bool = False

    def __post_init__(self) -> None:
        for function in self.assume, self.transform:
            if function is not None:
                require_function(function)

    @property
    def is_class(self) -> bool:
        """Whether it is not simply all games."""
        return self.assume is not None or self.transform is not None

    def image(self, rows: Table) -> Game:
        """The game that a table stands for, whether or not it meets the premise."""
        game = game_of(rows, self.min_parity)
        if self.transform is not None:
            game = called("transform", self.transform, game)
            if not isinstance(game, Game):
                raise InputError(f"the transform returned {game!r}; it must return a Game")
        return game

    def admits(self, game: Game) -> bool:
        """Whether an image is in the class. A game without states tests nothing, and never is."""
        return len(game) > 0 and (self.assume is None or holds("premise", self.assume, game))

    def member(self, rows: Table) -> Game | None:
        """The image, if it is in the class."""
        return game if self.admits(game := self.image(rows)) else None


def require_function(function: object) -> None:
    """Refuse what cannot be a claim, a score, a premise or a transform."""
    if not callable(function):
        raise InputError(f"expected a function that takes a Game, not a {type(function).__name__}")


def called(role: str, function: Callable[[Game], Value], game: Game) -> Value:
    """`function(game)`. An exception gets a note that shows the game."""
    try:
        return function(game)
    except Exception as error:
        error.add_note(f"The {role} raised this on:\n{report_text(game)}")
        raise


def holds(role: str, predicate: Callable[[Game], object], game: Game) -> bool:
    """A predicate fails by returning something false, or by a failed `assert`."""

    def asked(game: Game) -> bool:
        try:
            outcome = predicate(game)
        except AssertionError:
            return False
        if outcome is None:
            raise InputError(f"the {role} returned None; it must return whether it holds")
        return bool(outcome)

    return called(role, asked, game)


def score_of(score: Callable[[Game], float], game: Game) -> float:
    """`score(game)`, which must be a number."""
    value = called("score", score, game)
    if not isinstance(value, numbers.Real | np.bool_) or value != value:
        raise InputError(f"a score is a number, not {value!r}; the game was {game!r}")
    return value.item() if isinstance(value, np.generic) else value


def report_text(game: Game) -> str:
    """A game in a report, with its own priorities."""
    return format_game(game, min_parity=game.min_parity).rstrip()


def key_of(game: Game) -> int:
    """A hash by which distinct games are counted. It is the same in every process.

    Two games get the same hash if their priorities have the same order and parities. Games that
    differ only in the numbers of their states mostly do too; the exceptions have states that look
    alike.
    """
    rows = table_of(game)
    rank = packed_priorities(p for p, _, _ in rows)
    kinds = [(rank[p], o, len(ts), s in ts) for s, (p, o, ts) in enumerate(rows)]
    order = sorted(range(len(rows)), key=lambda s: (kinds[s], sorted(kinds[t] for t in rows[s][2])))
    place = {state: index for index, state in enumerate(order)}
    return hash(tuple((kinds[s], *sorted(place[t] for t in rows[s][2])) for s in order))


def by_size(sizes: Iterable[int]) -> dict[int, int]:
    """How often each size occurs, from the smallest."""
    return dict(sorted(Counter(sizes).items()))


def describe_sizes(sizes: Mapping[int, int]) -> str:
    """In words: how many games of the class a search has seen, and whether that is too few."""
    total, width = sum(sizes.values()), max(1, -(-len(sizes) // 12))
    rising = sorted(sizes)
    groups = [rising[start : start + width] for start in range(0, len(rising), width)]
    parts = [
        f"{sum(sizes[size] for size in group):,} with {group[0]}"
        + (f" to {group[-1]}" if len(group) > 1 else "")
        for group in groups
    ]
    text = (
        f"{total:,} distinct game{'s were' if total > 1 else ' was'} in the class: "
        f"{', '.join(parts)} {'states' if rising[-1] > 1 else 'state'}."
    )
    if (larger := sum(n for size, n in sizes.items() if size > MAX_STATES)) < _ENOUGH_GAMES:
        how_many = f"only {larger}" if larger else "none"
        text += f" That is too few to mean much: {how_many} had more than {MAX_STATES} states."
    return text
