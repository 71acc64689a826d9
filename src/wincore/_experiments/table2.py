"""Table 2: how many random games each partial solver leaves unfinished.

A game depends only on the seed, its configuration and its number, so the counts are the same
however the work is split.
"""

import hashlib
import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import wincore_fast as fast
from wincore._analysis.supervision import supervised
from wincore._experiments.checkpoint import Checkpoint
from wincore._experiments.lifting import lifted_winners
from wincore._model.internal import indexed
from wincore._model.validation import at_least
from wincore._pool import Pool, open_pool
from wincore.generators import random
from wincore_fast.compiling import Mode, running

STATES = 500
PAPER_GAMES = 100_000
CHUNK = 250


class Configuration(NamedTuple):
    """The largest colour, and the bounds on the number of successors."""

    d: int
    low: int
    high: int


class Counts(NamedTuple):
    """Of some games of one configuration."""

    games: int = 0
    fatal: int = 0
    """Games that psolB left unfinished; likewise the next two."""
    lifted: int = 0
    wc: int = 0
    wc_decided: int = 0
    """States that `wc` decided in the games that it left unfinished."""

    def plus(self, other: Sequence[int]) -> "Counts":
        """The counts of both sets of games together."""
        return Counts(*map(sum, zip(self, other, strict=True)))


CONFIGURATIONS = tuple(
    Configuration(d, *degrees)
    for degrees in ((1, 5), (5, 10), (1, 100), (50, 250))
    for d in (5, 50, 250, 500)
)

PAPER = dict.fromkeys(CONFIGURATIONS, (0, 0, 0)) | {
    Configuration(5, 1, 5): (1275, 233, 258),
    Configuration(50, 1, 5): (1030, 43, 9),
    Configuration(250, 1, 5): (1138, 36, 16),
    Configuration(500, 1, 5): (1086, 35, 12),
    Configuration(50, 5, 10): (1, 0, 0),
    Configuration(250, 5, 10): (2, 0, 0),
    Configuration(500, 5, 10): (2, 0, 0),
}
"""The paper's counts for psolB, lift(psolB) and `wc`."""


def reproduce_table2(
    games: int = 5000,
    *,
    seed: int = 0,
    lowest: int = 1,
    max_degree: int = 250,
    checkpoint: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[dict[str, Any]]:
    """The rows of `wincore reproduce table2 --json`. `progress` gets the games done, and all.

    With `checkpoint`, the run resumes from that file and keeps it up to date.
    """
    at_least(1, games=games)
    at_least(5, max_degree=max_degree)
    configurations = [c for c in CONFIGURATIONS if c.high <= max_degree]
    total, tell = games * len(configurations), progress or (lambda *_: None)
    with Checkpoint(None if checkpoint is None else Path(checkpoint), seed, lowest) as saved:
        # Compile here, once, rather than in every worker.
        with running(Mode.COMPILED, unless_set=True):
            supervised(
                lambda _: count_unfinished(configurations[0], range(1), seed, lowest),
                tick=lambda _: tell(0, total),
            )
        with open_pool(workers, scheduler) as pool:
            totals = _run(configurations, games, saved, pool, lambda done: tell(done, total))
    return [_record(configuration, counts) for configuration, counts in totals.items()]


def _record(configuration: Configuration, counts: Counts) -> dict[str, Any]:
    record: dict[str, Any] = configuration._asdict() | {"games": counts.games}
    for solver, paper in zip(("fatal", "lifted", "wc"), PAPER[configuration], strict=True):
        ours = getattr(counts, solver)
        record[solver] = {
            "unfinished": ours,
            "interval": interval(ours, counts.games),
            "paper": paper,
        }
    share = counts.wc_decided / (STATES * counts.wc) if counts.wc else None
    return record | {"decided_share": share}


def count_unfinished(
    configuration: Configuration, numbers: range, seed: int, lowest: int
) -> Counts:
    """Run the three solvers on the games with these numbers."""
    total = Counts()
    for number in numbers:
        digest = hashlib.sha256(repr((seed, *configuration, number)).encode()).digest()
        game_seed = int.from_bytes(digest[:7])
        game = random(STATES, *configuration, seed=game_seed, lowest=lowest, self_loops=False)
        arena = indexed(game).arena
        fatal = bool(fast.fatal_solver(arena).winner.min() < 0)
        lifted = fatal and bool(lifted_winners(arena).min() < 0)
        decided = int((fast.partial_solver(arena).winner >= 0).sum())
        total = total.plus((1, fatal, lifted, decided < STATES, decided if decided < STATES else 0))
    return total


def _run(
    configurations: Sequence[Configuration],
    games: int,
    checkpoint: Checkpoint,
    pool: Pool,
    progress: Callable[[int], None],
) -> dict[Configuration, Counts]:
    """Count `games` games of each configuration, skipping what the checkpoint holds."""
    chunks = {
        f"{d},{low},{high}:{numbers.start}-{numbers.stop}": (Configuration(d, low, high), numbers)
        for start in range(0, games, CHUNK)
        for numbers in [range(start, min(games, start + CHUNK))]
        for d, low, high in configurations
    }
    done = sum(checkpoint.chunks[key][0] for key in chunks if key in checkpoint.chunks)
    waiting = iter([key for key in chunks if key not in checkpoint.chunks])
    busy: dict[Future[Counts], str] = {}
    while True:
        for key in islice(waiting, max(0, 2 * pool.width() - len(busy))):
            task = (*chunks[key], checkpoint.seed, checkpoint.lowest)
            busy[pool.executor.submit(count_unfinished, *task)] = key
        if not busy:
            break
        for future in wait(busy, 1, FIRST_COMPLETED).done:
            checkpoint.add(busy.pop(future), future.result())
            done += future.result().games
        progress(done)
    totals = dict.fromkeys(configurations, Counts())
    for key, (configuration, _) in chunks.items():
        totals[configuration] = totals[configuration].plus(checkpoint.chunks[key])
    return totals


def interval(count: int, games: int) -> tuple[float, float]:
    """Wilson's 95% confidence interval for the count in 100,000 games."""
    z = 1.959964
    centre = count + z * z / 2
    spread = z * math.sqrt(count * (games - count) / games + z * z / 4)
    scale = PAPER_GAMES / (games + z * z)
    return max(0.0, centre - spread) * scale, (centre + spread) * scale
