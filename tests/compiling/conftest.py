import shutil
import subprocess
import sys
from typing import NamedTuple

import pytest

from tests.support import AS_USERS_RUN_IT

# It says what it found, whether it compiled, and which of the two libraries it imported.
KERNEL_USER = """
import sys, numpy as np
from wincore._files.lines import line_at
from wincore_fast.compiling import when_compiling
said = set()
when_compiling(lambda: said.add("compiled"))
text = np.frombuffer(b"a\\n" * {size} + bytes(8), np.uint8).copy()
{before}
for _ in range({calls}):
    line = line_at(text, len(text) - 8)
print(line, *said, *(name for name in ("llvmlite", "numba") if name in sys.modules))
"""
LARGE = 200_000
COMPILES, LOADS = f"{LARGE + 1} compiled llvmlite numba", f"{LARGE + 1} llvmlite"

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="object files are for Linux")


class Output(NamedTuple):
    out: str
    err: str


def run_python(code, *, cwd=None, **settings):
    env = AS_USERS_RUN_IT | {name: str(value) for name, value in settings.items()}
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=env, cwd=cwd, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return Output(done.stdout.strip(), done.stderr)


def use_kernel(cache, size=LARGE, calls=1, before="", **settings):
    code = KERNEL_USER.format(size=size, calls=calls, before=before)
    return run_python(code, **{"NUMBA_CACHE_DIR": cache} | settings)


@pytest.fixture(scope="session")
def _filled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filled") / "cache"
    assert use_kernel(folder).out == COMPILES
    return folder


@pytest.fixture
def warm(_filled, tmp_path):
    """A cache with the one kernel that `use_kernel` calls."""
    return shutil.copytree(_filled, tmp_path / "wincore")
