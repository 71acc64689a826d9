"""A release of Numba or llvmlite that lacks a name we use costs speed, and never the answer."""

import json

import pytest

from tests.compiling.conftest import linux_only, run_python
from tests.support import ROOT
from wincore_fast.compiling.fallbacks import Cost

pytestmark = [linux_only, pytest.mark.slow, pytest.mark.xdist_group("private names")]


def run(call, **settings):
    code = f"from tests.compiling.private_names import *; {call}"
    return map(json.loads, run_python(code, cwd=ROOT, **settings).out.splitlines())


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    (result,) = run("find()", NUMBA_CACHE_DIR=tmp_path_factory.mktemp("cache"))
    return result


def test_the_names_are_all_that_the_source_uses(found):
    """If this fails, make the sample kernel reach the lines that it lists."""
    cases, unreached = found
    attributes = {name[2] for name, _ in cases}
    assert attributes >= {"reload_config", "check_jit_execution", "_nrt", "_optimize_functions"}
    assert [place for place in unreached if place[2] not in attributes] == []


def test_without_any_one_name_a_large_game_gets_its_answer_and_at_most_one_warning(found):
    cases, _ = found
    results = list(run(f"try_without_each({cases})"))
    assert [name for name, was_right, _ in results if was_right] == [name for name, _ in cases]
    assert [name for name, _, warnings in results if len(warnings) > 1] == []
    costs = {warning.partition(". ")[0] for *_, warnings in results for warning in warnings}
    assert costs == set(Cost)
