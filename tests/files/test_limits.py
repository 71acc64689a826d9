"""The stated limits, and refusals under a cap on memory and processor time."""

import bz2
import gzip
import lzma
import resource
import sys

import pytest

import wincore
from tests.support import FIGURE_1, PLAIN, ROOT, run_wincore
from wincore import generators
from wincore._files import source
from wincore._model import limits


@pytest.mark.parametrize(
    ("name", "fits", "cause"),
    [
        ("MAX_STATES", 5, "line 6: more states than the limit of 4"),
        ("MAX_EDGES", 7, "line 6: more edges than the limit of 6"),
        ("MAX_LABEL_BYTES", 3, "line 5: the label is longer than the limit of 2"),
        ("MAX_TEXT_BYTES", len(PLAIN) + 6, "larger than the limit"),
    ],
)
def test_a_limit_admits_its_value_and_refuses_one_more(name, fits, cause, monkeypatch):
    packed = gzip.compress(PLAIN.replace("3 4 0 3", '3 4 0 3 "abc"').encode())
    monkeypatch.setattr(limits, name, fits)
    assert len(wincore.parse(packed)) == 5
    monkeypatch.setattr(limits, name, fits - 1)
    with pytest.raises(wincore.LimitError, match=cause):
        wincore.parse(packed)


def test_an_archive_that_is_measured_first_reads_the_same(monkeypatch):
    monkeypatch.setattr(source, "_KEPT_UNCOUNTED", 10)
    monkeypatch.setattr(source, "_BLOCK", 7)
    assert wincore.parse(bz2.compress(PLAIN.encode())) == wincore.parse(PLAIN)


def test_the_docs_state_the_limits():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    for name in dir(limits):
        if name.startswith("MAX_"):
            assert f"{getattr(limits, name):,}" in page, name


def test_generators_refuse_before_they_allocate():
    for name, numbers in {
        "clique": [10**6],
        "ladder": [10**12],
        "hanoi": [10**9],
        "elevator": [9],
        "jurdzinski": [10**6, 10**6],
        "recursive-ladder": [10**9],
        "model-checker-ladder": [10**9],
        "language-inclusion": [10**5, 10],
        "random": [10**10, 3, 1, 2],
    }.items():
        with pytest.raises(wincore.LimitError):
            generators.FAMILIES[name](*numbers)


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


def bomb(packer, unit):
    """A small archive of many members that unpacks past the limit."""
    block = unit * (2**25 // len(unit))
    return packer.compress(block) * (limits.MAX_TEXT_BYTES // len(block) + 2)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.parametrize(
    ("make", "status", "cause"),
    [
        (lambda: bomb(gzip, b" "), 2, "times its size"),
        (lambda: bomb(gzip, b"# a comment of some length\n"), 2, "larger than the limit"),
        (lambda: bomb(bz2, b"\n"), 2, "times its size"),
        (lambda: bomb(lzma, b"0 0 0 0;\n"), 2, "times its size"),
        (lambda: b"0 0 0 0;\n" * 3_000_000, 2, "line 2: state 0 was already defined on line 1"),
        (lambda: b"0 " + b"9" * 10**7, 2, "too large"),
        (lambda: b'0 0 0 0 "' + b"x" * 10**7 + b'";', 2, "label is longer"),
        (lambda: b"parity 999999999999999;\n999999999999999 0 0 999999999999999;\n", 0, ""),
    ],
    ids=["gzip", "gzip-text", "bzip2", "xz", "repeats", "digits", "label", "huge-id"],
)
@pytest.mark.slow
def test_under_a_cap_of_two_gigabytes(make, status, cause, tmp_path):
    wincore.solve(wincore.read(FIGURE_1))
    (tmp_path / "game").write_bytes(make())
    result = run_wincore("solve", tmp_path / "game", preexec_fn=capped)
    assert result.returncode == status, result.stderr
    assert cause in result.stderr and "Traceback" not in result.stderr


def test_an_endless_stream_of_zeros_is_refused():
    with pytest.raises(wincore.InputError, match="not text"):
        wincore.read("/dev/zero")
