"""`prove` on ordinary Python: each idiom works, or raises an error that says what to write."""

import functools
import signal
import subprocess
import sys
from importlib import import_module

import pytest

import wincore
from tests.support import AS_USERS_RUN_IT
from wincore import InputError, attractor, cpre, greatest, least
from wincore import core_approximation as B
from wincore import winning_core as A
from wincore import winning_region as W
from wincore.testing import _prove
from wincore.testing._prove import paths

prove = functools.partial(wincore.testing.prove, states=3, workers=1)


def by_a_loop(game, target):
    found = set(target)
    while not (more := cpre(game, 0, found)) <= found:
        found |= more
    return found


def by_a_helper_that_adds_in_place(game, target):
    def add_predecessors(found, states):
        found |= cpre(game, 0, states)

    def step(states):
        found = set(target)
        add_predecessors(found, states)
        return found

    return least(game, step)


def by_owners_and_successors(game, target):
    def is_forced(s, states):
        inside = [t in states for t in game.states if t in game.successors(s)]
        return any(inside) if game.owner(s) == 0 else all(inside)

    return least(game, lambda X: target | {s for s in game.states if is_forced(s, X)})


@functools.cache
def owned(game):
    return frozenset(s for s in game.states if game.owner(s) == 0)


def by_a_cache_that_is_first_used_within(game, target):
    def step(X):
        return target | cpre(game, 0, X) & owned(game) | cpre(game, 0, X) - owned(game)

    return least(game, step)


@pytest.mark.parametrize(
    ("attract", "states"),
    [
        (lambda g, T: least(g, lambda X: T | cpre(g, 0, X)), 4),
        (lambda g, T: least(g, lambda X: T | cpre(g, 0, X) if X else T), 3),
        (lambda g, T: least(g, lambda X: T.union(s for s in cpre(g, 0, X))), 3),
        (lambda g, T: least(g, lambda X: T | (cpre(g, 0, X) - X) | X), 3),
        (lambda g, T: set(g.states) - greatest(g, lambda X: cpre(g, 1, X) - T), 3),
        (lambda g, T: least(g, lambda X: (T | X[1], cpre(g, 0, X[0])), sets=2)[0], 3),
        (by_a_loop, 3),
        (by_a_helper_that_adds_in_place, 2),
        (by_owners_and_successors, 2),
        (by_a_cache_that_is_first_used_within, 3),
    ],
)
def test_each_way_to_write_an_attractor_is_understood(attract, states):
    assert prove(lambda g, T: attract(g, T) == attractor(g, 0, T), states=states, sets=1)
    refuted = prove(lambda g, T: attract(g, T) == T, sets=1)
    game, (target,) = refuted.counterexample, refuted.sets
    assert refuted.states == 2 and attractor(game, 0, target) != target


def with_an_assert(game):
    assert B(game, 0) == A(game, 0)
    return True


@pytest.mark.parametrize(
    ("claim", "size"),
    [
        (lambda g: B(g, 0) <= A(g, 0) <= W(g, 0), None),
        (lambda g: W(g, 0) <= A(g, 0) <= W(g, 0), 3),
        (lambda g: A(g, 0) <= W(g, 0) and W(g, 0) <= A(g, 0), 3),
        (lambda g: A(g, 0) or A(g, 1), None),
        (lambda g: B(g, 0) or B(g, 1), 3),
        (lambda g: not W(g, 0) & W(g, 1), None),
        (lambda g: A(g, 0) if W(g, 0) else A(g, 1), None),
        (lambda g: len(W(g, 0)) + len(W(g, 1)) == len(g.states), None),
        (lambda g: sorted(A(g, 0)) == sorted(W(g, 0)), 3),
        (lambda g: str(A(g, 0)) == str(W(g, 0)), 3),
        (lambda g: [A(g, 0)] == [W(g, 0)], 3),
        (lambda g: len({A(g, 0), W(g, 0)}) == 1, 3),
        (lambda g: wincore.core_steps(g, 0)[-1] == A(g, 0), None),
        (lambda g: len({g.priority(s) for s in g.states}) == len(g), 2),
        (lambda g: all(len(g.predecessors(s)) for s in g.states), 2),
        (with_an_assert, 3),
    ],
)
def test_ordinary_python_gets_the_right_verdict(claim, size):
    proof = prove(claim)
    assert (proof.holds, bool(proof), proof.states) == (not size, not size, size or 3)
    assert proof.is_smallest == ("no game has fewer" in str(proof)) == bool(size)
    assert size or all(assumption in str(proof) for assumption in proof.assumptions)


def swallows_the_error(game):
    try:
        return bool(wincore.solve(game))
    except Exception:
        return True


def keeps_an_argument(game):
    kept = []
    least(game, lambda X: kept.append(X) or X)
    return not kept[0]


def asserts_within(game):
    def step(X):
        assert not X
        return X

    return not least(game, step)


def keeps_a_set():
    kept = []
    return lambda g: kept.append(W(g, 0)) or kept[0] <= set(g.states) - A(g, 1)


@pytest.mark.parametrize(
    ("claim", "advice"),
    [
        (lambda g: wincore.solve(g), "find_counterexample"),
        (lambda g: wincore.cores(g), "find_counterexample"),
        (lambda g: len(g.remove(W(g, 0))) >= 0, "find_counterexample"),
        (lambda g: g.edge_count > 0, "find_counterexample"),
        (lambda g: g == wincore.parse("0 0 0 0;"), "find_counterexample"),
        (swallows_the_error, "find_counterexample"),
        (lambda g: least(g, lambda X: set(g.states) - X) is not None, "not monotone"),
        (lambda g: not least(g, lambda X: cpre(g, 0, X) - X), "not monotone"),
        (lambda g: not least(g, lambda X: X if len(X) < 2 else set()), "not monotone"),
        (lambda g: not least(g, functools.cache(lambda X: X)), r"write frozenset\(X\)"),
        (lambda g: least(g, lambda X: (X, X)), "give sets= or keys="),
        (lambda g: (W(g, j) == set() for j in (0, 1)), r"write all\(...\)"),
        (lambda g: [False], r"write all\(...\)"),
        (lambda g: None, "must return whether it holds"),
        (lambda g: cpre(g, 0, {7}), "7 is not a state"),
        (keeps_an_argument, "kept and used outside"),
        (asserts_within, "an assert failed within"),
        (keeps_a_set(), "earlier call"),
        (lambda g: type(g) is not wincore.Game, "holds on the symbolic game, but fails on a real"),
    ],
)
def test_what_cannot_be_decided_is_an_error_with_advice(claim, advice):
    with pytest.raises(InputError, match=advice):
        prove(claim)


def test_a_fault_of_the_claim_passes_through_with_its_game():
    with pytest.raises(ZeroDivisionError) as caught:
        prove(lambda g: 1 / len(W(g, 0)) > 0)
    assert "parity 0;" in caught.value.__notes__[0]


def test_a_claim_about_exact_priorities_is_not_proved():
    proof = prove(lambda g: all(g.priority(s) < 7 for s in g.states))
    assert max(map(proof.counterexample.priority, proof.counterexample.states)) >= 7
    assert not proof.is_smallest and "exact priorities" in str(proof)


def has_no_self_loop(game):
    return all(s not in game.successors(s) for s in game.states)


def test_a_premise_chooses_the_games():
    proof = prove(lambda g: B(g, 0) == A(g, 0), assume=has_no_self_loop)
    assert proof and proof.premise_states == 2 and "meets the premise" in str(proof)
    refuted = prove(lambda g: A(g, 0) == W(g, 0), states=4, assume=has_no_self_loop)
    assert refuted.states == 4 and has_no_self_loop(refuted.counterexample)


def test_a_premise_that_no_game_meets_proves_nothing():
    with pytest.warns(UserWarning, match="No game of up to 3 states meets the premise"):
        proof = prove(lambda g: False, assume=lambda g: W(g, 0) & W(g, 1))
    assert (proof.holds, bool(proof), proof.counterexample) == (False, False, None)


def chain(game):
    return B(game, 0) <= A(game, 0) <= W(game, 0)


def test_a_time_limit_gives_the_bound_that_was_reached():
    seen = []
    proof = prove(chain, states=30, seconds=1, progress=seen.append)
    assert not proof and proof.stopped == "the time was up" and seen[-1] == proof
    assert [earlier.states for earlier in seen[:-1]] == list(range(1, proof.states + 1))
    assert proof.holds == (proof.states > 0) and f"Stopped at {proof.states + 1} " in str(proof)


def test_too_many_paths_give_the_bound_that_was_reached(monkeypatch):
    monkeypatch.setattr(paths, "MOST_PATHS", 20)
    proof = prove(lambda g: all(list(g.successors(s)) for s in g.states))
    assert (proof.holds, bool(proof), proof.states) == (True, False, 2) and "paths" in proof.stopped


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_gives_the_bound_that_was_reached(workers):
    script = f"""
import wincore as w, wincore.testing as t
claim = lambda g: w.core_approximation(g, 0) <= w.winning_region(g, 0)
say = lambda proof: print(proof.states, flush=True)
print(t.prove(claim, 12, workers={workers}, progress=say))
"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        env=AS_USERS_RUN_IT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert [process.stdout.readline() for _ in range(4)] == ["1\n", "2\n", "3\n", "4\n"]
        process.send_signal(signal.SIGINT)
        assert "it was interrupted.\nProved for every game of up to" in process.stdout.read()
    assert process.returncode == 0


@pytest.mark.slow
def test_workers_give_the_same_result():
    script = """
import wincore as w, wincore.testing as t
for relation in "__le__", "__eq__":
    claim = lambda g: getattr(w.core_approximation(g, 0), relation)(w.winning_core(g, 0))
    assert t.prove(claim, 3, workers=2) == t.prove(claim, 3, workers=1)
"""
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", script], check=True)


def test_without_z3_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(import_module(f"{_prove.__name__}.prove"), "find_spec", lambda _: None)
    with pytest.raises(wincore.MissingExtraError, match="extra 'prove'"):
        prove(chain)


@pytest.mark.parametrize("options", [{"states": 0}, {"seconds": 0}, {"sets": -1}, {"assume": 1}])
def test_bad_arguments_are_refused(options):
    with pytest.raises(InputError):
        prove(chain, **options)
