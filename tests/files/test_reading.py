"""Each kind of dialect, and each kind of bad file."""

import bz2
import gzip
import io
import lzma
import re
import zipfile

import pytest

import wincore
from tests.support import PLAIN
from wincore import InputError, InputWarning, LimitError

BODY = PLAIN.partition("\n")[2]
GAME = {0: (2, 1, [1, 2]), 1: (1, 0, [0, 4]), 2: (5, 0, [3]), 3: (4, 0, [3]), 4: (3, 0, [4])}

DIALECTS = {
    "count header": "parity 5;\n" + BODY,
    "loose header": f"parity {10**30};\n" + BODY,
    "bare header": "parity;\n" + BODY,
    "no header": BODY,
    "verdict and start": "Unrealizable\nPARITY 4;\nSTART 2;\n" + BODY,
    "no semicolons": PLAIN.replace(";", ""),
    "one line": PLAIN.replace("\n", ""),
    "one line without semicolons": PLAIN.replace(";\n", " "),
    "a token a line": PLAIN.replace(" ", "\n").replace(",", "\n,\n"),
    "successors on the next line": re.sub(r"(?m) (\S+);$", r"\n  \1", BODY),
    "tabs and blank lines": PLAIN.replace(" ", " \t").replace("\n", "\n\n"),
    "no-break spaces": PLAIN.replace(" ", "\xa0"),
    "spaces around commas": PLAIN.replace(",", " , "),
    "comments": "% 1 2 0 3;\n/* a\n; */" + PLAIN.replace("\n", ' # "; 7\n') + "// end",
    "unordered": "".join(reversed(BODY.splitlines(keepends=True))),
    "repeated edges": PLAIN.replace("1,2", "1,2,1," * 9 + "2").replace("0,4", "0,0,4"),
    "leading zeros": PLAIN.replace("2 5", "0" * 30 + "2 005"),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace(";\n", "\r"),
    **{
        encoding: PLAIN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    **{packer.__name__: packer.compress(PLAIN.encode("utf-16")) for packer in (gzip, bz2, lzma)},
    "gzip in two members": gzip.compress(PLAIN[:20].encode()) + gzip.compress(PLAIN[20:].encode()),
}


@pytest.mark.parametrize("name", DIALECTS)
def test_a_dialect_reads_the_same_from_text_path_and_stream(name, tmp_path):
    content = DIALECTS[name]
    data = content.encode() if isinstance(content, str) else content
    (tmp_path / "game").write_bytes(data)
    games = [
        wincore.parse(content),
        wincore.read(tmp_path / "game"),
        wincore.read(io.BytesIO(data)),
    ]
    assert games == [wincore.Game(GAME)] * 3
    assert games[0].edge_count == 7


@pytest.mark.parametrize(
    ("spelled", "label"),
    [
        (b'"a; b, 7"', "a; b, 7"),
        (b'"50% # kept // too"', "50% # kept // too"),
        (rb'"say \"hi\"; \\ \n"', 'say "hi"; \\ \n'),
        (rb'"p \/ q /\"', "p \\/ q /\\"),
        ('"状態 ü"'.encode(), "状態 ü"),
        ('"é €"'.encode("cp1252"), "é €"),
        (b'""', None),
    ],
)
def test_labels(spelled, label):
    game = wincore.parse(b"1 0 0 0;\n0 1 1 1 " + spelled + b";\n")
    assert (game.label(0), game.label(1)) == (label, None)
    assert wincore.parse(wincore.format_game(game)).label(0) == label


@pytest.mark.parametrize("separator", [";\n", "\n", "; "])
@pytest.mark.parametrize(
    "labels",
    [[r"\nu X. a /\ b", "c"], [r"\nu X", r"a \/ b"], ["a /\\", r"n\\"], [r"\nu", "b /\\"]],
)
def test_one_unexplained_backslash_means_that_no_label_has_escapes(labels, separator):
    game = wincore.parse("".join(f'{s} 0 0 0 "{labels[s]}"{separator}' for s in (0, 1)))
    for same in game, game.restrict([0, 1]), wincore.parse(wincore.format_game(game)):
        assert [same.label(0), same.label(1)] == labels


def test_half_a_surrogate_pair_leaves_the_other_escapes_alone():
    game = wincore.Game({0: (0, 0, [0])}, labels={0: "a\nb\udc80"})
    assert wincore.parse(wincore.format_game(game)).label(0) == "a\nb\\udc80"


def test_gaps_in_the_ids_are_no_sign_of_a_cut():
    assert len(wincore.parse("parity 20;\n1 1 0 6;\n6 1 0 1;\n")) == 2


def test_huge_ids_and_priorities_are_kept():
    top = 2**63 - 1
    game = wincore.parse(f"start {top}; {top} {top} 0 {top}, 7; 7 {top - 1} 1 7;")
    assert (game.states, game.start, game.priority(top)) == ((7, top), top, top)
    assert wincore.solve(game).strategy == {top: 7}
    as_min = wincore.parse(wincore.format_game(game, min_parity=True), min_parity=True)
    assert wincore.solve(as_min).region(0) == {7, top}


def test_min_parity():
    text = "0 1 0 1; 1 2 0 0;"
    assert wincore.solve(wincore.parse(text)).region(0) == {0, 1}
    assert wincore.solve(wincore.parse(text, min_parity=True)).region(1) == {0, 1}


@pytest.mark.parametrize("text", ["0 2 0;\n1 1 1;\n2 0 0 0,1;\n", '0 2 0\n1 1 1 "x"\n2 0 0 0,1\n'])
@pytest.mark.parametrize("min_parity", [False, True])
def test_the_owner_of_a_dead_end_loses_on_request(text, min_parity):
    with pytest.raises(InputError, match=r"line 1: state 0 has no successor; --dead-ends lose"):
        wincore.parse(text)
    solution = wincore.solve(wincore.parse(text, dead_ends="lose", min_parity=min_parity))
    assert (solution.region(1), solution.strategy) == ({0}, {2: 1})


def zipped():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("game.pg", PLAIN)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", None, "holds no game"),
        ("parity 3;\n# nothing\n", None, "holds no game"),
        ("0 1 0 0;\r\n1 1 0 0,\r\n 5;\r\n", 3, "state 5 is never defined, but state 1"),
        ("7 1 0 7;\r9 1 0 8;\r", 2, "state 8 is never defined"),
        ("0 1 0 4294967296;\n", 1, "state 4294967296 is never defined"),
        ("parity 9;\n0 1 0 0;\n1 1 0 5;\n", 3, "never defined.*cut short"),
        ("1 1 0 0;\n0 1 0 0;\n\n1 1 0 1;\n", 4, "state 1 was already defined on line 1"),
        ("0 1 2 0;", 1, "an owner is 0 or 1, found '2'"),
        ("parity 0;\n0 1,2,3 0 0;", 2, "several priorities, so this is a generalized parity game"),
        ("0 -1 0 0;", 1, "a priority is a natural number, found '-1'"),
        ("0 1.5 0 0;", 1, r"found '\.5'"),
        ("0 1 0 0,;", 1, "a successor is the id of a state"),
        ("0 1 0 0 1;\n1 1 0 0;", 1, "commas between the successors"),
        ('0 1 0 0 "a;\n1 1 0 0 "b";', 1, "the label is not closed"),
        ("0 1 0 0 name;", 1, "put a label in quotes"),
        ("0 1 0 0;\nsolved in 3 s\n", 2, "not a state line"),
        ("0 1 0 0;\nparity 0;\n0 1 0 0;", 2, "a file holds one game"),
        ("parity 0;\nparity 0;\n0 1 0 0;", 2, "a second 'parity' line"),
        ("parity x;", 1, "needs a natural number"),
        ("parity 0;\nstart 4;\n0 1 0 0;", 2, "the start state 4 is never defined"),
        ("0 1 0 0;\n1 1\n", 2, "ends where an owner belongs.*cut short"),
        ("0 1 0 0;\n/* open\n1 1 0 0;", 2, "the comment is not closed"),
        ("0 1 0 0;\n\0\0\0", 2, "zero byte"),
        (f"0 {2**63} 0 0;", 1, "too large"),
        (f"0 1 0 {2**64};", 1, "too large"),
        ("paritysol 0;\n0 0 0;", 1, "this is a solution file"),
        ("REALIZABLE\nHOA: v1\n", 2, "only /. comments ./ may stand before `HOA:`"),
        (PLAIN.encode("utf-16")[:-1], None, "cut short"),
        (gzip.compress(PLAIN.encode())[:-9], None, "the archive is cut short"),
        (bz2.compress(PLAIN.encode())[:-9], None, "the archive is cut short"),
        (lzma.compress(PLAIN.encode())[:-9], None, "the archive is cut short"),
        (gzip.compress(PLAIN.encode())[:-8] + bytes(8), None, "the archive is damaged"),
        (zipped(), None, "zip archive"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_line_and_cause(content, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        wincore.parse(content)
    assert (caught.value.path, caught.value.line) == ("<text>", line)
    assert isinstance(caught.value, LimitError) == (cause == "too large")


@pytest.mark.parametrize(
    "text",
    ["0 1 0 0;\n1 1 0 1", "0 1 0 0;\n1 1 0 1\n", "0 1 0 0\n1 1 0 1", "parity 5;\n0 1 0 0;\n"],
)
def test_a_file_that_looks_cut_short_draws_a_warning(text):
    with pytest.warns(InputWarning, match="line 2: .*may be cut short"):
        wincore.parse(text)


def test_what_is_no_file_is_refused(tmp_path):
    for source, cause in (
        (tmp_path / "none", "No such file"),
        (tmp_path, "directory"),
        (PLAIN, "parse"),
    ):
        with pytest.raises(InputError, match=cause):
            wincore.read(source)
    with pytest.raises(InputError, match="expected a path"):
        wincore.read(7)


SOLUTION = "paritysol 4;\n0 0;\n1 0 0;\n2 0 3;\n3 0 3;\n4 1;\n"


@pytest.mark.parametrize(
    "content",
    [
        SOLUTION.replace(";", ""),
        SOLUTION.replace("\n", " "),
        SOLUTION.replace(" ", "\r\n\t"),
        SOLUTION.partition("\n")[2],
        "REALIZABLE\n% note\n" + SOLUTION.upper().replace("L 4", "L 99999999999999999999999"),
        "".join(reversed(SOLUTION.splitlines(keepends=True)[1:])),
        lzma.compress(SOLUTION.encode("utf-16")),
    ],
)
def test_solutions_come_in_the_same_dialects(content):
    assert wincore.format_solution(wincore.parse_solution(content, wincore.Game(GAME))) == SOLUTION


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", None, "holds no solution"),
        (PLAIN, 1, "this is a game, not a solution"),
        (SOLUTION + "5 1;\n6 1;\n", 7, "no state 5; this solution belongs to another game"),
        ("1 0 9;", 1, "no state 9; this solution belongs to another game"),
        (SOLUTION + "2 1;\n3 1;\n", 7, "state 2 was already given on line 4"),
        ("0 2;", 1, "a winner is 0 or 1"),
        ("0 0 -1;", 1, "a move is the id of a state"),
        ("0 0 1 1 0 0\n", 1, "end each with a semicolon"),
    ],
)
def test_a_bad_solution_is_refused(content, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        wincore.parse_solution(content, wincore.Game(GAME))
    assert caught.value.line == line
