"""Every obligation of the large tier on each of its games."""

import pytest

from properties.harness.checking import cases
from properties.harness.large_games import RECIPES, Case


@pytest.mark.statement(*(obligation.statement for obligation, _ in cases("large")))
@pytest.mark.parametrize("name", RECIPES)
def test_on_a_large_game(name, record, pytestconfig):
    case, bound = Case(name), "≤ 102,001 states"
    print(f"{name}: {case.game} as {case.disguised}")
    for obligation, implementation in cases("large"):
        if pytestconfig.option.statement in (None, obligation.statement):
            with record(
                obligation.statement, "large", implementation, bound, obligation.name
            ) as entry:
                obligation.check(case)
                entry.ran(name)
    assert len(case.game) <= 102_001
