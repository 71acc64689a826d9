"""A worker's usual task: running part of a batch of games."""

import time
from dataclasses import dataclass, field, replace

from wincore._analysis.supervision import supervised
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore.testing._campaign.warm_runners import Setup, borrowed
from wincore.testing._choosing.sources import draw_batch, mutation
from wincore.testing._judging.trials import Trial
from wincore.testing._running.functions import Forked, Here
from wincore.testing._running.subjects import task_of

_REPORT_SECONDS = 2.0
"""A batch that takes longer comes back in parts, so that failures are saved as they are found."""

_SLOW_SHARE = 0.2
"""A run that takes this share of the time limit counts as slow."""


@dataclass(frozen=True)
class Batch:
    """The slots `start` to `stop` of a batch. The first hold games, the rest mutations."""

    seed: int
    number: int
    start: int
    stop: int
    given: tuple[Game, ...] = ()
    """The user's games, in place of drawn ones."""
    hardest: Game | None = None
    hardness: tuple[bool, bool, float] = (False, False, -1.0)
    """Whether it failed, whether it was slow, and the share of it left undecided."""


@dataclass
class Tally:
    """What part of a batch showed."""

    source: str
    games: int = 0
    declined: int = 0
    with_strategies: int = 0
    states: int = 0
    decided: int = 0
    failures: list[Trial] = field(default_factory=list)
    rest: Batch | None = None
    working_seconds: float = 0.0
    """Without those of starting the solver and warming it up."""
    warm_up_has_hung: bool = False

    def add(self, trial: Trial) -> None:
        """Count a trial."""
        answer = trial.run.outcome
        self.games += 1
        self.declined += trial.declined
        self.states += trial.asked
        self.decided += trial.decided
        self.with_strategies += isinstance(answer, Solution) and indexed(answer).has_moves()
        if trial.fault:
            self.failures.append(trial)


def run_batch(setup: Setup, batch: Batch, max_states: int) -> Tally:
    """Run the slots of a batch in order, until they or the time to report are over."""
    if isinstance(setup.way, Forked | Here):  # These are run from the caller's own thread.
        return _run_slots(setup, batch, max_states)
    # One supervised thread for the batch costs far less than two for each game.
    return supervised(lambda _: _run_slots(setup, batch, max_states))


def _run_slots(setup: Setup, batch: Batch, max_states: int) -> Tally:
    source, games, task = "corpus", list(batch.given), task_of(setup.subject)
    if not games:
        source, games = draw_batch(batch.seed, batch.number, max_states, task)
    tally, begun = Tally(source), time.monotonic()
    hardest, hardness = games[batch.number % len(games)], batch.hardness
    if batch.hardest and (batch.given or len(batch.hardest) <= max_states):
        hardest = batch.hardest
    with borrowed(setup) as bench:
        for slot in range(batch.start, batch.stop):
            is_due = time.monotonic() > begun + _REPORT_SECONDS
            if tally.games and (is_due or (tally.failures and tally.failures[-1].run.has_hung)):
                tally.rest = replace(batch, start=slot, hardest=hardest, hardness=hardness)
                break
            if slot < len(games):
                game = games[slot]
            else:
                game = mutation(hardest, f"{batch.seed}:{batch.number}:{slot}", max_states, task)
            tally.add(trial := bench.trial(game))
            if trial.run.has_hung:  # Its mutations would mostly cost the time limit again.
                hardest = min(games, key=len) if game == hardest else hardest
                continue
            slow = trial.run.seconds > _SLOW_SHARE * setup.subject.timeout
            score = bool(trial.fault), slow, 1 - trial.decided / trial.asked if trial.asked else 0
            if any(score) and score > hardness:
                hardest, hardness = game, score
        tally.working_seconds = time.monotonic() - begun - bench.warming_seconds
        tally.warm_up_has_hung = bench.warm_up_has_hung
    return tally
