"""The commands solve, core, verify, convert and generate."""

import pytest

import wincore
import wincore_fast
from tests.support import FIGURE_1, FIGURE_4, PLAIN, run_wincore
from wincore_fast import Solution


def test_solve_json(cli):
    record = cli("solve", "--json", FIGURE_1).record
    assert set(record.pop("seconds")) == {"read", "solve"}
    assert record == {
        "game": str(FIGURE_1),
        "states": 5,
        "edges": 7,
        "solver": "auto",
        "winning": [[0, 1, 2, 3], [4]],
        "undecided": [],
        "strategy": {"1": 0, "2": 3, "3": 3},
        "start": 0,
        "start_winner": 0,
    }


def test_undecided_states_are_no_failure(cli):
    result = cli("solve", FIGURE_4, "--solver", "wc", "--verify")
    assert result.status == 0
    assert "undecided: 4 states" in result.out and "0, is undecided" in result.out


def test_the_summary_names_the_winner_of_the_start_state(cli, tmp_path):
    (tmp_path / "game").write_text("start 4;" + PLAIN)
    assert "the start state, 4, is won by player 1" in cli("solve", "game").out


def test_a_bad_game_among_several_is_reported_and_the_others_are_done(cli):
    result = cli("solve", "--json", FIGURE_1, "missing.pg", FIGURE_4)
    assert result.status == 2
    assert [record.get("states") for record in result.records] == [5, None, 4]
    assert "missing.pg: cannot read the file" in result.err


def test_verify_would_catch_our_own_wrong_answer(cli, monkeypatch, tmp_path):
    right = wincore_fast.auto(wincore.read(FIGURE_1).to_fast())
    monkeypatch.setattr("wincore_fast.auto", lambda *_: Solution(1 - right.winner, right.move))
    result = cli("solve", FIGURE_1, "--verify", "-o", "out.sol", "--json")
    assert (result.status, result.record["verified"]) == (1, False)
    assert not (tmp_path / "out.sol").exists()


def test_core_verify_gives_the_strategies_and_would_catch_a_wrong_core(cli, monkeypatch):
    result = cli("core", "--verify", "--json", FIGURE_1)
    assert (result.status, result.record["verified"]) == (0, True)
    assert result.record["core_strategy"] == [{"1": 0, "2": 3, "3": 3, "4": 4}, {"0": 2}]
    assert cli("core", "--verify", FIGURE_1).out.endswith("  verified\n")
    assert "verified" not in cli("core", "--json", FIGURE_1).record
    right = wincore_fast.winning_cores(wincore.read(FIGURE_1).to_fast())
    monkeypatch.setattr(
        "wincore_fast.winning_cores", lambda *_: right._replace(core=right.move >= 0)
    )
    result = cli("core", "--verify", "--json", FIGURE_1)
    assert (result.status, result.record["verified"]) == (1, False)
    assert "state 0 is said to be in the core" in result.err and "for ever" in result.err


def test_core_json(cli):
    everything = [0, 1, 2, 3]
    record = cli("core", "--json", "--steps", FIGURE_4).record
    assert (record["core"], record["approximation"], record["fatal"]) == (
        [[0, 3], []],
        [[], []],
        [[], []],
    )
    assert record["a_steps"][0] == [everything, [0, 1, 3], [0, 3]]
    assert record["b_steps"][0] == [everything, [0, 1, 3], [0, 3], [3], []]
    assert set(cli("core", "--json", FIGURE_4).record) == {
        "game",
        "winning",
        "core",
        "approximation",
    }


@pytest.mark.parametrize(
    ("solution", "status", "states", "words"),
    [
        ("0 0; 1 0 0; 2 0 3; 3 0 3; 4 1;", 0, [], "win all 5 states"),
        ("3 0 3;", 0, [], "4 are undecided"),
        ("0 0; 1 0; 4 1;", 0, [], "checked by solving"),
        ("0 1; 4 1;", 1, [0], "checked by solving"),
        ("0 1 1; 1 1; 4 1;", 1, [0, 1], "loses the cycle 0 -> 1 -> 0"),
    ],
)
def test_verify(solution, status, states, words, cli, tmp_path):
    (tmp_path / "claim").write_text(solution)
    result = cli("verify", "--json", FIGURE_1, "claim")
    assert (result.status, result.record["valid"], result.record["states"]) == (
        status,
        not status,
        states,
    )
    assert words in result.record["reason"]


def test_min_parity_in_every_command(cli, tmp_path):
    assert cli("convert", FIGURE_4, "--to", "min", "-o", "min.pg").status == 0
    assert cli("core", "--json", "--min-parity", "min.pg").record["core"] == [[0, 3], []]
    (tmp_path / "ring.pg").write_text("0 1 0 1; 1 2 0 0;")
    assert cli("solve", "--min-parity", "ring.pg", "-o", "ring.sol").status == 0
    assert cli("verify", "--min-parity", "ring.pg", "ring.sol").status == 0
    assert cli("verify", "ring.pg", "ring.sol").status == 1
    assert (
        cli("convert", "--min-parity", "min.pg", "--to", "min").out
        == (tmp_path / "min.pg").read_text()
    )
    assert wincore.winning_core(wincore.parse(cli("convert", "--min-parity", "min.pg").out), 0) == {
        0,
        3,
    }
    clique = wincore.parse(cli("generate", "clique", 2, "--min-parity").out, min_parity=True)
    assert wincore.solve(clique).region(1) == {0, 1}


@pytest.mark.parametrize("player", [0, 1])
def test_the_product_is_won_where_the_core_is(player, cli, tmp_path):
    (tmp_path / "game").write_text(
        "10 20 1 11,20; 11 0 0 10,40; 20 51 0 30; 30 40 0 30; 40 31 0 40;"
    )
    game = wincore.read(tmp_path / "game")
    product = wincore.parse(cli("convert", "game", "--product", player).out)
    won = {game.states[s] for s in wincore.solve(product).region(player) if s < len(game)}
    assert won == wincore.winning_core(game, player) == [{20, 30}, {40}][player]
    assert (len(product), product.label(0), product.label(29)) == (30, "(10, -)", "(40, 51)")


def test_names_are_shown_as_text(cli, tmp_path):
    name = "[red]\x1b[31m.pg"
    (tmp_path / name).write_text(PLAIN)
    assert cli("solve", name).out.startswith("[red]\\x1b[31m.pg: 5 states")
    (tmp_path / name).write_text("\x1b]0;title\x07")
    assert "\x1b" not in cli("solve", name).err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve"], "Missing argument"),
        (["solve", FIGURE_1, "--solver", "best"], "choose from"),
        (["solve", FIGURE_1, FIGURE_4, "-o", "x.sol"], "give one game"),
        (["solve", FIGURE_1, FIGURE_4, "-o", "-"], "give one game"),
        (["solve", FIGURE_1, "-", "-o", "x"], "has no name"),
        (["solve", FIGURE_1, "-o", "-", "--json"], "choose one"),
        (["solve", FIGURE_1, "-o", "no/where"], "folder does not exist"),
        (["solve", FIGURE_1, "--timeout", "0"], "positive"),
        (["solve", "-", "-"], "only once"),
        (["verify", "-", "-"], "only once"),
        (["verify", FIGURE_1, FIGURE_1], "the order is GAME SOLUTION"),
        (["generate", "maze", 3], "choose from"),
        (["generate", "jurdzinski", 3], "jurdzinski HEIGHT WIDTH"),
        (["generate", "ladder", 0], "from 1"),
        (["generate", "ladder", 3, "--unfair"], "does not apply"),
        (["generate", "random", 3, 3, 1, 3, "--no-self-loops"], "only 2 possible successors"),
        (["draw", FIGURE_1, "-o", "x.gif"], ".svg, .png, .pdf or .tex"),
        (["fuzz"], "either --command or --python"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_usage_is_status_2(arguments, cause, cli):
    result = cli(*arguments)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_standard_input_and_output():
    result = run_wincore("solve", "-", "-o", "-", input=PLAIN)
    assert result.stdout == "paritysol 4;\n0 0;\n1 0 0;\n2 0 3;\n3 0 3;\n4 1;\n"
    assert run_wincore("verify", FIGURE_1, "-", input=result.stdout).returncode == 0


def test_a_million_states_are_read_solved_verified_and_written(cli):
    assert cli("generate", "random", 10**6, 8, 1, 5, "-o", "big.pg").status == 0
    result = cli("solve", "big.pg", "--verify", "-o", "big.sol")
    assert result.status == 0 and "1,000,000 states" in result.out
    assert (
        cli("verify", "big.pg", "big.sol").out == "valid: the strategies win all 1,000,000 states\n"
    )
