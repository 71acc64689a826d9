"""Searching for shapes of games on which some work grows faster than the game.

The work is counted in steps, which are the same on every machine.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import wincore
import wincore_fast as fast
from benchmarks import families
from benchmarks.families import Family
from benchmarks.measuring import show
from wincore.generators import jurdzinski
from wincore_fast.approximation_from_core import approximations_within
from wincore_fast.checkers.approximations import Sources
from wincore_fast.checkers.cores import ClaimedB, check_cores
from wincore_fast.checkers.proved.approximations import Facts, Step
from wincore_fast.checkers.proved.games import Graph
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.core import cores_from_solution

REPORTED_SEEDS = range(20_000, 20_500)
"""Tune on other seeds."""

SMALL, LARGE = 2_000, 20_000
MOST_GROWTH = 20
_MOST_PASSES = 3_000
"""Work on the larger game is given up after so many, and then counts as growing without bound."""

_MOST_STEPS = 10**8
_SHOWN = 10

NAMED: dict[str, Callable[[int], fast.Arena]] = {
    "two-way chain": families.two_way_chain,
    "jurdzinski 3 W": lambda states: jurdzinski(3, states // 8).to_fast(),
    "chain of falling loops": families.falling_loops,
    "lost self-loops": families.lost_loops,
    "even chain": families.even_chain,
}


class Work(NamedTuple):
    """The steps of each part of `core --verify`, or their growth."""

    solving: float
    cores: float
    approximations: float
    hints: float
    checks: float
    whole: float


def work_on(arena: fast.Arena) -> Work:
    """The proved checkers have no meter. They make a few passes, and read each hint for B once."""
    size, degrees = len(arena.owner) + len(arena.targets), np.diff(arena.offsets)
    meter, totals, checks = fast.Meter(patience=_MOST_PASSES * size), [0.0], [3 * size]

    def count(part: object) -> None:
        if isinstance(part, Step):
            checks.append(len(part.states) + int(degrees[part.states].sum()))
        elif isinstance(part, Facts):
            checks.append(len(part.state) + int(part.offsets[-1]))

    try:
        solution = fast.auto(arena, meter)
        totals.append(meter.steps)
        cores = cores_from_solution(arena, (0, 1), solution, meter)
        totals.append(meter.steps)
        claimed = ClaimedB(
            approximations_within(arena, cores, meter), Sources(arena.source_offsets, arena.sources)
        )
        totals.append(meter.steps)
        game = Graph(arena.owner, arena.colour.astype(np.int64), arena.offsets, arena.targets, 0)
        if check_cores(game, Answer(cores.winner, cores.move), cores.core, claimed, meter, count):
            raise AssertionError("the cores are rejected")
        totals += meter.steps, meter.steps + sum(checks)
    except fast.StoppedError:
        totals.append(math.inf)
    parts = np.diff(totals).tolist()
    return Work._make([*parts, *[math.nan] * (5 - len(parts)), totals[-1]])


def growth(shape: Callable[[int], fast.Arena]) -> Work:
    """The steps at the larger size, as multiples of those at the smaller."""
    small, large = work_on(shape(SMALL)), work_on(shape(LARGE))
    return Work._make(
        after if after == math.inf else after / max(before, 1)
        for before, after in zip(small, large, strict=True)
    )


def growth_of(
    compute: Callable[[fast.Arena, fast.Meter], object], shape: Callable[[int], fast.Arena]
) -> float:
    """The same for any one computation."""
    meters = fast.Meter(patience=_MOST_STEPS), fast.Meter(patience=_MOST_STEPS)
    for states, meter in zip((SMALL, LARGE), meters, strict=True):
        compute(shape(states), meter)
    return meters[1].steps / meters[0].steps


def drawn_growth(seeds: Iterable[int]) -> dict[int, Work]:
    """The growth on the family of each seed."""
    return {seed: growth(Family.drawn(seed).arena) for seed in seeds}


_COLUMNS = ["Solving", "A", "B", "Hints", "Checks", "In all"]


def named_shapes() -> None:
    """Shapes that have been slow."""
    title = f"Growth of the steps from {SMALL:,} to {LARGE:,} states"
    show(title, ["Shape", *_COLUMNS], ([name, *growth(shape)] for name, shape in NAMED.items()))
    row = ["even chain", growth_of(fast.tangle_learning, families.even_chain)]
    show("The same for the solver tangles", ["Shape", "Solving"], [row])


def given_games(paths: Sequence[Path]) -> None:
    """The work on games from files, in passes. Linear work takes as many at every size."""

    def row(path: Path) -> list[object]:
        game = wincore.read(path)
        size = len(game) + game.edge_count
        return [path.name, len(game), *(steps / size for steps in work_on(game.to_fast()))]

    if paths:
        show("Passes on the given games", ["Game", "States", *_COLUMNS], map(row, paths))


def drawn_shapes(seeds: Iterable[int]) -> None:
    """The shares of the families that grow about linearly, and the worst ones."""
    grown = drawn_growth(seeds)
    shares = [
        f"{np.mean([getattr(work, part) <= MOST_GROWTH for work in grown.values()]):.1%}"
        for part in ("solving", "whole")
    ]
    columns = ["Families", "Solving", "W, A and B with their check"]
    show(f"Growth of at most {MOST_GROWTH} times", columns, [[len(grown), *shares]])
    worst = sorted(grown, key=lambda seed: -max(grown[seed].solving, grown[seed].whole))[:_SHOWN]
    rows = ([seed, *grown[seed], Family.drawn(seed)] for seed in worst)
    show("The worst families", ["Seed", *_COLUMNS, "Copy i of k: (priority, owner, edges)"], rows)
