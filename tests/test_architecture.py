"""The import rule, the public surface, and start-up."""

import ast
import os
import shutil
import subprocess
import sys
from importlib import metadata

import pytest

import wincore
from tests.support import FIGURE_1, ROOT, run_wincore


def imports_of(path):
    names = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names.add(node.module)
    return names


def modules_after(code):
    script = f"import sys\ntry:\n    {code}\nfinally:\n    print(*sys.modules, file=sys.stderr)"
    return set(
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True
        ).stderr.split()
    )


@pytest.mark.parametrize("layer", ["reference", "fast"])
def test_a_layer_imports_neither_the_other_nor_the_front(layer):
    packages = {
        name.split(".")[0] for path in (ROOT / layer).rglob("*.py") for name in imports_of(path)
    }
    assert {name for name in packages if name.startswith("wincore")} == {f"wincore_{layer}"}
    assert "importlib" not in packages


def test_the_fast_checker_shares_no_code_with_the_solvers():
    ours = {n for n in imports_of(ROOT / "fast/wincore_fast/checker.py") if n.startswith("wincore")}
    assert ours == {"wincore_fast.arrays", "wincore_fast.compiling", "wincore_fast.meter"}


def test_help_does_not_import_numba():
    loaded = modules_after("from wincore._cli.main import run; run(['solve', '--help'])")
    assert "typer" in loaded and not loaded & {"numba", "numpy", "networkx", "hypothesis"}


def test_solving_imports_nothing_heavy_but_numba():
    loaded = modules_after(f"from wincore._cli.main import run; run(['solve', {str(FIGURE_1)!r}])")
    assert "numba" in loaded and not loaded & {
        "networkx",
        "hypothesis",
        "pygraphviz",
        "distributed",
    }


def test_every_public_name_exists_and_is_in_the_docs():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for module in wincore, wincore.testing:
        for name in module.__all__:
            assert getattr(module, name) is not None and f"`{name}" in page, name
    assert wincore.__version__ == metadata.version("wincore")


def test_with_nowhere_to_cache_it_compiles_and_says_so(tmp_path):
    (tmp_path / "file").touch()
    result = run_wincore(
        "solve", FIGURE_1, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "file")}
    )
    assert result.returncode == 0 and "player 0 wins 4 states" in result.stdout
    assert result.stderr.count("compiling") == 1


def test_the_cache_notices_a_change_in_a_kernel_that_is_only_called(tmp_path):
    shutil.copytree(ROOT / "fast" / "wincore_fast", tmp_path / "wincore_fast")
    code = "from wincore_fast.compiling import _fingerprint as f; print(f('wincore_fast.core'))"

    def fingerprint():
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)

    before = fingerprint()
    with (tmp_path / "wincore_fast" / "attractors.py").open("a") as file:
        file.write("\n")
    assert fingerprint() != before
