"""Solvers side by side: time, steps and the share decided, with every answer checked."""

import os
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, Self

from wincore._analysis.registry import solver_info
from wincore._analysis.supervision import checked_limit
from wincore._analysis.timing import timed_solution, warm_up
from wincore._analysis.verifying import verify
from wincore._model.errors import InputError, LimitError, TimeLimitError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, trusted_solution
from wincore._model.solution import Solution
from wincore._pictures.plots import draw_cactus
from wincore.testing._fuzz.hosting import checked_function
from wincore.testing._fuzz.judging import Bench, first_game
from wincore.testing._fuzz.region_faults import region_fault
from wincore.testing._fuzz.subjects import Subject, timed_out
from wincore.testing._fuzz.ways import ways_of


class Result(NamedTuple):
    """One solver on one game."""

    game: str
    states: int
    edges: int
    solver: str
    status: str
    """`solved` or `partial`, which are checked; `timeout`, `too-large` or `declined`; or `wrong`,
    `crash` or `unreadable`."""
    seconds: float | None = None
    steps: int | None = None
    decided_share: float | None = None
    verified: bool | None = None
    """None where there was no answer to check."""
    reason: str | None = None

    @property
    def has_failed(self) -> bool:
        """Whether the solver is at fault, and not merely slow or incomplete."""
        return self.status in ("wrong", "crash", "unreadable")


class Comparison:
    """Runs solvers on game after game. Use it in a `with` block, which ends the solvers.

    A solver is a name in `SOLVERS`, a function as `check_solver` takes it, or a `Subject`.

    >>> with Comparison(["wc", "zielonka"]) as comparison:
    ...     [result.status for result in comparison.run(Game({0: (0, 0, [0])}), "a loop")]
    ['solved', 'solved']
    """

    def __init__(
        self, solvers: Iterable[str | Subject | Callable[..., object]], *, timeout: float = 10
    ) -> None:
        """`timeout` is for one solver on one game, and stands in for that of a `Subject`."""
        self.timeout = checked_limit(timeout)
        self.results: list[Result] = []
        self._games = 0
        self._benches: dict[str, Bench] = {}
        self._solvers: dict[str, str | Subject] = {}
        for solver in [solvers] if isinstance(solvers, str) else solvers:
            if isinstance(solver, str):
                solver_info(solver)
            elif not isinstance(solver, Subject):
                solver = Subject(function=checked_function(solver, "regions"))
            if isinstance(solver, Subject):
                if solver.computes != "regions":
                    raise InputError(f"{solver} computes no regions, so it cannot be compared")
                solver = replace(solver, partial=True, timeout=timeout)
            name, twins = str(solver), 1
            while self._solvers.setdefault(name, solver) != solver:
                name = f"{solver} #{(twins := twins + 1)}"
        if not self._solvers:
            raise InputError("there is no solver to compare")

    def __enter__(self) -> Self:
        """Get every solver ready, so that no time includes compiling or starting Python."""
        try:
            for name, solver in self._solvers.items():
                self._prepare(name, solver)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for bench in self._benches.values():
            bench.runner.stop()

    def run(
        self, game: Game, name: str = "", progress: Callable[[str], None] | None = None
    ) -> list[Result]:
        """Each solver's result, which `results` keeps too. `progress` hears of each solver."""
        if not len(checked_game(game)):
            raise InputError("a game without states compares nothing")
        self._games += 1
        for label, solver in self._solvers.items():
            if progress:
                progress(label)
            self._prepare(label, solver)
            result = Result(name or f"game {self._games}", len(game), game.edge_count, label, "")
            if isinstance(solver, str):
                self.results.append(_of_ours(result, game, solver, self.timeout))
            else:
                self.results.append(_of_theirs(result, game, self._benches[label]))
        return self.results[-len(self._solvers) :]

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Write a cactus plot of the games that each solver has solved wholly."""
        seconds: dict[str, list[float]] = {name: [] for name in self._solvers}
        for result in self.results:
            if result.status == "solved" and result.seconds is not None:
                seconds[result.solver].append(result.seconds)
        draw_cactus(seconds, self._games, path)

    def _prepare(self, name: str, solver: str | Subject) -> None:
        if isinstance(solver, str):
            warm_up(solver)
        elif name not in self._benches:
            cancelled = threading.Event()
            self._benches[name] = Bench(solver, ways_of(solver, cancelled).runner, cancelled)
            self._benches[name].trial(first_game(solver))


def _of_ours(result: Result, game: Game, solver: str, timeout: float) -> Result:
    try:
        solution, seconds = timed_solution(game, solver, timeout)
    except TimeLimitError:
        return result._replace(status="timeout", reason=timed_out(timeout).reason)
    except LimitError as error:
        return result._replace(status="too-large", reason=str(error))
    verdict = verify(game, solution)
    return _answered(result, solution, seconds, None if verdict else verdict.reason)


def _of_theirs(result: Result, game: Game, bench: Bench) -> Result:
    trial = bench.trial(game)
    if not isinstance(answer := trial.run.outcome, Solution):
        if not trial.fault:
            return result._replace(status="declined")
        return result._replace(status=trial.fault.kind, reason=trial.fault.reason)
    # The solver saw the states numbered from 0. A fault is told in the game's own.
    solution = trusted_solution(game, *indexed(answer))
    fault = trial.fault and (region_fault(solution, bench.subject) or trial.fault)
    return _answered(result, solution, trial.run.seconds, fault.reason if fault else None)


def _answered(result: Result, solution: Solution, seconds: float, fault: str | None) -> Result:
    undecided = indexed(solution).counts()[2]
    return result._replace(
        status="wrong" if fault else "partial" if undecided else "solved",
        seconds=seconds,
        steps=solution.steps,
        decided_share=1 - undecided / result.states,
        verified=not fault,
        reason=fault,
    )
