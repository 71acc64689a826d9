"""Solutions as solvers print them: in PGSolver's or Oink's words, or between a banner and a log."""

from random import Random

import pytest

import wincore
from tests.files.damage import mangled
from wincore import InputError

GAME = wincore.parse("0 2 0 1,2; 1 2 1 0; 2 1 1 2,0; 30 1 0 2;")
ROWS = "0 0 1;\n1 0;\n2 1 2;\n30 1;\n"
WHOLE = "paritysol 30;\n" + ROWS
PART = "paritysol 30;\n0 0 1;\n1 0;\n"
PRINTED = (
    "Solver 4.1\nParsing ... 0.00 sec\n\n"
    "Player 0 wins from nodes:\n  {1, 0}\nwith strategy\n  [0->1]\n\n"
    "Player 1 wins from nodes:\n  {30,\n 2}\nwith strategy\n  [2->2]\n\nVerifying... valid\n"
)
OINK = "[    0.00] 4 nodes.\n[    0.01] won by even: 0/0 1/0\n[    0.01] won by odd: 2/1 30/1\n"


def read(text):
    return wincore.format_solution(wincore.parse_solution(text, GAME))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PRINTED, WHOLE),
        (PRINTED + WHOLE, WHOLE),
        (OINK, "paritysol 30;\n0 0;\n1 0;\n2 1;\n30 1;\n"),
        ("won by odd: 0/2 1/2 2/1 30/1", "paritysol 30;\n0 1;\n1 1;\n2 1;\n30 1;\n"),
        (OINK + ROWS, WHOLE),
        (PRINTED.replace(" ", "\xa0").replace(":", ":\x1b[0m"), WHOLE),
        ("\x1b[1;32mparitysol 30;\x1b[0m\n" + ROWS, WHOLE),
        (PRINTED.replace("[0->1]", "[0 -> -1, 2->0]"), WHOLE.replace("0 0 1", "0 0")),
        (PRINTED.replace("{30,\n 2}", "{}").replace("2->2", ""), PART),
        (PRINTED.replace("with strategy\n  [2->2]", ""), WHOLE.replace("2 1 2", "2 1")),
        ("Parity solver, which writes paritysol 1 files\n4 1\n" + WHOLE + "12 steps\n", WHOLE),
        ("start 12:00\nsolving... " + WHOLE.rstrip() + " done;\n", WHOLE),
        ("4 states read\n" + ROWS.replace(";", "") + "2026-01-01 done\n", WHOLE),
        ("parity 1;\n0 2 0 1,2;\n" + WHOLE, WHOLE),
        ("[ 0.0] v1\n" + PART + "[ 0.1] 2 left\n7 steps\n----\n", PART),
        ("v1 of a solver\n0 0 1;\n1 0;\ndone\n", PART),
        (PART + "7 steps\n# 2 1;\n2 left\n", PART),
        ("paritysol 0;\n# gave up\n", "paritysol 30;\n"),
    ],
)
def test_the_solution_is_found(text, expected, newline):
    assert read(text.replace("\n", newline)) == expected


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (PART + "oops\n2 1 2;\n", 4, "not a state line"),
        (PART + "z 1 2;\n", 4, "not a state line"),
        (PART + "log: 2 1 2;\n", 4, "not a state line"),
        (PART + "2 one;\n", 4, "a winner is 0 or 1"),
        (PART + "2 1 done\n", 4, "a move is the id"),
        (PART + "two 1;\ndone\n", 4, "not a state line"),
        ("solver\n0 0 one\n1 0;\n", 2, "damaged row"),
        ("solver\n2 1 2;\n" + PART, 2, "damaged row"),
        (PART + "2", 4, "cut short"),
        (PART + "\0\0\0", 4, "zero byte"),
        ("0 0 1\n1 0\n2 one\n", 3, "a winner is 0 or 1"),
        (ROWS.replace("30 1;", "30 1 2x"), 4, "not a state line"),
        ("solver\nO 0 1;\n1 0;\n", 2, "damaged row"),
        ("solver\n" + WHOLE + "again\n" + WHOLE, 7, "not a state line"),
        (ROWS + WHOLE, 5, "before the first state"),
        ("paritysol 0;\ngave up\n", 2, "decides no state, and this line is not understood"),
        ("no answer\n", 1, "not a state line"),
        (OINK * 2, 5, "a second region of player 0"),
        (OINK.replace("30/1", "30"), 3, "`id/priority`, found '30'"),
        (OINK.replace("30/1", "31/1"), 3, "the game has no state 31"),
        (OINK.replace("30/1", "1/0"), 3, "state 1 was already given on line 2"),
        (PRINTED * 2, 19, "a second region of player 0"),
        (PRINTED.partition("Player 1")[0], 7, "region of player 1 is missing"),
        (PRINTED.partition(" 2}")[0], 10, "a region is"),
        (PRINTED.replace("1, 0", "1 0"), 5, "a region is"),
        (PRINTED.replace("1, 0", "1, " + "9" * 19), 5, "a region is"),
        (PRINTED.replace("{30,\n", "{30}"), 10, "`with strategy` belongs here"),
        (PRINTED.replace("2->2", "2-2"), 13, "a strategy is"),
        (PRINTED.replace("with", "wit h"), 6, "`with strategy` belongs here"),
        (PRINTED.replace(" 2}", " 2, 1}"), 11, "state 1 was already given on line 5"),
        (PRINTED.replace("2->2", "2->2,\n2->0"), 14, "state 2 was already given on line 13"),
        (PRINTED.replace("2->2", "2->\n7"), 14, "the game has no state 7"),
        (PRINTED.replace("1, 0", "1"), 7, "state 0 has a move, but is in neither region"),
    ],
)
def test_damage_is_never_taken_for_a_log(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


def test_oinks_regions_that_lack_a_state_draw_a_warning():
    with pytest.warns(wincore.InputWarning, match="but 2 are missing"):
        assert read(OINK.rpartition("[")[0]) == "paritysol 30;\n0 0;\n1 0;\n"


@pytest.mark.filterwarnings("ignore::wincore.InputWarning")
def test_oinks_regions_are_read_rightly_or_refused_whatever_the_labels(rounds=200):
    refused = 0
    for seed in range(rounds):
        random = Random(seed)
        pool = random.choice([[""], ["", "", "a", "b c", "b", "7", "1/1", "x: y"]])
        labels = {state: random.choice(pool) for state in range(5)}
        game = wincore.Game({state: (1, 0, [0]) for state in labels}, labels=labels)
        winners = [random.randint(0, 1) for _ in labels]
        text = "".join(
            f"[ 0.1] won by {word}: "
            + " ".join(labels[s] or f"{s}/1" for s in labels if winners[s] == player)
            + "\n"
            for player, word in enumerate(["even", "odd"])
            if player in winners
        )
        try:
            assert list(map(wincore.parse_solution(text, game).winner, labels)) == winners, text
        except InputError as error:
            assert "could be in either region" in error.cause and len(pool) > 1, text
            refused += 1
        try:
            wincore.parse_solution(mangled(text, random, ["/", "won by odd:"]), game)
        except InputError as error:
            assert str(error).isprintable()
    assert 0 < refused < rounds / 4
