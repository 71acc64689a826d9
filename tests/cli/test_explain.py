"""`wincore explain`. The obligations check what explanations say."""

from pathlib import Path
from unittest import mock

import pytest

import wincore
import wincore_fast as fast
from tests.support import FIGURE_4
from wincore.generators import ladder


def test_figure_4_as_json_and_in_words(cli):
    assert cli("explain", FIGURE_4, 1, "--json").record == {
        "game": str(FIGURE_4),
        "state": 1,
        "winner": 0,
        "in_core": False,
        "in_approximation": False,
        "move": 2,
        "play": {"stem": [1, 2, 3], "loop": [0]},
        "loop_priority": 2,
        "loop_state": 0,
        "play_priority": 3,
        "play_state": 3,
        "drop_step": 2,
        "kept_step": None,
        "spoiling_play": {"stem": [1], "loop": [2]},
        "missed": [0, 1, 3],
    }
    words = cli("explain", FIGURE_4, 3).out
    assert "3 -> (0) for ever" in words and "in A_0" in words and "at step 4" in words


def test_a_state_of_a_outside_b_shows_the_set_and_what_the_opponent_does(cli):
    words = cli("explain", FIGURE_4, 0).out
    assert "priority 2, at state 0" in words and "B^2, within reach of state 0: {0, 3}" in words
    assert "player 1 spoils it with the play 0 -> 1 -> (2) for ever" in words


@pytest.mark.parametrize("command", [["explain", FIGURE_4, 0], ["draw", FIGURE_4, "--explain", 0]])
def test_a_picture_of_an_explanation_computes_the_cores_once(command, cli):
    pytest.importorskip("pygraphviz")
    with mock.patch.object(fast, "winning_cores", wraps=fast.winning_cores) as solving:
        assert cli(*command, "-o", "play.svg").status == 0
    assert solving.call_count == 1 and "spoiling play" in Path("play.svg").read_text()


def test_a_long_play_is_cut_in_words_and_whole_in_json(cli):
    wincore.write(ladder(5000), "ladder.pg")
    words = cli("explain", "ladder.pg", 1).out
    assert len(words) < 900 and "(5,000 states)" in words
    shown = repr(wincore.explain(ladder(5000), 1))
    assert len(shown) < 600 and "... 5,000 states)" in shown
    assert len(cli("explain", "ladder.pg", 1, "--json").record["play"]["loop"]) == 5000


def test_a_search_that_gives_up_says_so_and_exact_does_not(cli, monkeypatch):
    rows = {s: (2, 0, [s + 1]) for s in range(150)} | {150: (3, 0, [151]), 151: (0, 0, [151])}
    wincore.write(wincore.Game(rows), "chain.pg")
    for budget in "BUDGET_STEPS", "BUDGET_PASSES":
        monkeypatch.setattr(f"wincore._analysis.explaining.{budget}", 0)
    hasty = cli("explain", "chain.pg", 0)
    assert "after step 1," in hasty.out and "--exact" in hasty.err
    assert cli("explain", "chain.pg", 0, "--exact", "--json").record["drop_step"] == 150


def test_named_states_and_strangers(cli):
    wincore.write(wincore.Game({"a b": (1, 0, ["7"]), "7": (2, 1, ["7"])}), "g.dot", format="dot")
    assert cli("explain", "g.dot", "a b", "--json").record["play"] == {
        "stem": ["a b"],
        "loop": ["7"],
    }
    result = cli("explain", FIGURE_4, "x", "--json")
    assert result.status == 2 and "'x' is not a state" in result.record["error"]
    with pytest.raises(wincore.InputError, match="9 is not a state"):
        wincore.explain(wincore.read(FIGURE_4), 9)
