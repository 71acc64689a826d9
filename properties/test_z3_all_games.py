"""Proofs for all games up to a size: Z3 finds no game on which a statement's circuit fails.

The circuits are tested against the reference, and each statement has a false twin that must come
back with a game which the reference confirms. `unknown` fails a test, and so does Z3's time limit.
"""

from itertools import product

import pytest
import z3

import wincore
import wincore_reference as reference
from properties.harness.checking import replay_command
from properties.harness.sampling import sampled_games
from properties.harness.views import view
from properties.smt.all_games import BITS, AllGames, all_of, any_of, negated, outside
from properties.smt.deciding import is_true, satisfiable
from properties.smt.symbolic import formula_of

LOW, HIGH = z3.BitVecs("low high", BITS)


def targets(g):
    return [z3.Bool(f"target {s}") for s in g.states]


def not_upward_closed(g, low=LOW, high=HIGH):
    """For any target set, not only B^i."""
    wide = [z3.ZeroExt(1, value) for value in (LOW, HIGH)]
    order = formula_of(lambda v, u: reference.reward_less(v, u, g.j), *wide)
    attractors = [g.product_attractor(targets(g), value) for value in (low, high)]
    return all_of([order, outside(*attractors)])


def differ(first, second):
    return any_of([outside(first, second), outside(second, first)])


FAILURES = {
    "core-in-region": lambda g: outside(g.core(), g.region()),
    "emptiness": lambda g: differ([any_of(g.core())], [any_of(g.region())]),
    "b-in-a": lambda g: outside(g.approximation(), g.core()),
    "fatal": lambda g: outside(
        g.fatal(), list(map(all_of, zip(g.approximation(), g.core(), strict=True)))
    ),
    "convergence": lambda g: differ(g.core_step(len(g.states)), g.core()),
    "upward-closed": not_upward_closed,
}


PARTS = {"b-in-a": ", B ⊆ A alone", "convergence": ", A^n = A alone"}
"""Where the circuit covers only part of a statement."""


def _not_downward_closed(v, j):
    values = range(max(v.game.colour.values()) + 1)
    attractor = v.product_attractor(j, v.game.states)
    lower = {(s, w) for s, u in attractor for w in values if reference.reward_less(w, u, j)}
    return not lower <= attractor


FALSE_TWINS = {
    "W = A": (lambda g: outside(g.region(), g.core()), lambda v, j: v.region(j) != v.core(j)),
    "B is empty iff W is": (
        lambda g: all_of([any_of(g.region()), negated(any_of(g.approximation()))]),
        lambda v, j: v.region(j) and not v.approximation(j),
    ),
    "B = A": (
        lambda g: outside(g.core(), g.approximation()),
        lambda v, j: v.approximation(j) != v.core(j),
    ),
    "fatal = B": (
        lambda g: outside(g.approximation(), g.fatal()),
        lambda v, j: v.fatal(j) != v.approximation(j),
    ),
    "A^2 = A": (
        lambda g: differ(g.core_step(2), g.core()),
        lambda v, j: v.core_step(j, 2) != v.core(j),
    ),
    "downward closed": (
        lambda g: all_of(
            [
                not_upward_closed(g, HIGH, LOW),
                *targets(g),
                *(z3.ULE(value, g.colour[-1]) for value in (LOW, HIGH)),
            ]
        ),
        _not_downward_closed,
    ),
}


def counterexample(fails, largest, j, seconds=300):
    """A game of up to `largest` states on which the circuit `fails` is true, or None."""
    for size in range(1, largest + 1):
        for parities in product((0, 1), repeat=size):
            encoding = AllGames(parities, j)
            solver = encoding.solver()
            solver.add(fails(encoding))
            if satisfiable(solver, seconds=seconds):
                return encoding.game_in(solver.model())
    return None


@pytest.mark.parametrize("j", [0, 1])
@pytest.mark.parametrize(
    "statement", [pytest.param(key, marks=pytest.mark.statement(key)) for key in FAILURES]
)
def test_no_game_is_a_counterexample(statement, j, profile, record):
    largest = profile.z3_states[statement]
    with record(
        statement, "Z3, all games", "encoding", f"≤ {largest} states{PARTS.get(statement, '')}"
    ) as entry:
        game = counterexample(FAILURES[statement], largest, j, profile.z3_seconds)
        assert game is None, f"{wincore.format_game(game)}\n{replay_command(game, statement)}"
        entry.covers_all()


def test_a_question_that_z3_cannot_answer_in_time_fails():
    with pytest.raises(AssertionError, match="Z3 gave up"):
        counterexample(FAILURES["convergence"], 9, 0, seconds=0)


@pytest.mark.parametrize("twin", FALSE_TWINS)
def test_a_false_twin_has_a_real_counterexample(twin):
    fails, confirms = FALSE_TWINS[twin]
    game = counterexample(fails, 4, 0)
    assert game is not None
    assert confirms(view("reference", reference.Game(game.rows())), 0)


@pytest.mark.parametrize("j", [0, 1])
def test_circuits_equal_the_reference_on_concrete_games(j, profile):
    circuits = {}

    def compare(sampled):
        literal = sampled.to_reference()
        order = sorted(literal.states, key=literal.colour.get)
        game = reference.Game(
            {
                index: (
                    literal.colour[s],
                    literal.owner[s],
                    map(order.index, literal.successors[s]),
                )
                for index, s in enumerate(order)
            }
        )
        parities = tuple(game.colour[s] % 2 for s in range(len(order)))
        if parities not in circuits:
            g = AllGames(parities, j)
            sets = [g.region(), g.core(), g.approximation(), g.fatal(), g.core_step(2)]
            sets += [g.core_step(len(order)), g.product_attractor(targets(g), LOW)]
            circuits[parities] = g, sets
        g, sets = circuits[parities]
        v, target = view("reference", game), frozenset(g.states[::2])
        expected = [v.region(j), v.core(j), v.approximation(j), v.fatal(j), v.core_step(j, 2)]
        expected.append(v.core_step(j, len(order)))
        solver = g.solver()
        solver.add(*g.fixed_to(game), *(t == (s in target) for s, t in enumerate(targets(g))))
        for value in range(max(game.colour.values()) + 1):
            assert satisfiable(solver, value == LOW)
            model = solver.model()
            level = {s for s, u in v.product_attractor(j, target) if u == value}
            pairs = list(zip(sets, [*expected, level], strict=True))
            for circuit, states in pairs if value == 0 else pairs[-1:]:
                assert {s for s in g.states if is_true(model, circuit[s])} == states

    for game in sampled_games(2 * profile.z3_games, 4):
        compare(game)
