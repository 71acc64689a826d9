"""The makers of hints: intact, they get every right answer accepted, and sabotaged no wrong one."""

from contextlib import ExitStack, suppress
from unittest import mock

import numpy as np
import pytest

import wincore
import wincore_fast as fast
from properties.claims.twins import fast_check_cores
from properties.harness.choices import random_for
from properties.harness.damage import (
    cores_are_right,
    damaged_cores,
    solution_in,
    solution_is_right,
)
from properties.harness.disguises import Disguised
from properties.harness.registry import obligation
from wincore_fast.checkers import cores as judging_cores
from wincore_fast.checkers import solutions as judging_solutions
from wincore_fast.checkers.approximations import Witness
from wincore_fast.checkers.cores import core_hints
from wincore_fast.checkers.layout import NO_CULPRIT, NOTHING, lay_out
from wincore_fast.checkers.proved.approximations import Facts, Step
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.checkers.solutions import DisagreementError, Flaw
from wincore_fast.tuning import Branch, Tuning, tuned

OF_B = Branch.DROPPING_STEP, Branch.DROPPING_ATTRACTOR, Branch.MORE_FACTS


def _approximation(arena):
    return fast.core_approximation(arena, 0) | fast.core_approximation(arena, 1)


@obligation("checkers", implementations=("fast",))
@obligation("checkers", domain="larger", implementations=("fast",), takes=OF_B)
def the_approximation_has_a_witness_and_no_other_set_has(view, j):
    random, cores, part = random_for(view.game, j), view.cores(), _approximation(view.arena)
    with tuned(Tuning(facts_at_once=1 + len(part) // (4, 1)[j])):
        assert fast_check_cores(view.arena, cores, part) is None
    one = np.arange(len(part)) == random.randrange(len(part))
    wrong = random.choice([part ^ one, cores.core, part & (cores.winner == j)])
    if (differs := wrong != part).any():
        found = fast_check_cores(view.arena, cores, wrong)
        assert found.rejection == (Flaw.WRONG_APPROXIMATION, [differs.argmax()])


def _spoilt(hints, random):
    """Some hints, now and then with an array changed: at one entry, or all over."""
    if isinstance(hints, tuple):
        return type(hints)(*(_spoilt(part, random) for part in hints))
    array = hints.copy()
    if len(array) and random.random() < 0.03:
        limits, other = np.iinfo(array.dtype), int(random.choice(array))
        numbers = [limits.min, limits.max, -1, 0, other, other ^ 1, len(array)]
        array[random.choice([random.randrange(len(array)), slice(None)])] = random.choice(numbers)
    return array


def _order(disguised):
    """For each state of the disguised game, in that game's own order, its index in the arena."""
    return [disguised.index[state] for state in disguised.game.states]


def _as_indexed(cores, disguised):
    """The winners and moves of some cores, as the disguised game numbers its states."""
    order = _order(disguised)
    place = np.append(np.argsort(order), -1).astype(np.int32)
    return Answer(cores.winner[order], place[cores.move[order]])


def _lying_makers(true, disguised, random):
    """They find no flaw. They give the hints of the right answer, or make up what is missing."""
    order = _order(disguised)
    right = _as_indexed(true, disguised), true.core[order]

    def lying_layout(game, plays, meter):
        """It leaves out each state that it would have to blame."""
        plays = plays._replace(mover=plays.mover.copy())
        while (made := lay_out(game, plays, meter))[1] != NO_CULPRIT:
            plays.mover[made[1]] = -1
        return _spoilt(made[0], random), NO_CULPRIT

    def lying_hints(game, answer, core, rising, meter):
        return core_hints(
            game, *(right if random.random() < 0.3 else (answer, core)), rising, meter
        )

    class LyingWitness(Witness):
        def __init__(self, game, *rest):
            super().__init__(game, *rest)
            self.game = game

        def steps(self, claimed):
            """In the end it drops all that is not claimed."""
            yield from (_spoilt(step, random) for step in super().steps(claimed))
            rest = np.flatnonzero(true.core[order] & ~claimed).astype(np.int32)
            yield Step(rest, np.full(len(rest), NOTHING - 1), np.zeros_like(rest))

        def facts(self, claimed):
            """In the end it says that each claimed state closes, and cites that very fact."""
            yield from (_spoilt(some, random) for some in super().facts(claimed))
            if random.random() < 0.5:
                kept, offsets = np.flatnonzero(claimed).astype(np.int32), self.game.offsets
                widths = np.diff(offsets)[kept]
                ends = np.append(0, widths).cumsum(dtype=np.int32)
                cited = np.arange(len(kept), dtype=np.int32).repeat(widths)
                yield Facts(kept, np.full(len(kept), NOTHING), offsets[kept], ends, cited)

    stack, lies = ExitStack(), {"lay_out": lying_layout, "flaw_of": lambda *_: None}
    stack.enter_context(mock.patch.multiple(judging_solutions, **lies))
    lies |= {"core_hints": lying_hints, "Witness": LyingWitness}
    stack.enter_context(mock.patch.multiple(judging_cores, **lies))
    return stack


@obligation("checkers", implementations=("public",))
def sabotaged_solvers_and_hints_get_no_wrong_answer_accepted(view, j):
    random, arena, disguised = random_for(view.game, j), view.arena, view.disguised
    game, true, part = disguised.game, view.cores(), _approximation(arena)

    def both(winner, within=True):
        return [disguised.members((winner == k) & within) for k in (0, 1)]

    damages = list(damaged_cores(arena, random))
    cores = random.choice(damages + damages[:1] * 6)()
    claimed = part ^ (np.arange(len(part)) == random.randrange(2 * len(part)))
    winner, move = solution_in(arena, cores, random)
    sets = both(cores.winner), both(cores.winner, cores.core), disguised.moves(cores.move)
    is_right = cores_are_right(arena, cores)
    if random.random() < 0.3:
        claims = {wincore.Cores(game, *sets): is_right}
    else:
        whole = wincore.Cores(game, *sets, both(cores.winner, claimed))
        claims = {whole: is_right and np.array_equal(claimed, part)}
    if move.max() >= 0:
        solution = wincore.Solution(game, both(winner), disguised.moves(move))
        claims[solution] = solution_is_right(arena, (winner, move))
    # Regions without moves are held against the solver's answer, which has the same winners.
    claims[wincore.Solution(game, sets[0])] = np.array_equal(cores.winner, true.winner)
    lying_solver = mock.patch.object(fast, "auto", lambda *_: _as_indexed(cores, disguised))
    with _lying_makers(true, disguised, random), lying_solver:
        for claim, is_right in claims.items():
            with suppress(DisagreementError):
                assert wincore.verify(game, claim).valid == is_right


def _scribble(arrays, random):
    """Change one entry of one array, to a number that keeps it a game or an answer."""
    array = random.choice(arrays)
    index = random.randrange(len(array))
    others = set(array.tolist()) - {array[index].item()}
    is_player = array.itemsize == 1 or array.dtype == np.int64
    array[index] = array[index] ^ True if is_player else random.choice([*others] or [array[index]])
    return is_player or bool(others)


@obligation("checkers", implementations=("public",))
def a_stray_write_by_a_solver_gets_no_verdict(view, j):
    random = random_for(view.game, j)
    game, honest = Disguised(view.arena, random).game, fast.auto

    def stray_solver(arena, meter):
        arena.owner[random.randrange(len(arena.owner))] ^= 1
        return honest(arena, meter)

    with mock.patch.object(fast, "auto", stray_solver), pytest.raises(DisagreementError):
        # With no moves to check, `verify` itself calls the solver.
        solution = wincore.Solution(game, (game.states, ())) if j else wincore.solve(game)
        wincore.verify(game, solution)


@obligation("checkers", implementations=("public",))
def a_stray_write_by_a_maker_of_hints_gets_no_verdict(view, j):
    random = random_for(view.game, j)
    game = Disguised(view.arena, random).game
    answer, written = (wincore.solve, wincore.cores)[j](game), []

    def stray_layout(graph, plays, meter):
        made = lay_out(graph, plays, meter)
        if not written:
            arrays = graph.owner, graph.priority, graph.targets, plays.mover, plays.move
            written.append(_scribble(arrays, random))
        return made

    with mock.patch.object((judging_solutions, judging_cores)[j], "lay_out", stray_layout):
        try:
            verdict = wincore.verify(game, answer)
        except DisagreementError:
            verdict = None
    assert (verdict is None) if written[0] else verdict.proved


@obligation("checkers", implementations=("public",))
def a_state_that_is_blamed_falsely_gets_no_right_answer_rejected(view, j):
    game, state = view.disguised.game, random_for(view.game, j).randrange(len(view.states))
    answer = (wincore.solve, wincore.cores)[j](game)
    module = (judging_solutions, judging_cores)[j]
    blaming = mock.patch.object(module, "lay_out", lambda *given: (lay_out(*given)[0], state))
    with blaming, pytest.raises(DisagreementError):
        wincore.verify(game, answer)


@obligation("checkers", implementations=("fast",))
def a_false_tail_gets_no_right_cores_rejected(view, j):
    """All states are said to lie behind a peak, one step from a start that is drawn."""
    start = random_for(view.game, j).randrange(len(view.states))

    def all_in_the_tail(game, plays, starts, sweep):
        sweep.mark[:], sweep.before[:], sweep.after_peak[:] = judging_cores.TAIL, -1 - start, -1

    lying = mock.patch.object(judging_cores, "_find_peaks", all_in_the_tail)
    with lying, suppress(DisagreementError):
        assert fast_check_cores(view.arena, view.cores()) is None
