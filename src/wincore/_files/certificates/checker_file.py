"""Putting `check.py` together from the proved checkers and the modules of `standalone/`."""

import ast
from importlib.resources import files

from wincore._files.sink import Target, write_blocks

_PROVED = (
    "wincore_fast.checkers.proved",
    ("games", "nesting", "solutions", "cores", "approximations"),
)
_AROUND = "wincore._files.certificates.standalone", ("game_reader", "certificate_reader", "command")

_OPENING = '''\
#!/usr/bin/env python3
"""Check a certificate for a parity game, with nothing but Python 3.9 or newer.

    python -I -S check.py GAME CERTIFICATE [--min-parity] [--complete] [--json]

The exit status is 0 if the certificate is accepted, 1 if it is rejected, and 2 if a file cannot be
read. A certificate claims the winning regions W with strategies, and may add the winning cores A
and their approximations B (Steen Vester, "Winning Cores in Parity Games", arXiv:1602.01963).

Part 1 holds the checkers that Coq proves right: whatever they accept is true. Part 2 reads the two
files and prints the result. It is not proved, so it is the part to read.

wincore wrote this file, which is under wincore's MIT licence. The pages certificates.md and
proofs.md of its manual give the format and the theorems.
"""

'''

_STAND_INS = '''\
Flags = Small = Ints = Longs = array


def kernel(function):
    """wincore compiles the functions that are marked so. Here they run as they are written."""
    return function


helper = hot = kernel
'''


def write_checker(target: Target) -> None:
    """Write `check.py`, which checks certificates and needs only Python's standard library."""
    imports: set[str] = set()
    proved = _part("Part 1: the proved checkers", *_PROVED, imports)
    around = _part("Part 2: the readers and the command", *_AROUND, imports)
    opening = _OPENING + "".join(f"{line}\n" for line in _merged(imports))
    write_blocks(target, ["\n\n".join([f"{opening}\n{_STAND_INS}", *proved, *around]).encode()])


def _part(title: str, package: str, modules: tuple[str, ...], imports: set[str]) -> list[str]:
    """The text of some modules without their imports, which are added to `imports` if foreign."""
    sections = [f"# {'=' * 98}\n# {title}\n# {'=' * 98}\n"]
    for module in modules:
        source = files(package).joinpath(f"{module}.py").read_text(encoding="utf-8")
        lines = source.splitlines(keepends=True)
        statements = [
            s for s in ast.parse(source).body if isinstance(s, ast.Import | ast.ImportFrom)
        ]
        imports.update(ast.unparse(s) for s in statements if " wincore" not in ast.unparse(s))
        del lines[statements[0].lineno - 2 : statements[-1].end_lineno]
        sections.append(f"# ---- {module}.py ----\n{''.join(lines)}")
    return sections


def _merged(imports: set[str]) -> list[str]:
    """The statements in the usual order, with one for each module."""
    names: dict[str, set[str]] = {}
    for statement in imports:
        start, _, listed = statement.rpartition("import ")
        names.setdefault(start, set()).update(listed.split(", "))
    plain = [f"import {name}" for name in sorted(names.pop(""))]
    return plain + [f"{start}import {', '.join(sorted(names[start]))}" for start in sorted(names)]
