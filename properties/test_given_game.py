"""Every obligation on the game of `--game`, which replays a failure; else on the paper's games."""

from pathlib import Path

import pytest

import wincore
from properties.checking import cases, check, parameters
from properties.smt.opinions import OPINIONS

FIGURES = sorted((Path(__file__).parents[1] / "examples").glob("figure*.pg"))


@pytest.fixture
def chosen(given_game):
    games = [given_game] if given_game else [wincore.read(path) for path in FIGURES]
    assert games
    return [game.to_reference() for game in games]


@pytest.mark.parametrize(("obligation", "layer"), parameters(cases("game", "lasso", "larger")))
def test_obligation(obligation, layer, chosen):
    for game in chosen:
        check(obligation, layer, game)


@pytest.mark.parametrize(("obligation", "layer"), parameters(OPINIONS))
def test_opinion_of_z3(obligation, layer, chosen):
    for game in chosen:
        check(obligation, layer, game)
