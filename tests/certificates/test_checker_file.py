"""What `check.py` holds: the text that Coq read, and little else."""

import ast
import sys
from collections import Counter

from properties.harness.standalone import checker_source
from properties.proofs.building import CHECKERS
from properties.proofs.translating import translate

PROVED, AROUND = checker_source().split("# Part 1")[1].split("# Part 2")


def is_import(statement):
    return isinstance(statement, ast.Import | ast.ImportFrom)


def test_the_kernels_are_the_text_that_coq_reads(tmp_path):
    """Each module is cut out of the file again. With its imports put back, it is the original."""
    sections = dict(part.split(" ----\n", 1) for part in PROVED.split("\n# ---- ")[1:])
    assert sections.keys() == {path.name for path in CHECKERS.glob("[!_]*.py")}
    for name, section in sections.items():
        original = (CHECKERS / name).read_text(encoding="utf-8")
        imports = [s for s in ast.parse(original).body if is_import(s)]
        block = original.splitlines(True)[imports[0].lineno - 2 : imports[-1].end_lineno]
        docstring, _, rest = section.partition('"""\n')
        restored = docstring + '"""\n' + "".join(block) + rest.partition("\n# =====")[0]
        assert restored.rstrip() == original.rstrip()
        (tmp_path / name).write_text(restored, encoding="utf-8")
    assert translate(tmp_path) == translate(CHECKERS)


def test_no_name_is_bound_twice_so_nothing_replaces_a_kernel():
    bound = Counter()
    for statement in ast.parse(checker_source()).body:
        if is_import(statement):
            bound.update(alias.name for alias in statement.names)
        elif isinstance(statement, ast.FunctionDef | ast.ClassDef):
            bound[statement.name] += 1
        else:
            names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
            bound.update(name.id for name in names if isinstance(name.ctx, ast.Store))
    assert bound["check_solution"] == max(bound.values()) == 1
    assert not bound.keys() & {"len", "range", "max", "min", "int", "bool"}


def test_it_imports_only_the_standard_library_and_parses_as_python_3_9():
    tree = ast.parse(checker_source(), feature_version=(3, 9))
    modules = {
        (getattr(node, "module", None) or alias.name).partition(".")[0]
        for node in filter(is_import, ast.walk(tree))
        for alias in node.names
    }
    assert modules and modules <= sys.stdlib_module_names


def test_the_part_that_is_not_proved_is_short():
    assert len([line for line in AROUND.splitlines() if line.strip()]) <= 220
