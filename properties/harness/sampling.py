"""The games that obligations run on. All are seeded, so they share the implementations' answers."""

import functools
from pathlib import Path
from random import Random
from unittest import mock

from hypothesis import Phase, given, seed, settings
from hypothesis.internal import constants_ast
from hypothesis.internal.conjecture import providers

import wincore
from properties.harness.profiles import SEED
from wincore.generators import jurdzinski, recursive_ladder
from wincore.testing import games, lassos, mutate, random_game


def samples(strategy, count):
    """The distinct ones among `count` examples that Hypothesis draws."""
    drawn = {}

    @seed(SEED)
    @settings(max_examples=count, phases=[Phase.generate])
    @given(strategy)
    def collect(example):
        drawn[example] = None

    # Hypothesis mixes in constants of whatever modules are loaded, which would undo the seed.
    with mock.patch.object(providers, "_get_local_constants", constants_ast.Constants):
        collect()
    return list(drawn)


@functools.cache
def sampled_games(count, max_states):
    return samples(games(max_states=max_states), count)


@functools.cache
def sampled_lassos(count):
    """Each as the game with that play."""
    return samples(lassos().map(game_of_lasso), count)


def game_of_lasso(colours):
    """The game whose only play from state 0 has these colours."""
    path = colours.stem + colours.loop
    onward = [*range(1, len(path)), len(colours.stem)]
    return wincore.Game({s: (path[s], 0, [onward[s]]) for s in range(len(path))})


@functools.cache
def kept_games():
    """The games of `kept_games.txt`."""
    lines = Path(__file__).with_name("kept_games.txt").read_text(encoding="utf-8").splitlines()
    return [wincore.parse(line) for line in lines if line[:1].isdigit()]


@functools.cache
def larger_games(count):
    """Games of up to 80 states: random, tangled, or a disturbed benchmark."""
    return [_larger_game(SEED + number) for number in range(count)]


def _larger_game(number):
    random = Random(number)
    if number % 4 < 3:
        return random_game(random.randint(12, 60), seed=number)
    if random.random() < 0.5:
        return mutate(jurdzinski(random.randint(2, 3), random.randint(4, 9)), seed=number)
    return mutate(recursive_ladder(random.randint(3, 15)), seed=number)
