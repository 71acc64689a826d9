"""Which backend runs a kernel, and that all backends agree."""

import pickle
import zipfile

import numpy as np
import pytest

import wincore
import wincore_fast as fast
from tests.compiling.conftest import LARGE, LOADS, linux_only, run_python, use_kernel
from tests.support import AS_USERS_RUN_IT, ROOT, run_wincore
from wincore.generators import FAMILIES, random
from wincore.generators._registry import SMALL_ARGUMENTS
from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.compiling import Mode, helper, kernel, running


@linux_only
def test_small_work_stays_python_and_the_rest_loads_without_numba(warm, tmp_path):
    assert use_kernel(tmp_path / "empty", size=5).out == "6"
    assert use_kernel(warm) == (LOADS, "")
    assert use_kernel(warm, size=5).out == "6"
    assert use_kernel(warm, size=500, calls=20_000).out == "501 llvmlite"
    assert use_kernel(warm, WINCORE_KERNELS="python").out == f"{LARGE + 1}"


@linux_only
def test_numbas_switches_are_read_as_numba_reads_them(warm):
    assert use_kernel(warm, NUMBA_DISABLE_JIT="", NUMBA_BOUNDSCHECK="").out == LOADS
    assert use_kernel(warm, NUMBA_DISABLE_JIT="00").out == LOADS
    assert use_kernel(warm, NUMBA_DISABLE_JIT="1").out == f"{LARGE + 1}"


@pytest.mark.parametrize("mode", ["", "numba"])
def test_with_bounds_checks_a_read_past_the_end_raises(mode, tmp_path):
    code = "try:\n    line_at(text, len(text) + 9)\nexcept IndexError:\n    said.add('raised')"
    run = use_kernel(tmp_path, before=code, NUMBA_BOUNDSCHECK="1", WINCORE_KERNELS=mode)
    assert "raised" in run.out


@linux_only
def test_bounds_checks_refuse_a_negative_index_which_machine_code_would_misread(monkeypatch):
    from numba.core import config

    @kernel
    def copy(items: Ints, source: int, target: int) -> None:
        items[target] = items[source]

    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "1")
    monkeypatch.setattr(config, "BOUNDSCHECK", 1)
    items = np.arange(3, dtype=np.int32)
    with running(Mode.COMPILED):
        copy(items, 2, 0)
        for source, target in (-1, 0), (0, -1), (3, 0), (0, 3):
            with pytest.raises(IndexError, match="copy went outside an array"):
                copy(items, source, target)
    assert items.tolist() == [2, 1, 2]


def test_with_nowhere_to_cache_a_command_compiles_and_says_so_once(tmp_path):
    (tmp_path / "file").touch()
    settings = {"NUMBA_CACHE_DIR": str(tmp_path / "file"), "WINCORE_KERNELS": "compiled"}
    result = run_wincore("generate", "ladder", "1", env=AS_USERS_RUN_IT | settings)
    assert (result.returncode, result.stdout) == (0, "parity 1;\n0 0 0 1,0;\n1 1 1 0,1;\n")
    assert result.stderr.count("compiling") == 1
    assert "so will every run" in result.stderr and "later runs" not in result.stderr


@linux_only
def test_it_runs_from_a_zip_and_shares_the_cache(warm, tmp_path):
    with zipfile.ZipFile(archive := tmp_path / "wincore.zip", "w") as file:
        for folder in ROOT / "src", ROOT / "fast":
            for path in folder.rglob("*.py"):
                file.write(path, path.relative_to(folder))
    before = "assert '.zip' in line_at.py_func.__code__.co_filename"
    assert use_kernel(warm, before=before, PYTHONPATH=archive).out == LOADS


FORK_WHILE_COMPILING = """
import multiprocessing, threading, wincore
from wincore_fast.compiling import Mode, running, when_compiling
with running(Mode.PYTHON):
    game = wincore.parse("0 2 1 0,1; 1 3 0 0;")
compiling = threading.Event()
when_compiling(compiling.set)
try:
    wincore.solve(game, "zielonka", timeout=0.01)
except wincore.TimeLimitError:
    assert compiling.wait(60)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(sorted(pool.apply_async(wincore.attractor, (game, 0, [0])).get(60)))
"""


@linux_only
@pytest.mark.parametrize("mode", ["compiled", "numba"])
@pytest.mark.slow
def test_a_pool_forked_after_a_time_limit_within_the_compiler_works(mode, tmp_path):
    out, _ = run_python(FORK_WHILE_COMPILING, NUMBA_CACHE_DIR=tmp_path, WINCORE_KERNELS=mode)
    assert out == "[0, 1]"


def unaligned(array):
    return np.frombuffer(bytearray(b"\0" + array.tobytes()), array.dtype, offset=1)


def with_gaps(array):
    return np.repeat(array, 2)[::2]


def swapped(array):
    return array.astype(array.dtype.newbyteorder())


@pytest.mark.parametrize("mode", [Mode.PYTHON, Mode.COMPILED])
@pytest.mark.parametrize("spoil", [unaligned, with_gaps, swapped])
def test_an_array_that_has_no_plain_layout_is_read_and_written_all_the_same(spoil, mode):
    arena = fast.make_arena([1, 1, 1, 1], [2, 4, 2, 3], [0, 2, 3, 5, 6], [0, 1, 2, 2, 3, 0])
    items, out = spoil(np.arange(5, dtype=np.int32)), spoil(np.zeros(20, np.int64))
    with running(mode, unless_set=True):
        core = fast.winning_core(fast.Arena(*map(spoil, arena)), 0)
        assert _visit(items, 1, 3, out) == (2, 4)
    assert core.tolist() == [True, False, False, True] and out[:3].tolist() == [1, 2, 0]


def test_a_game_in_unaligned_buffers_is_solved():
    game, buffers = random(50, 9, 1, 3, seed=1), []
    data = pickle.dumps(game, 5, buffer_callback=buffers.append)
    shifted = [memoryview(b"\0" + bytes(buffer))[1:] for buffer in buffers]
    loaded = pickle.loads(data, buffers=shifted)
    assert wincore.solve(loaded).region(0) == wincore.solve(game).region(0)


@kernel
def _visit(items: Ints, start: int, stop: int, out: Longs) -> tuple[int, int]:
    for count, item in enumerate(items[start:stop]):
        out[count] = item
    out[5], out[4] = len(items[start:]), len(items[:stop])
    return len(items[start:stop]), items[len(items) - 1]


@kernel
def _convert(small: Small, flags: Flags, out: Longs) -> bool:
    for index in range(len(small)):
        flags[index] = small[index] != 0
        out[index] = small[index] * 1000 + flags[index] + small[np.uint32(index)]
    out[3 - small[0]] = small.itemsize + out.itemsize
    return bool(flags[3])


def test_machine_code_indexes_slices_and_loops_as_python_does():
    def everything():
        found, items = [], np.arange(10, 14, dtype=np.int32)
        bounds = [-(2**63), *range(-6, 7), 2**63 - 1]
        for start in bounds:
            for stop in bounds:
                out = np.zeros(6, np.int64)
                found += _visit(items, start, stop, out), out.tolist()
        flags, out = np.zeros(4, np.bool_), np.zeros(5, np.int64)
        last = _convert(np.array([-1, 0, -128, 127], np.int8), flags, out)
        return found, last, flags.tolist(), out.tolist()

    with running(Mode.PYTHON):
        plain = everything()
    assert everything() == plain
    assert plain[1:] == (True, [True, False, True, True], [-1000, 0, -128127, 127128, 9])


@linux_only
def test_code_that_can_raise_is_never_made_an_object_file(monkeypatch):
    from numba.core import config

    from wincore_fast.compiling import kernel_snapshots, numba_frontend, object_files

    monkeypatch.setattr(config, "BOUNDSCHECK", 0)  # With those checks, an error has a way out.

    @helper
    def refuse(number: int) -> int:
        if number:
            raise ValueError
        return 0

    assembly = numba_frontend.assembly(kernel_snapshots.snapshot(refuse), (int,))
    with pytest.raises(NotImplementedError, match="the kernel needs"):
        object_files.object_file(assembly, numba_frontend.ENTRY, "refuse")


def test_generators_readers_and_writers_agree_in_plain_python():
    def texts():
        games = [FAMILIES[name](*map(max, ranges)) for name, ranges in SMALL_ARGUMENTS.items()]
        games += [random(40, 2**40, 1, 12, seed=2**63 - 1), random(9, 3, 8, 8, self_loops=False)]
        labelled = f'/* é */ {2**63 - 1} {2**63 - 1} 1 7 , 7 "a\\"b";\r\n7 0 0 {2**63 - 1} # end'
        games.append(wincore.parse(labelled + "\n;"))
        with pytest.raises(wincore.InputError) as caught:
            wincore.parse(f"0 0 0 0;\r1 {2**63} 0 0;")
        texts = list(map(wincore.format_game, games))
        return texts, list(map(wincore.parse, texts)), str(caught.value)

    compiled = texts()
    with running(Mode.PYTHON), np.errstate(all="raise"):
        assert texts() == compiled
