"""Extended HOA: what is refused and where, large automata, and the commands."""

import lzma
import sys
import threading

import pytest

import wincore
from tests.files.test_limits import capped
from tests.support import ROOT, run_wincore, wait_until
from wincore import InputError, LimitError
from wincore._analysis.supervision import THREAD_NAME
from wincore._files import decision_diagrams
from wincore._model import limits

ECHO = """HOA: v1
States: 2
Start: 1
AP: 2 "in" "out"
controllable-AP: 1
Acceptance: 2 Fin(1) & Inf(0)
--BODY--
State: 1 "say \\"it\\" é"
[0&1 | !0&!1] 1 {0}
[0 & !1] 0 {1}
State: 0
[t] 0
--END--
"""


def text_of(propositions, outputs, body, acceptance="0 t"):
    names = " ".join(f'"p{p}"' for p in range(propositions))
    return (
        f"HOA: v1\nStart: 0\nAP: {propositions} {names}\n"
        f"controllable-AP: {' '.join(map(str, outputs))}\n"
        f"Acceptance: {acceptance}\n--BODY--\n{body}\n--END--\n"
    )


def realizable(text):
    return wincore.solve(wincore.parse(text)).realizable


def test_the_game_and_its_labels():
    game = wincore.parse(lzma.compress(ECHO.encode("utf-16")), min_parity=True)
    assert {s: (*row, game.label(s)) for s, row in game.rows().items()} == {
        0: (1, 1, (0,), "state 0"),
        1: (2, 1, (1,), 'state 1: say "it" é'),
        2: (3, 1, (0,), "step to state 0"),
    }
    assert (game.start, game.min_parity, wincore.solve(game).realizable) == (1, False, True)
    assert wincore.solve(game.restrict([1])).realizable is None


@pytest.mark.parametrize(
    "text",
    [
        "HOA: v1\nStates: 9 --ABORT--\n" + ECHO + "HOA: v1 --ABORT--",
        "HOA: v1\nStates: 9--ABORT--" + ECHO + "HOA: v1 --BODY----ABORT----ABORT--",
        ECHO.replace("0\n--END--", "0--ABORT--") + ECHO.rstrip() + "--ABORT--",
        ECHO.replace("v1", "v1 my.note: not--ABORT-- a.--ABORT-- a1--ABORT--"),
        ECHO.replace("v1", "v1.1 Alias: @.a.--ABORT-- 0").replace("[0 &", "[@.a.--ABORT-- &"),
        ECHO.replace("Fin(1) & Inf(0)", "Fin(1) & Inf(0) | Inf(0) & Fin(1) & Fin(!1)"),
        ECHO.replace(" ", "\xa0"),
        ECHO.replace("v1", "v1.1 properties: !complete Start: 1"),
        ECHO.replace("[0 & !1]", "[0&1] 1 {0} [0 & !1]"),
        ECHO.replace("State: 1", "State: [!0 | 1] 1").replace("[0 & !1]", "[!1&0 | 0&!1]"),
        ECHO.replace("States: 2\n", "")
        .replace("] 0", "] 2000000000")
        .replace("e: 0", "e: 2000000000"),
    ],
)
def test_rarer_forms(text):
    assert realizable(text)


def test_states_that_are_declared_and_missing_draw_a_warning():
    with pytest.warns(wincore.InputWarning, match="line 2: `States:` says 2,000,000,000, but"):
        assert realizable(ECHO.replace("States: 2", "States: 2000000000"))


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("v1", "v2", 1, "takes the version v1"),
        ("controllable-AP: 1\n", "", 1, "no controllable-AP header is not a game"),
        ("Acceptance: 2 Fin(1) & Inf(0)", "", 1, "no Acceptance header"),
        ("Start: 1", "", 1, "no Start header"),
        ("Start: 1", "Start: 1\nStart: 0", 4, "nondeterministic"),
        ("Start: 1", "Start: 1&0", 3, "alternating"),
        ("Start: 1", "Start: 2", 3, "state 2 is out of range"),
        ("Start: 1", "Start: 1\nStates: 2", 4, "a second 'States:'"),
        ("Start: 1", "Start: 1\nAlphabet: 2", 4, "is unknown"),
        ("Start: 1", "Start: 1\nmy-state-player: 0 1", 4, "marks an arena"),
        ("Start: 1", "Start: 1\nspot-state-player: 0 2", 4, "takes 0 or 1 for each state"),
        ("Start: 1", "Start: 1\nspot-state-player: 01", 4, "takes 0 or 1 for each state"),
        ("Start: 1", "Start: 1\nspot-state-player: 0", 4, "has 1 players for 2 states"),
        ("States: 2", "spot.state-player: 0 1 1", 2, "has 3 players for 2 states"),
        ("Start: 1", "Start: 1\nAlias: @a @b\nAlias: @b 0", 4, "'@b' is not defined"),
        ("Start: 1", "Start: 1\nAlias: @a 1\nAlias: @a 0", 5, "already defined"),
        ("AP: 2", "AP: 3", 4, "declares 3 propositions, but names 2"),
        ('"out"', '"in"', 4, "the same name"),
        ("-AP: 1", "-AP: 1\n2", 6, "proposition 2 is out of range"),
        ("-AP: 1", '-AP: "out"', 5, "takes the numbers of propositions"),
        ("Fin(1)", "Inf(1)", 6, "not a parity condition"),
        ("Fin(1)", "Fin(2)", 6, "colour 2 is out of range"),
        ("Fin(1)", "!Inf(1)", 6, "expected Inf"),
        ("--BODY--\n", "", 7, "--BODY-- is missing"),
        ("[0 & !1]", "[0]", 10, "nondeterministic: two edges of state 1 overlap"),
        ("[0 & !1] 0", "[0] 1", 10, "both to state 1, but with colours that count differently"),
        ("[0 & !1]", "[0 &\n!2]", 11, "proposition 2 is out of range"),
        ("[0 & !1]", "[0 1]", 10, "expected & or |, found '1'"),
        ("[0 & !1]", "[(0 & !1]", 10, r"expected &, \| or \), found '\]'"),
        ("[0 & !1]", "[0 & !1)]", 10, r"found '\)'"),
        ("[0 & !1]", "[0 & !1", 10, "expected ] to end the label"),
        ("[0 & !1]", "", 10, "edges with labels and edges without"),
        ("0 {1}", "0&1 {1}", 10, "alternating"),
        ("0 {1}", "2 {1}", 10, "state 2 is out of range"),
        ("0 {1}", "0 {2}", 10, "colour 2 is out of range"),
        ("0 {1}", "0 {01}", 10, "expected a colour"),
        ("0\n[t] 0", "0 {5}", 11, "colour 5 is out of range"),
        ("[t] 0", "0 0 0", 11, r"needs 2\^2 edges"),
        ("State: 0\n[t] 0", "", 10, "state 0 is never defined"),
        ("State: 0", "State: 1", 11, "state 1 was already defined on line 8"),
        ("--END--", "State: 2 --END--", 13, "state 2 is out of range"),
        ("State: 0", 'State: 0 "open', 11, "string is not closed"),
        ("State: 0", "State: 0 /* /* */", 11, "comment is not closed"),
        ("--END--\n", "", 12, "cut short"),
        ("--END--", "--ABORT--", 13, "gave it up"),
        ("--END--", "--END--\n" + ECHO, 14, "several automata"),
        ("--END--", "--END--\nState: 2", 14, "nothing after --END--"),
    ],
)
def test_a_refusal_names_the_cause_and_the_line(old, new, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        wincore.parse(ECHO.replace(old, new))
    assert caught.value.line == line


def test_formulas_nest_deeper_than_python_recurses():
    tests = [f"Inf({c}) | (" if c % 2 == 0 else f"Fin({c}) & (" for c in range(20_000)]
    acceptance = f"20000 {''.join(tests)}t{')' * 20_000}"
    label = "!(" * 20_000 + "0" + ")" * 20_000
    for colour in 19_998, 19_999:
        text = text_of(1, [0], f"State: 0 [{label}] 0 {{{colour}}}", acceptance)
        assert realizable(text) == (colour % 2 == 0)


def test_a_condition_that_is_too_large_to_judge_is_not_called_no_parity_condition():
    everything = " & ".join(f"Inf({c})" for c in range(limits.MAX_PROPOSITIONS + 1))
    with pytest.raises(LimitError, match="line 5: the acceptance is too large to tell"):
        wincore.parse(text_of(0, [], "State: 0", f"9999 {everything}"))


def test_the_most_propositions_are_never_listed():
    most = limits.MAX_PROPOSITIONS
    copy = "&".join(f"({p}&{p + 1} | !{p}&!{p + 1})" for p in range(0, most, 2))
    assert realizable(text_of(most, range(1, most, 2), f"State: 0 [{copy}] 0"))
    assert not realizable(text_of(most, range(3, most, 2), f"State: 0 [{copy}] 0"))
    with pytest.raises(LimitError, match="line 3: more propositions than the limit"):
        wincore.parse(text_of(most + 1, [], "State: 0"))


def test_another_order_of_propositions_is_tried_before_a_refusal(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DIAGRAM_NODES", 2**14)
    copy = "&".join(f"({p}&{p + 20} | !{p}&!{p + 20})" for p in range(20))
    assert realizable(text_of(40, range(20, 40), f"State: 0 [{copy}] 0"))
    in_order = "&".join(map(str, range(40))) + "&t" * 500
    monkeypatch.setattr(decision_diagrams, "_SMALL_TABLE", 2**8)
    assert realizable(text_of(40, range(20, 40), f"State: 0 [{copy}] 0"))
    with pytest.raises(LimitError, match="decision diagrams need more room than the limit"):
        wincore.parse(text_of(40, [], f"State: 0 [{in_order}] 0 State: 1 [{copy}] 0"))


def exponential(inputs, copies=1):
    """Input i chooses which of two steps the output i leads to."""
    edges = ""
    for i in range(inputs):
        output = "&".join("!" * (~i >> bit & 1) + str(inputs + bit) for bit in range(6))
        edges += f"[{i}&{output}] {2 * i} [!{i}&{output}] {2 * i + 1}\n"
    states = range(max(copies, 2 * inputs))
    body = "".join(f"State: {q}\n{edges if q < copies else '[t] 0 '}" for q in states)
    return text_of(inputs + 6, range(inputs, inputs + 6), body)


def test_a_game_past_the_limits_is_refused_before_it_is_built(monkeypatch):
    assert len(wincore.parse(exponential(8, copies=3))) == 16 + 3 * 2**8
    monkeypatch.setattr(limits, "MAX_EDGES", 5000)
    with pytest.raises(LimitError, match=r"line 25: .*more than the limit of 5,000 edges"):
        wincore.parse(exponential(8, copies=3))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.slow
def test_an_exponential_game_is_refused_under_a_cap_on_memory(tmp_path):
    (tmp_path / "game").write_text(exponential(40))
    result = run_wincore("solve", tmp_path / "game", preexec_fn=capped)
    assert result.returncode == 2 and "line 7: the game is too large" in result.stderr


def test_a_time_limit_ends_the_reading(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CHOICES", 10**12)
    (tmp_path / "game").write_text(exponential(40))
    assert cli("solve", "game", "--timeout", 0.2).status == 3
    wait_until(lambda: all(thread.name != THREAD_NAME for thread in threading.enumerate()))


def test_every_command(cli, tmp_path):
    (tmp_path / "echo").write_text(ECHO)
    (tmp_path / "mute").write_text(ECHO.replace("-AP: 1", "-AP:"))
    records = cli("solve", "--json", "echo", "mute").records
    assert [(r["realizable"], r["start"], r["start_winner"]) for r in records] == [
        (True, 1, 0),
        (False, 1, 1),
    ]
    assert "\n  unrealizable" in cli("solve", "mute").out
    assert "\n  realizable" in cli("solve", "echo", "-o", "echo.sol").out
    assert cli("verify", "echo", "echo.sol").status == 0
    assert cli("verify", "echo.sol", "echo").status == 2
    assert cli("core", "--json", "--verify", "echo").record["core"] == [[1], [0, 2]]
    converted = wincore.parse(cli("convert", "echo").out)
    assert (converted, converted.start) == (wincore.parse(ECHO), 1)
    assert cli("draw", ROOT / "examples" / "arbiter.ehoa", "-o", "a.svg").status == 0
