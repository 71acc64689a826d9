"""`wincore explain`. The obligations check what explanations say."""

import pytest

import wincore
from tests.support import FIGURE_4
from wincore.generators import ladder


def test_figure_4_as_json_and_in_words(cli):
    record = cli("explain", FIGURE_4, 1, "--json").record
    assert record.pop("spoiling_play") and record.pop("missed") == [0, 1, 3]
    assert record == {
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
    }
    words = cli("explain", FIGURE_4, 3).out
    assert "3 -> (0) for ever" in words and "in A_0" in words and "at step 4" in words


def test_a_long_play_is_cut_in_words_and_whole_in_json(cli):
    wincore.write(ladder(5000), "ladder.pg")
    words = cli("explain", "ladder.pg", 1).out
    assert len(words) < 900 and "(5,000 states)" in words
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
