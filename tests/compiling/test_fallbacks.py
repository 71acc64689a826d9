"""What follows a failure of the compiler, and what must not be taken for one."""

import json

import pytest

import wincore
from tests.compiling.conftest import COMPILES, LARGE, LOADS, linux_only, run_python, use_kernel
from wincore.generators import ladder
from wincore_fast.compiling.fallbacks import Cost, falling_back

WITHOUT_UNDOCUMENTED = """
import numba.core.compiler, numba.core.cpu, numba.extending
numba.core.cpu.CPUTargetOptions = object  # Numba holds the real one already.
del numba.core.compiler.CompileResult._reduce
del numba.extending.lower_getattr
"""
CANNOT_LOAD = "import wincore_fast.compiling.object_files as files; files.load = None"


@pytest.mark.slow
@linux_only
@pytest.mark.parametrize(
    ("trouble", "consequences"),
    [(WITHOUT_UNDOCUMENTED, 2), (CANNOT_LOAD, 1)],
    ids=["numba", "llvmlite"],
)
def test_without_an_interface_it_compiles_plainly_and_debugging_says_why(
    trouble, consequences, tmp_path
):
    out, err = use_kernel(tmp_path, before=trouble, WINCORE_DEBUG=1)
    assert out == COMPILES
    assert "line_at has no object file, so Numba will call it" in err
    assert err.count("wincore: debug:") == err.count("Traceback") == consequences


FORBID_EXECUTABLE_MEMORY = """
import ctypes
if ctypes.CDLL(None).prctl(65, 1, 0, 0, 0):  # PR_SET_MDWE, from Linux 6.3 on.
    import llvmlite.binding as llvm
    def refuse():
        raise OSError(13, "cannot allocate executable memory")
    llvm.check_jit_execution, llvm.create_mcjit_compiler = refuse, None
"""


@linux_only
def test_where_executable_memory_is_forbidden_it_runs_as_python_and_says_so(warm):
    out, err = use_kernel(warm, before=FORBID_EXECUTABLE_MEMORY, calls=2)
    assert out == LOADS and err.count("forbids executable memory") == 1


WITHOUT_A_COMPILER = """
import sys
sys.modules["numba"] = sys.modules["llvmlite"] = None
from wincore._cli.main import main
sys.argv[1:] = {arguments}
main()
"""


def test_without_any_compiler_a_command_solves_a_large_game_and_warns_once(tmp_path):
    path = tmp_path / "game.pg"
    path.write_text(wincore.format_game(ladder(6000)))
    code = WITHOUT_A_COMPILER.format(arguments=["solve", "--verify", "--json", str(path)])
    out, err = run_python(code, NUMBA_CACHE_DIR=tmp_path / "cache")
    assert json.loads(out)["winning"] == [list(range(player, 12_000, 2)) for player in (0, 1)]
    assert err.count("warning") == err.count(Cost.PYTHON) == 1 and "Traceback" not in err


IN_TWO_WORKERS = """
import os, warnings, wincore
from wincore._pool import open_pool
warnings.simplefilter("always")
with open_pool(2, None) as pool:
    tasks = [pool.executor.submit(wincore.parse, "0 0 0 0;") for _ in range(2)]
    print(*(len(task.result()) for task in tasks))
"""


def test_worker_processes_give_one_warning_between_them(tmp_path):
    (tmp_path / "llvmlite.py").write_text("raise OSError('a broken installation')")
    settings = {"WINCORE_KERNELS": "compiled", "NUMBA_CACHE_DIR": tmp_path / "cache"}
    out, err = run_python(IN_TWO_WORKERS, cwd=tmp_path, **settings)
    assert out == "1 1" and err.count(Cost.PYTHON) == err.count("a broken installation") == 1


INTERRUPTED_IN_THE_COMPILER = """
import signal
from wincore_fast.compiling import object_files
def on_alarm(*_):
    raise {interruption}
def interrupted():
    try:
        signal.raise_signal(signal.SIGALRM)
    except BaseException as error:
        raise RuntimeError("a library's own error") from error
signal.signal(signal.SIGALRM, on_alarm)
working, object_files.may_execute_memory = object_files.may_execute_memory, interrupted
try:
    line_at(text, 0)
except {interruption}:
    said.add("raised")
object_files.may_execute_memory = working
"""


@linux_only
@pytest.mark.parametrize("interruption", ["KeyboardInterrupt", "TimeoutError"])
def test_an_interruption_is_raised_and_the_next_call_gets_machine_code(interruption, warm):
    before = INTERRUPTED_IN_THE_COMPILER.format(interruption=interruption)
    assert use_kernel(warm, before=before) == (f"{LARGE + 1} raised llvmlite", "")


def test_an_interruption_that_is_already_being_handled_is_not_raised_again():
    steps = []
    try:
        raise KeyboardInterrupt
    except KeyboardInterrupt:
        with falling_back("nothing"):
            steps.append("failed")
            raise ValueError from None
        steps.append("went on")
    assert steps == ["failed", "went on"]
