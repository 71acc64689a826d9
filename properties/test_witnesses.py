"""What the paper denies: a search finds an example, and both implementations confirm it."""

import pytest

from properties.harness.checking import cases, parameters
from properties.harness.views import view
from wincore.testing import find_counterexample


@pytest.mark.parametrize(
    ("obligation", "implementation"),
    parameters(case for case in cases("witness") if case[1] == "fast"),
)
def test_search_finds_a_witness(obligation, implementation, record):
    def shows_it(game, implementation):
        return any(obligation.check(view(implementation, game.to_reference()), j) for j in (0, 1))

    search = find_counterexample(
        lambda game: not shows_it(game, implementation), exhaustive_states=2, samples=300
    )
    bound = f"has {len(search.counterexample or ())} states"
    for judge in obligation.implementations:
        with record(obligation.statement, "witness", judge, bound) as entry:
            assert search.counterexample, search
            assert shows_it(search.counterexample, judge)
            entry.ran(search.counterexample)
