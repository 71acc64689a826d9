"""The approximation B_j and the partial solver (Section 6)."""

import wincore_reference as reference
from properties.harness.registry import obligation


@obligation(
    "b-in-a",
    outside={"core": "B_j ⊆ its A_j", "approximation": "Its B_j ⊆ A_j, and is the limit of B^i_j"},
)
def approximation_lies_in_core_step_by_step(view, j):
    assert view.approximation(j) <= view.core(j)
    steps = view.approximation_steps(j)
    assert steps[-1] == view.approximation(j)
    for i, step in enumerate(steps):
        assert step <= view.core_step(j, i)
    assert steps[:2][-1] == view.core_step(j, 1)


@obligation("product-attractor")
def each_step_is_an_attractor_in_the_product(view, j):
    steps = view.approximation_steps(j)
    for before, after in zip(steps, [*steps[1:], steps[-1]], strict=True):
        assert {s for s, v in view.product_attractor(j, before) if v == 0} == after


@obligation("upward-closed", implementations=("reference", "fast"))
def the_attractor_is_upward_closed(view, j):
    values = range(max(view.game.colour.values()) + 1)
    above = {v: [u for u in values if reference.reward_less(v, u, j)] for v in values}
    for step in view.approximation_steps(j):
        attractor = view.product_attractor(j, step)
        assert {(s, u) for s, v in attractor for u in above[v]} <= attractor


@obligation(
    "partial-solver",
    outside={"approximation": "PartialSolver decides its B_j, and stops where its B_j is empty"},
)
def partial_solver_is_sound_and_stops_only_when_stuck(view, j):
    regions = view.regions_by("partial_solver")
    assert view.attractor(j, view.approximation(j)) <= regions[j] <= view.region(j)
    assert not view.without(regions[0] | regions[1]).approximation(j)


@obligation("partial-solver")
def partial_solver_finishes_buchi_games(view, j):
    """Player j wants to see the states of an own colour again and again."""
    game = view.game
    buchi = reference.Game(
        {
            s: (1 + j + (game.colour[s] % 2 == j), game.owner[s], game.successors[s])
            for s in game.states
        }
    )
    even, odd = view.of(buchi).regions_by("partial_solver")
    assert even | odd == game.states
