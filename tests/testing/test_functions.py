"""Functions of all kinds reach their processes: of notebooks, scripts and patched modules."""

import importlib.util
import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import planted
from wincore.testing import WrongSolverError, check_solver, find_counterexample

THREADED = """
import os, threading, wincore
from concurrent.futures import ThreadPoolExecutor
POOL, LOCK = ThreadPoolExecutor(1), threading.Lock()
PID = POOL.submit(os.getpid).result()
def solve(game):
    with LOCK, open(os.environ["PID_LOG"], "a") as log:
        print(os.getpid(), file=log)
        return POOL.submit(wincore.solve, game).result()
"""


@pytest.fixture
def processes(tmp_path, monkeypatch):
    monkeypatch.setenv("PID_LOG", str(tmp_path / "pids"))
    return lambda: set(map(int, (tmp_path / "pids").read_text().split()))


def notebook(source):
    exec(source, cells := {"__name__": "__main__"})
    return cells["solve"]


@pytest.fixture
def module_of(tmp_path, monkeypatch):
    """A module from off `sys.path`, as pytest's import mode `importlib` loads them."""

    def load(source):
        (path := tmp_path / "hidden.py").write_text(source)
        spec = importlib.util.spec_from_file_location("suite.hidden", path)
        monkeypatch.setitem(sys.modules, "suite", type(sys)("suite"))
        monkeypatch.setitem(sys.modules, spec.name, module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        return module

    return load


@pytest.mark.slow
def test_a_threaded_function_of_a_notebook_runs_in_several_fresh_processes(processes):
    report = check_solver(notebook(THREADED), games=600, workers=2, timeout=60)
    assert (report.games, report.notices) == (600, [])
    assert len(processes() - {os.getpid()}) == 2


def test_a_module_from_off_the_path_is_imported_afresh(module_of, processes):
    """A global that differs at each import has not been changed, and must not go along."""
    module = module_of(THREADED.replace("    with", "    assert PID == os.getpid()\n    with"))
    assert os.getpid() == module.PID
    assert check_solver(module.solve, games=20, workers=1, timeout=60).notices == []
    assert os.getpid() not in processes()


def test_a_global_that_was_set_after_import_goes_along(module_of):
    module = module_of(
        "import wincore\nBUG = False\n"
        "def solve(game):\n    return (game.states, ()) if BUG else wincore.solve(game)"
    )
    module.BUG = True
    with pytest.raises(WrongSolverError, match="wrong-winner"):
        check_solver(module.solve, games=20, workers=1, timeout=60)


def test_what_cannot_be_pickled_runs_in_a_fork_where_a_crash_is_a_finding():
    unpicklable = (state for state in ())
    with pytest.raises(WrongSolverError, match=r"(?s)crash.*to 2 states.*signal 9"):
        check_solver(lambda game: unpicklable and planted.dies(game), timeout=60)


def test_a_busy_hang_in_a_fork_is_never_tried_in_this_process(processes):
    source = "import os\nGENERATOR = (_ for _ in ())\ndef solve(game):\n"
    source += "    print(os.getpid(), file=open(os.environ['PID_LOG'], 'a'), flush=True)\n"
    with pytest.raises(WrongSolverError, match="timeout"):
        solve = notebook(source + "    while GENERATOR: pass")
        check_solver(solve, games=1, timeout=0.3, warm_up=0.3)
    assert os.getpid() not in processes()


def test_a_function_that_counts_on_this_process_is_not_blamed(monkeypatch):
    monkeypatch.setattr(os, "licence", "granted", raising=False)
    with pytest.warns(UserWarning, match="ran in a forked copy"):
        report = check_solver(lambda g: os.licence and planted.right(g), games=20, workers=1)
    assert (report.games, report.failures) == (20, [])


@pytest.mark.slow
def test_a_thread_that_can_neither_travel_nor_fork_is_called_here(processes):
    solve = notebook(
        THREADED.replace("with LOCK,", "GENERATOR\n    with") + "GENERATOR = (_ for _ in ())"
    )
    with pytest.warns(UserWarning, match="ran in this process"):
        assert check_solver(solve, games=20, timeout=0.5, warm_up=10).games == 20
    assert os.getpid() in processes()


WITHOUT_POSIX_OR_A_GUARD = """
import os, select, signal, sys
import numba
for module, names in (os, "fork killpg setsid"), (signal, "SIGKILL SIGUSR1"), (select, "poll"):
    for name in names.split():
        delattr(module, name)
sys.modules["resource"] = None
print("the script runs")
import wincore
from wincore.testing import WrongSolverError, check_solver, find_counterexample
print(check_solver(lambda game: wincore.solve(game), games=100).games)
try:
    check_solver(lambda game: (game.states, ()), workers=1)
except WrongSolverError as error:
    print(error.report.failures[0].kind)
print(len(find_counterexample(lambda game: len(game) < 5, exhaustive_states=1).counterexample))
print("hypothesis" in sys.modules)
"""


def test_a_script_needs_no_guard_no_posix_and_no_hypothesis_and_leaves_nothing(tmp_path):
    (tmp_path / "script.py").write_text(WITHOUT_POSIX_OR_A_GUARD)
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert result.stdout + result.stderr == b"the script runs\n100\nwrong-winner\n5\nFalse\n"
    assert os.listdir(tmp_path) == ["script.py"]


def test_a_module_that_tests_itself_on_import_does_so_once(module_of):
    module = module_of(
        "import wincore.testing\ndef solve(game):\n    return wincore.solve(game)\n"
        "REPORT = wincore.testing.check_solver(solve, games=5, timeout=60)"
    )
    assert module.REPORT.games == 5


@settings(max_examples=1)
@given(st.integers(0, 9))
def test_within_a_hypothesis_test(seed):
    assert not find_counterexample(len, exhaustive_states=1, samples=9, seed=seed)
    assert check_solver(planted.right, games=150, seed=seed, workers=1, timeout=60).games == 150
