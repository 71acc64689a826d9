"""A worker's usual task: running part of a batch of games."""

import time
from dataclasses import dataclass, field, replace
from itertools import accumulate

from wincore._analysis.supervision import supervised
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore.testing._fuzz.reach import NO_REACH, greater_reach, reach_of
from wincore.testing._fuzz.runner_cache import RunnerSetup, borrowed_runner
from wincore.testing._fuzz.size_limits import Bounds, Timings
from wincore.testing._fuzz.sources.hard_games import draw_batch, mutation
from wincore.testing._fuzz.sources.large_games import (
    LargeSource,
    Series,
    large_game,
    large_sources_for,
)
from wincore.testing._fuzz.sources.schedule import Batch
from wincore.testing._judging.resource_limits import is_excused
from wincore.testing._judging.trial import Trial, WarmRunner
from wincore.testing._runners.function import InFork, InThread
from wincore.testing._runners.subject import task_of

_REPORT_SECONDS = 0.5
"""A batch that takes longer comes back in parts, so that the other sources get their turn."""


@dataclass
class BatchResult:
    """What part of a batch showed."""

    source: str
    games: int = 0
    declined: int = 0
    with_strategies: int = 0
    without_moves: int = 0
    needing_no_move: int = 0
    states: int = 0
    decided: int = 0
    reach: dict[str, int] = field(default_factory=NO_REACH.copy)
    failures: list[Trial] = field(default_factory=list)
    too_large: tuple[Trial, int] | None = None
    """A large game that was too much for the solver, and its size in its series."""
    timings: Timings = field(default_factory=Timings)
    left_out: int = 0
    """How many slots were not run because their series ended early."""
    rest: Batch | None = None
    """The part of the batch that is still to be run."""
    working_seconds: float = 0.0
    """The time taken, without that of starting the solver and warming it up."""
    warm_up_has_hung: bool = False

    def count(self, trial: Trial) -> None:
        """Count a trial."""
        answer = trial.run.outcome
        self.games += 1
        self.declined += trial.declined
        self.states += trial.asked
        self.decided += trial.decided
        if isinstance(answer, Solution):
            if indexed(answer).has_moves():
                self.with_strategies += 1
            elif (indexed(answer).winner == indexed(trial.game).arrays.owner).any():
                self.without_moves += 1
            else:
                self.needing_no_move += 1
        if isinstance(answer, Solution | tuple):
            self.reach = greater_reach(self.reach, reach_of(trial.game))
            self.timings.quickest = min(self.timings.quickest, trial.run.seconds)

    def keep_if_failed(self, trial: Trial) -> None:
        """Keep a trial, if it failed."""
        if trial.fault:
            self.failures.append(replace(trial, source=self.source))

    def is_due(self, begun: float) -> bool:
        """Whether to report now. After a slow run, the bounds on the next games may change."""
        has_hung = bool(self.failures) and self.failures[-1].run.has_hung
        is_late = time.monotonic() > begun + _REPORT_SECONDS
        is_limited = bool(has_hung or self.too_large or self.timings.long_runs)
        return bool(self.games) and (is_late or is_limited)


def run_batch(setup: RunnerSetup, batch: Batch, bounds: Bounds) -> BatchResult:
    """Run the slots of a batch in order, until they or the time to report are over."""
    if isinstance(setup.transport, InFork | InThread):  # These run from the caller's own thread.
        return _run_slots(setup, batch, bounds)
    # One supervised thread for the batch costs far less than two for each game.
    return supervised(lambda _: _run_slots(setup, batch, bounds))


def _run_slots(setup: RunnerSetup, batch: Batch, bounds: Bounds) -> BatchResult:
    result, begun = BatchResult(batch.source), time.monotonic()
    large_source = large_sources_for(task_of(setup.subject), bounds.easy_states).get(batch.source)
    with borrowed_runner(setup) as solver:
        if large_source:
            _run_large_games(solver, batch, bounds, result, large_source)
        else:
            _run_hard_games(solver, batch, bounds, result)
        result.working_seconds = time.monotonic() - begun - solver.warming_seconds
        result.warm_up_has_hung = solver.warm_up_has_hung
    return result


def _run_hard_games(solver: WarmRunner, batch: Batch, bounds: Bounds, result: BatchResult) -> None:
    """Run the drawn games of a batch, and then mutations of the one that went worst."""
    begun, task, most = time.monotonic(), task_of(solver.subject), bounds.hard_states
    games = batch.given or draw_batch(batch.seed, batch.source, batch.turn, most, task)
    hardest, hardness = games[batch.turn % len(games)], batch.hardness
    if batch.hardest and (batch.given or len(batch.hardest) <= most):
        hardest = batch.hardest
    for slot in range(batch.start, batch.stop):
        if result.is_due(begun):
            result.rest = replace(batch, start=slot, hardest=hardest, hardness=hardness)
            return
        if slot < len(games):
            game = games[slot]
        else:
            game = mutation(hardest, _seed(batch, slot), most, task)
        result.count(trial := solver.trial(game))
        result.keep_if_failed(trial)
        if trial.run.has_hung:  # Its mutations would mostly cost the time limit again.
            hardest = min(games, key=len) if game == hardest else hardest
            continue
        if trial.run.seconds > bounds.long_seconds:
            result.timings.long_runs.append(len(game))
        score = bool(trial.fault), 1 - trial.decided / trial.asked if trial.asked else 0
        if any(score) and score > hardness:
            hardest, hardness = game, score


def _run_large_games(
    solver: WarmRunner, batch: Batch, bounds: Bounds, result: BatchResult, large_source: LargeSource
) -> None:
    begun, starts = time.monotonic(), accumulate(map(len, large_source.series), initial=0)
    for slot, series in zip(starts, large_source.series, strict=False):
        if not batch.start <= slot < batch.stop:
            continue
        if result.is_due(begun):
            result.rest = replace(batch, start=slot)
            return
        sizes, before = series[: batch.stop - slot], result.games
        _run_series(solver, large_source, sizes, _seed(batch, slot), bounds, result)
        result.left_out += len(sizes) - (result.games - before)


def _run_series(
    solver: WarmRunner,
    large_source: LargeSource,
    sizes: Series,
    seed: str,
    bounds: Bounds,
    result: BatchResult,
) -> None:
    """Try the games of one series in turn, until one fails or the next would take too long."""
    task = task_of(solver.subject)
    times: list[float] = []
    for size in sizes:
        if size >= bounds.failed_size:
            return
        if times:  # The quickest run stands for what every run costs, such as starting a process.
            work = [seconds - min(times) for seconds in times]
            if large_source.predicted_seconds(sizes, work) > bounds.predicted_seconds:
                result.timings.has_ended_early = True
                return
        trial = solver.trial(large_game(large_source, seed, size, task, bounds.easy_states))
        result.count(trial)
        if times and is_excused(trial, bounds.promised_states):
            result.too_large = replace(trial, source=result.source), size
            return
        result.keep_if_failed(trial)
        if trial.fault or trial.declined:
            return
        times.append(trial.run.seconds)


def _seed(batch: Batch, slot: int) -> str:
    return f"{batch.seed}:{batch.source}:{batch.turn}:{slot}"
