"""The translator refuses what it does not know, and what it knows means the same in Coq."""

import runpy
from itertools import product

import numpy as np
import pytest

from properties.proofs.building import CHECKERS, SOURCES, Build, coq_is_installed
from properties.proofs.calls import Call, outcomes_in_coq
from properties.proofs.translating import OutsideSubsetError, translate
from wincore_fast.compiling import Mode

OPENING = """\
from collections.abc import Iterable
from typing import NamedTuple
from wincore_fast.arrays import Flags, Longs
from wincore_fast.compiling import hot, kernel
LIMIT = 2**62 - 1
class Pair(NamedTuple):
    left: Longs
    right: int
@kernel
def same(x: int) -> int:
    return x
class Scratch(NamedTuple):
    first: Longs
    second: Longs
@hot
def peek(known: Scratch) -> int:
    return known.second[0]
@kernel
def put(x: int, pair: Pair, scratch: Scratch) -> int:
    scratch.second[x] = pair.right
    return scratch.first[0]
@kernel
def copy(a: Longs, scratch: Scratch) -> int:
    scratch.first[0] = a[0]
    return a[0]
"""


def function(body, name="probe"):
    lines = "".join(f"    {line}\n" for line in body.splitlines())
    return f"@kernel\ndef {name}(x: int, y: int, a: Longs, on: Flags, pair: Pair) -> int:\n{lines}"


def writer(body, name="probe"):
    """It is a kernel, unless it loops over the parts."""
    lines = "".join(f"    {line}\n" for line in body.splitlines())
    mark, parts = ("", "parts: Iterable[Pair], ") if "parts" in body else ("@kernel\n", "")
    return f"{mark}def {name}(x: int, y: int, pair: Pair, {parts}scratch: Scratch) -> int:\n{lines}"


def translated(folder, text):
    (folder / "probes.py").write_text(OPENING + text, encoding="utf-8")
    return translate(folder)


def test_the_checkers_keep_to_the_subset():
    assert "Definition check_solution'" in translate(CHECKERS)


@pytest.mark.parametrize(
    "body",
    [
        "a[0] = 1",
        "x = 1",
        "x += 1",
        "z = 1\nz = 2",
        "z = w = 1",
        "z, w = 1, 2",
        "z: int = 1",
        "z = a",
        "if x:\n    z = 1\nreturn z",
        "if x:\n    z = 1\nif y:\n    z = True",
        "z = 0\nfor i in range(x):\n    z = i",
        "for i in range(x):\n    pass\nreturn i",
        "for x in range(y):\n    pass",
        "for i in a:\n    pass",
        "for i in range(0, x, 2):\n    pass",
        "for i in range(*a):\n    pass",
        "for i in range(x):\n    break",
        "for i in range(x):\n    pass\nelse:\n    return 1",
        "if x:\n    pass\nelse:\n    return 1",
        "while x:\n    pass",
        "return LIMIT\nLIMIT = 0",
        "return len(a)\nlen = 0",
        "return 0\nyield",
        "global LIMIT",
        "assert x",
        "same(x)",
        "import os",
        "def same(x): pass",
        "return",
        "return True",
        "return x or y",
        "return x if y else 0",
        "return (z := x)",
        "return -x",
        "return x * y",
        "return x % y",
        "return x % 0",
        "return x % True",
        "return on[0] + 1",
        "return a[on[0]]",
        "return a[1:][0]",
        "return a.size",
        "return pair[0]",
        "return pair.count",
        "return 1.0",
        "return 9223372036854775808",
        "return max(x, y, 0)",
        "return min(x, y)",
        "return int(on[0])",
        "return same(x=x)",
        "return same(x, y)",
        "return same(a)",
        "return probe(x, y, a, on, pair)",
        "return unknown",
        "if a:\n    pass",
        "if x is y:\n    pass",
        "if x in a:\n    pass",
        "if a == a:\n    pass",
        "if on[0] == 1:\n    pass",
    ],
)
def test_a_body_outside_the_subset_is_refused(body, tmp_path):
    with pytest.raises(OutsideSubsetError, match=r"^probes\.py, "):
        translated(tmp_path, function(body))


@pytest.mark.parametrize(
    "text",
    [
        "LIMIT = 0",
        "LIMIT += 1",
        "del LIMIT",
        "same = 0",
        "other = same",
        "same.py_func = same",
        "len = 0",
        "helper = 0",
        "__builtins__ = 0",
        "HUGE = 2**63",
        "HALF = 2**-1",
        "globals().clear()",
        "if True:\n    pass",
        "import wincore_fast",
        "from os import getpid",
        "from wincore_fast.arrays import *",
        "from wincore_fast.arrays import Ints as Small",
        "from wincore_fast.compiling import view",
        "from .typing import NamedTuple",
        "from wincore_fast.checkers.proved.probes import same",
        function("return 0", "same"),
        function("return 0", "range"),
        function("return 0", "größe"),
        "@same\n" + function("return 0"),
        function("return 0").replace("@kernel", "@same"),
        function("return a[0]").replace("@kernel\n", ""),
        function("return 0").replace("@kernel", "@kernel\n@kernel"),
        function("return 0").replace("a: Longs", "a: Iterable[int]"),
        function("return 0").replace("a: Longs", "scratch: Pair"),
        function("return 0").replace("def", "async def"),
        function("return 0").replace("pair: Pair", "pair: Pair = 0"),
        function("return 0").replace("pair: Pair", "*pair: Pair"),
        function("return 0").replace("x: int", "x: float"),
        function("return 0").replace("x: int", "x"),
        function("return 0").replace("y: int", "LIMIT: int"),
        function("return 0").replace("-> int", "-> None"),
        "class Other:\n    x: int",
        "class Other(Pair):\n    x: int",
        "class Other(NamedTuple, metaclass=same):\n    x: int",
        "@same\nclass Other(NamedTuple):\n    x: int",
        "class Other(NamedTuple):\n    x: int = 0",
        "class Other(NamedTuple):\n    x: int\n    x: Longs",
        "class Other(NamedTuple):\n    x: int\n    def __getattribute__(self, name): pass",
    ],
)
def test_a_module_outside_the_subset_is_refused(text, tmp_path):
    with pytest.raises(OutsideSubsetError, match="probes"):
        translated(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "text"),
    [("__init__.py", "probes = 0"), ("probes.so", ""), ("twin.py", "LIMIT = 0")],
)
def test_what_could_stand_in_for_the_source_is_refused(name, text, tmp_path):
    assert translated(tmp_path, function("return LIMIT"))
    (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(OutsideSubsetError, match=r"__init__|probes\.so|LIMIT is bound twice"):
        translate(tmp_path)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (writer("pair.left[0] = 1"), "outside the subset"),
        (writer("scratch.first[0] += 1"), "outside the subset"),
        (writer("scratch.first[0] = scratch.first[1] = 1"), "outside the subset"),
        (writer("scratch.first[:] = 1"), "outside the subset"),
        (writer("scratch.first[0] = True"), "has the type bool"),
        (writer("scratch.third[0] = 1"), "no variable, constant or field"),
        (writer("scratch = 1"), "bound twice"),
        (writer("z = scratch"), "holds a number or a flag"),
        (writer("z = copy(scratch.first, scratch)"), "only once"),
        (writer("z = put(peek(scratch), pair, scratch)"), "only once"),
        (writer("return put(x, pair, scratch)"), "is called only as"),
        (writer("z = 1 + put(x, pair, scratch)"), "is called only as"),
        (writer("put(x, pair, scratch)"), "outside the subset"),
        (writer("z = put(x, pair, known)").replace("y: int", "known: Scratch"), "must get"),
        (writer("known.first[0] = 1").replace("y: int", "known: Scratch"), "outside the subset"),
        (function("scratch = 1\nz = copy(a, scratch)"), "must get"),
        (writer("for p in parts:\n    pass\nfor q in parts:\n    pass"), "outside the subset"),
        (writer("for i in range(x):\n    for p in parts:\n        pass"), "another block"),
        (writer("return len(parts)"), "no variable, constant or field"),
        (writer("for p in parts:\n    return p.left[0]"), "would wrap"),
        (writer("for p in parts:\n    scratch.first[0] = 1"), "would wrap"),
        (writer("for p in parts:\n    return peek(scratch)"), "calls only kernels"),
    ],
)
def test_a_write_or_an_iterable_outside_the_subset_is_refused(text, reason, tmp_path):
    with pytest.raises(OutsideSubsetError, match=reason):
        translated(tmp_path, text)


def test_a_scratch_array_has_64_bits(tmp_path):
    (tmp_path / "probes.py").write_text(OPENING.replace("first: Longs", "first: Flags"), "utf-8")
    with pytest.raises(OutsideSubsetError, match="could lose bits"):
        translate(tmp_path)


def fits(number):
    return -(2**63) <= number < 2**63


# body: for which x and y its run has a meaning
PROBES = {
    "return x + y": lambda x, y: fits(x + y),
    "return x - y - -1": lambda x, y: fits(x - y) and fits(x - y + 1),
    "return max(x % 3, same(y)) % 2 + LIMIT": lambda x, y: True,
    "return a[x]": lambda x, y: 0 <= x < 3,
    "if 0 <= x < len(on) and on[x] != (y > 0):\n    return 1\nreturn 0": lambda x, y: True,
    "if not x or pair.left[x] >= y:\n    return 1\nreturn pair.right": lambda x, y: 0 <= x < 3,
    "z = bool(x) == (x == y)\nif z:\n    return int(y)": lambda x, y: bool(x) == (x == y),
    "for i in range(x, y):\n    if a[i] < 0:\n        return i\nreturn -1": lambda x, y: (
        x >= 0 and y >= 0 and (x >= y or x <= 1 or y <= 3)
    ),
}
WRITING_PROBES = {
    "scratch.first[x] = y + 1\nreturn scratch.first[1]": lambda x, y: 0 <= x < 3 and fits(y + 1),
    "if x < y:\n    scratch.second[0] = x\nreturn peek(scratch)": lambda x, y: True,
    "for i in range(2):\n    scratch.first[i + 1] = scratch.first[i] + 1\n"
    "    if i == x:\n        return i\nreturn y": lambda x, y: True,
    "z = put(x, pair, scratch)\nreturn z + peek(scratch)": lambda x, y: 0 <= x < 2,
    "for part in parts:\n    z = put(1, part, scratch)\n    if part.right == y:\n        return z\n"
    "return 0": lambda x, y: True,
}


@pytest.mark.skipif(not coq_is_installed(), reason="install Coq (docs/proofs.md)")
def test_coq_gives_pythons_result_or_none_where_machine_code_could_differ(tmp_path):
    (folder := tmp_path / "source").mkdir()
    text = "".join(function(body, f"probe{index}") for index, body in enumerate(PROBES))
    text += "".join(writer(body, f"writer{index}") for index, body in enumerate(WRITING_PROBES))
    build = Build(tmp_path)
    build.ask((SOURCES / "Python.v").read_text(encoding="utf-8"), module="Python")
    build.ask(translated(folder, text), module="Probes")
    names = runpy.run_path(str(folder / "probes.py"))
    array, flags = np.array([5, -7, 2]), np.array([True, False])
    pair, parts = names["Pair"](array, 9), [names["Pair"](array, right) for right in (1, 2, 3)]
    scratch = names["Scratch"](np.array([10, 20, 30]), np.array([40, 50]))
    probes = [(f"probe{i}", *probe, (array, flags, pair)) for i, probe in enumerate(PROBES.items())]
    for index, (body, has_meaning) in enumerate(WRITING_PROBES.items()):
        rest = (pair, parts, scratch) if "parts" in body else (pair, scratch)
        probes.append((f"writer{index}", body, has_meaning, rest))
    calls, expected = [], []
    for name, body, has_meaning, rest in probes:
        extremes = [] if "range(x" in body else [-(2**63), 2**63 - 1]
        for x, y in product([-4, -1, 0, 1, 2, 3, 4, *extremes], repeat=2):
            calls.append(call := Call(names[name], (x, y, *rest)))
            expected.append(call.outcome(Mode.PYTHON) if has_meaning(x, y) else None)
    assert outcomes_in_coq(build, calls, "Probes") == expected
