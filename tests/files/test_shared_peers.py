"""Files that Spot, Oink and people wrote, when they are beside the checkout."""

import json

import wincore


def test_arenas_have_spots_verdicts_and_their_controllers_pass(shared, cli, tmp_path):
    folder = shared / "games" / "arenas"
    expected = json.loads((folder / "expected.json").read_text())
    result = cli(
        "solve", "--json", "--verify", "--controller", "c", *(folder / n for n in expected)
    )
    assert (result.status, result.err, len(expected)) == (0, "", 24)
    for (name, want), record in zip(expected.items(), result.records, strict=True):
        assert record["realizable"] == want["realizable"] == (tmp_path / "c" / name).exists(), name


def test_other_tools_files_give_what_is_expected(shared, cli):
    folder = shared / "formats" / "peers"
    for name, want in json.loads((folder / "expected.json").read_text()).items():
        path = folder / name
        if "solution_of" in want:
            record = cli("verify", "--json", folder / want["solution_of"], path).record
            assert (record["valid"], record["undecided"]) == (want["valid"], 0)
            continue
        result = cli("solve", "--json", "--verify", path)
        if "refused" in want:
            assert result.status == 2 and "generalized parity game" in result.err
            continue
        assert result.status == 0 and ("warning" in result.err) == ("warning" in want), name
        for key in want.keys() & {"realizable", "winning", "start"}:
            assert result.record[key] == want[key], name
        if "labels" in want:
            game = wincore.read(path)
            assert list(map(game.label, game.states)) == want["labels"]
        if "controller" in want:
            machine = cli("solve", path, "--verify", "--controller", "-").out
            assert machine.partition('State: 0 "0"\n')[2] == "[!0 & !1] 0\n[0 & 1] 0\n--END--\n"
