"""The checks that mutants face with the JIT off: a part of the default profile, as plain calls."""

import functools
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from properties import test_edge_cases, test_worked_values, test_z3_arithmetic
from properties.claims.cores import best_rank
from properties.harness import views
from properties.harness.checking import cases, check
from properties.harness.profiles import PROFILES
from properties.harness.registry import PAPER
from properties.harness.sampling import kept_games, larger_games, sampled_games, sampled_lassos
from properties.smt.opinions import OPINIONS
from tests.analysis.test_explanation_budget import GIVING_UP
from tests.implementations import test_baselines, test_meters, test_refusals, test_work
from wincore.testing import all_games
from wincore_fast.tuning import recording

AGAINST_THE_REFERENCE = ("twins", "solvers", "checkers", "definitions")
VIEWS_OF = {"reference": ("reference",), "fast": ("fast", "public"), "front": ("public",)}

_DEADLOCK_SECONDS = 90
"""By the clock, since a mutant that waits for ever uses no processor time."""

_killers = multiprocessing.RawArray("i", 24)
"""Trials that killed lately, each as its index plus 1, shared by the forks. They go first."""


@dataclass
class Trial:
    run: Callable
    seconds: float = 0.0
    lines: frozenset = frozenset()
    """The (file, line) pairs that it runs."""


def forget(package):
    best_rank.cache_clear()
    for name in VIEWS_OF[package]:
        views.VIEWS[name] = functools.cache(views.KINDS[name])


def trials_for(package, files):
    """The checks of a package, each run once to see that it passes and what it covers."""
    for name in VIEWS_OF:
        forget(name)
    _killers[:] = [0] * len(_killers)
    trials = [Trial(run) for run in _checks(package)]
    for trial in trials:
        forget(package)
        begun = time.process_time()
        trial.lines = _covered(trial.run, files)
        trial.seconds = time.process_time() - begun
    forget(package)
    return trials


def survives(mutants, trials):
    """Call this in a process of its own. A mutant that loops for ever is ended by a signal."""
    lines = {(sys.modules[m.module].__file__, line) for m in mutants for line in m.lines}
    for mutant in mutants:
        mutant.apply()
    recent = [index - 1 for index in _killers if index]
    for index in dict.fromkeys([*recent, *range(len(trials))]):
        if not lines.isdisjoint(trials[index].lines):
            signal.setitimer(signal.ITIMER_PROF, 0.2 + 2 * trials[index].seconds)
            signal.alarm(_DEADLOCK_SECONDS)
            try:
                trials[index].run()
            except BaseException:
                _killers[os.getpid() % len(_killers)] = index + 1
                return False
    return True


def _checks(package):
    profile = PROFILES["quick"]
    modules = (
        test_worked_values,
        test_edge_cases,
        test_refusals,
        test_meters,
        test_work,
        test_baselines,
    )
    tests = [item for module in modules for item in vars(module).items()]
    yield from (test for name, test in tests if name.startswith("test_"))
    sampled, tiny = kept_games() + sampled_games(profile.samples, 8), list(all_games(2))
    small = [(o, on) for o, on in cases("game") if o.statement not in ("invariance", "two-ways")]
    public = [(o, on) for o, on in small if on == "public"]
    if package == "fast":
        for _, _, claim in test_z3_arithmetic.LEMMAS.values():
            yield functools.partial(_prove, claim)
        ours = [(o, on) for o, on in small if on == "fast" and o.statement not in PAPER]
        ours += [(o, on) for o, on in small if on == "fast" and o.statement == "product"]
        judging = [(o, on) for o, on in public if o.statement == "checkers"]
        larger = [
            (o, on)
            for o, on in cases("larger")
            if "8_bits" not in o.name and o.statement != "two-ways"
        ]
        groups = [(ours + judging, sampled), (ours, tiny)]
        groups.append((larger, kept_games() + larger_games(profile.larger_samples)))
    elif package == "front":
        groups = [([*public, (GIVING_UP, "public")], sampled[:40])]
    else:
        small = [
            (o, on)
            for o, on in small
            if on == package or (on == "fast" and o.statement in AGAINST_THE_REFERENCE)
        ]
        groups = [(cases("lasso"), sampled_lassos(profile.samples))]
        groups += [(small, sampled), (small, tiny), (OPINIONS[-1:], sampled[:30])]
    for chosen, games in groups:
        for game in games:
            literal = game.to_reference()
            yield from (functools.partial(check, o, on, literal) for o, on in chosen)
        for o, on in chosen if package == "fast" else ():
            if o.takes:
                yield functools.partial(_take_paths, o, on, games)


def _take_paths(obligation, implementation, games):
    with recording() as taken:
        for game in games:
            check(obligation, implementation, game.to_reference())
            if all(taken[path] for path in obligation.takes):
                return
    raise AssertionError("a path was not taken")


def _prove(claim):
    assert test_z3_arithmetic.holds(claim())


def _covered(run, files):
    lines = set()

    def on_line(frame, event, _):
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return on_line

    def trace(function):
        sys.settrace(function)
        threading.settrace(function)

    trace(lambda frame, *_: on_line if frame.f_code.co_filename in files else None)
    try:
        run()
    finally:
        trace(None)
    return frozenset(lines)
