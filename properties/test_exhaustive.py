"""Every obligation on every game of up to three states, and on every short lasso.

Statements that cannot tell two neighbouring colours of one parity apart skip the games with such a
pair.
"""

import functools
from contextlib import ExitStack
from itertools import pairwise, product

import pytest

from properties.harness.checking import cases, check, check_all, failure, parameters
from properties.harness.sampling import game_of_lasso
from wincore.testing import all_games
from wincore_reference import Lasso

SHARDS = 12
"""The games are dealt out, not the obligations, since these share each game's answers. A shard is
a run of games, since neighbours share the games that obligations derive from them."""


@functools.cache
def small_games():
    return list(all_games(3))


def has_mergeable_colours(game):
    return any(high - low == 2 for low, high in pairwise(map(game.priority, game.states)))


@pytest.mark.statement("any")
@pytest.mark.parametrize("shard", range(SHARDS))
def test_on_all_small_games(shard, profile, record, pytestconfig):
    begin, end = (len(small_games()) * part // SHARDS for part in (shard, shard + 1))
    games = small_games()[begin:end]
    all_mergeable = all(map(has_mergeable_colours, games))
    with ExitStack() as stack:
        entries = {
            (o, implementation): stack.enter_context(
                record(o.statement, "exhaustive", implementation, "≤ 3 states", part_of=o.name)
            )
            for o, implementation in cases("game")
            if implementation != "public"
            and (o.tells_colours_apart or not all_mergeable)
            and o.statement not in profile.only_sampled
            and pytestconfig.option.statement in (None, o.statement)
        }
        for game in games if entries else ():
            literal, mergeable = game.to_reference(), has_mergeable_colours(game)
            for (obligation, implementation), entry in entries.items():
                if not entry.failure and (obligation.tells_colours_apart or not mergeable):
                    try:
                        check(obligation, implementation, literal)
                    except Exception:
                        entry.failure = failure(obligation, implementation, game)
                    entry.ran_many(1)
    if failures := [entry.failure for entry in entries.values() if entry.failure]:
        pytest.fail("\n\n".join(failures), pytrace=False)


@pytest.mark.parametrize(
    ("obligation", "implementation"),
    parameters(
        (o, implementation) for o, implementation in cases("lasso") if o.statement != "definitions"
    ),
)
def test_on_all_short_lassos(obligation, implementation, profile, record):
    length = profile.lasso_length
    words = [word for size in range(length + 1) for word in product((1, 2, 3, 4), repeat=size)]
    bound = f"stem, loop ≤ {length}; 4 colours"
    with record(obligation.statement, "exhaustive", implementation, bound) as entry:
        plays = (game_of_lasso(Lasso(*parts)) for parts in product(words, words[1:]))
        check_all(obligation, implementation, plays, entry)
