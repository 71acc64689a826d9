"""Games, solutions and verdicts in the user's own states."""

import pickle
import re

import networkx as nx
import numpy as np
import pytest

import wincore
from tests.support import PLAIN
from wincore import Game, InputError, Solution
from wincore.generators import ladder, recursive_ladder

ROWS = {
    "idle": (2, 0, [("busy", 1), "idle"]),
    ("busy", 1): (3, 1, ["idle", 4.5]),
    4.5: (1, 0, [4.5]),
}


@pytest.mark.parametrize("solver", wincore.SOLVERS)
def test_every_solver_answers_in_the_users_nodes(solver):
    game = Game.from_networkx(Game(ROWS).to_networkx())
    solution = wincore.solve(game, solver)
    assert (solution.region(0), solution.region(1)) == ({"idle"}, {("busy", 1), 4.5})
    assert solution.strategy == {"idle": "idle", ("busy", 1): 4.5}
    assert (solution.solver, solution.undecided, solution.winner(4.5)) == (solver, set(), 1)
    assert wincore.verify(game, solution)


@pytest.mark.parametrize("states", [(0, 1, 2), (0, 1, 7), (0, 1, "c")])
@pytest.mark.parametrize("stray", [-1, 3, 2**70, 1.5, "x", None, []])
def test_a_stray_among_many_states_is_named(states, stray):
    game = Game(dict.fromkeys(states, (0, 0, states)))
    for use in (
        lambda: wincore.attractor(game, 0, iter([*states, stray, -9])),
        lambda: Solution(game, (states, [stray])),
        lambda: Solution(game, (states, []), {0: 1, 1: stray}),
    ):
        with pytest.raises(InputError, match=re.escape(f"{stray!r} is not a state")):
            use()


def test_booleans_are_the_states_0_and_1_and_no_mask():
    game = Game({state: (0, 0, [state]) for state in range(3)})
    assert wincore.attractor(game, 0, [True, True, True]) == {1}
    assert wincore.attractor(game, 0, []) == set()


def test_the_papers_sets_come_in_the_users_nodes():
    game = Game(ROWS)
    for compute in wincore.winning_core, wincore.core_approximation, wincore.fatal_attractors:
        assert compute(game, 0) == {"idle"}
    assert (
        wincore.core_steps(game, 0) == wincore.approximation_steps(game, 0) == [set(ROWS), {"idle"}]
    )
    assert wincore.attractor(game, 1, [4.5]) == {("busy", 1), 4.5}


def test_networkx_keeps_labels_start_and_convention():
    game = Game(ROWS, labels={4.5: 'a "b"'}, start="idle", min_parity=True)
    again = Game.from_networkx(game.to_networkx())
    assert (again, again.label(4.5), again.start) == (game, 'a "b"', "idle")
    assert pickle.loads(pickle.dumps(game)) == game != Game(ROWS)


def test_networkx_attributes_can_have_other_names():
    graph = nx.MultiDiGraph([("a", "a"), ("a", "a"), ("a", "b")])
    nx.set_node_attributes(graph, 0, "colour")
    nx.set_node_attributes(graph, np.int8(1), "player")
    game = Game.from_networkx(graph, priority="colour", owner="player", dead_ends="lose")
    assert (game.edge_count, wincore.solve(game).region(0)) == (3, {"a", "b"})
    for wrong, cause in (graph, "state 'a' has no attribute 'priority'"), (nx.Graph(), "DiGraph"):
        with pytest.raises(InputError, match=cause):
            Game.from_networkx(wrong)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ((-1, 0, "a"), "a priority is a natural number"),
        ((1.0, 0, "a"), "a priority is a natural number"),
        ((2**63, 0, "a"), "a priority is a natural number"),
        ((1, 2, "a"), "an owner is 0 or 1"),
        ((1, "0", "a"), "an owner is 0 or 1"),
        ((1, 0, "b"), "the successor 'b' is not a state"),
        ((1, 0, ""), "has no successor"),
        ((1, 0), "expected"),
        ((1, 0, 7), "expected"),
    ],
)
def test_bad_rows_are_refused(row, cause):
    with pytest.raises(InputError, match=f"state 'a'.*{cause}"):
        Game({"a": row})


GOOD = {"priorities": [1, 2], "owners": [0, 1], "offsets": [0, 1, 3], "targets": [1, 0, 0]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"targets": [1, 0, 2]}, "state 1: the successor 2"),
        ({"targets": [-1, 0, 0]}, "state 0: the successor -1"),
        ({"targets": [1, 0, 2**32]}, "state 1: the successor"),
        ({"targets": [1.0, 0, 0]}, "integers"),
        ({"targets": [[1], [0, 0]]}, "one-dimensional"),
        ({"offsets": [0, 4, 3]}, "must rise"),
        ({"offsets": np.array([0, 4, 3], np.uint8)}, "must rise"),
        ({"offsets": [1, 2, 3]}, "must rise"),
        ({"offsets": [0, 0, 3]}, "state 0 has no successor"),
        ({"offsets": [0, 3]}, "3 offsets"),
        ({"owners": [0, 256]}, "state 1: an owner"),
        ({"priorities": np.array([1, 2**63], np.uint64)}, "state 1: a priority"),
        ({"dead_ends": "ignore"}, "'refuse', 'lose' or 'open'"),
    ],
)
def test_bad_arrays_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        Game.from_arrays(**GOOD | change)


def test_a_game_shares_no_array_with_its_user():
    targets = np.array(GOOD["targets"], np.int32)
    game = Game.from_arrays(**GOOD | {"targets": targets})
    targets[:] = game.to_fast().targets[:] = 99
    assert game == Game({0: (1, 0, [1]), 1: (2, 1, [0])})
    assert wincore.solve(game).region(0) == {0, 1}


def test_subgames_keep_their_names():
    game = wincore.parse("start 3;" + PLAIN.replace("3 4 0 3", '3 4 0 3 "x"'))
    rest = game.remove([0, 1])
    assert (rest, rest.start, rest.label(3)) == (game.restrict([4, 3, 2]), 3, "x")
    assert wincore.solve(rest).strategy == {2: 3, 3: 3}
    with pytest.raises(InputError, match="state 2 would have no successor"):
        game.remove([3])


@pytest.mark.parametrize("solver", wincore.SOLVERS)
def test_the_game_without_states(solver):
    empty = wincore.parse(PLAIN).restrict([])
    assert wincore.verify(empty, wincore.solve(empty, solver))
    assert wincore.winning_core(empty, 0) == wincore.core_approximation(empty, 1) == set()


@pytest.mark.parametrize(
    ("regions", "strategy", "flaw", "states"),
    [
        (([0, 1, 2, 3], [4]), {1: 0, 2: 3, 3: 3}, None, ()),
        (([2, 3], []), {2: 3, 3: 3}, None, ()),
        (([0, 2], [4]), {}, None, ()),
        (([2, 3], [1, 4]), {}, "wrong-winner", (1,)),
        (([0, 1, 2, 3], [4]), {1: 0, 2: 3}, "no-move", (3,)),
        (([0, 1, 2, 3], [4]), {1: 0, 2: 2, 3: 3}, "no-such-edge", (2, 2)),
        (([0, 1, 2, 3], [4]), {1: 4, 2: 3, 3: 3}, "escape", (1, 4)),
        (([0, 1], []), {1: 0}, "escape", (0, 2)),
        (([0, 1, 2, 3, 4], []), {1: 0, 2: 3, 3: 3, 4: 4}, "lost-cycle", (4,)),
        (([], [0, 1, 4]), {0: 1}, "lost-cycle", (0, 1)),
    ],
)
def test_verdicts_name_the_state_or_the_cycle(regions, strategy, flaw, states):
    verdict = wincore.verify(
        wincore.parse(PLAIN), Solution(wincore.parse(PLAIN), regions, strategy)
    )
    assert (bool(verdict), verdict.flaw, verdict.states) == (flaw is None, flaw, states)
    assert verdict.by_solving == (not strategy) == ("by solving" in verdict.reason)


def test_a_solution_is_judged_against_the_game_that_is_named():
    other = wincore.parse(PLAIN.replace("3 4 0 3", "3 7 0 3"))
    assert not wincore.verify(other, wincore.solve(wincore.parse(PLAIN)))
    with pytest.raises(InputError, match="another game"):
        wincore.verify(ladder(1), wincore.solve(other))


def test_misuse_is_an_input_error():
    game = wincore.parse(PLAIN)
    for attempt, cause in [
        (lambda: wincore.solve(game, "best"), "choose from auto"),
        (lambda: wincore.solve("game.pg"), "wincore.read"),
        (lambda: wincore.solve(game, timeout=0), "positive"),
        (lambda: wincore.winning_core(game, 2), "a player is 0 or 1"),
        (lambda: wincore.solve(game).region(-1), "a player is 0 or 1"),
        (lambda: game.successors(-1), "not a state"),
        (lambda: Solution(game, ([0], [0])), "both regions"),
        (lambda: Solution(game, ([0], []), {0: 9}), "not a state"),
        (lambda: wincore.solve(ladder(5000), "reference"), "use the solver 'auto'"),
        (lambda: wincore.solve(recursive_ladder(40), "reference"), "use the solver 'auto'"),
        (lambda: wincore.core_steps(ladder(5000), 0), "without --steps"),
    ]:
        with pytest.raises(InputError, match=cause):
            attempt()
