"""The names that choose a statement, and the lines that end a run."""

import re
from argparse import ArgumentTypeError

import pytest

from properties.harness import results
from properties.harness.registry import STATEMENTS
from properties.harness.statement_names import statement_key

PROOF, Z3 = "proved, all games", "Z3, all games"


def entry(statement, method, result=results.HOLDS):
    row = {"statement": statement, "method": method, "result": result, "implementation": "fast"}
    return row | {"bound": "≤ 4 states", "part_of": None, "count": 1, "all": False}


def test_each_statement_gets_one_line_that_fits_and_the_headlines_come_first():
    for method in results.METHODS:
        lines = results.summary([entry(s, m) for s in STATEMENTS for m in (method, "sampled")], 80)
        assert len(lines) == len(STATEMENTS) and max(map(len, lines)) <= 80
    places = [line.partition(":")[0] for line in lines]
    assert places[:6] == [STATEMENTS[key][0] for key in (*results.HEADLINES, "determinacy")]


def test_a_line_gives_the_strongest_check_that_ran_and_hides_no_failure():
    def said(*checks):
        (line,) = results.summary([entry("core-in-region", *check) for check in checks], 80)
        return line.removeprefix("Proposition 5: A_j ⊆ W_j  ")

    assert said(["sampled"], [Z3], [PROOF]) == "holds, proved in Coq"
    assert said(["sampled"], [Z3], [PROOF, "not checked here"]) == "holds, Z3, ≤ 4 states"
    assert said(["sampled", results.FAILED], [Z3], [PROOF]) == "FAILED, sampled"
    assert said([PROOF, "not checked here"]) == "not checked here"


def test_the_table_counts_the_obligation_with_the_fewest_cases():
    def cases(*parts):
        rows = [
            entry("twins", "exhaustive")
            | {"part_of": name, "implementation": implementation, "count": count}
            for name, implementation, count in parts
        ]
        return int(results.table(rows)[-1].split("|")[4])

    assert cases(("all", "fast", 10), ("some", "fast", 3), ("all", "fast", 10)) == 3
    assert cases(("all", "fast", 10), ("all", "reference", 10), ("all", "fast", 10)) == 10
    assert cases(("all", "fast", 10), ("all", "fast", 10)) == 20
    assert cases((None, "fast", 10), (None, "fast", 7)) == 7


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("upward-closed", "upward-closed"),
        ("Lemma 5", "upward-closed"),
        ("lemma-3", "product"),
        ("Proposition 1", "region-is-dominion"),
        ("proposition12", "b-in-a"),
        ("Proposition 9", "recursion"),
        ("Theorem 1", "emptiness"),
        ("Proposition 6, Theorem 1", "emptiness"),
        ("Section 4.3", "convergence"),
        ("Proposition 10, mended", "optimal"),
    ],
)
def test_a_statement_is_found_by_its_name_in_the_paper(name, key):
    assert statement_key(name) == key


@pytest.mark.parametrize(
    ("name", "keys"),
    [("Proposition 10", ["optimal", "optimal-as-printed"]), ("Lemma 7", list(STATEMENTS))],
)
def test_a_name_that_fits_no_one_statement_is_refused_with_the_choices(name, keys):
    with pytest.raises(ArgumentTypeError) as caught:
        statement_key(name)
    assert re.findall(r"(?m)^  (\S+)", str(caught.value)) == keys
