"""What each layer refuses, and how its checker and its meter behave at the edges."""

import threading
from functools import partial
from unittest import mock

import numpy as np
import pytest

import wincore_fast as fast
import wincore_reference as reference
from properties.claims.twins import fast_check, fast_check_cores, graph_of
from properties.harness.views import FastView
from properties.test_worked_values import FIGURE_1, FIGURE_4, game
from wincore.generators import jurdzinski, model_checker_ladder, recursive_ladder
from wincore_fast.arena import restrict
from wincore_fast.board import run, settle
from wincore_fast.checkers.cores import check_cores
from wincore_fast.checkers.layout import Plays
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import DisagreementError, Flaw, lost_cycle
from wincore_fast.core import cores_from_solution
from wincore_fast.dropping import drop_step
from wincore_fast.meter import LIMIT, STEPS, STOP, UNLIMITED, cells_of, spent
from wincore_fast.solvers import race
from wincore_fast.solvers.turns import in_turns
from wincore_fast.solvers.zielonka import advance_zielonka
from wincore_fast.tuning import Branch, recording
from wincore_reference import Lasso, limits

SOLVERS = [
    fast.auto,
    fast.zielonka,
    fast.partial_solver,
    fast.fatal_solver,
    fast.reward_order_solver,
    fast.priority_promotion,
    fast.strategy_improvement,
    fast.parity_game_solver,
    fast.progress_measures,
    fast.dominion_decomposition,
    fast.big_step,
]
SETS = [
    fast.winning_core,
    fast.core_approximation,
    fast.fatal_attractors,
    fast.approximation_steps,
    fast.approximation_limit,
]


def ring(size, colour=lambda s: 1):
    return {s: (colour(s), 0, [(s + 1) % size]) for s in range(size)}


def test_the_reference_refuses_what_is_no_game():
    for row, cause in [
        ((0, 0, "a"), "colours are integers from 1"),
        ((1.5, 0, "a"), "colours are integers from 1"),
        ((1, 2, "a"), "an owner is 0 or 1"),
        ((1, 0, ""), "has no successor"),
        ((1, 0, "ab"), "not a state"),
    ]:
        with pytest.raises(ValueError, match=f"state 'a'.*{cause}"):
            reference.Game({"a": row})
    with pytest.raises(ValueError, match="no successor"):
        reference.restrict(game(FIGURE_4), {1})
    with pytest.raises(ValueError, match="loop"):
        Lasso((1,), ())


def test_reference_games_are_immutable_values_over_any_states():
    rows = {"a": (2, 0, [("b", 1)]), ("b", 1): (1, 1, ["a", None]), None: (3, 0, [None, "a"])}
    mixed = reference.Game(rows)
    assert len({mixed, reference.Game(rows)}) == 1
    assert reference.winning_region(mixed, 1) == mixed.states
    assert set(reference.core_strategy(mixed, 0)) == {"a", None}
    with pytest.raises(TypeError):
        mixed.colour["a"] = 1
    with pytest.raises(AttributeError):
        mixed.states = frozenset()


def test_the_reference_refuses_large_games_and_points_to_the_fast_layer():
    assert len(reference.Game(ring(limits.MAX_STATES)).states) == limits.MAX_STATES
    refusals = {
        "states,": lambda: reference.Game(ring(limits.MAX_STATES + 1)),
        "edges": lambda: reference.Game({s: (1, 0, range(250)) for s in range(250)}),
        "product": lambda: reference.winning_core(reference.Game(ring(1, lambda s: 10**15)), 0),
        "the product": lambda: reference.product_game(reference.Game(ring(99, lambda s: 99)), 0),
        "a solver": lambda: reference.partial_solver(jurdzinski(2, 9).to_reference()),
        "of a solver": lambda: reference.parity_game_solver(jurdzinski(2, 9).to_reference()),
        "colours": lambda: reference.zielonka(reference.Game(ring(401, lambda s: s + 1))),
        "steps": lambda: reference.zielonka(recursive_ladder(20).to_reference()),
        "summaries": lambda: reference.core_step(recursive_ladder(20).to_reference(), 0, 9),
    }
    with (
        mock.patch("wincore_reference.regions.MAX_WORK", 2000),
        mock.patch("wincore_reference.solvers.MAX_REMOVALS", 99),
        mock.patch("wincore_reference.forcing.MAX_POSITIONS", 500),
    ):
        for what, attempt in refusals.items():
            with pytest.raises(reference.TooLargeError, match=f"{what}.*fast layer"):
                attempt()


def test_plays_follow_edges_and_strategies():
    figure = game(FIGURE_1)
    assert reference.is_play(figure, Lasso((0, 2), (3,)))
    for broken in Lasso((0,), (3,)), Lasso((), (0, 2)), Lasso((9, 2), (3,)), Lasso((0,), (1, 4)):
        assert not reference.is_play(figure, broken)
    assert reference.is_compatible(figure, 0, {1: 0}, Lasso((), (0, 1)))
    assert not reference.is_compatible(figure, 0, {1: 0, 4: 4}, Lasso((0, 1), (4,)))


def test_the_reference_checker_names_the_state_or_the_cycle():
    figure, strategy = game(FIGURE_1), {1: 0, 2: 3, 3: 3}
    assert reference.check_winning_strategy(figure, 0, {0}, strategy) is None
    assert "state 3" in reference.check_winning_strategy(figure, 0, {0}, {1: 0, 2: 3})
    assert "state 2" in reference.check_winning_strategy(figure, 0, {0}, strategy | {2: 2})
    assert "colour 5" in reference.check_core_strategy(figure, 0, {0}, strategy)
    assert "cycle [4]" in reference.check_winning_strategy(figure, 0, {1}, {1: 4, 4: 4})
    detours = game("0 3 1 1,3; 1 1 1 2; 2 2 1 0; 3 2 1 4; 4 2 1 5; 5 2 1 0,6; 6 4 1 0;")
    assert "cycle [0, 1, 2]" in reference.check_winning_strategy(detours, 0, {0}, {})
    assert reference.check_winning_strategy(figure, 0, {0}, strategy | {0: 1, 3: 2})


def test_the_fast_checker_wants_a_move_along_an_edge():
    arena = FastView(game(FIGURE_1)).arena
    winner = np.array([0, 0, 0, 0, 1], np.int8)
    for moves, rejection in [
        ([-1, 0, 3, 3, -1], None),
        ([-1, -1, 3, 3, -1], (Flaw.NO_MOVE, [1])),
        ([-1, 0, 2, 3, -1], (Flaw.NO_SUCH_EDGE, [2, 2])),
        ([-1, 0, 99, 3, -1], (Flaw.NO_SUCH_EDGE, [2, 99])),
        ([-1, 0, -2, 3, -1], (Flaw.NO_SUCH_EDGE, [2, -2])),
        ([-1, 4, 3, 3, -1], (Flaw.ESCAPE, [1, 4])),
    ]:
        assert fast_check(arena, winner, np.array(moves, np.int32)) == rejection
    for winners, moves in (winner[:4], np.zeros(5, np.int32)), (winner, np.zeros(4, np.int32)):
        with pytest.raises(ValueError, match="for each state"):
            fast_check(arena, winners, moves)


def test_the_fast_layer_refuses_what_a_kernel_would_misread():
    arena = FastView(game(FIGURE_1)).arena
    for arrays in [
        ([0], [1], [0, 1], [1]),
        ([0], [1], [0, 1], [-1]),
        ([0], [1], [0, 2], [0]),
        ([0, 0], [1, 1], [0, 0, 1], [0]),
        ([0, 0], [1, 1], [0, 1, 1], [0]),
        ([2], [1], [0, 1], [0]),
        ([0], [-1], [0, 1], [0]),
        ([0], [1, 1], [0, 1], [0]),
        ([0], [1.5], [0, 1], [0]),
    ]:
        with pytest.raises(ValueError, match=r"owner|offsets|successor|integers"):
            fast.make_arena(*arrays)
    for function in fast.attractor, fast.force_step, fast.force_dominating:
        for target in np.ones(4, bool), np.ones(5, int):
            with pytest.raises(ValueError, match="one flag for each state"):
                function(arena, 0, target)
    for function in [*SETS, fast.product_game]:
        with pytest.raises(ValueError, match="a player is 0 or 1"):
            function(arena, 2)


def test_the_fast_layer_refuses_what_32_bits_cannot_index():
    def zeros(count):
        return np.broadcast_to(0, count)

    for size, edges in (2**30 - 1, 1), (1, 2**31):
        with pytest.raises(ValueError, match="32-bit"):
            fast.make_arena(zeros(size), zeros(size), zeros(size + 1), zeros(edges))
    for size, edges in (2**30 - 2, 1), (1, 2**31 - 1):
        with pytest.raises(ValueError, match="offsets"):
            fast.make_arena(zeros(size), zeros(size), zeros(size + 1), zeros(edges))
    arena = FastView(game(FIGURE_1)).arena
    with pytest.raises(ValueError, match="32-bit"):
        fast.product_game(arena._replace(colour=zeros(5) + 2**31 // 12), 0)


def test_an_arena_shares_no_array_with_its_maker_and_no_solver_changes_it():
    plain = FastView(game(FIGURE_1)).arena
    given = [plain.owner.copy(), plain.colour.astype(np.int64), *map(np.copy, plain[2:4])]
    arena = fast.make_arena(*given)
    for array in given:
        array[:] = 0
    answers = [solver(arena) for solver in [*SOLVERS, fast.winning_cores]]
    for array in [part for answer in answers for part in answer] + [f(arena, 0) for f in SETS]:
        np.asarray(array)[:] = 0
    assert all(map(np.array_equal, arena, plain))


def test_the_fast_layer_takes_any_priority_of_63_bits_and_many_colours_in_a_product():
    priorities = [2**63 - 1, 2**32, 2**31, 3]
    assert fast.make_arena([0] * 4, priorities, range(5), range(4)).colour.tolist() == [5, 4, 2, 1]
    loop = fast.make_arena([0], [1], [0, 1], [0])
    product = fast.product_game(loop._replace(colour=loop.colour + 2**16), 1)
    assert set(product.targets.tolist()) == {2**16 + 1}


def test_the_game_without_states_has_empty_answers():
    arena = fast.make_arena([], [], [0], [])
    cores = fast.winning_cores(arena)
    assert fast_check_cores(arena, cores) is None
    answers = [*cores, *(part for solver in SOLVERS for part in solver(arena))]
    assert not any(map(np.size, answers + [function(arena, 0) for function in SETS]))
    assert not fast.product_game(arena, 0).owner.size


def test_the_checker_of_cores_names_the_start_and_the_play_whatever_the_peak():
    for peak in 2, 2**16 - 2, 2**16, 2**16 + 2:
        arena = fast.make_arena([0] * 4, [0, 1, peak, 1], range(5), [1, 2, 3, 3])
        graph = graph_of(arena)._replace(priority=np.array([0, 1, peak, 1]))
        answer = Answer(fast.auto(arena).winner, arena.targets)
        assert check_cores(graph, answer, np.array([False, False, True, True])) is None
        found = check_cores(graph, answer, np.array([True, False, True, True]))
        assert found == ((Flaw.NOT_DOMINATING, [0]), [0, 1, 2], [3])


def test_a_threshold_that_falls_again_and_again_waits_in_the_queue_once():
    """Eight states each hear eight better offers before their turn: more than the ring holds."""
    rows = {0: (1, 0, [0])} | {s: (2 * s, 0, [0]) for s in range(1, 9)}
    rows |= {8 + s: (1, 0, range(1, 9)) for s in range(1, 9)}
    rows |= {16 + s: (1, 0, [s]) for s in range(1, 9)}
    view = FastView(reference.Game(rows))
    found = fast.force_dominating(view.arena, 0, view.flags({0}))
    assert view.members(found) == reference.force_dominating(view.game, 0, {0}) == set(range(9, 25))


def test_the_fast_product_is_the_references():
    figure = game(FIGURE_4.replace("2 2 1", "2 1 1"))
    for j in 0, 1:
        (product, pairs), literal = FastView(figure).product(j), reference.product_game(figure, j)
        assert dict(zip(pairs, product.colour.tolist(), strict=True)) == literal.colour


def test_the_checker_of_cores_wants_a_whole_certificate():
    arena = FastView(game(FIGURE_1)).arena
    cores = fast.winning_cores(arena)
    for part in {"core": cores.core[:4]}, {"winner": -cores.winner}, {"move": cores.move[:4]}:
        with pytest.raises(ValueError, match="for each state"):
            fast_check_cores(arena, cores._replace(**part))


def test_the_checker_shows_a_shortest_lost_cycle_or_blames_no_state():
    arena = FastView(game("0 2 1 1,2; 1 2 1 2; 2 2 1 3; 3 3 1 0; 4 3 1 0; 5 2 1 4;")).arena
    graph, plays = graph_of(arena), Plays(np.zeros(6, np.int8), np.full(6, -1, np.int32), False)
    assert lost_cycle(graph, plays, 3) == [3, 0, 2]
    for innocent in 0, 4:
        with pytest.raises(DisagreementError):
            lost_cycle(graph, plays, innocent)


def test_repeated_edges_change_nothing_in_the_fast_layer():
    plain = FastView(game(FIGURE_4)).arena
    twice = fast.make_arena(plain.owner, plain.colour, 2 * plain.offsets, plain.targets.repeat(2))
    for j in 0, 1:
        for function in SETS:
            assert np.array_equal(function(twice, j), function(plain, j))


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


def test_zielonka_keeps_what_it_has_settled_when_its_budget_ends():
    arena = FastView(game("0 4 1 1; 1 3 0 1; 2 2 0 2,3; 3 1 0 2;")).arena

    def decided_within(limit):
        def briefly(arena, board):
            board.meter[LIMIT] = limit
            advance_zielonka(arena, board)

        return tuple(run(briefly, arena, None).winner)

    assert {decided_within(limit) for limit in range(60)} == {
        (-1,) * 4,
        (1, 1, -1, -1),
        (1, 1, 0, 0),
    }


def test_the_core_is_the_same_from_any_winning_strategy():
    """Here states 0 and 3 both win through the 5, and only state 0 wins without it."""
    arena = FastView(game("0 2 0 0,1; 1 5 0 2; 2 2 0 2; 3 1 0 3,1;")).arena
    solution = fast.Solution(np.zeros(4, np.int8), np.array([1, 2, 2, 1], np.int32))
    assert fast_check(arena, *solution) is None
    assert cores_from_solution(arena, (0,), solution, None).core.tolist() == [
        True,
        True,
        True,
        False,
    ]


def test_a_stop_between_two_solves_of_a_core_gives_no_answer():
    arena, meter = FastView(game(FIGURE_1)).arena, fast.Meter()
    meter.stop()
    with pytest.raises(fast.StoppedError):
        cores_from_solution(arena, (0,), fast.auto(arena), meter)


def test_a_chain_drops_out_in_linear_work_or_says_how_far_it_got():
    size = 300
    arena = fast.make_arena(
        [0] * size,
        [2] * (size - 1) + [1],
        range(size + 1),
        np.minimum(range(1, size + 1), size - 1),
    )
    meter = fast.Meter()
    step, spoiler = drop_step(arena, 0, 0, meter, 10**6)
    assert step == size - 1 and spoiler
    assert meter.steps < 12 * size
    step, spoiler = drop_step(arena, 0, 0, fast.Meter(), meter.steps // 2)
    assert 0 < step < size - 1 and not spoiler
    with pytest.raises(fast.StoppedError):
        drop_step(arena, 0, 0, fast.Meter(patience=meter.steps // 2), 10**6)


def test_strategy_improvement_values_only_the_plays_that_change():
    """In steps. Following a change past a state that halts would be quadratic here."""
    arena, meter = model_checker_ladder(60).to_fast(), fast.Meter()
    assert fast.strategy_improvement(arena, meter).winner.min() >= 0
    assert meter.steps < 100 * (len(arena.owner) + len(arena.targets))


def test_a_subgame_and_an_attractor_cost_what_they_hold():
    arena, meter = FastView(game(FIGURE_1)).arena, fast.Meter()
    part = restrict(arena, np.array([2, 3], np.int32), np.zeros(5, np.int32))
    assert len(part.targets.base) == 2
    run(
        lambda _, board: settle(arena, board, np.array([3], np.int32), np.zeros(5, np.int8)),
        arena,
        meter,
    )
    assert meter.steps == 2 + 3  # States 3 and 2, and the edges into them.


def test_work_grows_gently_where_one_algorithm_alone_is_slow():
    """In steps, not seconds. Zielonka is exponential here, and wc without windows is quadratic."""
    for solver in fast.auto, fast.partial_solver:
        arena, meter = jurdzinski(4, 150).to_fast(), fast.Meter()
        assert solver(arena, meter).winner.min() >= 0
        assert meter.steps < 60 * (len(arena.owner) + len(arena.targets))
