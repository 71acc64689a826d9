"""Partly explored games. An obligation holds their winners against those of the completions."""

import io
import pickle
from pathlib import Path

import pytest

import wincore
from tests.support import ROOT

TEXT = "0 0 1 1,2; 1 2 0 1,2; 2 0 0;"
GAME = wincore.parse(TEXT, dead_ends="open")
OPEN = "--dead-ends", "open"


@pytest.fixture
def path(cli):
    Path("g.pg").write_text(TEXT)
    return "g.pg"


def test_solve_decides_what_is_won_whatever_lies_beyond(cli, path):
    record = cli("solve", path, *OPEN, "--verify", "--json", "-o", "g.sol").record
    assert (record["winning"], record["undecided"], record["open"]) == ([[1], []], [0, 2], [2])
    assert record["proved"] and record["start_winner"] is None and record["edges"] == 4
    assert "not explored yet: 1 state: 2" in cli("solve", path, *OPEN, "--reachable").out
    assert cli("verify", path, "g.sol", *OPEN, "--json").record["proved"]


@pytest.mark.parametrize(
    ("solution", "flaw", "words"),
    [
        ("1 0 1; 2 0 2;", "wrong-winner", "state 2 is not explored yet"),
        ("1 0 1; 2 1;", "wrong-winner", "state 2 is not explored yet"),
        ("0 0; 1 0 1;", "escape", "to an undecided state"),
        ("0 0; 1 0;", "wrong-winner", "depends on states that are not explored yet"),
        ("1 0;", None, "checked by solving"),
    ],
)
def test_verify_accepts_no_claim_that_a_completion_breaks(solution, flaw, words):
    verdict = wincore.verify(GAME, wincore.parse_solution(solution, GAME))
    assert verdict.flaw == flaw and words in verdict.reason


@pytest.mark.parametrize(
    "arguments",
    [
        ["core"],
        ["explain", "1"],
        ["compare"],
        ["convert"],
        ["convert", "--to", "dot"],
        ["convert", "--product", "0"],
        ["draw", "-o", "g.svg"],
        ["solve", "--certificate", "g.cert"],
        ["solve", "--solver", "wc", "--rounds"],
    ],
    ids=" ".join,
)
def test_what_needs_every_successor_is_refused_with_the_cause(arguments, cli, path):
    result = cli(arguments[0], path, *arguments[1:], *OPEN)
    assert result.status == 2 and "state 2 is open, that is, not explored yet" in result.err
    assert [file.name for file in Path().iterdir()] == [path]


def test_complete_and_automata_are_refused(cli, path):
    Path("g.sol").write_text("1 0 1;")
    assert "cannot be met" in cli("verify", path, "g.sol", *OPEN, "--complete").err
    for more in [], ["--controller", "c.hoa"]:
        result = cli("solve", ROOT / "examples" / "arbiter.ehoa", *OPEN, *more)
        assert result.status == 2 and "a missing transition rejects" in result.err


@pytest.mark.parametrize(
    "use",
    [
        lambda: GAME.restrict([1]),
        lambda: GAME.without_edges([(0, 1)]),
        GAME.to_fast,
        GAME.to_reference,
        lambda: wincore.attractor(GAME, 0, [1]),
        lambda: wincore.winning_region(GAME, 0),
        lambda: wincore.solve_with(GAME, wincore.core_approximation),
        lambda: wincore.verify_certificate(GAME, io.BytesIO()),
    ],
)
def test_python_refuses_the_same(use):
    with pytest.raises(wincore.InputError, match="state 2 is open"):
        use()


def test_an_open_game_keeps_its_states_open_through_every_door():
    total = wincore.parse("0 0 1 1,2; 1 2 0 1,2; 2 0 0 2;")
    dot = "digraph { node [priority=0]; 0 [player=1]; 1 [player=0, priority=2]; 2 [player=0]; "
    for game in (
        pickle.loads(pickle.dumps(GAME)),
        eval(repr(GAME), {"Game": wincore.Game}),
        wincore.Game.from_networkx(GAME.to_networkx(), dead_ends="open"),
        wincore.parse(dot + "{0 1} -> {1 2} }", dead_ends="open"),
        total.without_edges([(2, 2)], dead_ends="open"),
    ):
        assert game == GAME != total and game.open_states == {2}
        assert (game.successors(2), game.predecessors(2)) == ((), (0, 1))


def test_a_game_of_open_states_alone_and_one_with_none():
    alone = wincore.parse("5 1 1; 7 2 0;", dead_ends="open")
    assert wincore.solve(alone).undecided == {5, 7} and wincore.verify(alone, wincore.solve(alone))
    total = wincore.parse("0 2 0 0;", dead_ends="open")
    assert wincore.verify(total, wincore.cores(total), complete=True)
