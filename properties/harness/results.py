"""What was checked, how, and how far: recorded by the tests, and printed when the run ends."""

import re
import textwrap
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

from properties.harness.registry import STATEMENTS

METHODS = (
    "given game",
    "sampled",
    "sampled, larger",
    "inflated",
    "large",
    "exhaustive",
    "exhaustive, batched",
    "Z3, given games",
    "Z3, all games",
    "Z3, all integers",
    "proved, all games",
    "Coq model",
    "witness",
    "campaign",
)
HOLDS, FAILED = "holds", "FAILED"

HEADLINES = ("core-in-region", "emptiness", "b-in-a", "fatal", "convergence")

_FROM_THE_STRONGEST = {
    "proved, all games": "proved in Coq",
    "Z3, all integers": "proved by Z3",
    "witness": "by an example",
    "Z3, all games": "Z3, {bound}",
    "exhaustive, batched": "all games {bound}",
    "exhaustive": "all small cases",
    "Coq model": "in Coq, by cases",
    "Z3, given games": "Z3, sampled",
    "large": "sampled",
    "inflated": "sampled",
    "sampled, larger": "sampled",
    "sampled": "sampled",
    "campaign": "sampled",
    "given game": "on {bound}",
}


class Entry:
    """What one obligation met in one test."""

    def __init__(self, bound):
        self.bound, self.failure, self.excuse = bound, None, None
        self.cases, self.unlisted, self.is_proof = set(), 0, False

    def ran(self, case):
        """Count a case, unless it has been counted."""
        self.cases.add(case)

    def ran_many(self, count):
        """Count cases that the caller knows to be distinct."""
        self.unlisted += count

    def covers_all(self):
        """A proof went through, for every case within the bound."""
        self.is_proof = True

    def skip(self, excuse):
        """Nothing could be checked here. The table shows `excuse` as the result."""
        self.excuse = excuse


@contextmanager
def record(node, statement, method, implementation, bound, part_of=None, claim=None):
    """Yields an `Entry`. It has failed unless the block ends, and ends with some case checked.

    An obligation whose cases are dealt out to several tests gives its name as `part_of`. Its counts
    on one implementation then add up. A check that shows less than the statement words its `claim`.
    """
    assert method in METHODS and statement in STATEMENTS
    entry, result = Entry(bound), FAILED
    try:
        yield entry
        checked = entry.cases or entry.unlisted or entry.is_proof
        assert checked or entry.excuse or entry.failure, f"'{statement}' ran on no case ({method})"
        result = FAILED if entry.failure else entry.excuse or HOLDS
    finally:
        row = {
            "statement": statement,
            "method": method,
            "implementation": implementation,
            "bound": entry.bound,
        }
        row |= {"claim": claim, "part_of": part_of, "count": len(entry.cases) + entry.unlisted}
        node.user_properties.append(("results", row | {"all": entry.is_proof, "result": result}))


def summary(entries, width):
    """A line for each statement: its strongest check that held, unless any check of it failed."""
    grouped, rows = _grouped(entries), []
    for statement in dict.fromkeys([*HEADLINES, *STATEMENTS]):
        checks = [
            (_summary(group), words)
            for method, words in _FROM_THE_STRONGEST.items()
            if (group := grouped.get((statement, method)))
        ]
        if checks:
            (_, _, bound, result), words = min(
                checks, key=lambda check: {FAILED: 0, HOLDS: 1}.get(check[0][-1], 2)
            )
            how = words.format(bound=bound.partition(",")[0])
            rows.append(
                (
                    ": ".join(STATEMENTS[statement]),
                    f"{result}, {how}" if result in (HOLDS, FAILED) else result,
                )
            )
    room = min(max(20, width - 2 - max(len(how) for _, how in rows)), max(len(t) for t, _ in rows))
    return [
        f"{textwrap.shorten(title, room, placeholder=' …'):{room}}  {how}" for title, how in rows
    ]


def _grouped(entries):
    grouped = defaultdict(list)
    for entry in entries:
        grouped[entry["statement"], entry["method"]].append(entry)
    return grouped


def table(entries):
    """The lines of a Markdown table, with a row for each way in which a statement was checked."""
    by_title = defaultdict(list)
    order = list(STATEMENTS)
    for entry in sorted(entries, key=lambda entry: order.index(entry["statement"])):
        place, whole_claim = STATEMENTS[entry["statement"]]
        by_title[f"{place}: {entry.get('claim') or whole_claim}"].append(entry)
    rows = [("Statement", "Checked", "On", "Cases", "Bound", "Result"), ("---",) * 6]
    for title, checks in by_title.items():
        for method in METHODS:
            if group := [entry for entry in checks if entry["method"] == method]:
                rows.append((title, method, *_summary(group)))
                title = ""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]


def _summary(group):
    """The count and bound that every obligation of the group reached."""
    counts = defaultdict(int)
    for index, entry in enumerate(group):
        counts[entry["part_of"] or index, entry["implementation"]] += entry["count"]
    count = min(counts.values())
    verdicts = {entry["result"] for entry in group}
    return (
        ", ".join(sorted({entry["implementation"] for entry in group})),
        "all" if all(entry["all"] for entry in group) else f"{count:,}",
        "; ".join(sorted({entry["bound"] for entry in group})),
        FAILED if FAILED in verdicts else "; ".join(sorted(verdicts - {HOLDS})) or HOLDS,
    )


def write_table(path: Path, lines):
    """Replace the table in a page."""
    start, end = "<!-- table -->", "<!-- /table -->"
    compact = [re.sub(" +", " ", line) for line in lines]
    before, _, rest = path.read_text(encoding="utf-8").partition(start)
    page = "\n".join([before + start, *compact, end + rest.partition(end)[2]])
    path.write_text(page, encoding="utf-8")
