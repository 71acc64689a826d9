"""Real games, and sets from a separate implementation, when they are beside the checkout."""

import json
import re

import pytest

import wincore
import wincore_reference as reference
from properties.harness.registry import PAPER
from properties.harness.views import view


def test_synthesis_games_have_the_expected_winners(shared, cli):
    folder = shared / "games" / "synthesis"
    expected = json.loads((folder / "expected.json").read_text())
    paths = [folder / name for name in expected]
    auto, wc = (cli("solve", "--json", "--verify", "--solver", s, *paths) for s in ("auto", "wc"))
    assert (auto.status, wc.status, len(expected)) == (0, 0, 140)
    for (name, want), full, part in zip(expected.items(), auto.records, wc.records, strict=True):
        regions = [[s for s, w in enumerate(want["winners"]) if w == j] for j in "01"]
        assert full["winning"] == regions and full["proved"] and part["proved"], name
        assert len(part["undecided"]) == want["wc_undecided"], name


def test_both_implementations_give_every_set_of_the_small_games(shared):
    for line in (shared / "games" / "small.jsonl").read_text().splitlines():
        expected = json.loads(line)
        game = reference.Game(wincore.parse(expected["game"]).rows())
        for j in 0, 1:
            assert list(map(sorted, reference.core_steps(game, j))) == expected["a_steps"][j]
            for v in view("reference", game), view("fast", game):
                sets = {
                    "winning": v.region(j),
                    "core": v.core(j),
                    "approximation": v.approximation(j),
                    "fatal": v.fatal(j),
                    "partial": v.regions_by("partial_solver")[j],
                }
                assert {k: sorted(s) for k, s in sets.items()} == {k: expected[k][j] for k in sets}
                assert list(map(sorted, v.approximation_steps(j))) == expected["b_steps"][j]


@pytest.mark.parametrize("kind", ["synthesis", "hoa", "verification", "hard", "counters", "small"])
@pytest.mark.slow
def test_cores_are_certified_and_both_partial_solvers_agree(kind, shared):
    if kind == "small":
        lines = (shared / "games" / "small.jsonl").read_text().splitlines()
        games = [wincore.parse(json.loads(line)["game"]) for line in lines]
    else:
        paths = [path for path in (shared / "games" / kind).iterdir() if len(path.suffixes) > 1]
        games = list(map(wincore.read, paths))
    assert games
    for game in games:
        assert wincore.verify(game, wincore.cores(game)).proved
        ours, papers = (wincore.solve(game, solver) for solver in ("wc", "reward-order"))
        assert ours.undecided == papers.undecided and wincore.verify(game, papers).proved


@pytest.mark.parametrize("solver", ["measures", "big-step", "dominion"])
def test_the_baselines_agree_with_auto_on_the_smaller_synthesis_games(solver, shared):
    games = map(wincore.read, (shared / "games" / "synthesis").glob("*.pg.gz"))
    small = [game for game in games if len(game) < 1000]
    assert small
    for game in small:
        solution = wincore.solve(game, solver, timeout=600)
        assert solution.region(0) == wincore.solve(game).region(0) and not solution.undecided
        assert wincore.verify(game, solution)


def test_auto_solves_the_hard_games(shared, cli):
    result = cli("solve", "--json", "--verify", *(shared / "games" / "hard").iterdir())
    assert result.status == 0
    assert [record["undecided"] for record in result.records] == [[]] * 5


@pytest.mark.parametrize("folder", ["formats", "formats/more", "formats/hoa"])
def test_dialects_give_what_is_expected(folder, shared, cli):
    for name, expected in json.loads((shared / folder / "expected.json").read_text()).items():
        result = cli("solve", "--json", "--verify", path := shared / folder / name)
        if "refused" in expected:
            line = re.search(r": line (\d+): ", result.err)
            assert result.status == 2 and name in result.err, name
            assert (line and int(line[1])) == expected["line"] if "line" in expected else line, name
            continue
        assert result.status == 0 and ("warning" in result.err) == ("warns" in expected), name
        for key in expected.keys() - {"warns", "silent", "labels"}:
            assert result.record[key] == expected[key], name
        if "labels" in expected:
            game = wincore.read(path)
            assert list(map(game.label, game.states)) == expected["labels"]


def test_printed_solutions_are_judged_as_expected(shared, cli):
    folder = shared / "formats" / "solutions"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        files = folder / "game.pg", folder / name
        record = cli("verify", "--json", *files).record
        assert (record["valid"], record["flaw"]) == (expected["valid"], expected.get("flaw")), name
        if option := expected.get("valid_with"):
            assert option in record["reason"] and cli("verify", *files, *option.split()).status == 0


def test_verdicts_cover_all_that_a_file_claims(shared, cli):
    folder = shared / "formats" / "verdicts"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        files = folder / "game.pg", folder / name
        assert cli("verify", *files).status in expected["status"], name
        allowed = expected.get("status_with_complete", expected["status"])
        assert cli("verify", "--complete", *files).status in allowed, name


@pytest.mark.slow
def test_automata_are_realizable_as_expected(shared):
    folder = shared / "games" / "hoa"
    expected = json.loads((folder / "expected.json").read_text())
    assert len(expected) == 52
    for name, want in expected.items():
        solution = wincore.solve(game := wincore.read(folder / name))
        assert solution.realizable == want["realizable"] and wincore.verify(game, solution), name


def test_the_registry_has_every_statement_of_the_notes(shared):
    table = (shared / "paper" / "NOTES.md").read_text().partition("## Worked values")[0]
    places = re.findall(r"(?m)^\| (.+?) \|", table)[2:]
    joint = places.index("Theorem 2, Propositions 10, 11")  # The registry has a row for each.
    places[joint : joint + 1] = "Theorem 2", "Proposition 10", "Proposition 11"
    assert places == [re.sub(", (mended|in part)$", "", place) for place, _ in PAPER.values()]
