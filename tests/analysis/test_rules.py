"""`solve_with` and `Game.without_edges`: the parts from which users build a partial solver."""

import numpy as np
import pytest

import wincore
from wincore import Game, InputError, solve_with
from wincore._analysis.rules import RULES
from wincore.testing import random_game

NAMED = Game(
    {"a": (1, 0, ["a", "b"]), "b": (2, 1, ["c", "b", "a"]), "c": (3, 1, ["c"])},
    labels={"b": "busy"},
    start="b",
    min_parity=True,
)


def test_cutting_edges_keeps_all_else():
    cut = NAMED.without_edges(edge for edge in [("b", "b"), ["a", "a"], ("b", "b")])
    assert cut.rows() == {"a": (1, 0, ("b",)), "b": (2, 1, ("c", "a")), "c": (3, 1, ("c",))}
    assert (cut.start, cut.label("b"), cut.min_parity) == ("b", "busy", True)
    assert (NAMED.edge_count, cut.predecessors("b")) == (6, ("a",))
    assert NAMED.without_edges([]) == NAMED and not Game({}).without_edges([])
    gaps = wincore.parse("7 1 0 7,2; 2 0 1 7;").without_edges(np.array([[7, 7]]))
    assert (gaps.rows(), gaps.initial) == ({2: (0, 1, (7,)), 7: (1, 0, (2,))}, 7)


def test_a_state_that_loses_its_last_edge_is_refused_or_lost():
    with pytest.raises(InputError, match="state 'c' has no successor"):
        NAMED.without_edges([("c", "c")])
    assert wincore.solve(NAMED).winner("c") == 1
    assert wincore.solve(NAMED.without_edges([("c", "c")], dead_ends="lose")).winner("c") == 0


@pytest.mark.parametrize(
    ("edges", "words"),
    [
        ([("a", "a"), ("c", "a")], "'c' -> 'a' is not an edge"),
        ([("a", "z")], "'z' is not a state"),
        (["ab"], "an edge is a pair"),
        ([{"a", "b"}], "an edge is a pair"),
        ([("a", "b", "c")], "an edge is a pair"),
        ((0, 1), "an edge is a pair"),
        (None, "expected pairs"),
    ],
)
def test_what_is_no_edge_is_refused(edges, words):
    with pytest.raises(InputError, match=words):
        NAMED.without_edges(edges)


@pytest.mark.parametrize(
    ("rule", "solver"), [(wincore.core_approximation, "wc"), (wincore.winning_core, "auto")]
)
def test_the_papers_rules_give_the_papers_solvers(rule, solver):
    for seed in range(30):
        rows = random_game(9, seed=seed).rows().items()
        game = Game({f"s{s}": (p, o, [f"s{t}" for t in ts]) for s, (p, o, ts) in rows})
        ours, theirs = solve_with(game, rule), wincore.solve(game, solver)
        assert [ours.region(j) for j in (0, 1)] == [theirs.region(j) for j in (0, 1)]
        assert wincore.verify(game, ours).valid


def test_a_rule_is_asked_again_after_each_removal_and_never_of_no_states():
    asked = []

    def rule(game, player):
        asked.append((len(game), player))
        return [s for s in game.states[-1:] if s % 2 == player]

    game = Game({s: (s, 0, [s]) for s in range(3)})
    assert solve_with(game, rule).region(0) == {0, 2}
    assert asked == [(3, 0), (2, 0), (2, 1), (1, 0)]


def test_the_answer_of_a_wrong_rule_does_not_pass_for_checked():
    solution = solve_with(NAMED, lambda game, player: game.states)
    assert (solution.solver, solution.steps, dict(solution.strategy)) == (None, None, {})
    assert wincore.verify(NAMED, solution).flaw == "wrong-winner"


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        (lambda game, player: None, "returned None"),
        (lambda game, player: "0", "returned '0'"),
        (lambda game, player: [False, True], "truth values"),
        (lambda game, player: [1], "named 1 for player 0, which is not a state of the subgame"),
        ("wc", "a rule is a function"),
    ],
)
def test_a_rule_that_names_no_states_of_its_subgame_is_refused(rule, words):
    with pytest.raises(InputError, match=words):
        solve_with(Game({0: (0, 0, [0]), 1: (0, 0, [1])}), rule)


def test_moves_need_a_region_that_is_won_within_itself():
    game = wincore.parse("0 2 1 0,1; 1 2 0 1; 2 1 0 2;")
    solution = wincore.solve_with(game, wincore.winning_core, moves=True)
    assert not wincore.verify(game, solution).by_solving and dict(solution.strategy) == {1: 1}
    for named in [0], [2]:  # The first is won only through state 1, and the second not at all.
        with pytest.raises(wincore.InputError, match=f"from state {named[0]} that player cannot"):
            wincore.solve_with(game, lambda g, j, s=named: s if len(g) == 3 else [], moves=True)


def test_the_rounds_of_a_rule_and_of_a_solver_are_told(cli, tmp_path):
    (tmp_path / "g.pg").write_text("0 2 0 0; 1 1 0 0,1; 2 1 1 2,0;")
    game = wincore.read("g.pg")
    told = [(0, {0}, {0, 1}), (1, {2}, {2})]
    assert wincore.rounds(game, wincore.fatal_attractors) == wincore.rounds(game, "fatal") == told
    record = cli("solve", "g.pg", "--solver", "fatal", "--rounds", "--json").record
    assert record["rounds"][0] == {"player": 0, "named": [0], "decided": [0, 1]}
    shown = cli("solve", "g.pg", "--solver", "fatal", "--rounds").out
    assert "  2 rounds\n    round 1: player 0 gets 2 states: 0 1\n" in shown
    assert "'auto' is no partial solver" in cli("solve", "g.pg", "--rounds").err


def test_every_partial_solver_has_rounds():
    assert RULES.keys() == {name for name, info in wincore.SOLVERS.items() if not info.complete}
