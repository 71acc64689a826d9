"""Solvers side by side: time, steps and the share decided, with every answer checked."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, Self

from wincore._analysis.registry import solver_info
from wincore._analysis.supervision import checked_limit
from wincore._analysis.timing import CheckedRun, answered, checked_run, warm_up
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed, trusted_solution
from wincore._model.solution import Solution
from wincore._pictures.plots import draw_cactus
from wincore.testing._judging.regions import region_fault
from wincore.testing._judging.trial import WarmRunner, first_game
from wincore.testing._runners.function_process import checked_function
from wincore.testing._runners.subject import Subject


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
        self._games, self._is_prepared = 0, False
        self._running: dict[str, WarmRunner] = {}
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

    def __setstate__(self, state: dict[str, object]) -> None:
        """The pickles of earlier releases have no `_running`."""
        vars(self).update({"_running": {}} | state)

    def __enter__(self) -> Self:
        if not self._is_prepared:
            self._prepare()
        return self

    def __exit__(self, *_: object) -> None:
        for theirs in self._running.values():
            theirs.runner.stop()

    def run(
        self, game: Game, name: str = "", progress: Callable[[str], None] | None = None
    ) -> list[Result]:
        """Each solver's result, which `results` keeps too. `progress` hears of each solver."""
        if not len(checked_game(game)):
            raise InputError("a game without states compares nothing")
        if not self._is_prepared:  # Outside a `with` block.
            self._prepare()
        self._games += 1
        for label, solver in self._solvers.items():
            if progress:
                progress(label)
            if isinstance(solver, str):
                run = checked_run(game, solver, self.timeout)
            else:
                run = _run_theirs(game, self._running[label])
            self.results.append(_result(game, name or f"game {self._games}", label, run))
        return self.results[-len(self._solvers) :]

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Write a cactus plot of the games that each solver has solved wholly."""
        seconds: dict[str, list[float]] = {name: [] for name in self._solvers}
        for result in self.results:
            if result.status == "solved" and result.seconds is not None:
                seconds[result.solver].append(result.seconds)
        draw_cactus(seconds, self._games, path)

    def _prepare(self) -> None:
        """Get every solver ready, so that no time includes compiling or starting Python."""
        try:
            for name, solver in self._solvers.items():
                if isinstance(solver, str):
                    warm_up(solver)
                else:
                    self._running[name] = WarmRunner.of(solver)
                    self._running[name].trial(first_game(solver))
        except BaseException:
            self.__exit__()
            raise
        self._is_prepared = True


def _run_theirs(game: Game, theirs: WarmRunner) -> CheckedRun:
    trial = theirs.trial(game)
    if not isinstance(answer := trial.run.outcome, Solution):
        if not trial.fault:
            return CheckedRun("declined")
        return CheckedRun(trial.fault.kind, reason=trial.fault.reason)
    # The solver saw the states numbered from 0. A fault is told in the game's own.
    solution = trusted_solution(game, *indexed(answer))
    fault = trial.fault and (region_fault(solution, theirs.subject) or trial.fault)
    return answered(solution, trial.run.seconds, fault.reason if fault else None)


def _result(game: Game, name: str, solver: str, run: CheckedRun) -> Result:
    result = Result(name, len(game), game.edge_count, solver, run.status, reason=run.reason)
    if run.solution is None:
        return result
    return result._replace(
        seconds=run.seconds,
        steps=run.solution.steps,
        decided_share=1 - indexed(run.solution).counts()[2] / len(game),
        verified=run.status != "wrong",
    )
