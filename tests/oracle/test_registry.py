"""The registry is whole, and a failing obligation is reported as promised."""

import shlex
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.claims.tuning import CHOICES
from properties.harness import results
from properties.harness.checking import cases, check, check_all, error_on
from properties.harness.registry import DENIED, IN_COQ, OBLIGATIONS, PAPER, STATEMENTS, Obligation
from properties.harness.sampling import sampled_games
from properties.test_z3_arithmetic import LEMMAS
from wincore_fast import tuning

ROOT = Path(__file__).parents[2]


def test_every_statement_has_an_obligation():
    assert set(PAPER) <= {o.statement for o, _ in cases("game", "lasso")}
    checked = {o.statement for o, _ in cases("game", "lasso", "larger")} | set(IN_COQ)
    witnessed = {o.statement for o, _ in cases("witness")}
    assert witnessed == {*DENIED, "further-sets-differ"}
    assert set(STATEMENTS) == checked | witnessed | {lemma[0] for lemma in LEMMAS.values()}


def test_every_statement_about_games_is_checked_on_both_implementations():
    about_plays = {o.statement for o, _ in cases("lasso")}
    for statement in set(PAPER) - about_plays:
        implementations = {
            implementation for o, implementation in cases("game") if o.statement == statement
        }
        assert implementations >= {"reference", "fast"}, statement


def test_a_kernel_that_does_not_end_fails_its_obligation(monkeypatch):
    solving = Obligation("solvers", lambda view, j: fast.zielonka(view.arena), "game", ())
    game = wincore.generators.jurdzinski(3, 3)
    assert error_on(solving, "fast", game) is None
    monkeypatch.setattr("properties.harness.checking.MOST_STEPS", 9)
    assert error_on(solving, "fast", game).startswith("StoppedError")


def test_the_docs_list_every_statement(pytestconfig):
    if pytestconfig.getoption("write_table", False):
        pytest.skip("the page is being rewritten")
    page = (ROOT / "docs" / "obligations.md").read_text(encoding="utf-8")
    for place, claim in STATEMENTS.values():
        assert f"| {place}: {claim} |" in page, "run: pytest properties/ --write-table"


def test_a_false_claim_fails_with_a_shrunk_game_that_replays():
    def approximation_is_the_core(view, j):
        assert view.approximation(j) == view.core(j)

    false = Obligation("b-in-a", approximation_is_the_core, "game", ("fast",))
    with pytest.raises(pytest.fail.Exception) as caught:
        check_all(false, "fast", sampled_games(100, 8), results.Entry(""))
    assert "parity 2;" in str(caught.value)
    command = shlex.split(str(caught.value).partition("Replay: ")[2])
    assert command[:-1] == ["pytest", "properties/", "--statement", "b-in-a", "--game"]
    with pytest.raises(AssertionError):
        check(false, "fast", wincore.parse(command[-1]).to_reference())


def test_a_message_has_the_users_own_priorities():
    def is_won(view, j):
        complaint = reference.check_winning_strategy(view.game, j, view.game.states, {})
        assert complaint is None, complaint

    false = Obligation("determinacy", is_won, "game", ("fast",))
    message = error_on(false, "fast", wincore.parse("0 7 1 1; 1 0 1 0;"))
    assert "peaks at priority 7" in message and "colour" not in message


def test_every_path_and_every_tuning_constant_is_under_an_obligation():
    assert {path for o in OBLIGATIONS for path in o.takes} == set(tuning.Branch)
    assert {"line_ups", *CHOICES} == set(tuning.Tuning._fields)


def test_an_obligation_fails_when_its_path_is_not_taken():
    idle = Obligation("tuning", lambda *_: None, "game", (), takes=(tuning.Branch.WINDOW,))
    with pytest.raises(AssertionError, match="wc claims states in a window"):
        check_all(idle, "fast", sampled_games(100, 8), results.Entry(""))


def last_row_after(block):
    node = SimpleNamespace(user_properties=[])
    with suppress(AssertionError), results.record(node, "fatal", "sampled", "fast", "1") as entry:
        block(entry)
    cells = results.table(row for _, row in node.user_properties)[-1].split("|")
    return cells[-4].strip(), cells[-2].strip()


def test_the_table_says_only_what_ran():
    def fails(entry):
        entry.ran("a")
        raise AssertionError

    assert last_row_after(lambda entry: list(map(entry.ran, "aba"))) == ("2", "holds")
    assert last_row_after(results.Entry.covers_all) == ("all", "holds")
    assert last_row_after(lambda entry: entry.skip("not checked")) == ("0", "not checked")
    assert last_row_after(lambda _: None) == ("0", "FAILED")
    assert last_row_after(fails) == ("1", "FAILED")
