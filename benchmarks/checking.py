"""What checking an answer costs, and the paper's own PartialSolver beside `wc`."""

import sys
import tracemalloc
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

import numpy as np

import wincore
from benchmarks.games import generate
from benchmarks.measuring import median_seconds, show, timed

Result = TypeVar("Result")

LARGEST = ("ladder 5000000", "random 10000000 8 1 5")
NESTED = (3_000, 30_000, 300_000)
_REPEATED_BELOW_SECONDS = 1


def cores(games: Mapping[str, Path]) -> None:
    """A solution and its check, and W, A and B and theirs, on an indexed game."""

    def row(name: str, game: wincore.Game) -> list[object]:
        game.to_fast()  # The game keeps its index, so nothing below pays for it.
        solution, solving = _measure(partial(wincore.solve, game))
        found, finding = _measure(partial(wincore.cores, game))
        return [name, solving, *_check(name, solution), finding, *_check(name, found)]

    check = ["Its check, s", "Bytes per state and edge"]
    columns = ["Game", "Solution, s", *check, "W, A and B, s", *check]
    nested = ((f"nested cycles, {2 * k + 1:,} states", _nested_cycles(k)) for k in NESTED)
    show("Checked answers", columns, (row(*named) for named in chain(_each(games), nested)))


def _check(name: str, answer: wincore.Solution | wincore.Cores) -> tuple[float, float]:
    """The seconds of `verify`, and the most that it allocates. Exits unless it accepts."""
    game = answer.game
    verdict, seconds = _measure(partial(wincore.verify, game, answer))
    if not verdict:
        sys.exit(f"the answer for {name} is not verified")
    tracemalloc.start()
    wincore.verify(game, answer)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / (len(game) + game.edge_count)


def _nested_cycles(count: int) -> wincore.Game:
    """A hub of player 1, and for each i a cycle from it through priorities 2i + 1 and 2i + 2."""
    odd, states = np.arange(1, 2 * count, 2), np.arange(2 * count + 1)
    return wincore.Game.from_arrays(
        priorities=states,
        owners=np.ones_like(states),
        offsets=np.append(0, count + states),
        targets=np.append(odd, np.column_stack([odd + 1, 0 * odd])),
    )


def reward_order(games: Mapping[str, Path]) -> None:
    """Exits unless both solvers are verified, and decide the same states."""

    def row(name: str, game: wincore.Game) -> list[object]:
        game.to_fast()  # The game keeps its index, so neither solver pays for it.
        (ours, quick), (papers, slow) = (
            _measure(partial(wincore.solve, game, solver)) for solver in ("wc", "reward-order")
        )
        verified = wincore.verify(game, ours) and wincore.verify(game, papers)
        if not verified or ours.undecided != papers.undecided:
            sys.exit(f"wc and reward-order do not agree on {name}")
        return [name, quick, slow, f"{slow / quick:,.1f}", len(ours.undecided)]

    columns = ["Game", "wc, s", "reward-order, s", "Ratio", "Undecided by both"]
    show("PartialSolver, twice", columns, (row(*named) for named in _each(games)))


def _each(games: Mapping[str, Path]) -> Iterator[tuple[str, wincore.Game]]:
    tiny = generate("jurdzinski 3 3")  # Load the kernels first.
    wincore.verify(tiny, wincore.cores(tiny))
    for solver in "wc", "reward-order":
        wincore.solve(tiny, solver)
    yield from ((name, wincore.read(path)) for name, path in games.items())
    yield from ((recipe, generate(recipe)) for recipe in LARGEST)


def _measure(work: Callable[[], Result]) -> tuple[Result, float]:
    result, seconds = timed(work)
    return result, median_seconds(work) if seconds < _REPEATED_BELOW_SECONDS else seconds
