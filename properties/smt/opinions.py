"""Obligations in which Z3 judges one given game."""

import functools

import wincore_reference as reference
from properties.claims.twins import FAST_SOLVERS
from properties.harness.choices import strategies
from properties.harness.registry import Obligation
from properties.smt.lassos import plays_of

OPINIONS = []


def opinion(statement, implementations=("reference", "fast")):
    def register(check):
        obligation = Obligation(statement, check, "game", implementations)
        OPINIONS.extend((obligation, name) for name in implementations)
        return check

    return register


@functools.cache
def _ensured(game, guarantee, j):
    return plays_of(game).ensured(guarantee, j)


def _assert_keeps(game, guarantee, j, starts, strategy):
    play = plays_of(game).breaking(guarantee, j, starts, strategy)
    assert play is None, f"player {j}'s strategy {strategy} breaks '{guarantee}' on {play}"


@opinion("determinacy")
def strategy_search_finds_the_same_region(view, j):
    assert _ensured(view.game, "omega", j) == view.region(j)
    _assert_keeps(view.game, "omega", j, view.region(j), view.strategy(j))


@opinion("product")
def strategy_search_finds_the_same_core(view, j):
    assert _ensured(view.game, "lambda", j) == view.core(j)


@opinion("memoryless")
def no_lasso_breaks_a_guarantee(view, j):
    game, strategy = view.game, view.core_strategy(j)
    _assert_keeps(game, "lambda", j, view.core(j), strategy)
    _assert_keeps(game, "omega", j, view.region(j), strategy)
    _assert_keeps(game, "spoil", j, game.states - view.core(1 - j), strategy)


@opinion("solvers", ("fast",))
def no_lasso_beats_a_solvers_strategy(view, j):
    for solver in FAST_SOLVERS:
        _assert_keeps(view.game, "omega", j, view.region(j, solver), view.strategy(j, solver))


@opinion("checkers", ("reference",))
def checker_rejects_exactly_when_a_lasso_exists(view, j):
    """Each lasso is also read back through the definitions, which tests the encoding."""
    game, start = view.game, min(view.game.states)
    guarantees = {
        "omega": (reference.check_winning_strategy, lambda c: reference.in_omega(c, j)),
        "lambda": (reference.check_core_strategy, lambda c: reference.in_lambda(c, j)),
        "spoil": (reference.check_spoiling_strategy, lambda c: not reference.in_lambda(c, 1 - j)),
    }
    for strategy in strategies(game, j, 2):
        for guarantee, (checker, keeps) in guarantees.items():
            play = plays_of(game).breaking(guarantee, j, {start}, strategy)
            assert (play is None) == (checker(game, j, {start}, strategy) is None), (
                guarantee,
                play,
            )
            if play:
                assert play.prefix(1) == (start,) and reference.is_play(game, play)
                assert reference.is_compatible(game, j, strategy, play)
                assert not keeps(reference.colours_of(game, play))
