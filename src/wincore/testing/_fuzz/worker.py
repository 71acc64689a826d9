"""A worker's usual task: running part of a batch of games."""

import time
from dataclasses import dataclass, field, replace
from itertools import accumulate

from wincore._analysis.supervision import supervised
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore.testing._fuzz.reach import NO_REACH, further, reach_of
from wincore.testing._fuzz.runner_cache import Setup, borrowed
from wincore.testing._fuzz.size_limits import Bounds, Pace
from wincore.testing._fuzz.sources.hard_games import draw_batch, mutation
from wincore.testing._fuzz.sources.large_games import Climb, Stretch, stretched, stretches_for
from wincore.testing._fuzz.sources.schedule import Batch
from wincore.testing._judging.resource_limits import is_excused
from wincore.testing._judging.trial import Bench, Trial
from wincore.testing._runners.function import Forked, Here
from wincore.testing._runners.subject import task_of

_REPORT_SECONDS = 0.5
"""A batch that takes longer comes back in parts, so that the other sources get their turn."""


@dataclass
class Tally:
    """What part of a batch showed."""

    source: str
    games: int = 0
    declined: int = 0
    with_strategies: int = 0
    states: int = 0
    decided: int = 0
    reach: dict[str, int] = field(default_factory=NO_REACH.copy)
    failures: list[Trial] = field(default_factory=list)
    too_high: tuple[Trial, int] | None = None
    """A stretched game that was too much for the solver, and its rung."""
    pace: Pace = field(default_factory=Pace)
    left_out: int = 0
    """The slots above the rung at which a climb ended."""
    rest: Batch | None = None
    working_seconds: float = 0.0
    """Without those of starting the solver and warming it up."""
    warm_up_has_hung: bool = False

    def count(self, trial: Trial) -> None:
        """Count a trial."""
        answer = trial.run.outcome
        self.games += 1
        self.declined += trial.declined
        self.states += trial.asked
        self.decided += trial.decided
        self.with_strategies += isinstance(answer, Solution) and indexed(answer).has_moves()
        if isinstance(answer, Solution | tuple):
            self.reach = further(self.reach, reach_of(trial.game))
            self.pace.quickest = min(self.pace.quickest, trial.run.seconds)

    def blame(self, trial: Trial) -> None:
        """Keep a trial, if it failed."""
        if trial.fault:
            self.failures.append(replace(trial, source=self.source))

    def is_due(self, begun: float) -> bool:
        """Whether to report now. After a slow run, the bounds on the next games may change."""
        has_hung = bool(self.failures) and self.failures[-1].run.has_hung
        is_late = time.monotonic() > begun + _REPORT_SECONDS
        is_limited = bool(has_hung or self.too_high or self.pace.long_runs)
        return bool(self.games) and (is_late or is_limited)


def run_batch(setup: Setup, batch: Batch, bounds: Bounds) -> Tally:
    """Run the slots of a batch in order, until they or the time to report are over."""
    if isinstance(setup.way, Forked | Here):  # These are run from the caller's own thread.
        return _run_slots(setup, batch, bounds)
    # One supervised thread for the batch costs far less than two for each game.
    return supervised(lambda _: _run_slots(setup, batch, bounds))


def _run_slots(setup: Setup, batch: Batch, bounds: Bounds) -> Tally:
    tally, begun = Tally(batch.source), time.monotonic()
    stretch = stretches_for(task_of(setup.subject), bounds.easy_states).get(batch.source)
    with borrowed(setup) as bench:
        if stretch:
            _run_climbs(bench, batch, bounds, tally, stretch)
        else:
            _run_games(bench, batch, bounds, tally)
        tally.working_seconds = time.monotonic() - begun - bench.warming_seconds
        tally.warm_up_has_hung = bench.warm_up_has_hung
    return tally


def _run_games(bench: Bench, batch: Batch, bounds: Bounds, tally: Tally) -> None:
    begun, task, most = time.monotonic(), task_of(bench.subject), bounds.hard_states
    games = batch.given or draw_batch(batch.seed, batch.source, batch.turn, most, task)
    hardest, hardness = games[batch.turn % len(games)], batch.hardness
    if batch.hardest and (batch.given or len(batch.hardest) <= most):
        hardest = batch.hardest
    for slot in range(batch.start, batch.stop):
        if tally.is_due(begun):
            tally.rest = replace(batch, start=slot, hardest=hardest, hardness=hardness)
            return
        if slot < len(games):
            game = games[slot]
        else:
            game = mutation(hardest, _seed(batch, slot), most, task)
        tally.count(trial := bench.trial(game))
        tally.blame(trial)
        if trial.run.has_hung:  # Its mutations would mostly cost the time limit again.
            hardest = min(games, key=len) if game == hardest else hardest
            continue
        if trial.run.seconds > bounds.long_seconds:
            tally.pace.long_runs.append(len(game))
        score = bool(trial.fault), 1 - trial.decided / trial.asked if trial.asked else 0
        if any(score) and score > hardness:
            hardest, hardness = game, score


def _run_climbs(bench: Bench, batch: Batch, bounds: Bounds, tally: Tally, stretch: Stretch) -> None:
    begun, starts = time.monotonic(), accumulate(map(len, stretch.climbs), initial=0)
    for slot, climb in zip(starts, stretch.climbs, strict=False):
        if not batch.start <= slot < batch.stop:
            continue
        if tally.is_due(begun):
            tally.rest = replace(batch, start=slot)
            return
        rungs, before = climb[: batch.stop - slot], tally.games
        _climb(bench, stretch, rungs, _seed(batch, slot), bounds, tally)
        tally.left_out += len(rungs) - (tally.games - before)


def _climb(
    bench: Bench, stretch: Stretch, rungs: Climb, seed: str, bounds: Bounds, tally: Tally
) -> None:
    """Go up until a rung fails, or the next would take too long."""
    task = task_of(bench.subject)
    times: list[float] = []
    for rung in rungs:
        if rung >= bounds.rung:
            return
        if times:  # The least time is taken for what any run costs, such as starting a process.
            work = [seconds - min(times) for seconds in times]
            if stretch.foreseen(rungs, work) > bounds.rung_seconds:
                tally.pace.has_spared = True
                return
        trial = bench.trial(stretched(stretch, seed, rung, task, bounds.easy_states))
        tally.count(trial)
        if times and is_excused(trial, bounds.promised_states):
            tally.too_high = replace(trial, source=tally.source), rung
            return
        tally.blame(trial)
        if trial.fault or trial.declined:
            return
        times.append(trial.run.seconds)


def _seed(batch: Batch, slot: int) -> str:
    return f"{batch.seed}:{batch.source}:{batch.turn}:{slot}"
