"""The examples in the docs and the docstrings run, and print what they show.

Each page runs in a folder of its own that has `examples/`. `console` blocks are run by a shell,
`pycon` blocks as doctests, and `python` blocks as they stand. `sh` blocks take long or need Oink.
Their commands run at a small size, if they have one, or else only their options are looked up.
`.ci/run` runs those that install.
"""

import doctest
import importlib
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from benchmarks.comparison import show_line_ups
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SMALLER = {
    "wincore reproduce benchmarks": "--max-states 100",
    "wincore reproduce table1": "--scale 0.0001",
    "wincore reproduce table2": "--games 2",
}
LONG_COMMANDS = [
    command
    for page in PAGES
    for block in re.findall(r"(?ms)^```sh\n(.*?)^```", page.read_text(encoding="utf-8"))
    for command in block.splitlines()
    if " install " not in command
]


def without_times(text):
    return re.sub(r"\d+\.\d+ s", "some time", text)


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"
    if "$ wincore draw" in text:
        pytest.importorskip("pygraphviz")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    monkeypatch.setenv("PYTEST_ADDOPTS", "-n0")
    names = {"__name__": "page"}
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text):
        if language == "python":
            exec(block, names)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(
                optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            )
            assert runner.run(example, clear_globs=False).failed == 0
            names = example.globs
        elif language == "console":
            for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
                folder = ROOT if command.startswith("pytest ") else None
                result = subprocess.run(
                    command, shell=True, capture_output=True, text=True, cwd=folder
                )
                assert result.returncode == 0 or (result.returncode == 1 and shown), result.stderr
                want, got = without_times(shown), without_times(result.stdout)
                assert doctest.OutputChecker().check_output(want, got, doctest.ELLIPSIS), (
                    result.stdout
                )


@pytest.mark.slow
@pytest.mark.parametrize("command", LONG_COMMANDS)
def test_long_examples(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    monkeypatch.setenv("COLUMNS", "200")
    words = shlex.split(command, comments=True)
    smaller = SMALLER.get(" ".join(words[:3]))
    more, folder = (smaller.split(), tmp_path) if smaller else (["--help"], ROOT)
    result = subprocess.run([*words, *more], capture_output=True, text=True, cwd=folder)
    assert result.returncode == 0 and result.stdout, result.stderr
    if not smaller:
        known = re.findall(r"--[\w-]+", result.stdout)
        assert {word for word in words if word.startswith("--")} <= set(known)


@pytest.mark.parametrize("package", ["wincore", "wincore_reference", "wincore_fast"])
def test_docstrings(package):
    found = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    results = [
        doctest.testmod(importlib.import_module(name))
        for name in [package, *(m.name for m in found)]
    ]
    assert (
        sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)
    )


def test_the_manual_has_the_line_ups_that_auto_runs(capsys):
    show_line_ups()
    _title, table = capsys.readouterr().out.split("\n\n")
    assert table in (ROOT / "docs" / "algorithms.md").read_text(encoding="utf-8")
