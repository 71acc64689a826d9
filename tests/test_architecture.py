"""Start-up and the public surface. `.importlinter` has the rules for imports."""

import subprocess
import sys
import tomllib
from importlib import metadata

from packaging.requirements import Requirement

import wincore
from tests.support import AS_USERS_RUN_IT, FIGURE_1, ROOT


def modules_after(code):
    script = f"import sys\ntry:\n    {code}\nfinally:\n    print(*sys.modules, file=sys.stderr)"
    return set(
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, env=AS_USERS_RUN_IT
        ).stderr.split()
    )


def test_help_does_not_import_numba():
    loaded = modules_after("from wincore._cli.main import run; run(['solve', '--help'])")
    assert "typer" in loaded and not loaded & {"numba", "numpy", "networkx", "hypothesis"}
    assert "wincore._files.sink" not in loaded


def test_solving_a_small_game_imports_nothing_heavy():
    loaded = modules_after(f"from wincore._cli.main import run; run(['solve', {str(FIGURE_1)!r}])")
    assert "numpy" in loaded and not loaded & {
        "numba",
        "llvmlite",
        "networkx",
        "hypothesis",
        "pygraphviz",
        "oxidd",
        "distributed",
    }


def test_every_public_name_exists_and_is_in_the_docs():
    for module, title in (wincore, "python.md"), (wincore.testing, "testing-solvers.md"):
        page = (ROOT / "docs" / title).read_text(encoding="utf-8")
        for name in module.__all__:
            assert getattr(module, name) is not None and f"`{name}" in page, name
    assert wincore.__version__ == metadata.version("wincore")
    assert f"\nversion: {wincore.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_pygraphviz_is_asked_for_only_where_it_has_wheels():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    (marker,) = (r.marker for r in map(Requirement, declared) if r.name == "pygraphviz")
    for system, machine, release, has_wheel in [
        ("linux", "x86_64", "6.1.0-18-amd64", True),
        ("linux", "aarch64", "6.1.66-91.160.amzn2023.aarch64", True),
        ("darwin", "arm64", "23.1.0", True),
        ("win32", "AMD64", "10", True),
        ("win32", "ARM64", "11", False),
        ("linux", "ppc64le", "6.1.0", False),
        ("linux", "x86_64", "3.10.0-1160.el7.x86_64", False),
    ]:
        place = {"sys_platform": system, "platform_machine": machine, "platform_release": release}
        assert marker.evaluate(place) == has_wheel, place
