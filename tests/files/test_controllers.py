"""Arenas and controllers: what is written, what is refused, and the commands."""

import io
import os

import pytest

import wincore
from tests.files.test_hoa import text_of
from tests.support import FIGURE_1
from wincore import InputError
from wincore._files.hoa import controllers, header, outputs

ARENA = """HOA: v1
States: 3
Start: 0
AP: 2 "in" "out"
Acceptance: 1 Inf(0)
spot-state-player: 0 1 1
controllable-AP: 1
--BODY--
State: 0
[0] 1
[!0] 2
State: 1
[1] 0 {0}
[!1] 0
State: 2
[!1] 0 {0}
--END--
"""
COPIER = """HOA: v1
States: 1
Start: 0
AP: 2 "in" "out"
acc-name: all
Acceptance: 0 t
properties: trans-labels explicit-labels state-acc deterministic
controllable-AP: 1
--BODY--
State: 0 "0"
[!0 & !1] 0
[0 & 1] 0
--END--
"""
LOST = ARENA.replace("[1] 0 {0}", "[1] 0")


def controller_of(text, **options):
    wincore.write_controller(io.StringIO(text), written := io.StringIO(), **options)
    return written.getvalue()


def verdict_on(text, machine):
    return wincore.verify_controller(io.StringIO(text), io.StringIO(machine))


def test_an_arena_keeps_its_numbers_and_the_controller_is_player_0():
    game = wincore.parse(ARENA)
    assert {s: (*row, game.label(s)) for s, row in game.rows().items()} == {
        0: (1, 1, (1, 2), "state 0"),
        1: (1, 0, (3, 0), "state 1"),
        2: (2, 0, (0,), "state 2"),
        3: (2, 1, (0,), "step to state 0"),
    }


@pytest.mark.parametrize("player", "01")
@pytest.mark.parametrize("edges", ["", "[f] 0", "[0 & !0] 0"])
def test_the_controller_loses_at_a_dead_end_whoever_owns_it(player, edges):
    text = f'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 0 t spot-state-player: {player} --BODY-- '
    assert wincore.solve(wincore.parse(f"{text}State: 0 {edges} --END--")).realizable is False
    assert wincore.solve(wincore.parse(f"{text}State: 0 {edges} [0] 0 --END--")).realizable


@pytest.mark.parametrize("solver", wincore.SOLVERS)
def test_every_solver_gives_the_machine(solver):
    assert controller_of(ARENA, solver=solver) == COPIER


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("Start: 0", "Start: 1", 12, "the controller moves, where the environment's turn is"),
        ("0 1 1", "0 1 0", 15, "the environment moves, where the controller's turn is"),
        ("[!0] 2", "", 9, "some inputs have no edge"),
        ("[!0] 2", "[t] 2", 9, "edges overlap"),
        ("[!1] 0\n", "[t] 0\n", 9, "edges overlap"),
        ("controllable-AP: 1\n", "", 8, "`controllable-AP:` does not list"),
    ],
)
def test_an_arena_that_is_won_may_have_no_machine(old, new, line, cause):
    text = ARENA.replace(old, new)
    assert wincore.solve(wincore.parse(text)).realizable
    with pytest.raises(InputError, match=cause) as caught:
        controller_of(text)
    assert caught.value.line == line


def test_valuations_are_never_listed():
    """The output is the parity of 60 inputs, whose diagram has 2^59 paths."""
    aliases = "Alias: @x0 0 " + "".join(
        f"Alias: @x{p} @x{p - 1}&!{p} | !@x{p - 1}&{p} " for p in range(1, 60)
    )
    text = text_of(61, [60], "State: 0 [@x59&60 | !@x59&!60] 0", f"0 t {aliases}")
    machine = controller_of(text)
    assert machine.count("\n[") == 2 and len(machine) < 20_000 and verdict_on(text, machine)
    assert not verdict_on(text, machine.replace("& !60", "& 60"))


def test_one_output_that_serves_all_inputs_is_found():
    copy = "&".join(f"({p}&{p + 1} | !{p}&!{p + 1})" for p in range(1, 41, 2))
    machine = controller_of(text_of(41, range(0, 41, 2), f"State: 0 [0 | {copy}] 0"))
    assert machine.count("\n[") == 1


@pytest.mark.parametrize("bits", [3, 4, 40])
def test_a_step_with_too_many_outputs_gets_one_edge_and_a_warning(bits, monkeypatch, recwarn):
    monkeypatch.setattr(outputs, "MOST_SEPARATED", 8)
    copy = "&".join(f"({p}&{p + 1} | !{p}&!{p + 1})" for p in range(0, 2 * bits, 2))
    text = text_of(2 * bits + 1, [*range(1, 2 * bits, 2), 2 * bits], f"State: 0 [{copy}] 0")
    machine = controller_of(text)
    assert (machine.count("\n["), len(recwarn)) == ((8, 0) if bits == 3 else (1, 1))
    assert verdict_on(text, machine)
    assert verdict_on(text.replace(copy, f"{copy}&!{2 * bits}"), machine)  # No output is left free.


@pytest.mark.parametrize(
    ("old", "new", "flaw", "words"),
    [
        ("[0 & 1]", "[0 & !1]", "rejected-run", "of the specification is rejected: 0"),
        ("[0 & 1]", "[0]", "rejected-run", "is rejected"),
        ("[!0 & !1]", "[!0 & 1]", "no-transition", "allows !in & out, for which state 0"),
        ("[0 & 1] 0\n", "", "no-answer", "in its state 0 the controller has no answer to in"),
        ("HOA", "REALIZABLE\nHOA", None, "answers every input"),
        ('"in" "out"\n', '"out" "in"\n', "error", "sets 'in', which is an input"),
        ('"out"', '"other"', "error", "has no proposition 'other'"),
        ("0 t", "1 Inf(0)", "error", "line 6: this is no controller"),
        ("[0 & 1]", "[0 & 2]", "error", "line 12: '2' is no proposition"),
        ("[0 & 1]", "[0 1]", "error", "line 12: the formula is not well formed"),
        ("[0 & 1]", "[(0]", "error", "line 12: the formula has a bracket"),
        ("[0 & 1] 0", "[0 & 1] 1", "error", "state 1 is never defined"),
        ("[0 & 1] 0", "0", "error", "line 13: expected labels"),
        ("[0 & 1]", "State: 0", "error", "line 12: expected a state that is not yet defined"),
        ("--END--", "", "error", "found the end of the file"),
        ("Start: 0", "", "error", "exactly one start"),
    ],
)
def test_the_check_names_the_flaw(old, new, flaw, words):
    if flaw == "error":
        with pytest.raises(InputError, match=words):
            verdict_on(ARENA, COPIER.replace(old, new))
    else:
        verdict = verdict_on(ARENA, COPIER.replace(old, new))
        assert (verdict.valid, verdict.flaw) == (not flaw, flaw) and words in verdict.reason


def test_propositions_are_matched_by_name():
    swapped = COPIER.replace('"in" "out"', '"out" "in"').replace("-AP: 1", "-AP: 0")
    assert verdict_on(ARENA, swapped)
    assert verdict_on(ARENA, swapped.replace("[0 & 1]", "[!0 & 1]")).flaw == "rejected-run"
    odd = ARENA.replace('"out"', '"é \\" ] /*"').encode("cp1252")
    wincore.write_controller(io.BytesIO(odd), written := io.StringIO())
    assert wincore.verify_controller(io.BytesIO(odd), io.StringIO(written.getvalue()))


@pytest.fixture
def files(tmp_path):
    for name, text in ("won.hoa", ARENA), ("lost.hoa", LOST), ("old", "old"):
        (tmp_path / name).write_text(text)
    return tmp_path


def test_the_commands(cli, files):
    result = cli("solve", "won.hoa", "--controller", "c.hoa", "--verify")
    assert "  a controller with 1 state is in c.hoa, checked against" in result.out
    assert (files / "c.hoa").read_text() == cli("solve", "won.hoa", "--controller", "-").out
    assert cli("verify", "won.hoa", "c.hoa").status == 0
    result = cli("verify", "lost.hoa", "c.hoa", "--json")
    assert (result.status, result.record["flaw"]) == (1, "rejected-run")
    assert "is for solutions" in cli("verify", "won.hoa", "c.hoa", "--moves-of", 0).err
    records = cli("solve", "won.hoa", "lost.hoa", "--controller", "out", "--json").records
    assert [r["controller"] for r in records] == [os.path.join("out", "won.hoa"), None]
    assert os.listdir("out") == ["won.hoa"] and "unrealizable" in records[1]["no_controller"]


@pytest.mark.parametrize(
    ("game", "status", "why"),
    [("lost.hoa", 0, "the specification is unrealizable"), (FIGURE_1, 2, "only a specification")],
)
def test_without_a_controller_nothing_is_written(game, status, why, cli, files):
    result = cli("solve", game, "--controller", "old")
    assert (result.status, (files / "old").read_text()) == (status, "old")
    assert f"no controller is written: {why}" in result.out and "old is as it was" in result.out
    result = cli("solve", game, "--controller", "-")
    assert result.out == "" and why in result.err


def test_a_partial_solver_may_leave_no_controller(cli, files, monkeypatch):
    monkeypatch.setattr(wincore, "solve", lambda game, _: wincore.Solution(game, ([], [])))
    assert "leaves the start undecided" in cli("solve", "won.hoa", "--controller", "c").out
    assert not (files / "c").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--controller", "won.hoa"], "would overwrite the input"),
        (["--controller", "."], "would overwrite the input"),
        (["--controller", "c", "-o", "./c"], "name the same file"),
        (["--controller", "-", "--json"], "both need standard output"),
        (["lost.hoa", "--controller", "c.hoa"], "a file holds one controller"),
    ],
)
def test_targets_are_checked_before_any_work(options, cause, cli, files):
    result = cli("solve", "won.hoa", *options)
    assert (result.status, result.out, cause in result.err) == (2, "", True)


def test_the_check_catches_a_fault_in_writing(cli, files, monkeypatch):
    monkeypatch.setattr(controllers.Chooser, "labels", lambda self, allowed: ["!1"])
    result = cli("solve", "won.hoa", "--controller", "c", "--verify", "--json")
    assert (result.status, result.record["verified"], (files / "c").exists()) == (1, False, False)


def test_the_check_catches_a_fault_in_reading(cli, files, monkeypatch):
    monkeypatch.setattr(header.Acceptance, "priority", lambda self, colours: 0)
    assert cli("solve", "lost.hoa", "--verify").status == 0
    result = cli("solve", "lost.hoa", "--controller", "c", "--verify")
    assert result.status == 1 and "controller is wrong" in result.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "x.hoa"], "holds PGSolver text, though its name says HOA"),
        (["-o", "x.EHOA.gz", "--to", "dot"], "holds DOT text, though its name says HOA"),
        (["-o", "x.dot.gz"], "`convert --to dot` writes DOT"),
        (["-o", "x.pg.gz"], ""),
    ],
)
def test_convert_says_when_a_name_misleads(options, words, cli, files):
    result = cli("convert", "won.hoa", *options)
    assert result.status == 0 and words in result.err and bool(result.err) == bool(words)
