"""The large, easy games: that they are games, keep their bounds, and expose narrow counters."""

from random import Random

import pytest

import wincore
from tests import planted
from wincore.testing import Campaign, Subject, check_solver, inflate, random_game
from wincore.testing._fuzz.plan import Plan
from wincore.testing._fuzz.reach import reach_of
from wincore.testing._fuzz.size_limits import SizeLimits
from wincore.testing._fuzz.sources.large_games import large_game, large_sources_for
from wincore.testing._fuzz.sources.schedule import Schedule
from wincore.testing._fuzz.worker import BatchResult, _run_series
from wincore.testing._judging.resource_limits import is_excused
from wincore.testing._judging.trial import Trial
from wincore.testing._runners.subject import Fault, Run, Task, timed_out

LARGE_SOURCES = large_sources_for(Task(), 2**17)


def test_reach_is_the_greatest_of_each_size():
    game = wincore.parse("0 3 0 1,2; 1 90 1 2; 2 100 0 2;")
    reach = {"states": 3, "priority": 100, "gap": 87, "in_degree": 3, "out_degree": 2}
    assert reach_of(game) == reach


@pytest.mark.parametrize("min_parity", [False, True])
@pytest.mark.parametrize("size", ["states", "degrees", "priorities", "colours"])
def test_inflating_passes_the_bound_and_keeps_the_sets(size, min_parity):
    for seed in range(8):
        small = wincore.Game(random_game(1 + seed, seed=seed).rows(), min_parity=min_parity)
        large, places = inflate(small, size, 70, seed=seed)
        assert large == wincore.Game(large.rows(), min_parity=min_parity)
        reach = reach_of(large)
        assert {
            "states": reach["states"],
            "degrees": min(reach["in_degree"], reach["out_degree"]),
            "priorities": reach["priority"],
            "colours": len(set(map(large.priority, large.states))),
        }[size] > 70
        before, after = wincore.cores(small), wincore.cores(large)
        for part, j in ((p, j) for p in ("region", "core", "approximation") for j in (0, 1)):
            kept = {s for s in small.states if places[s] in getattr(after, part)(j)}
            assert kept == getattr(before, part)(j)


@pytest.mark.parametrize(
    ("size", "past", "cause"),
    [("edges", 5, "one of states"), ("states", 0, "from 1"), ("priorities", 2**62, "below")],
)
def test_inflating_refuses(size, past, cause):
    with pytest.raises(wincore.InputError, match=cause):
        inflate(random_game(3), size, past)


@pytest.mark.parametrize(
    ("task", "most"), [(Task("regions", True, 2**63 - 1), 300), (Task("core", False, 5), 100)]
)
def test_large_games_are_games_within_their_bounds(task, most):
    for name, large_source in large_sources_for(task, most).items():
        for seed in range(6):
            game = large_game(large_source, str(seed), large_source.series[0][-1], task, most)
            assert game == wincore.Game(game.rows(), min_parity=task.min_parity), name
            assert len(game) <= most and reach_of(game)["priority"] <= task.max_priority, name


def test_priorities_past_31_bits_are_for_those_who_ask():
    def highest(max_priority):
        task = Task(max_priority=max_priority)
        large_source = large_sources_for(task, 300)["priorities"]
        games = (
            large_game(large_source, str(s), large_source.series[0][-1], task, 300)
            for s in range(20)
        )
        return max(reach_of(game)["priority"] for game in games)

    assert 2**16 < highest(None) < 2**18 and 2**29 < highest(2**31 - 1) < 2**31 < highest(2**40)


def zielonka(game, fault=None):
    """Zielonka's algorithm, in which the quantity named `fault` is kept in 8 bits."""

    def kept(name, number):
        return number % 256 if name == fault else number

    rows = {s: (kept("priority", p), o, ts) for s, (p, o, ts) in game.rows().items()}
    before = {s: [] for s in rows}
    for s, (_, _, targets) in rows.items():
        for t in targets:
            before[kept("state", t)].append(s)

    def attract(states, player, target):
        found, left = list(target), dict.fromkeys(target, 0)
        for state in found:
            for s in states.intersection(before[state][: kept("in-degree", len(before[state]))]):
                if s not in left:
                    moves = kept("out-degree", len(states.intersection(rows[s][2])))
                    left[s] = 1 if rows[s][1] == player else moves
                left[s] -= 1
                found += [] if left[s] else [s]
        return set(found)

    def solve(states, depth):
        won, turn = [set(), set()], 0
        while states:
            top = max(rows[s][0] for s in states)
            j, seeds = top % 2, {s for s in states if rows[s][0] == top}
            is_cut = kept("depth", depth) < depth or kept("rounds", turn) < turn
            if is_cut or not (lost := solve(states - attract(states, j, seeds), depth + 1)[1 - j]):
                won[j] |= states
                break
            won[1 - j] |= (lost := attract(states, 1 - j, lost))
            states, turn = states - lost, turn + 1
        return won

    return solve(set(rows), 0)


@pytest.mark.parametrize(
    ("fault", "source"),
    [
        ("priority", "priorities"),
        ("state", "states"),
        ("in-degree", "degrees"),
        ("out-degree", "degrees"),
        ("depth", "nested"),
        ("rounds", "rounds"),
    ],
)
def test_each_quantity_of_8_bits_is_exposed_by_its_source(fault, source):
    for seed in range(30):
        game = large_game(LARGE_SOURCES[source], str(seed), 256, Task(), 2**17)
        if zielonka(game, fault)[0] != (right := wincore.solve(game).region(0)):
            break
    assert zielonka(game, fault)[0] != right == zielonka(game)[0]


@pytest.mark.slow
def test_a_run_passes_16_bits_early_and_says_so(cli):
    options = "--games", 520, "--timeout", 100, "--workers", 1, "--json"
    record = cli("fuzz", "--python", "wincore:solve", *options).record
    assert (record["games"], record["failures"], record["notices"]) == (520, [], [])
    assert len(record["reach"]) == 5 and min(record["reach"].values()) > 2**16


def test_max_states_bounds_the_easy_games_too_once_it_is_given():
    given, left_out = (Plan(None, None, 0, most, (), False, None) for most in (300, None))
    assert given.hard_states == given.easy_states == left_out.hard_states == 300
    assert left_out.easy_states > 2**16


def test_a_slow_source_starves_no_other():
    schedule, spent = Schedule(Task(), 0, None, 2**17, ()), {}
    while sum(spent.values()) < 100:
        source = schedule.next_batch(lambda _: True).source
        schedule.settle(source, seconds := 2 if source == "tangled" else 0.05, 0, None)
        spent[source] = spent.get(source, 0) + seconds
    assert len(spent) > 15 and spent["tangled"] <= 16 and min(spent.values()) > 2


@pytest.mark.parametrize("games", [333, 1000])
def test_a_number_of_games_is_drawn_alike_in_whatever_order_batches_end(games):
    def drawn(workers):
        schedule, running, batches = Schedule(Task(), 0, games, 2**17, ()), [], []
        while True:
            while len(running) < workers and (batch := schedule.next_batch(lambda _: True)):
                running.append(batch)
            if not running:
                return batches
            batch = running.pop(Random(len(batches)).randrange(len(running)))
            left_out = batch.stop // 3 * (batch.source in LARGE_SOURCES)
            schedule.settle(batch.source, 0, left_out, None)
            batches.append((batch.source, batch.turn, batch.stop - left_out))

    assert sorted(drawn(1)) == sorted(drawn(5)) and sum(size for *_, size in drawn(5)) == games


class Simulated:
    """A runner whose solver takes `cost(game)` seconds, though no time passes."""

    subject = Subject("solver")

    def __init__(self, cost):
        self._cost = cost

    def trial(self, game):
        assert self._cost(game) < self.subject.timeout
        return Trial(game, Run((frozenset(), frozenset()), self._cost(game)), None)


def run_series(source, cost):
    limits = SizeLimits(Simulated.subject, Plan(1, None, 0, None, (), False, None))
    large_source, result = LARGE_SOURCES[source], BatchResult(source)
    _run_series(
        Simulated(cost), large_source, large_source.series[0], "0", limits.bounds(source), result
    )
    limits.take_timings(source, result.timings)
    return result.reach, limits.notices(result.reach)


def test_a_series_ends_before_it_gets_slow_and_not_for_a_slow_start():
    reach, notices = run_series("huge states", lambda game: (len(game) / 2000) ** 2)
    assert 2**10 < reach["states"] < 2**12 and not notices
    assert run_series("huge states", lambda game: 2 + len(game) / 50_000)[0]["states"] > 2**16
    reach, (notice,) = run_series("priorities", lambda game: reach_of(game)["priority"] / 10_000)
    assert f"slow on great priorities, so none was above {reach['priority']:,}" in notice


@pytest.mark.parametrize(
    ("states", "priority", "fault", "log", "excused"),
    [
        (5, 70_000, Fault("crash", "the solver raised MemoryError"), "", True),
        (5, 70_000, Fault("crash", "", "signal 6"), "what():  std::bad_alloc", True),
        (5, 70_000, Fault("crash", "", "exit status 137"), "", True),
        (5, 70_000, timed_out(5), "", True),
        (5, 70_000, Fault("crash", "the solver raised OverflowError"), "stack.pop()", False),
        (260, 9, Fault("crash", "", "exit status 2"), "exception Stack_overflow", True),
        (260, 9, Fault("crash", "", "signal 11"), "", False),
        (600, 9, Fault("crash", "", "exit status 1"), "at most 512 states", True),
        (5, 9, Fault("crash", "the solver raised RecursionError"), "", False),
    ],
)
def test_a_limit_is_told_from_a_fault(states, priority, fault, log, excused):
    game = wincore.Game({s: (priority, 0, [s]) for s in range(states)})
    assert is_excused(Trial(game, Run(fault, 0, log=log.encode()), fault), 300) == excused


def test_a_solver_that_meets_its_limits_gets_notices_and_smaller_games():
    def frail(game):
        if max(map(game.priority, game.states)) > 10_000:
            raise MemoryError
        if len(game) > 200:
            raise RecursionError
        return planted.right(game)

    with pytest.warns(UserWarning) as caught:
        report = check_solver(frail, games=250, workers=1, timeout=60)
    assert (report.games, report.failures) == (250, [])
    deep, hungry = (str(warning.message) for warning in caught)
    assert "RecursionError" in deep and "MemoryError" in hungry
    assert 4096 < report.reach["priority"] <= 10_000 and 64 < report.reach["states"] <= 200


@pytest.mark.parametrize(("least", "failures"), [(3, 1), (50, 0)])
def test_a_recursion_without_an_end_is_told_from_a_deep_one(least, failures):
    def recurses(game):
        if len(game) >= least:
            raise RecursionError
        return game.states, ()

    game = wincore.Game({s: (0, 0, [s]) for s in range(55)})
    report = Campaign(
        Subject(function=recurses), corpus=[game.restrict([0]), game], games=2, workers=0
    ).run()
    assert (len(report.failures), len(report.notices)) == (failures, 1 - failures)
