"""The paper's five plots of time against size, with its six solvers and `reward-order`."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from wincore._analysis.supervision import checked_limit
from wincore._analysis.timing import checked_run, warm_up
from wincore._experiments.table1 import BENCHMARKS, Benchmark
from wincore._model.game import Game
from wincore._model.validation import at_least
from wincore._pictures.plots import draw_growth, require_plotting

PAPER_NAMES = {
    "wc": "WC",
    "reward-order": "WC as published",
    "zielonka": "Zie",
    "dominion": "DD",
    "improvement": "SI",
    "measures": "SPM",
    "big-step": "BS",
}

_GROWTH = 1.6
_EDGES_PER_STATE = 10
"""Cliques end when their edges pass this many times the most states."""

_GRAVITY = ("solved", "partial", "wrong")
_REPEATS = 3


class _Plot(NamedTuple):
    title: str
    row: str
    """Of Table 1."""
    sizes: int = 1
    """How many neighbouring parameters make one point. The slowest counts, as in the paper."""


_PLOTS = (
    _Plot("Jurdziński, m = 10", "Jur(k,10)"),
    _Plot("Recursive ladder", "RecLad", 2),
    _Plot("Model checker ladder", "MCLad"),
    _Plot("Elevator", "Elev"),
    _Plot("Clique", "Clique"),
)


def reproduce_benchmarks(
    *,
    timeout: float = 2,
    max_states: int = 1_000_000,
    plot: str | os.PathLike[str] | None = None,
    progress: Callable[[str, str], None] | None = None,
) -> list[dict[str, Any]]:
    """The rows of `wincore reproduce benchmarks --json`, drawn into `plot` if that is given.

    A solver's games grow until one takes more than `timeout`. `progress` gets each game and solver.
    """
    checked_limit(timeout)
    at_least(100, max_states=max_states)
    if plot is not None:
        require_plotting(plot)
    tell, rows = progress or (lambda *_: None), []
    for solver in PAPER_NAMES:
        tell("warming up", solver)
        warm_up(solver)
    for title, name, sizes in _PLOTS:
        benchmark, solvers = next(b for b in BENCHMARKS if b.name == name), list(PAPER_NAMES)
        for k in _parameters(benchmark, max_states):
            games = [benchmark.game(k + i) for i in range(sizes)]
            size = {"states": len(games[0]), "edges": games[0].edge_count}
            for solver in solvers.copy():
                tell(benchmark.recipe(k), solver)
                row = {"plot": title, "recipe": benchmark.recipe(k), **size, "solver": solver}
                rows.append(row | _measure(games, solver, timeout))
                if rows[-1]["seconds"] is None:
                    solvers.remove(solver)
            if not solvers or size["edges"] * _GROWTH**2 > _EDGES_PER_STATE * max_states:
                break
    if plot is not None:
        panels = {
            title: {f"{s} ({PAPER_NAMES[s]})": _points(rows, title, s) for s in PAPER_NAMES}
            for title, *_ in _PLOTS
        }
        draw_growth(panels, timeout, plot)
    return rows


def _parameters(benchmark: Benchmark, max_states: int) -> Iterator[int]:
    """Each gives a game `_GROWTH` times as large as the last, or the next that there is."""
    states = 10.0
    while states <= benchmark.states(k := benchmark.parameter(states)) <= max_states:
        yield k
        states = benchmark.states(k) * _GROWTH


def _measure(games: Sequence[Game], solver: str, timeout: float) -> dict[str, Any]:
    """The slowest of the games, each at the best of a few runs if it is quick."""
    results: list[dict[str, Any]] = []
    for game in games:
        status, solution, seconds, _ = checked_run(game, solver, timeout, repeats=_REPEATS)
        if solution is None:
            return {"status": status, "seconds": None, "steps": None}
        results.append({"status": status, "seconds": seconds, "steps": solution.steps})
    return max(results, key=lambda r: (_GRAVITY.index(r["status"]), r["seconds"]))


def _points(rows: list[dict[str, Any]], title: str, solver: str) -> list[tuple[float, float]]:
    wanted = title, solver, "solved"
    return [
        (r["states"], r["seconds"]) for r in rows if (r["plot"], r["solver"], r["status"]) == wanted
    ]
