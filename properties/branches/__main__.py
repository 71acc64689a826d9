"""Run a part of the obligations with the JIT off, and find the branches that they never take.

Status 1 means a branch that is neither reached nor in `unreached.toml`, or one that is both.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
TESTS = (
    "properties/test_edge_cases.py",
    "properties/test_worked_values.py",
    "properties/test_sampled.py",
    "properties/test_witnesses.py",
    "properties/test_z3_given_games.py",
    "properties/test_proved_checkers.py",
    "tests/analysis/test_explanation_budget.py",
    "tests/implementations/test_baselines.py",
    "tests/implementations/test_meters.py",
    "tests/implementations/test_refusals.py",
    "tests/implementations/test_work.py",
)
TOO_SLOW = "inflated or past_8_bits or plain_python or either_way"


def measure():
    """The report of coverage.py."""
    with tempfile.TemporaryDirectory() as folder:
        options = {"COVERAGE_FILE": f"{folder}/data", "WINCORE_KERNELS": "python"}
        run = [
            "run",
            "--branch",
            "--source=wincore_fast,wincore_reference",
            "-m",
            "pytest",
            "-n0",
            "-q",
        ]
        run += ["--profile=quick", "-k", f"not ({TOO_SLOW})", "--tb=short"]
        run += TESTS
        for arguments in run, ["json", "-q", "-o", f"{folder}/report"]:
            command = [sys.executable, "-m", "coverage", *arguments]
            done = subprocess.run(
                command, cwd=ROOT, env=os.environ | options, capture_output=True, text=True
            )
            if done.returncode:
                sys.exit(f"{done.stdout}{done.stderr}the obligations fail with the JIT off")
        return json.loads(Path(folder, "report").read_bytes())


def unreached(report):
    """Each as `file, function: line`, or for a branch `file, function: line => next line`."""
    for file, measured in report["files"].items():
        source = (ROOT / file).read_text(encoding="utf-8").splitlines()
        for function, part in measured["functions"].items():
            place = f"{Path(file).as_posix().partition('/wincore_')[2]}, {function}"
            missing = set(part["missing_lines"])
            for line in sorted(missing):
                yield f"{place}: {source[line - 1].strip()}"
            for line, target in part["missing_branches"]:
                if not {line, target} & missing:
                    onward = source[target - 1].strip() if target > 0 else "exit"
                    yield f"{place}: {source[line - 1].strip()} => {onward}"


def main():
    argparse.ArgumentParser("python -m properties.branches", description=__doc__).parse_args()
    report = measure()
    listed = tomllib.loads(Path(__file__).with_name("unreached.toml").read_text(encoding="utf-8"))
    prefixes = [prefix for group in listed["unreached"] for prefix in group["starting"]]
    found = list(unreached(report))
    problems = [f"not reached: {name}" for name in found if not name.startswith(tuple(prefixes))]
    problems += [
        f"listed, but reached or gone: {prefix}"
        for prefix in prefixes
        if not any(name.startswith(prefix) for name in found)
    ]
    totals = report["totals"]
    print(*problems, sep="\n")
    print(f"{totals['covered_branches']} of {totals['num_branches']} branches reached")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
