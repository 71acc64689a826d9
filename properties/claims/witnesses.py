"""What the paper says does not hold. Each function says whether a game shows it."""

import wincore_reference as reference
from properties.harness.registry import obligation


def witness(statement):
    return obligation(statement, domain="witness", implementations=("reference", "fast"))


@witness("core-no-dominion")
def core_is_no_dominion(view, j):
    return not reference.is_dominion(view.game, j, view.core(j))


@witness("attractor-no-dominion")
def attractor_of_the_core_is_no_dominion(view, j):
    return not reference.is_dominion(view.game, j, view.attractor(j, view.core(j)))


@witness("b-not-a")
def approximation_differs_from_core(view, j):
    return view.approximation(j) != view.core(j)


@witness("second-step")
def second_steps_differ(view, j):
    return view.approximation_steps(j)[:3][-1] != view.core_step(j, 2)


@witness("b-exceeds-fatal")
def approximation_without_a_fatal_attractor(view, j):
    return bool(view.approximation(j)) and not view.fatal(j)


@witness("incomplete")
def partial_solver_leaves_won_states(view, j):
    return view.regions_by("partial_solver")[j] != view.region(j)
