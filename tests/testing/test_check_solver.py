"""Planted faults of every kind are caught and shrunk, and right solvers raise no alarm."""

import re

import pytest

import wincore
from tests import planted
from wincore.testing import Campaign, Subject, WrongSolverError, check_solver
from wincore.testing._fuzz.sources.hard_games import SOURCES


def failure_of(solver, **options):
    with pytest.raises(WrongSolverError) as caught:
        check_solver(solver, workers=1, **options)
    assert wincore.format_game(caught.value.report.failures[0].game).splitlines()[0] in str(
        caught.value
    )
    return caught.value.report.failures[0]


@pytest.mark.parametrize(
    ("solver", "options", "kind", "states", "reason"),
    [
        (
            planted.takes_core_for_region,
            {"partial": True},
            "wrong-winner",
            3,
            "won by player 0.*(cycle|escapes)",
        ),
        (planted.takes_max_parity, {"min_parity": True}, "wrong-winner", 2, "loses the cycle"),
        (planted.stays_in_region_blindly, {}, "bad-strategy", 2, "loses the cycle"),
        (planted.partial, {}, "incomplete", 2, "no winner for state"),
        (planted.moves_of_player_1, {}, "bad-strategy", 2, "which --moves-of 1 allows"),
        (planted.regions, {"moves_of": 0}, "bad-strategy", 1, "player 0 .* has no move"),
        (planted.dies, {"games": 50}, "crash", 2, "signal 9"),
        (planted.babbles, {}, "unreadable", 3, "expected a Solution.*I think"),
    ],
    ids=lambda value: getattr(value, "__name__", None),
)
def test_a_planted_fault_is_caught_and_shrunk(solver, options, kind, states, reason):
    failure = failure_of(solver, timeout=60, **options)
    assert (failure.kind, len(failure.game)) == (kind, states)
    assert re.search(reason, failure.reason)


@pytest.mark.slow
def test_a_hang_is_caught_and_shrunk():
    corpus = [wincore.generators.clique(15)]
    subject = Subject(function=f"{planted.__file__}:hangs", timeout=0.5, warm_up=4)
    (failure,) = Campaign(subject, corpus=corpus, games=1).run(workers=0).failures
    assert (failure.kind, len(failure.original), len(failure.game)) == ("timeout", 15, 3)
    assert "in hangs" in failure.log


def test_the_log_has_what_the_solver_printed():
    failure = failure_of(planted.raises, timeout=60)
    assert re.search(r"ZeroDivisionError.*planted\.py", failure.reason) and len(failure.game) == 3
    assert failure.log.count("about to divide") == 1 and "Traceback" in failure.log


def test_a_right_solver_passes_games_from_every_source():
    report = check_solver(lambda game: wincore.solve(game), games=750, max_states=100, timeout=60)
    assert (report.games, report.failures, report.decided_share) == (750, [], 1)
    assert set(report.sources) > set(SOURCES)
    assert report.with_strategies > 400


@pytest.mark.parametrize("solver", [planted.regions, planted.winners])
def test_regions_alone_are_enough(solver):
    report = check_solver(solver, games=50, timeout=60)
    assert (report.games, report.with_strategies) == (50, 0)


@pytest.mark.slow
@pytest.mark.parametrize("min_parity", [False, True])
def test_a_solver_of_part_of_the_field_gets_only_its_part(min_parity):
    def solver(game):
        assert game.min_parity == min_parity and max(map(game.priority, game.states)) <= 2
        return planted.moves_of_player_1(game) if len(game) != 2 else NotImplemented

    options = {"min_parity": min_parity, "max_priority": 2, "moves_of": 1, "workers": 1}
    report = check_solver(solver, games=400, timeout=60, **options)
    assert report.games == 400 and 30 < report.declined < 100 and report.with_strategies > 100
    assert f"{report.declined} declined" in str(report)


@pytest.mark.slow
def test_shrinking_stays_within_the_priorities():
    def solver(game):
        if max(map(game.priority, game.states)) > 2:
            return (), ()
        return planted.right(game) if len(game) < 4 else ((), ())

    failure = failure_of(solver, max_priority=2, timeout=60)
    assert (failure.kind, len(failure.game)) == ("incomplete", 4)


def test_a_partial_solver_gets_its_share():
    assert (
        0.5
        < check_solver(
            planted.partial, partial=True, games=400, timeout=60, workers=1
        ).decided_share
        < 1
    )


def test_checking_nothing_is_an_error():
    for options in {"partial": True, "games": 50}, {"games": 0}:
        with pytest.raises(wincore.InputError, match="nothing was checked"):
            check_solver(planted.decides_nothing, workers=1, **options)
