"""Winning cores (Sections 4 and 5)."""

import functools
from itertools import pairwise

import wincore_fast as fast
import wincore_reference as reference
from properties.harness.choices import subsets
from properties.harness.registry import obligation
from properties.harness.views import play_from, rows_of


@obligation("core-in-region", outside={"regions": "A_j ⊆ its W_j", "core": "Its A_j ⊆ W_j"})
def core_lies_in_region(view, j):
    assert view.core(j) <= view.region(j)


@obligation(
    "emptiness",
    outside={"regions": "A_j is empty iff its W_j is", "core": "Its A_j is empty iff W_j is"},
)
def core_is_empty_iff_region_is(view, j):
    assert bool(view.core(j)) == bool(view.region(j))


@obligation(
    "fatal",
    tells_colours_apart=True,
    outside={
        "core": "Fatal attractors lie in its A_j",
        "approximation": "Fatal attractors lie in its B_j",
    },
)
def fatal_attractors_lie_in_approximation_and_core(view, j):
    assert not view.fatal(j) or view.fatal(j) <= view.approximation(j) & view.core(j)


@obligation("definitions", implementations=("reference",))
def fatal_states_are_the_union_of_the_fatal_attractors(view, j):
    game = view.game
    assert reference.is_fatal_attractor(game, j, frozenset())
    for states in subsets(game, game.states):
        if reference.is_fatal_attractor(game, j, states):
            assert states <= view.fatal(j)
            assert len({game.colour[s] for s in states}) <= 1
    for colour in {game.colour[s] for s in view.fatal(j)}:
        states = {s for s in view.fatal(j) if game.colour[s] == colour}
        assert reference.is_fatal_attractor(game, j, states)


@obligation(
    "recursion",
    tells_colours_apart=True,
    outside={"core": "Its cores obey the two recursion equations"},
)
def cores_obey_the_recursion_equations(view, k):
    game = view.game
    largest = max(game.colour.values())
    if largest % 2 != k:
        return
    top = {s for s in game.states if game.colour[s] == largest}
    readings = reference.positive_attractor_by_formula, reference.positive_attractor_by_prose
    for removed in {positive_attractor(game, k, top) for positive_attractor in readings}:
        # `without` raises when what is left is not total.
        assert view.without(removed).core(1 - k) == view.core(1 - k)
    assert view.without(view.attractor(1 - k, view.core(1 - k))).core(k) == view.core(k)


@obligation("memoryless")
def one_strategy_meets_all_three_guarantees(view, j):
    game, strategy = view.game, view.core_strategy(j)
    assert set(strategy) == {s for s in game.states if game.owner[s] == j}
    assert view.core_strategy_passes(reference.check_core_strategy, j, view.core(j))
    assert view.core_strategy_passes(reference.check_winning_strategy, j, view.region(j))
    outside = game.states - view.core(1 - j)
    assert view.core_strategy_passes(reference.check_spoiling_strategy, j, outside)


def _rank(game, j, play):
    """The place of a play in the order of Section 4.2, from 0 for Λ_{1-j} to 3 for Λ_j."""
    colours = reference.colours_of(game, play)
    if reference.in_omega(colours, j):
        return 2 + reference.in_lambda(colours, j)
    return 1 - reference.in_lambda(colours, 1 - j)


@functools.lru_cache(maxsize=2**13)  # Games that differ in their owners lead to the same question.
def best_rank(game, j, s):
    """The best place of any play from s, in a game where j makes every choice.

    Each checker looks for a play that breaks a guarantee of the opponent, who has no move here.
    """
    checkers = reference.check_core_strategy, reference.check_winning_strategy
    checkers += (reference.check_spoiling_strategy,)
    return sum(checker(game, 1 - j, {s}, {}) is not None for checker in checkers)


def _alone(game, j, fixed):
    """The game with some moves fixed, in which j owns every state."""
    rows = rows_of(game).items()
    return reference.Game({s: (c, j, [fixed[s]] if s in fixed else ts) for s, (c, _, ts) in rows})


@obligation("solitaire")
def alone_the_strategy_gets_the_best_play_there_is(view, j):
    game = _alone(view.game, j, {})
    strategy = view.of(game).core_strategy(j)
    for s in game.states:
        assert _rank(game, j, play_from(s, strategy.get)) == best_rank(game, j, s)


@obligation("optimal")
def neither_player_gains_by_leaving_the_strategy(view, j):
    """Optimal as in a saddle point. As printed, the notion is too strong: see the errata."""
    both = view.core_strategy(j) | view.core_strategy(1 - j)
    game = _alone(view.game, j, view.core_strategy(1 - j))
    for s in game.states:
        assert _rank(game, j, play_from(s, both.get)) == best_rank(game, j, s)


@obligation("convergence", outside={"core": "A^n_j = its A_j"})
def steps_decrease_and_reach_the_core_at_n(view, j):
    steps = [view.core_step(j, i) for i in range(len(view.game.states) + 1)]
    assert steps[0] == view.game.states
    assert all(later <= earlier for earlier, later in pairwise(steps))
    assert steps[-1] == view.core(j)


@obligation("core-solver", outside={"core": "Removing the attractor of its A_j keeps both regions"})
def parity_game_solver_returns_the_regions(view, j):
    assert view.regions_by("parity_game_solver")[j] == view.region(j)
    removed = view.attractor(j, view.core(j))
    rest = view.without(removed)
    assert (view.region(j), view.region(1 - j)) == (removed | rest.region(j), rest.region(1 - j))


@obligation(
    "product",
    implementations=("fast",),
    outside={"core": "s ∈ its A_j iff (s, 0) ∈ W_j of the product"},
)
def linear_space_core_is_the_products_region(view, j):
    product, _ = view.product(j)
    won = fast.zielonka(product).winner[: len(view.states)] == j
    assert view.members(won) == view.core(j)


@obligation("product", implementations=("reference",))
@obligation(
    "certificates", outside={"core": "wincore's strategies certify its A_j and the complement"}
)
def the_core_and_its_complement_have_certificates(view, j):
    """The checker knows only plays, so this ties the product's core to the definition by Λ_j."""
    outside = view.game.states - view.core(j)
    assert view.core_strategy_passes(reference.check_core_strategy, j, view.core(j))
    assert view.core_strategy_passes(reference.check_spoiling_strategy, 1 - j, outside)


@obligation("checkers", implementations=("reference",))
def a_certificate_fails_on_the_other_side(view, j):
    for s in view.game.states:
        if s in view.core(j):
            checker, player = reference.check_spoiling_strategy, 1 - j
        else:
            checker, player = reference.check_core_strategy, j
        assert not view.core_strategy_passes(checker, player, frozenset({s}))
