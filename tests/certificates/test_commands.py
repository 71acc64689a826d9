"""`--certificate`, `wincore checker` and `check.py`, as users run them."""

import gzip
import json
import lzma
import resource
from pathlib import Path

import pytest

import wincore
from properties.harness.standalone import ACCEPTED, UNREADABLE, certificate_of, run_checker
from tests.support import FIGURE_1, FIGURE_4, ROOT

STORED = Path(__file__).parent / "version-1"
LARGEST = 2**63 - 1


@pytest.mark.parametrize("name", ["a.cert", "a.cert.gz", "a.cert.bz2", "a.cert.xz"])
@pytest.mark.parametrize("command", ["solve", "core"])
def test_a_certificate_passes_both_checkers(command, name, cli, check_py):
    made = cli(command, FIGURE_1, "--certificate", name, "--json").record
    assert (made["certificate"], made["proved"]) == (name, True)
    checked = check_py(FIGURE_1, name, "--json", "--complete")
    result = json.loads(checked.stdout)
    assert checked.returncode == 0
    assert all(result[key] == made[key] for key in made["proved_parts"] if key != "start_winner")
    record = cli("verify", FIGURE_1, name, "--json", "--complete").record
    assert record["proved"] and set(record["proved_parts"]) <= set(made["proved_parts"])


def test_the_command_writes_the_checker(cli, checker_path):
    assert cli("checker", "-o", "check.py").status == 0
    assert Path("check.py").read_bytes() == checker_path.read_bytes() == cli("checker").out.encode()


@pytest.mark.parametrize(
    ("solution", "options"),
    [
        ("won by even: 0/1 1/2 2/3 3/2\nwon by odd: 4/1\n", []),
        ("0 0; 1 0 0; 2 0 3; 3 0 3; 4 1;", ["--moves-of", "0"]),
        ("paritysol 4;\n3 0 3;\n", []),
    ],
)
def test_another_tools_solution_is_certified(solution, options, cli, check_py):
    Path("theirs.sol").write_text(solution)
    assert cli("verify", FIGURE_1, "theirs.sol", "--certificate", "c", *options).status == 0
    result = json.loads(check_py(FIGURE_1, "c", "--json").stdout)
    theirs = wincore.parse_solution(solution, wincore.read(FIGURE_1))
    assert result["winning"] == [sorted(theirs.region(j)) for j in (0, 1)]
    assert {str(s): t for s, t in theirs.strategy.items()}.items() <= result["strategy"].items()
    whole = check_py(FIGURE_1, "c", "--complete"), cli("verify", FIGURE_1, "c", "--complete")
    assert whole[0].returncode == whole[1].status == (1 if theirs.undecided else 0)


def test_a_wrong_solution_gets_no_certificate(cli):
    Path("wrong.sol").write_text("0 1 1; 1 1; 4 1;")
    result = cli("verify", FIGURE_1, "wrong.sol", "--certificate", "c", "--json")
    assert (result.status, result.record["certificate"], Path("c").exists()) == (1, None, False)


def test_several_games_get_a_folder_of_certificates(cli, check_py):
    assert cli("core", FIGURE_1, FIGURE_4, "--certificate", "all").status == 0
    assert check_py(FIGURE_4, "all/figure4.cert").returncode == 0
    rejected = check_py(FIGURE_1, "all/figure4.cert")
    assert (rejected.returncode, rejected.stdout.partition(":")[0]) == (1, "rejected")
    assert cli("verify", FIGURE_1, "all/figure4.cert", "--json").record["flaw"] == "bad-certificate"


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "g.pg", "--certificate", "g.pg"],
        ["solve", "g.pg", "--certificate", "x", "-o", "x"],
        ["solve", "g.pg", "--certificate", "-", "--json"],
        ["verify", "g.pg", "g.sol", "--certificate", "g.sol"],
        ["verify", "g.pg", "g.cert", "--certificate", "x"],
    ],
)
def test_a_certificate_replaces_no_other_file(arguments, cli):
    Path("g.pg").write_bytes(FIGURE_1.read_bytes())
    cli("solve", "g.pg", "-o", "g.sol", "--certificate", "g.cert")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cli(*arguments).status == 2
    assert before == {path: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize(
    ("text", "reading", "checking"),
    [
        ((ROOT / "examples" / "arbiter.ehoa").read_text(), [], []),
        ("digraph { b [priority=2, player=1]; a [priority=1, player=0]; b -> a -> b }", [], []),
        ("7 2 0 3; 3 1 1 7,5; 5 4 0;", ["--dead-ends", "lose"], []),
        ("0 2 0 1; 1 1 1 0,2; 2 4 0 2;", ["--min-parity"], ["--to", "min"]),
    ],
)
def test_the_checker_reads_what_convert_writes(text, reading, checking, cli, check_py):
    Path("game").write_text(text)
    assert cli("core", "game", "--certificate", "c", *reading).status == 0
    assert cli("convert", "game", "-o", "plain.pg", *reading, *checking).status == 0
    assert check_py("plain.pg", "c", *(["--min-parity"] if checking else [])).returncode == 0


def test_rows_and_successors_may_be_unordered_and_repeated():
    text = "9 1 1 4,9,4,2; 2 2 0 9,4,9,2,2; 4 3 0 9,2,9;"
    status, result = run_checker(text, certificate_of(cores := wincore.cores(wincore.parse(text))))
    assert (status, result["approximation"][0]) == (ACCEPTED, sorted(cores.approximation(0)))
    assert cores.approximation(0)


@pytest.mark.parametrize("min_parity", [False, True])
@pytest.mark.parametrize("priorities", [(0, LARGEST), (LARGEST - 1, LARGEST), (1, LARGEST - 1)])
def test_the_largest_ids_and_priorities_do_not_overflow(priorities, min_parity):
    rows = {0: (priorities[0], 0, [0, LARGEST]), LARGEST: (priorities[1], 1, [0, LARGEST])}
    game = wincore.Game(rows, min_parity=min_parity)
    text, cores = wincore.format_game(game, min_parity=min_parity), wincore.cores(game)
    options = ["--min-parity"] if min_parity else []
    status, result = run_checker(text, certificate_of(cores), *options)
    assert (status, result["core"]) == (ACCEPTED, [sorted(cores.core(j)) for j in (0, 1)])


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("", 1),
        ("0 1 0 0", 1),
        ("0 1 0 0;\n0 1 0 0;", 2),
        ("0 1 0 0;\n1 1 0 2;", 2),
        ("0 1 0 0;\n1 1 2 0;", 2),
        ("0 1 0 0;\n1 1 0;", 2),
        ("0 1 0 0;\n# 1 1 0 0;", 2),
        (f"0 {2**63} 0 0;", 1),
        ('0 1 0 0 "a\\"; 1 1 0 0 "b";', 1),
    ],
)
def test_a_game_that_is_not_plain_is_unreadable(text, line):
    status, result = run_checker(text, (STORED / "figure1-solution.cert").read_bytes())
    assert status == UNREADABLE and f"line {line}: " in result["reason"]


def _cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        (b"winner ", b"winner " + b"0 " * (1 << 26), 2),
        (b"winner ", b"winner " + b"1" * (1 << 27), 2),
        (b"winning.end ", b"winning.end 2147483647 ", 1),
        (b"facts.offsets 0", b"facts.offsets 2147483647", 1),
        (b"facts.state ", b"facts.state 99999999999 ", 2),
        (b"\nend\n", b"\nend\n" + b"\n" * (1 << 27), 2),
    ],
    ids=range(6),
)
def test_hostile_lengths_are_refused_under_a_cap_on_memory(old, new, status, check_py, tmp_path):
    whole = (STORED / "figure1-cores.cert").read_bytes()
    assert old in whole
    (path := tmp_path / "c.gz").write_bytes(gzip.compress(whole.replace(old, new, 1), 1))
    result = check_py(FIGURE_1, path, preexec_fn=_cap_memory)
    assert (result.returncode, "Error" in result.stderr) == (status, False), result.stderr


@pytest.mark.parametrize(
    "content", [None, b"", b"\x1f\x8bxx", lzma.compress(b"wincore-certificate 1\n")[:-9]]
)
def test_a_missing_or_damaged_file_is_unreadable_without_a_traceback(content, check_py, tmp_path):
    if content is not None:
        (tmp_path / "c").write_bytes(content)
    result = check_py(FIGURE_4, tmp_path / "c")
    assert result.returncode == 2 and result.stderr.startswith("unreadable: ")
    assert result.stderr.count("\n") == 1


def test_a_later_version_is_refused_by_name(cli):
    Path("c").write_bytes((STORED / "figure4-cores.cert").read_bytes().replace(b" 1\n", b" 2\n", 1))
    result = cli("verify", FIGURE_4, "c")
    assert result.status == 2 and "line 1: this checker reads only version 1" in result.err


@pytest.mark.parametrize("path", sorted(STORED.iterdir()), ids=lambda path: path.stem)
def test_stored_certificates_of_version_1_still_pass(path, cli, check_py):
    """Users keep such files, so these must never be rewritten."""
    game = ROOT / "examples" / f"{path.stem.partition('-')[0]}.pg"
    options = ["--min-parity"] if path.stem.endswith("-min") else []
    assert check_py(game, path, *options).returncode == cli("verify", game, path, *options).status
    assert cli("verify", game, path, *options).status == 0
