"""Kernels as plain Python and as machine code: the same answers, moves and counts of steps."""

from contextlib import suppress
from unittest import mock

import numpy as np

import wincore
import wincore_fast as fast
from properties.claims.baselines import finished
from properties.claims.twins import BASELINES, QUICK_SOLVERS, SETS, fast_check_cores
from properties.harness.choices import random_for
from properties.harness.damage import damaged_cores
from properties.harness.disguises import Disguised
from properties.harness.registry import obligation
from wincore_fast.compiling import Kernel, Mode, running
from wincore_fast.compiling.python_backend import OverdueError, interpret, is_within_kernel
from wincore_fast.tuning import Branch, Tuning, tuned


def _everything(plain, j, random):
    """Each player does half of the solvers."""
    meter, found = fast.Meter(), []
    with tuned(
        Tuning(opening_passes=j, few_colours_passes=j, shortest_pass=4, passes_between_splits=j)
    ):
        arena = fast.make_arena(*plain[:4])
        for solver in ["auto", *list(QUICK_SOLVERS)[1 + j :: 2]]:
            found += getattr(fast, solver)(arena, meter)
        for solver in BASELINES[j::2]:
            solution, steps = finished(getattr(fast, solver), arena, passes=30) or ((), None)
            found += [*solution, steps]
        found += [*arena, *fast.winning_cores(arena, meter), *(f(arena, j, meter) for f in SETS)]
        rejection = fast_check_cores(arena, random.choice(list(damaged_cores(arena, random)))())
    return [np.asarray(part).tolist() for part in found], meter.steps, rejection


def _compiled(view, j):
    with running(Mode.COMPILED, unless_set=True):
        return _everything(view.arena, j, random_for(view.game, j))


@obligation("two-ways", domain="larger", implementations=("fast",))
def plain_python_gives_what_machine_code_gives(view, j):
    with running(Mode.PYTHON):
        plain = _everything(view.arena, j, random_for(view.game, j))
    assert plain == _compiled(view, j)


@obligation("two-ways", domain="larger", implementations=("fast",), takes=(Branch.CHANGE_OVER,))
def changing_over_within_a_kernel_changes_nothing(view, j):
    call = Kernel.__call__

    def briefly_as_python(kernel, *arguments):
        if not is_within_kernel():
            with suppress(OverdueError):
                return interpret(kernel.py_func, arguments, seconds=5e-5)
        return call(kernel, *arguments)

    with mock.patch.object(Kernel, "__call__", briefly_as_python):
        changing = _compiled(view, j)
    assert changing == _compiled(view, j)


@obligation("two-ways", implementations=("public",))
def the_front_gives_the_same_either_way(view, j):
    def answers():
        disguised = Disguised(view.arena, random_for(view.game, j))
        game = wincore.parse(text := wincore.format_game(disguised.game))
        solution = wincore.format_solution(wincore.solve(game))
        verdict = wincore.verify(game, wincore.parse_solution(solution, game))
        return text, solution, verdict, dict(wincore.cores(disguised.game).strategy(j))

    with running(Mode.PYTHON):
        plain = answers()
    with running(Mode.COMPILED, unless_set=True):
        assert plain == answers()


@obligation("tuning", implementations=("public",), takes=(Branch.UNDER_WATCH,))
def giving_up_a_quick_try_changes_nothing(view, j):
    game = view.disguised.game

    def answers():
        solution, cores = wincore.solve(game), wincore.cores(game)
        verdicts = wincore.verify(game, solution), wincore.verify(game, cores)
        return dict(solution.strategy), solution.region(j), cores.core(j), verdicts

    with tuned(Tuning(quick_size=0)):
        watched = answers()
    with tuned(Tuning(quick_passes=0, quick_steps=random_for(view.game, j).randrange(60))):
        assert answers() == watched
