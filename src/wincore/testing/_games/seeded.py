"""Seeded games for any test, without Hypothesis."""

from random import Random

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game
from wincore._model.validation import at_least
from wincore.testing._games.classes import GameClass
from wincore.testing._games.random_games import mutated, tangled, varied
from wincore.testing._games.table import game_of, table_of


def random_game(
    states: int,
    *,
    seed: int = 0,
    bipartite: bool = False,
    one_player: bool = False,
    self_loops: bool = True,
    max_degree: int | None = None,
    distinct_priorities: bool = False,
    strongly_connected: bool = False,
) -> Game:
    """A game on 0 to `states` − 1, whose density, priorities and locality are themselves drawn.

    The other options choose a class, and combine. In a `bipartite` game the players take turns.
    In a `one_player` game one of them owns all states. `max_degree` bounds a state's successors.
    The game is drawn and then mended, so it is not uniform in its class.
    """
    at_least(1, states=states)
    kind = GameClass(
        bipartite, one_player, self_loops, max_degree, distinct_priorities, strongly_connected
    )
    if not kind.has_size(states):
        raise InputError(f"no game of this class has {states} state{'s' * (states > 1)}")
    random = Random(seed)
    return game_of(kind.conformed(random.choice([varied, varied, tangled])(random, states)))


def mutate(game: Game, *, seed: int = 0) -> Game:
    """A game one to three small changes away, on the states 0 to n − 1."""
    at_least(1, states=len(checked_game(game)))
    return game_of(mutated(Random(seed), table_of(game), len(game) + 3), game.min_parity)
