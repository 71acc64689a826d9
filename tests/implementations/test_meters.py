"""Meters, which count and limit a solver's steps, and the races and turns that they control."""

import threading
from functools import partial
from unittest import mock

import pytest

import wincore_fast as fast
from properties.claims.twins import fast_check
from properties.harness.views import FastView
from properties.test_edge_cases import SETS, SOLVERS
from properties.test_worked_values import FIGURE_1, game
from wincore_fast.board import run
from wincore_fast.core import cores_from_solution
from wincore_fast.meter import LIMIT, STEPS, STOP, UNLIMITED, cells_of, spent
from wincore_fast.solvers import race
from wincore_fast.solvers.turns import in_turns
from wincore_fast.solvers.zielonka import advance_zielonka
from wincore_fast.tuning import Branch, recording


def test_a_stopped_meter_gives_no_answer():
    arena = FastView(game(FIGURE_1)).arena
    attempts = [lambda meter, f=f: f(arena, meter) for f in SOLVERS]
    attempts += [lambda meter, f=f: f(arena, 0, meter) for f in SETS]
    for attempt in [*attempts, partial(fast_check, arena, *fast.auto(arena))]:
        meter = fast.Meter()
        meter.stop()
        with pytest.raises(fast.StoppedError):
            attempt(meter)


def test_a_meter_can_be_used_again():
    arena, meter = FastView(game(FIGURE_1)).arena, fast.Meter()
    for solver in SOLVERS:
        before = meter.steps
        assert solver(arena, meter).winner.tolist() == [0, 0, 0, 0, 1]
        assert (meter.decided, cells_of(meter)[LIMIT]) == (5, UNLIMITED)
        assert meter.steps > before


def test_a_race_is_called_off_for_the_side_that_cannot_matter():
    arena, steps = FastView(game(FIGURE_1)).arena, []

    def endless(arena, board):
        """The bound only keeps a broken race from hanging."""
        while not spent(board.meter) and board.meter[STEPS] < 10**6:
            board.meter[STEPS] += 1
        steps.append(board.meter[STEPS])

    def failing(arena, board):
        raise MemoryError

    def stopped(arena, board):
        board.meter[STOP] = 1

    with mock.patch.object(race, "side_by_side", lambda jobs: [job() for job in jobs]):
        solution = run(partial(race.race, advance_zielonka, endless), arena, None)
        assert solution.winner.tolist() == [0, 0, 0, 0, 1]
        with pytest.raises(fast.StoppedError):
            run(partial(race.race, stopped, endless), arena, None)
    with pytest.raises(MemoryError):
        run(partial(race.race, failing, endless), arena, None)
    assert len(steps) == 3 and max(steps) < 10**6


def test_an_error_on_the_second_side_of_a_race_reaches_the_caller():
    def failing(arena, board):
        raise MemoryError

    with pytest.raises(MemoryError):
        run(partial(race.race, advance_zielonka, failing), FastView(game(FIGURE_1)).arena, None)


def test_a_stop_reaches_the_second_side_of_a_race_after_the_first_has_ended():
    arena, meter, heard = FastView(game(FIGURE_1)).arena, fast.Meter(), []
    begun, pause = threading.Event(), threading.Event().wait

    def lasting(arena, board):
        begun.set()
        pause(0.02)
        meter.stop()
        heard.append(any(pause(0.01) or spent(board.meter) for _ in range(1000)))

    with pytest.raises(fast.StoppedError):
        run(partial(race.race, lambda *_: begun.wait(10), lasting), arena, meter)
    assert heard == [True]


def test_every_entrant_has_its_steps_in_every_round():
    steps = []

    def begin(name, arena, board):
        def go_on():
            while not spent(board.meter):
                board.meter[STEPS] += 1
                steps.append(name)

        return go_on

    def briefly(arena, board):
        board.meter[LIMIT] = 10
        in_turns([(partial(begin, "a"), 1), (partial(begin, "b"), 2)], arena, board)

    run(briefly, FastView(game(FIGURE_1)).arena, None)
    assert "".join(steps) == "aabbbaabbba"  # A turn ends at the first step past its length.


def test_a_game_without_tangles_is_not_counted_as_attracting_one():
    with recording() as taken:
        fast.tangle_learning(FastView(game("0 2 0 0;")).arena)
    assert not taken[Branch.TANGLE_ATTRACTED]


def test_a_stop_between_two_solves_of_a_core_gives_no_answer():
    arena, meter = FastView(game(FIGURE_1)).arena, fast.Meter()
    meter.stop()
    with pytest.raises(fast.StoppedError):
        cores_from_solution(arena, (0,), fast.auto(arena), meter)
