"""Plays, objectives and dominating sequences (Sections 2.1 and 3).

An infinite play is given as a lasso: a stem, then a loop repeated for ever. The objectives take
a lasso of colours, such as `colours_of(game, play)`. The first colour of a path never counts
towards domination.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

from wincore_reference.games import Game, Strategy, favours

T = TypeVar("T")


@dataclass(frozen=True)
class Lasso(Generic[T]):
    """The infinite sequence stem · loop · loop · …"""

    stem: tuple[T, ...]
    loop: tuple[T, ...]

    def __post_init__(self) -> None:
        if not self.loop:
            raise ValueError("a lasso needs a loop of at least one element")

    def prefix(self, length: int) -> tuple[T, ...]:
        """The first `length` elements."""
        return (self.stem + self.loop * length)[:length]

    def suffix(self, start: int) -> "Lasso[T]":
        """ρ_{≥ start} (Section 2.1)."""
        end = start + len(self.stem)
        unrolled = self.prefix(end + len(self.loop))
        return Lasso(unrolled[start:end], unrolled[end:])

    def steps(self) -> frozenset[tuple[T, T]]:
        """Every pair of neighbours."""
        return frozenset(pairwise(self.stem + self.loop + self.loop))


def is_play(game: Game, play: Lasso[T]) -> bool:
    """Whether the sequence respects the transition relation (Section 2.1)."""
    return all(t in game.successors.get(s, ()) for s, t in play.steps())


def is_compatible(game: Game, player: int, strategy: Strategy, play: Lasso[T]) -> bool:
    """Whether `player` follows `strategy` throughout the play (Section 2.1)."""
    return all(strategy[s] == t for s, t in play.steps() if game.owner[s] == player)


def colours_of(game: Game, play: Lasso[T]) -> Lasso[int]:
    """c(ρ) (Section 2.1)."""
    return Lasso(tuple(game.colour[s] for s in play.stem), tuple(game.colour[s] for s in play.loop))


def in_omega(colours: Lasso[int], player: int) -> bool:
    """Ω_j: the greatest colour that recurs favours `player` (Section 2.1)."""
    return favours(max(colours.loop), player)


def in_lambda(colours: Lasso[int], player: int) -> bool:
    """Λ_j: won, and the greatest colour after the first favours `player` too (Section 2.1)."""
    return in_omega(colours, player) and is_dominating(colours.stem + colours.loop * 2, player)


def is_dominating(colours: Sequence[int], player: int) -> bool:
    """Whether a finite path with at least one transition is j-dominating (Section 3)."""
    return len(colours) > 1 and favours(max(colours[1:]), player)


def count_dominating(colours: Sequence[int], player: int) -> int:
    """How many consecutive j-dominating sequences a finite path begins with (Section 3).

    >>> count_dominating([1, 4, 3, 4, 3], 0)  # Figure 2, left
    2
    """
    most_until = {0: 0}
    for end in range(len(colours)):
        counts = [
            count + 1
            for start, count in most_until.items()
            if is_dominating(colours[start : end + 1], player)
        ]
        if counts:
            most_until[end] = max(counts)
    return max(most_until.values())


def begins_with_infinitely_many(colours: Lasso[int], player: int) -> bool:
    """Whether a play begins with infinitely many consecutive j-dominating sequences (Section 3).

    A lasso has only `places` different suffixes. Among `places` sequences two cuts start the
    same suffix, and the sequences between them repeat for ever. No sequence needs to be longer
    than the lasso and one more loop, since further loops show no new colour.
    """
    places = len(colours.stem) + len(colours.loop)
    cuts = {colours}
    for _ in range(places):
        cuts = {
            rest.suffix(length)
            for rest in cuts
            for length in range(places + len(colours.loop) + 1)
            if is_dominating(rest.prefix(length + 1), player)
        }
    return bool(cuts)
