"""Give each faulty solver a default run, up to its first failure. Status 1 if under 95% fail."""

import argparse
import re
import sys
import tempfile
from pathlib import Path

from benchmarks.tester.faulty import (
    Faulty,
    changes_an_answer,
    uniform_games,
    with_small_changes,
    with_thresholds,
)
from wincore.testing import Campaign, Report, Subject

KINDS = "recursive", "measures", "improvement"
TARGET = 0.95


class _CaughtError(Exception):
    """Ends a campaign before it shrinks its failure."""


def default_run(faulty: Faulty, seed: int, workers: int | None) -> Report:
    """The report of `wincore fuzz --python`."""

    def watch(_: object) -> None:
        if campaign.report.failures:
            raise _CaughtError

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "faulty.py")).write_text(faulty.source, encoding="utf-8")
        campaign = Campaign(Subject(function=f"{path}:solve"), seed=seed, stop_early=True)
        try:
            return campaign.run(workers=workers, progress=watch)
        except _CaughtError:
            return campaign.report


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tester", description=__doc__)
    parser.add_argument("--only", default="", metavar="REGEX", help="only faults with such a name")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, help="one for each CPU by default")
    options = parser.parse_args()
    games, caught, tried = uniform_games(), 0, 0
    for title, faults_of in ("thresholds", with_thresholds), ("small changes", with_small_changes):
        before = caught, tried
        for faulty in (faulty for solver in KINDS for faulty in faults_of(solver)):
            if re.search(options.only, faulty.name) and (
                faults_of is with_thresholds or changes_an_answer(faulty, games)
            ):
                report = default_run(faulty, options.seed, options.workers)
                caught, tried = caught + bool(report.failures), tried + 1
                verdict = report.failures[0].kind if report.failures else "SURVIVED"
                print(f"{verdict} after {report.games:,} games: {faulty.name}", flush=True)
        print(f"{title}: caught {caught - before[0]} of {tried - before[1]}")
    print(f"in all: caught {caught} of {tried}")
    return 0 if tried and caught >= TARGET * tried else 1


if __name__ == "__main__":
    sys.exit(main())
