"""Numba's settings for the CPU mean to object files what they mean to Numba."""

import re

import pytest

from tests.compiling.conftest import COMPILES, LOADS, linux_only, run_python, use_kernel

SHOW_ASSEMBLY = """
from llvmlite.binding import TargetMachine
emit = TargetMachine.emit_object
def show_and_emit(machine, module):
    print(machine.emit_assembly(module.clone()), file=sys.stderr)
    return emit(machine, module)
TargetMachine.emit_object = show_and_emit
"""
AVX_INSTRUCTION = re.compile(r"^\tv[a-z]|%[yz]mm", re.MULTILINE)


@linux_only
def test_with_avx_turned_off_none_is_emitted_or_loaded(tmp_path):
    import llvmlite.binding as llvm

    if not llvm.get_host_cpu_features().get("avx2"):
        pytest.skip("this CPU has no AVX2")
    out, assembly = use_kernel(tmp_path, before=SHOW_ASSEMBLY, NUMBA_ENABLE_AVX=1)
    assert out == COMPILES and AVX_INSTRUCTION.search(assembly)
    out, assembly = use_kernel(tmp_path, before=SHOW_ASSEMBLY, NUMBA_ENABLE_AVX=0)
    assert out == COMPILES and "\tret" in assembly and not AVX_INSTRUCTION.search(assembly)
    assert use_kernel(tmp_path, NUMBA_ENABLE_AVX=0).out == LOADS


COMPARE_WITH_NUMBA = """
import os, sys, warnings
from wincore_fast.compiling.object_files import target_cpu
def under(settings, read):
    os.environ.update(settings)
    found = read()
    for name in settings:
        del os.environ[name]
    return found
cases = [
    {},
    {"NUMBA_CPU_FEATURES": ""},
    {"NUMBA_CPU_FEATURES": "+sse2", "NUMBA_ENABLE_AVX": "0"},
    {"NUMBA_CPU_NAME": ""},
    {"NUMBA_CPU_NAME": "Generic"},
    {"NUMBA_CPU_NAME": "ivybridge"},
    {"NUMBA_CPU_NAME": "ivybridge", "NUMBA_ENABLE_AVX": "1"},
    {"NUMBA_ENABLE_AVX": "00"},
    {"NUMBA_ENABLE_AVX": "no"},
]
before_importing = [under(case, target_cpu) for case in cases]
assert "numba" not in sys.modules
from numba.core import codegen, config
warnings.simplefilter("ignore")
def both():
    config.reload_config()
    numbas = codegen.JITCPUCodegen
    return target_cpu(), numbas._get_host_cpu_name(None), numbas._get_host_cpu_features(None)
def has_avx(features):
    return [flag for flag in features.split(",") if flag[1:] == "avx"][-1:] == ["+avx"]
def apart_from_avx(features):
    return [flag for flag in features.split(",") if not flag[1:].startswith("avx")]
for case, early in zip(cases, before_importing):
    ours, name, features = under(case, both)
    assert ours == early and ours[1] == name, case
    assert has_avx(ours[2]) == has_avx(features), case
    assert apart_from_avx(ours[2]) == apart_from_avx(features), case
print(len(cases))
"""


@linux_only
def test_the_cpu_is_the_one_that_numba_chooses_before_and_after_numba_is_imported():
    assert run_python(COMPARE_WITH_NUMBA).out == "9"
