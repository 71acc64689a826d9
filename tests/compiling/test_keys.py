"""Machine code is kept under a key that describes what was really compiled."""

import shutil
from typing import NamedTuple

import numpy as np
import pytest

from tests.compiling.conftest import COMPILES, LOADS, linux_only, run_python, use_kernel
from tests.support import ROOT
from wincore_fast.compiling import Mode, helper, running
from wincore_fast.compiling.kernel_snapshots import digest, snapshot

WHO_WINS_A_LOOP = """
import pathlib, wincore_fast as fast
from wincore_fast.board import run
from wincore_fast.compiling import Mode, running
from wincore_fast.solvers import loops
{meanwhile}
arena = fast.make_arena([0], [2], [0, 1], [0])
def advance(arena, board):
    with running(Mode.{mode}):
        loops.claim_loops(arena, board)
print(run(advance, arena, None).winner[0])
"""


@pytest.mark.parametrize("mode", ["COMPILED", "NUMBA"])
@pytest.mark.slow
def test_an_upgrade_under_a_live_process_does_not_poison_the_cache(mode, tmp_path):
    shutil.copytree(ROOT / "fast" / "wincore_fast", tmp_path / "wincore_fast")
    loops = tmp_path / "wincore_fast" / "solvers" / "loops.py"
    right = loops.read_text()
    loops.write_text(right.replace("count, player)", "count, 1 - player)"))
    upgrade = f"pathlib.Path(loops.__file__).write_text({right!r})"

    def winner(meanwhile, cwd):
        code = WHO_WINS_A_LOOP.format(meanwhile=meanwhile, mode=mode)
        return run_python(code, cwd=cwd, NUMBA_CACHE_DIR=tmp_path / "cache").out

    assert winner(upgrade, tmp_path) == "1"
    assert winner("", ROOT) == "0"


SOURCE = """
import types, numpy as np
from typing import NamedTuple
from wincore_fast.compiling import helper, hot, kernel
LIMIT, TABLE, PAIR = 1, np.array([1, 2]), (3, 4)
other = types.ModuleType("other")
other.LIMIT = 5
class Span(NamedTuple):
    low: int
    high: int
@helper
def inner(number: int) -> int:
    return number + LIMIT + TABLE[0] + PAIR[1] + other.LIMIT + Span(6, 7).low + 8
@kernel
def outer(number: int) -> int:
    return inner(number)
"""


def defined(source):
    exec(source, names := {"__name__": "sample"})
    return names


def digest_of(source):
    return snapshot(defined(source)["outer"].py_func).digest


def test_the_digest_follows_all_that_a_kernel_can_reach_and_nothing_else():
    changes = [
        ("= 1, np", "= 2, np"),
        ("= 1, np", "= True, np"),
        ("[1, 2]", "[0, 2]"),
        ("[1, 2]", "[1, 2], np.uint64"),
        ("(3, 4)", "(3, 5)"),
        ("LIMIT = 5", "LIMIT = 6"),
        ("low: int\n    high", "high: int\n    low"),
        ("+ 8", "+ 9"),
        ("+ 8", "- 8"),
        (".low", ".high"),
        ("@helper", "@hot"),
        ("int:\n    return inner", "None:\n    return inner"),
    ]
    sources = [SOURCE, *(SOURCE.replace(*change) for change in changes)]
    assert len(set(map(digest_of, sources))) == len(sources)
    assert digest_of(f"# A comment.\nUNUSED = 1\n{SOURCE}") == digest_of(SOURCE)


def test_a_helper_that_was_compiled_before_a_reload_is_compiled_again():
    names = defined(SOURCE)
    with running(Mode.COMPILED, unless_set=True):
        assert names["outer"](0) == 25
        exec(f"LIMIT = 101\n@kernel{SOURCE.partition('@kernel')[2]}", names)
        assert names["outer"](0) == 125


def test_the_order_of_a_tuples_fields_is_in_the_key():
    one, other = (NamedTuple("Pair", [(name, int) for name in names]) for names in ("ab", "ba"))
    assert digest((one, np.dtype(np.int32))) != digest((other, np.dtype(np.int32)))


def test_what_a_snapshot_would_miss_is_refused():
    def with_default(number: int = 1) -> int:
        return number

    def with_closure() -> int:
        return with_default()

    for function in with_default, with_closure:
        with pytest.raises(TypeError, match="no closure and no default"):
            snapshot(helper(function))


TOOLCHAINS = """
import os, pathlib
from wincore_fast.compiling.toolchain import toolchain
cold = toolchain()
import llvmlite, numba, numba.core.config as config
from wincore_fast.compiling import numba_backend, object_files, imported_code, numba_frontend
assert toolchain() == cold, "importing the compiler changed the key"
seen = {cold}
for target, name, value in [
    (numba, "__version__", "0.1"),
    (llvmlite, "__version__", "0.1"),
    (config, "OPT", 1),
    (config, "LOOP_VECTORIZE", 0),
    (config, "BOUNDSCHECK", 1),
    (config, "CPU_NAME", "other"),
]:
    setattr(target, name, value)
    seen.add(toolchain())
imported_code.IMPORTED_CODE[numba_frontend.__name__] = compile("older", "", "exec")
os.environ["NUMBA_NUM_THREADS"] = "1"
seen.add(toolchain())
print(cold, len(seen))
"""


def test_the_versions_the_settings_and_the_compilers_own_code_are_in_the_key():
    settings = [{}, {"NUMBA_OPT": "max", "NUMBA_CPU_NAME": "generic"}, {"NUMBA_ENABLE_AVX": 0}]
    settings.append({"NUMBA_CPU_FEATURES": ""})
    keys, counts = zip(*(run_python(TOOLCHAINS, **s).out.split() for s in settings), strict=True)
    assert len(set(keys)) == 4 and set(counts) == {"8"}


@linux_only
def test_code_for_a_generic_processor_is_kept_apart_and_loads(warm):
    assert use_kernel(warm, NUMBA_CPU_NAME="generic").out == COMPILES
    assert use_kernel(warm, NUMBA_CPU_NAME="generic").out == LOADS
