"""Judging A_j and B_j: the verdicts, and the plays that explain them."""

import re
import shlex

import pytest

import wincore
import wincore_reference as reference
from tests import planted
from tests.testing.programs import outside
from wincore.testing import Subject, WrongSolverError, check_solver
from wincore.testing._fuzz.sources.hard_games import draw_batch
from wincore.testing._judging.cores import certified_cores, core_fault, sets_of
from wincore.testing._runners.conventions import in_solver_terms
from wincore.testing._runners.subject import Task

SETS = {"core": wincore.winning_core, "approximation": wincore.core_approximation}


@pytest.mark.parametrize("computes", SETS)
def test_each_set_passes_as_itself(computes):
    report = check_solver(SETS[computes], computes=computes, games=200, workers=1, timeout=60)
    assert (report.games, report.decided_share) == (200, 1)


@pytest.mark.parametrize(
    ("offered", "computes", "reason"),
    [
        ("approximation", "core", r"state \d is in A_\d, but the answer lacks it: .* the play"),
        ("core", "approximation", r"state \d is not in B_\d, .* drops out at step .* the play"),
    ],
)
def test_each_set_fails_as_the_other_in_the_first_batch(offered, computes, reason, tmp_path):
    with pytest.raises(WrongSolverError, match=reason) as caught:
        check_solver(SETS[offered], computes=computes, games=5, workers=1, timeout=60, out=tmp_path)
    (failure,) = caught.value.report.failures
    assert failure.kind == f"wrong-{computes}" and len(failure.game) <= 4
    for name, function in ("expected", SETS[computes]), ("answer", SETS[offered]):
        saved = wincore.read_solution(failure.folder / f"{name}.sol", failure.game)
        assert [saved.region(j) for j in (0, 1)] == [function(failure.game, j) for j in (0, 1)]


def test_a_partial_answer_may_lack_states_but_not_add_any():
    options = {"computes": "core", "partial": True, "games": 50, "workers": 1, "timeout": 60}
    assert 0 < check_solver(wincore.core_approximation, **options).decided_share < 1
    with pytest.raises(WrongSolverError, match="is not in A_"):
        check_solver(planted.region_for_core, **options)


def test_flags_are_not_taken_for_the_states_0_and_1():
    with pytest.raises(WrongSolverError, match="not a flag for each state"):
        check_solver(lambda game, _: [False] * len(game), computes="core", games=1, workers=1)


def test_a_program_that_offers_regions_as_cores(cli):
    options = "--pipe", "--computes", "core", "--stop-early", "--workers", 1, "--json"
    result = cli("fuzz", "--command", outside("right", "pipe"), *options)
    (failure,) = result.record["failures"]
    assert (result.status, failure["kind"], failure["states"]) == (1, "wrong-core", 3)
    assert failure["reason"] in cli(*shlex.split(failure["replay"])[1:]).out


def has_dominating_start(game, play, player, target):
    """Whether a sequence from the start of the play favours the player and ends in `target`."""
    best = min if game.min_parity else max
    return any(
        play[end] in target and best(map(game.priority, play[1 : end + 1])) % 2 == player
        for end in range(1, len(play))
    )


@pytest.mark.parametrize("min_parity", [False, True])
@pytest.mark.parametrize("computes", SETS)
def test_each_play_is_one_of_the_game_and_shows_what_is_said(computes, min_parity):
    subject, seen = Subject("solver", computes=computes), set()
    for game in draw_batch(0, "gaps", 0, 8, Task(computes, min_parity)):
        right, literal = certified_cores(game), game.to_reference()
        for player, state in ((j, s) for j in (0, 1) for s in game.states):
            claim = list(sets_of(right, computes))
            claim[player] ^= {state}
            fault = core_fault(claim, right, subject, briefly=False)
            shown = re.search(r"the play ([-\d> ]*)\((.*?)\) for ever", fault.reason)
            stem, loop = (tuple(map(int, re.findall(r"\d+", part))) for part in shown.groups())
            play = stem + 3 * loop
            assert play[0] == state and f"state {state} " in fault.reason
            assert all(play[i + 1] in game.successors(play[i]) for i in range(len(play) - 1))
            if computes == "core" or state not in right.core(player):
                won, dominating = (max(map(literal.colour.get, p)) % 2 for p in (loop, play[1:]))
                assert (won == dominating == player) == (fault.detail == "missing")
                assert (won != player) == (f"player {1 - player} wins from it" in fault.reason)
            else:
                steps = reference.approximation_steps(literal, player)
                step = re.search(r"B\^(\d+)", fault.reason)
                target = steps[int(step[1])] if step else steps[-1]
                assert state in target
                assert has_dominating_start(game, play, player, target) == (not step)
            seen.add((fault.detail, state in right.core(player), state in right.region(player)))
    assert len(seen) == (3 if computes == "core" else 4)


def test_lowering_priorities_to_a_bound_keeps_the_sets():
    for game in draw_batch(0, "gaps", 0, 12, Task("core")):
        spread = wincore.Game({s: (5 * p, o, ts) for s, (p, o, ts) in game.rows().items()})
        posed = in_solver_terms(spread, Task(max_priority=3))
        assert max(map(posed.priority, posed.states)) <= max(map(game.priority, game.states))
        assert all(f(posed, j) == f(game, j) for f in SETS.values() for j in (0, 1))
