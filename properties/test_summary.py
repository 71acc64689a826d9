"""The lines that end a run."""

from properties.harness import ledger
from properties.harness.registry import STATEMENTS

PROOF, Z3 = "proved, all games", "Z3, all games"


def entry(statement, method, result=ledger.HOLDS):
    row = {"statement": statement, "method": method, "result": result, "layer": "fast"}
    return row | {"bound": "≤ 4 states", "part": 0, "count": 1, "all": False}


def test_each_statement_gets_one_line_that_fits_and_the_headlines_come_first():
    for method in ledger.METHODS:
        lines = ledger.summary([entry(s, m) for s in STATEMENTS for m in (method, "sampled")], 80)
        assert len(lines) == len(STATEMENTS) and max(map(len, lines)) <= 80
    places = [line.partition(":")[0] for line in lines]
    assert places[:6] == [STATEMENTS[key][0] for key in (*ledger.HEADLINES, "determinacy")]


def test_a_line_gives_the_strongest_check_that_ran_and_hides_no_failure():
    def said(*checks):
        (line,) = ledger.summary([entry("core-in-region", *check) for check in checks], 80)
        return line.removeprefix("Proposition 5: A_j ⊆ W_j  ")

    assert said(["sampled"], [Z3], [PROOF]) == "holds, proved in Coq"
    assert said(["sampled"], [Z3], [PROOF, "not checked here"]) == "holds, Z3, ≤ 4 states"
    assert said(["sampled", ledger.FAILED], [Z3], [PROOF]) == "FAILED, sampled"
    assert said([PROOF, "not checked here"]) == "not checked here"
