"""Switch off each `if` of the proved checkers in turn, and see that Coq then refuses a proof.

So no test in them is idle, and the proofs are about that source. Status 1 means one that Coq did
not miss. The source itself is never changed.
"""

import argparse
import ast
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from properties.proofs.building import CHECKERS, Build, CoqError, coq_is_installed


def conditions() -> Iterator[tuple[str, ast.expr]]:
    """The file and the condition of each `if`."""
    for path in sorted(CHECKERS.glob("*.py")):
        tests = [node.test for node in _ifs(ast.parse(path.read_bytes()))]
        yield from ((path.name, test) for test in sorted(tests, key=lambda test: test.lineno))


def error_without(build: Build, name: str, test: ast.expr) -> str:
    """What Coq says with `False` for this condition, or nothing. The build must have passed."""
    tree = ast.parse((CHECKERS / name).read_bytes())
    (node,) = (node for node in _ifs(tree) if node.test.lineno == test.lineno)
    node.test = ast.Constant(False)
    with tempfile.TemporaryDirectory() as folder:
        checkers = shutil.copytree(CHECKERS, Path(folder, "proved"))
        (checkers / name).write_text(ast.unparse(tree), encoding="utf-8")
        try:
            build.check_again(checkers)
        except CoqError as error:
            return str(error)
    return ""


def _ifs(tree: ast.Module) -> Iterator[ast.If]:
    return (node for node in ast.walk(tree) if isinstance(node, ast.If))


def main() -> int:
    argparse.ArgumentParser(
        "python -m properties.proofs.switching", description=__doc__
    ).parse_args()
    if not coq_is_installed():
        sys.exit("coqc is not on the path; see docs/proofs.md")
    tests, refused = list(conditions()), 0
    with tempfile.TemporaryDirectory() as folder:
        build = Build(Path(folder))
        build.check()
        for name, test in tests:
            error = error_without(build, name, test)
            refused += bool(error)
            place = error.partition(", characters")[0] or "EVERY PROOF STILL PASSES"
            print(f"{name}:{test.lineno}: {place}", flush=True)
    print(f"Coq refuses {refused} of {len(tests)}")
    return int(refused < len(tests))


if __name__ == "__main__":
    sys.exit(main())
