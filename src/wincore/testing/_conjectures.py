"""Looking for a game on which a claim fails."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from wincore._analysis.solving import approximation_steps, cores, solve
from wincore._files.writing import format_game
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.validation import at_least
from wincore.testing._climbing import score_of
from wincore.testing._samples.enumeration import MAX_STATES, all_games
from wincore.testing._samples.growing import grown, starting_games
from wincore.testing._samples.random_tables import mutated
from wincore.testing._samples.shrinking import shrink
from wincore.testing._samples.tables import Table, game_of


@dataclass(frozen=True)
class Search:
    """What `find_counterexample` found. It is true exactly when it has a counterexample."""

    counterexample: Game | None
    exhaustive_states: int
    """The claim held on every game of up to this many states."""
    exhaustive_games: int
    sampled_games: int
    max_states: int
    seed: int

    def __bool__(self) -> bool:
        return self.counterexample is not None

    def __str__(self) -> str:
        if self.counterexample is not None:
            size = len(self.counterexample)
            least = "; no game has fewer" * (1 < size == self.exhaustive_states + 1)
            game = format_game(self.counterexample).rstrip()
            return f"Counterexample with {size} state{'s' * (size > 1)}{least}:\n{game}"
        return (
            f"No counterexample among all {self.exhaustive_games:,} games of up to "
            f"{self.exhaustive_states} states (up to renaming, and to priorities with the same "
            f"order and parities), nor among {self.sampled_games:,} sampled games of up to "
            f"{self.max_states} states (seed {self.seed}). This is no proof."
        )


def find_counterexample(
    claim: Callable[[Game], object],
    *,
    exhaustive_states: int = MAX_STATES,
    samples: int = 3000,
    max_states: int = 12,
    seed: int = 0,
    nearness: Callable[[Game], float] | None = None,
) -> Search:
    """Try `claim` on all tiny games, then on hard samples, and shrink a game on which it fails.

    A third of the samples grow from the nearest misses. Those are the games with the greatest
    `nearness`, or without it the most extreme ones: in steps, and in the gaps between W, A and B.

    A claim fails by returning something false or by a failed `assert`. Any other exception is a
    fault of the claim, and passes through with a note that shows the game.
    """
    at_least(0, samples=samples, seed=seed)
    at_least(1, max_states=max_states)

    def fails(game: Game) -> bool:
        try:
            outcome = claim(game)
        except AssertionError:
            return True
        except Exception as error:
            error.add_note(f"The claim raised this on:\n{format_game(game)}")
            raise
        if outcome is None:
            raise InputError("the claim returned None; it must return whether it holds")
        return not outcome

    exhaustive = sampled = 0
    for game in all_games(exhaustive_states):
        if fails(game):
            return Search(shrink(game, fails), len(game) - 1, exhaustive, 0, max_states, seed)
        exhaustive += 1
    for sampled, game in enumerate(_samples(samples, max_states, seed, nearness), 1):
        if fails(game):
            found = shrink(game, fails)
            covered = min(exhaustive_states, len(found) - 1)
            return Search(found, covered, exhaustive, sampled, max_states, seed)
    return Search(None, exhaustive_states, exhaustive, sampled, max_states, seed)


def _samples(
    count: int, max_states: int, seed: int, nearness: Callable[[Game], float] | None
) -> Iterator[Game]:
    """In turn: a fresh game, a mutation of it, and a game grown from one of the nearest misses."""
    random = Random(seed)
    fresh = starting_games(random, max_states)
    nearest: dict[int, tuple[float, Table]] = {}
    for index in range(count):
        if index % 3 == 0:
            rows = next(fresh)
        elif index % 3 == 1:
            rows = mutated(random, rows, max_states)
        else:
            rows = grown(random, random.choice(list(nearest.values()))[1], max_states)
        yield (game := game_of(rows))
        for kind, value in enumerate([score_of(nearness, game)] if nearness else _hardness(game)):
            if kind not in nearest or value >= nearest[kind][0]:
                nearest[kind] = value, rows


def _hardness(game: Game) -> list[float]:
    """A claim that says only yes or no is likeliest to fail on games that are extreme somehow."""
    winner, core, approximation, _ = indexed(cores(game))
    assert approximation is not None
    return [
        max(len(approximation_steps(game, player)) for player in (0, 1)),
        *((solve(game, name).steps or 0) / game.edge_count for name in ("wc", "zielonka")),
        *(int(part.sum()) for part in (~core, core & ~approximation)),
        min(int((winner == player).sum()) for player in (0, 1)),
    ]
