"""The cache on disk: damage, strangers, age, and the command."""

import os
import re
import stat
import sys
import time
from pathlib import Path

import pytest

from tests.compiling.conftest import COMPILES, LARGE, LOADS, linux_only, run_python, use_kernel
from tests.support import AS_USERS_RUN_IT, ROOT, run_wincore
from wincore._pool import kernel_cache
from wincore_fast.compiling import disk_cache

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX permissions")
as_root = pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="it needs chown")

KEY, OTHER_VERSION = (disk_cache.Key(digit * 16, "kernel", "c" * 24) for digit in "ab")
STRANGER = 54321


@pytest.fixture
def usual(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "wincore"


@pytest.fixture
def named(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "named"))
    return tmp_path / "named"


def way_to(top, key=KEY):
    """The top folder, two more, and the entry."""
    folder = top / key.toolchain / key.kernel
    return [top, folder.parent, folder, folder / f"{key.variant}.kernel"]


def modes(top):
    return [stat.S_IMODE(path.stat().st_mode) for path in way_to(top)]


def age(path, days):
    os.utime(path, (then := time.time() - days * 24 * 60 * 60, then))


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["auto", "numba"])
def test_a_damaged_cache_is_compiled_again(mode, tmp_path):
    def compiles():
        output = use_kernel(tmp_path, WINCORE_KERNELS=mode).out
        assert output.startswith(f"{LARGE + 1} ")
        return "compiled" in output

    assert compiles()
    (entry,) = tmp_path.glob("*/*/*")
    content = bytearray(entry.read_bytes())
    content[len(content) // 8] ^= 1
    entry.write_bytes(content)
    assert compiles() and not compiles()


def test_an_entry_under_another_name_or_a_folder_in_its_place_is_none(usual):
    for key in KEY, OTHER_VERSION:
        disk_cache.write(key, b"code")
    way_to(usual)[-1].replace(way_to(usual, OTHER_VERSION)[-1])
    way_to(usual)[-1].mkdir()
    disk_cache.write(KEY, b"code")
    assert disk_cache.read(KEY) is None and disk_cache.read(OTHER_VERSION) is None
    assert len(list(usual.glob("*/*/*"))) == 2


def test_the_usual_folder_is_private_whatever_the_umask_and_what_it_was(usual):
    before = os.umask(0)
    try:
        usual.mkdir()
        disk_cache.write(KEY, b"code")
    finally:
        os.umask(before)
    assert modes(usual) == [0o700, 0o700, 0o700, 0o600] and disk_cache.read(KEY) == b"code"


@pytest.mark.parametrize("depth", range(4))
@pytest.mark.parametrize(
    ("place", "bit"), [("usual", stat.S_IWGRP), ("usual", stat.S_IWOTH), ("named", stat.S_IWOTH)]
)
def test_what_others_may_write_is_passed_over(place, bit, depth, request, monkeypatch, capsys):
    top = request.getfixturevalue(place)
    disk_cache.write(KEY, b"code")
    path = way_to(top)[depth]
    path.chmod(path.stat().st_mode | bit)
    assert disk_cache.read(KEY) is None and not capsys.readouterr().err
    monkeypatch.setenv("WINCORE_DEBUG", "1")
    assert disk_cache.read(KEY) is None and f"may write to it: '{path}'" in capsys.readouterr().err


@as_root
@pytest.mark.parametrize("depth", range(4))
@pytest.mark.parametrize("place", ["usual", "named"])
def test_what_another_user_owns_is_passed_over(place, depth, request):
    top = request.getfixturevalue(place)
    disk_cache.write(KEY, b"code")
    os.chown(way_to(top)[depth], STRANGER, -1)
    assert disk_cache.read(KEY) is None


@linux_only
def test_an_entry_that_anyone_may_write_is_compiled_again_and_replaced(warm):
    (entry,) = warm.glob("*/*/*")
    entry.chmod(0o666)
    assert use_kernel(warm).out == COMPILES and use_kernel(warm).out == LOADS


@pytest.mark.parametrize(
    ("mode", "within"),
    [
        (0o2770, [0o2770, 0o2770, 0o660]),
        (0o755, [0o755, 0o755, 0o644]),
        (0o1777, [0o700, 0o700, 0o600]),
    ],
)
def test_a_named_folder_is_filled_as_openly_as_is_safe(mode, within, named):
    named.mkdir()
    named.chmod(mode)
    disk_cache.write(KEY, b"code")
    assert modes(named) == [mode, *within] and disk_cache.read(KEY) == b"code"


@as_root
def test_a_named_folder_is_shared_within_its_group_alone(named):
    named.mkdir()
    named.chmod(0o2770)
    disk_cache.write(KEY, b"code")
    for path in way_to(named):
        os.chown(path, STRANGER, -1)
    assert disk_cache.read(KEY) == b"code"
    for path in way_to(named):
        os.chown(path, -1, STRANGER)
    assert disk_cache.read(KEY) is None


@pytest.mark.parametrize("base", ["", "relative"])
def test_with_no_home_folder_nothing_is_cached(base, usual, cli, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", base)
    monkeypatch.setattr(os.path, "expanduser", lambda path: path)
    disk_cache.write(KEY, b"code")
    assert disk_cache.read(KEY) is None and not list(Path().iterdir())
    result = cli("cache")
    assert result.status == 2 and "there is no home folder" in result.err


def test_what_nothing_has_used_for_long_goes_by_itself(usual):
    keys = [KEY._replace(kernel=name) for name in ("used", "idle", "young")] + [OTHER_VERSION]
    used, idle, young, other = paths = [way_to(usual, key)[-1] for key in keys]
    for key in keys:
        disk_cache.write(key, b"code")
    for path in paths:
        age(path, disk_cache.KEPT_DAYS + (-1 if path == young else 1))
    assert disk_cache.read(keys[0]) == b"code"
    assert set(usual.glob("*/*/*")) == {used, idle, young} and not other.parents[1].exists()
    disk_cache.write(KEY, b"code")
    assert set(usual.glob("*/*/*")) == {used, young, way_to(usual)[-1]}


def test_the_command_shows_and_clears_our_files_alone(named, cli, tmp_path):
    assert cli("cache").out == f"{named}: 0 entries, 0 kB\n" and not named.exists()
    disk_cache.write(KEY, bytes(2968))
    assert cli("cache", "--json").record == {"folder": str(named), "entries": 1, "size": 3000}
    others = [named / "numba" / "index.nbi", way_to(named, OTHER_VERSION)[2] / "notes.txt"]
    others.append(way_to(tmp_path / "elsewhere")[-1])
    for path in others:
        path.parent.mkdir(parents=True)
        path.touch()
    (named / ("d" * 16)).symlink_to(others[-1].parents[1])
    assert cli("cache", "--clear").out == f"{named}: 0 entries, 0 kB\n"
    assert all(path.exists() for path in others) and not way_to(named)[1].exists()


def test_building_says_why_it_cannot(named, cli):
    named.touch()
    result = cli("cache", "--build")
    assert result.status == 2 and f"cannot fill the cache: {named}" in result.err


def test_one_process_at_a_time_compiles_a_kernel(usual):
    with disk_cache.claim(KEY, wait=False) as first, disk_cache.claim(KEY, wait=False) as second:
        assert first and not second
    with disk_cache.claim(KEY, wait=False) as later:
        assert later


def test_building_knows_every_kernel():
    written = sum(
        len(re.findall(r"^@kernel$", path.read_text(encoding="utf-8"), re.MULTILINE))
        for folder in ("src", "fast")
        for path in (ROOT / folder).rglob("*.py")
    )
    assert len(set(kernel_cache.kernels_in())) == written
    assert all(any(kernel_cache.kernels_in([name])) for name in kernel_cache.NEEDED_SOON)


@linux_only
def test_after_building_every_kernel_loads_without_numba():
    """It fills the cache in force, which the other tests need in any case."""
    if disk_cache.trouble():
        pytest.skip("there is no cache to fill")
    assert run_wincore("cache", "--build", env=AS_USERS_RUN_IT, timeout=1200).returncode == 0
    code = "import sys, wincore; wincore.kernel_cache(build=True); print('numba' in sys.modules)"
    assert run_python(code, WINCORE_DEBUG=1) == ("False", "")
