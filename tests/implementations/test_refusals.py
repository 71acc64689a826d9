"""What each implementation refuses, and that neither shares its data with the caller."""

from unittest import mock

import numpy as np
import pytest

import wincore_fast as fast
import wincore_reference as reference
from properties.claims.twins import fast_check_cores
from properties.harness.views import FastView
from properties.test_edge_cases import SETS, SOLVERS
from properties.test_worked_values import FIGURE_1, FIGURE_4, game
from wincore.generators import jurdzinski, recursive_ladder
from wincore_reference import Lasso, limits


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


def test_the_reference_refuses_large_games_and_points_to_the_fast_implementation():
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
            with pytest.raises(reference.TooLargeError, match=f"{what}.*wincore_fast"):
                attempt()


def test_the_fast_implementation_refuses_what_a_kernel_would_misread():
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


def test_the_fast_implementation_refuses_what_32_bits_cannot_index():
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


def test_the_checker_of_cores_wants_a_whole_certificate():
    arena = FastView(game(FIGURE_1)).arena
    cores = fast.winning_cores(arena)
    for part in {"core": cores.core[:4]}, {"winner": -cores.winner}, {"move": cores.move[:4]}:
        with pytest.raises(ValueError, match="for each state"):
            fast_check_cores(arena, cores._replace(**part))
