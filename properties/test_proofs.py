"""The Coq proofs check and assume nothing of their own, and the code agrees with their model."""

import functools
import os
import shutil

import pytest

from properties.harness.checking import replay_command
from properties.harness.registry import ALGORITHMS, BEYOND, DENIED, IN_COQ, PAPER
from properties.harness.sampling import kept_games, sampled_games
from properties.harness.views import to_wincore, view
from properties.proofs.building import (
    SOURCES,
    TRANSLATION,
    Build,
    CoqError,
    coq_is_installed,
    labelled_theorems,
    project_files,
)
from properties.proofs.calls import outcomes_in_coq, varied_calls
from properties.proofs.model import Sets, proved_sets
from properties.proofs.switching import conditions, error_without
from properties.proofs.translating import OutsideSubsetError
from wincore_fast.compiling import Mode

pytestmark = pytest.mark.xdist_group("coq")

THEOREMS = labelled_theorems()
PROVED = {*PAPER, *DENIED, *BEYOND, *ALGORITHMS, *IN_COQ} - {"translation"}
NOT_CHECKED = "not checked here; install Coq (docs/proofs.md)"


def coq_is_usable():
    if not coq_is_installed() and os.environ.get("WINCORE_REQUIRE_COQ") == "1":
        pytest.fail("WINCORE_REQUIRE_COQ is set, and coqc is not on the path", pytrace=False)
    return coq_is_installed()


@pytest.fixture
def coq():
    if not coq_is_usable():
        pytest.skip(NOT_CHECKED)


class Proofs:
    """One build for all tests. It is made inside a test, so that the table shows its failure."""

    def __init__(self, folder):
        self.folder = folder

    @functools.cached_property
    def _attempt(self):
        build = Build(self.folder)
        try:
            build.check()
        except (CoqError, OutsideSubsetError) as error:
            return build, str(error)
        return build, None

    @property
    def build(self):
        build, error = self._attempt
        if error:
            pytest.fail(error, pytrace=False)
        return build

    @functools.cached_property
    def own_assumptions(self):
        return self.build.own_assumptions("Statements", list(THEOREMS))


@pytest.fixture(scope="module")
def proofs(tmp_path_factory):
    return Proofs(tmp_path_factory.mktemp("proofs"))


@pytest.fixture(scope="module")
def model(proofs, profile):
    """Gives each sampled or kept game with its proved sets."""

    @functools.cache
    def answers():
        drawn = sampled_games(profile.samples, profile.max_states) + kept_games()
        chosen = [game.to_reference() for game in drawn]
        return list(zip(chosen, proved_sets(proofs.build, chosen), strict=True))

    return answers


def compare(sets, proved):
    """Fail unless one implementation's view of a game has the proved sets."""
    for j in 0, 1:
        found = Sets(sets.region(j), sets.core(j), sets.approximation(j))
        replay = replay_command(to_wincore(sets.game), "twins")
        assert found == proved[j], f"player {j}. To compare the implementations: {replay}"


def theorems_of(statements):
    return [
        pytest.param(name, marks=pytest.mark.statement(key))
        for name, key in THEOREMS.items()
        if key in statements
    ]


@pytest.mark.parametrize("theorem", theorems_of(PROVED - {"model"}))
def test_is_proved_from_classical_axioms_alone(theorem, proofs, record):
    statement = THEOREMS[theorem]
    is_example = statement in {*DENIED, "optimal-as-printed"}
    method, bound = (
        ("Coq model", "a proved example") if is_example else ("proved, all games", "none")
    )
    with record(statement, method, "Coq", bound) as entry:
        if not coq_is_usable():
            entry.skip(NOT_CHECKED)
            return
        assert not proofs.own_assumptions[theorem]
        if is_example:
            entry.ran(theorem)
        else:
            entry.covers_all()


@pytest.mark.parametrize("theorem", theorems_of({"model"}))
def test_the_model_is_proved_right(theorem, coq, proofs):
    """This makes no "proved" row: the table's claim is about the code, which is only tested."""
    assert not proofs.own_assumptions[theorem]


@pytest.mark.statement("model")
@pytest.mark.parametrize("implementation", ["reference", "fast", "public"])
def test_an_implementation_computes_the_proved_sets(implementation, model, record):
    with record("model", "Coq model", implementation, "sampled and kept games") as entry:
        if not coq_is_usable():
            entry.skip(NOT_CHECKED)
            return
        for game, proved in model():
            compare(view(implementation, game), proved)
            entry.ran(game)


@pytest.mark.statement("model")
def test_the_comparison_tells_b_from_a_in_a_tenth_of_its_games(coq, model):
    def is_caught(game, proved):
        try:
            compare(view("fast", game), [sets._replace(core=sets.approximation) for sets in proved])
        except AssertionError:
            return True
        return False

    assert sum(is_caught(*answer) for answer in model()) >= 0.1 * len(model()) > 0


@pytest.mark.statement("translation")
def test_coq_python_and_machine_code_give_the_same_verdicts(proofs, record):
    bound = "real and damaged hints"
    with record("translation", "Coq model", "fast", bound) as entry:
        if not coq_is_usable():
            entry.skip(NOT_CHECKED)
            return
        build, calls = proofs.build, varied_calls()
        for call, proved in zip(calls, outcomes_in_coq(build, calls), strict=True):
            assert call.outcome(Mode.PYTHON) == call.outcome(Mode.COMPILED) == proved, call
            entry.ran(repr(call))


def test_every_statement_has_a_theorem():
    assert set(THEOREMS.values()) == PROVED


def test_every_file_is_in_the_project():
    found = [path.relative_to(SOURCES).as_posix() for path in SOURCES.rglob("*.v")]
    assert sorted([*found, TRANSLATION]) == sorted(project_files())


def test_every_theorem_is_wired_in(coq, proofs):
    assert proofs.build.theorems() == set(THEOREMS), "end its comment with a statement's [key]"


def test_an_admitted_proof_and_an_axiom_are_noticed(coq, tmp_path):
    build = Build(tmp_path)
    build.ask(
        "Lemma gap : False. Admitted.",
        "Axiom wish : False.",
        "Theorem by_gap : 0 = 1. Proof. destruct gap. Qed.",
        "Theorem by_wish : 0 = 1. Proof. destruct wish. Qed.",
        "Theorem honest : 0 = 0. Proof. reflexivity. Qed.",
        module="Cheats",
    )
    assert build.own_assumptions("Cheats", ["by_gap", "honest", "by_wish"]) == {
        "by_gap": {"Cheats.gap"},
        "honest": set(),
        "by_wish": {"Cheats.wish"},
    }


def test_counting_the_first_colour_breaks_a_proof(coq, tmp_path):
    build, definitions = Build(tmp_path), tmp_path / "Definitions.v"
    text = definitions.read_text(encoding="utf-8")
    changed = text.replace("exists k, 0 < k /\\ π k = c", "exists k, 0 <= k /\\ π k = c")
    assert changed != text
    definitions.write_text(changed, encoding="utf-8")
    with pytest.raises(CoqError, match="topics/"):
        build.check()


def test_switching_off_an_if_breaks_a_proof(coq, proofs, tmp_path):
    """`python -m properties.proofs.switching` tries every one."""
    copy = Build(shutil.copytree(proofs.build.folder, tmp_path / "copy"))
    name, test = next(found for found in conditions() if found[0] == "games.py")
    assert "checkers/Games.v" in error_without(copy, name, test)


def test_a_missing_coq_fails_only_where_it_is_required(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("WINCORE_REQUIRE_COQ", raising=False)
    assert not coq_is_usable()
    monkeypatch.setenv("WINCORE_REQUIRE_COQ", "1")
    with pytest.raises(pytest.fail.Exception, match="coqc is not on the path"):
        coq_is_usable()
