import subprocess
import sys

import pytest

import wincore


@pytest.fixture(scope="session")
def checker_path(tmp_path_factory):
    wincore.write_checker(path := tmp_path_factory.mktemp("checker") / "check.py")
    return path


@pytest.fixture
def check_py(checker_path):
    """Runs `check.py` in a Python that sees no packages."""

    def run(*arguments, **options):
        command = [sys.executable, "-I", "-S", checker_path, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)

    return run
