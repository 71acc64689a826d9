"""Proofs for all games up to a size, by the public `wincore.testing.prove`.

Its formulas are tested against the reference, and each statement has a false twin that must come
back with a game which the reference confirms. A proof that is stopped, as by its time limit, fails.
"""

from functools import partial
from itertools import pairwise, product

import pytest

import wincore
import wincore_reference as reference
from properties.harness.checking import replay_command
from properties.harness.sampling import sampled_games
from properties.harness.views import view
from wincore import core_approximation as B
from wincore import cpre, fatal_attractors, least
from wincore import episode_set as F
from wincore import lingering_set as L
from wincore import winning_core as A
from wincore import winning_region as W
from wincore.testing import prove


def core_step(game, j, i):
    return wincore.core_steps(game, j, up_to=i)[i]


def product_attractor(game, j, target, colour, values):
    """For each value v: the states s with (s, v) in the attractor of Lemma 4."""
    of_colour = {c: {s for s in game.states if colour[s] == c} for c in colour.values()}

    def step(v, own_level, levels):
        """A move to a greater colour makes that colour the value."""
        after = own_level & {s for s in game.states if colour[s] <= v}
        after = after.union(*(levels[c] & states for c, states in of_colour.items() if c > v))
        return cpre(game, j, after) | (target if v and v % 2 == j else frozenset())

    levels = {}
    for v in sorted({*values, *of_colour}, reverse=True):
        levels[v] = least(game, lambda level, v=v: step(v, level, levels))
    return levels


def rising_levels(game, target, j):
    """The levels of that attractor, for any target, from the worst value to the best.

    The colours are spread, so that values of both parities lie below, between and above them.
    """
    rank = sorted({game.priority(s) for s in game.states}).index
    colour = {s: 4 * rank(game.priority(s)) + 4 + game.priority(s) % 2 for s in game.states}
    values = range(max(colour.values()) + 3)
    levels = product_attractor(game, j, target, colour, values)
    worse = {v: sum(reference.reward_less(u, v, j) for u in values) for v in values}
    return [levels[v] for v in sorted(values, key=worse.get)]


def is_upward_closed(game, target, j):
    lost = [lower - higher for lower, higher in pairwise(rising_levels(game, target, j))]
    return not lost[0].union(*lost)


CLAIMS = {
    "core-in-region": lambda g, j: A(g, j) <= W(g, j),
    "emptiness": lambda g, j: bool(A(g, j)) == bool(W(g, j)),
    "b-in-a": lambda g, j: B(g, j) <= A(g, j),
    "fatal": lambda g, j: fatal_attractors(g, j) <= B(g, j) & A(g, j),
    "convergence": lambda g, j: core_step(g, j, len(g)) == A(g, j),
    "upward-closed": is_upward_closed,
    "further-sets-are-won": lambda g, j: F(g, j) <= L(g, j) <= W(g, j),
    "b-in-attractor-of-f": lambda g, j: B(g, j) <= wincore.attractor(g, j, F(g, j)),
}


PARTS = {"b-in-a": ", B ⊆ A alone", "convergence": ", A^n = A alone"}
"""Where the claim is only part of a statement."""


def _not_downward_closed(v, j):
    values = range(max(v.game.colour.values()) + 3)
    attractor = v.product_attractor(j, v.game.states)
    lower = {(s, w) for s, u in attractor for w in values if reference.reward_less(w, u, j)}
    return not lower <= attractor


FALSE_TWINS = {
    "W = A": (lambda g, j: W(g, j) == A(g, j), lambda v, j: v.region(j) != v.core(j)),
    "B is empty iff W is": (
        lambda g, j: bool(B(g, j)) == bool(W(g, j)),
        lambda v, j: v.region(j) and not v.approximation(j),
    ),
    "B = A": (lambda g, j: B(g, j) == A(g, j), lambda v, j: v.approximation(j) != v.core(j)),
    "fatal = B": (
        lambda g, j: fatal_attractors(g, j) == B(g, j),
        lambda v, j: v.fatal(j) != v.approximation(j),
    ),
    "A^2 = A": (
        lambda g, j: core_step(g, j, 2) == A(g, j),
        lambda v, j: v.core_step(j, 2) != v.core(j),
    ),
    "F = L": (
        lambda g, j: F(g, j) == L(g, j),
        lambda v, j: v.further_set("episode_set", j) != v.further_set("lingering_set", j),
    ),
    "B lies in F": (
        lambda g, j: B(g, j) <= F(g, j),
        lambda v, j: v.approximation(j) - v.further_set("episode_set", j),
    ),
    "downward closed": (
        lambda g, j: all(a >= b for a, b in pairwise(rising_levels(g, frozenset(g.states), j))),
        _not_downward_closed,
    ),
}


def require_proof(statement, j, states, seconds):
    sets = 1 if statement == "upward-closed" else 0
    proof = prove(partial(CLAIMS[statement], j=j), states, sets=sets, seconds=seconds, workers=1)
    game = proof.counterexample
    assert proof, f"{proof}\n{replay_command(game, statement) if game else ''}"


@pytest.mark.parametrize("j", [0, 1])
@pytest.mark.parametrize(
    "statement", [pytest.param(key, marks=pytest.mark.statement(key)) for key in CLAIMS]
)
def test_no_game_is_a_counterexample(statement, j, profile, record):
    largest = profile.z3_states[statement]
    with record(
        statement, "Z3, all games", "encoding", f"≤ {largest} states{PARTS.get(statement, '')}"
    ) as entry:
        require_proof(statement, j, largest, profile.z3_seconds)
        entry.covers_all()


def test_a_question_that_z3_cannot_answer_in_time_fails():
    with pytest.raises(AssertionError, match="the time was up"):
        require_proof("convergence", 0, 9, seconds=0.001)


@pytest.mark.parametrize("twin", FALSE_TWINS)
def test_a_false_twin_has_a_real_counterexample(twin):
    claim, confirms = FALSE_TWINS[twin]
    game = prove(partial(claim, j=0), 4, workers=1).counterexample
    assert confirms(view("reference", game.to_reference()), 0)


def _in_order(game):
    """The game with its states in the order of their priorities, as `prove` has them."""
    order = sorted(game.states, key=game.priority)
    rows = [game.rows()[s] for s in order]
    return [(p, o, sorted(map(order.index, successors))) for p, o, successors in rows]


def _shape(priorities):
    return [(p % 2, p == before) for before, p in pairwise([None, *priorities])]


@pytest.mark.parametrize("j", [0, 1])
def test_the_formulas_equal_the_reference_on_given_games(j, profile):
    """The premise picks out the sampled games, so the claim may look its answers up."""
    given = {repr(rows): rows for rows in map(_in_order, sampled_games(2 * profile.z3_games, 4))}
    met = set()

    def is_this(game, rows):
        pairs = product(game.states, repeat=2)
        return (
            _shape(map(game.priority, game.states)) == _shape(row[0] for row in rows)
            and all(game.owner(s) == row[1] for s, row in enumerate(rows))
            and all((t in game.successors(s)) == (t in rows[s][2]) for s, t in pairs)
        )

    def find(game):
        same_size = (key for key, rows in given.items() if len(rows) == len(game))
        return [key for key in same_size if is_this(game, given[key])]

    def equal_the_reference(game):
        met.update(keys := find(game))
        literal = wincore.Game(dict(enumerate(given[keys[0]]))).to_reference()
        v, target = view("reference", literal), frozenset(game.states[::2])
        values = range(max(literal.colour.values()) + 1)
        levels = product_attractor(game, j, target, literal.colour, values)
        assert {(s, u) for u in values for s in levels[u]} == v.product_attractor(j, target)
        assert (W(game, j), A(game, j), B(game, j)) == (v.region(j), v.core(j), v.approximation(j))
        assert wincore.approximation_steps(game, j) == v.approximation_steps(j)
        assert wincore.core_steps(game, j, up_to=4) == [v.core_step(j, i) for i in range(5)]
        assert F(game, j) == v.further_set("episode_set", j)
        assert L(game, j) == v.further_set("lingering_set", j)
        return fatal_attractors(game, j) == v.fatal(j)

    proof = prove(equal_the_reference, 4, assume=lambda game: bool(find(game)), workers=1)
    assert proof and met == given.keys(), proof
