"""A verdict covers all that a file claims, wherever the claim stands."""

import io
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wincore
from tests.support import ROOT
from wincore.testing import games

GAME = wincore.parse("0 2 0 0,1; 1 1 1 1;")
ARBITER = ROOT / "examples" / "arbiter.ehoa"
WORDS = "even", "odd"
CHATTER = ["Solver 4.1", "[ 0.1] 7 steps", "done in 0.01 s", "----", ""]


def as_rows(game, solution, header=True):
    return wincore.format_solution(solution).splitlines()[0 if header else 1 :]


def as_printed(game, solution):
    lines = []
    for j in 0, 1:
        region = sorted(solution.region(j))
        moves = [f"{s}->{solution.strategy[s]}" for s in region if s in solution.strategy]
        lines += [f"Player {j} wins from nodes:", f"  {{{', '.join(map(str, region))}}}"]
        lines += ["with strategy", f"  [{','.join(moves)}]"]
    return lines


def as_oink(game, solution):
    return [
        f"[ 0.01] won by {WORDS[j]}: " + " ".join(f"{s}/{game.priority(s)}" for s in sorted(region))
        for j in (0, 1)
        if (region := solution.region(j))
    ]


FORMS = [as_rows, lambda *answer: as_rows(*answer, header=False), as_printed, as_oink]
FALSE_CLAIMS = [
    "{state} {loser};",
    "{state} {loser}",
    "{state} {loser} {move};",
    "{state} {loser} {move}",
    "  {state}\t{loser} ;",
    "{state}\n{loser};",
    "result: {state} {loser};",
    "paritysol 9;\n{state} {loser};",
    "won by {word}: {state}/0",
    "[  0.02] won by {word}: {state}/0",
    "\x1b[1mwon by {word}:\x1b[0m {state}/0",
    "Player {loser} wins from nodes:\n  {{{state}}}",
    "Player {loser} wins from nodes: {{{state}}} with strategy [{state}->{move}]",
    "  player {loser} wins 1 state: {state}",
]


def is_called_valid(game, text):
    try:
        return wincore.verify(game, wincore.parse_solution(text, game)).valid
    except wincore.InputError:
        return False


@pytest.mark.filterwarnings("ignore::wincore.InputWarning")
@settings(max_examples=600)
@given(games(max_states=5), st.sampled_from(["auto", "fatal"]), st.data())
def test_a_false_claim_in_any_form_and_place_is_never_valid(game, solver, data):
    truth, state = wincore.solve(game), data.draw(st.sampled_from(game.states))
    lines = data.draw(st.sampled_from(FORMS))(game, wincore.solve(game, solver))
    banner, log = (data.draw(st.lists(st.sampled_from(CHATTER), max_size=2)) for _ in "12")
    lines, loser = banner + lines + log, 1 - truth.winner(state)
    assert solver != "auto" or is_called_valid(game, "\n".join(lines) + "\n")
    words = {
        "state": state,
        "loser": loser,
        "word": WORDS[loser],
        "move": game.successors(state)[0],
    }
    claim = data.draw(st.sampled_from(FALSE_CLAIMS)).format(**words)
    for place in range(len(lines) + 1):
        text = "\n".join([*lines[:place], claim, *lines[place:], ""])
        assert not is_called_valid(game, text), text


def test_a_true_claim_may_be_repeated_in_another_form():
    text = "won by even: 0/2\nparitysol 1;\n0 0 0;\n1 1 1;\nwon by odd: 1/1\n"
    verdict = wincore.verify(GAME, wincore.parse_solution(text, GAME))
    assert (verdict.valid, verdict.skipped_lines) == (True, ())


def test_the_skipped_lines_are_named(cli, tmp_path):
    (tmp_path / "g.pg").write_text(wincore.format_game(GAME))
    (tmp_path / "s.sol").write_text("Solver 1\nby a team\nparitysol 1;\n0 0 0;\n1 1 1;\nDone\n")
    assert "not checked: lines 1-2, 6\n" in cli("verify", "g.pg", "s.sol").out
    assert cli("verify", "g.pg", "s.sol", "--json").record["skipped_lines"] == [1, 2, 6]
    stored = pickle.loads(pickle.dumps(wincore.read_solution(tmp_path / "s.sol", GAME)))
    assert wincore.verify(GAME, stored).skipped_lines == (1, 2, 6)


@pytest.mark.parametrize(
    ("text", "plain", "complete"),
    [
        ("paritysol 1;\n", 0, 1),
        ("paritysol 1;\n0 0 0;\nKilled\n", 0, 1),
        ("paritysol 1;\n0 0;\n", 0, 1),
        ("paritysol 1;\n0 0;\n1 1;\n", 0, 0),
        ("paritysol 1;\nSegmentation fault\n", 2, 2),
        ("Out of memory\nparitysol 1;\n", 2, 2),
    ],
)
def test_a_crash_is_bad_input_and_complete_needs_every_state(text, plain, complete, cli, tmp_path):
    (tmp_path / "g.pg").write_text(wincore.format_game(GAME))
    (tmp_path / "s.sol").write_text(text)
    result = cli("verify", "g.pg", "s.sol", "--complete", "--json")
    assert (cli("verify", "g.pg", "s.sol").status, result.status) == (plain, complete)
    assert result.record.get("flaw") == ("undecided" if complete == 1 else None)


@pytest.mark.parametrize("is_whole", [True, False])
@pytest.mark.parametrize(
    ("layout", "flaw"),
    [
        ("REALIZABLE\n{}", None),
        ("UNREALIZABLE\n{}", "wrong-realizability"),
        ("{}UNREALIZABLE\n", "wrong-realizability"),
        ("Solver 1\nresult: UNREALIZABLE\n{}", "wrong-realizability"),
        ("REALIZABLE\n{}unrealizable\n", "wrong-realizability"),
    ],
)
def test_a_line_on_realizability_is_checked_against_an_automaton(layout, flaw, is_whole):
    game = wincore.read(ARBITER)
    rows = wincore.format_solution(wincore.solve(game)) if is_whole else "paritysol 0;\n"
    if not is_whole and "Solver" in layout:
        layout = layout.replace("Solver 1\nresult: ", "")
    solution = wincore.read_solution(io.StringIO(layout.format(rows)), game)
    verdict = wincore.verify(game, solution)
    assert (verdict.valid, verdict.flaw, verdict.by_solving) == (not flaw, flaw, not is_whole)


def test_a_line_on_realizability_is_skipped_where_no_player_is_the_controller():
    solution = wincore.parse_solution("UNREALIZABLE\nparitysol 1;\n0 0 0;\n1 1 1;\n", GAME)
    assert wincore.verify(GAME, solution).skipped_lines == (1,)


@pytest.mark.parametrize(
    ("arguments", "parts", "unproved"),
    [
        (["solve", "--controller", "c.hoa"], "winning strategy start_winner", "the controller"),
        (["solve", "--reachable"], "winning strategy start_winner", "the strategy reaches"),
        (["core"], "winning core approximation core_strategy", "the reduction from HOA"),
        (["core", "--steps"], "winning core approximation core_strategy", "A^i, B^i, the fatal"),
    ],
)
def test_a_verdict_says_which_parts_are_proved(arguments, parts, unproved, cli):
    record = cli(*arguments, ARBITER, "--verify", "--json").record
    assert record["proved"] and record["proved_parts"] == parts.split()
    assert record.keys() >= set(record["proved_parts"])
    assert unproved in cli(*arguments, ARBITER, "--verify").out.partition("not proved: ")[2]


def test_no_part_of_a_controller_is_proved(cli):
    cli("solve", ARBITER, "--controller", "c.hoa")
    record = cli("verify", ARBITER, "c.hoa", "--json").record
    assert (record["valid"], record["proved"], record["proved_parts"]) == (True, False, [])
    assert "not proved" in cli("verify", ARBITER, "c.hoa").out
