"""Testing a solver from a user's own test suite."""

import os
import warnings
from collections.abc import Callable

from wincore._model.errors import WincoreError
from wincore.testing._campaign.campaign import Campaign
from wincore.testing._campaign.reports import Report
from wincore.testing._running.function_process import checked_function
from wincore.testing._running.subjects import Computes, Subject


class WrongSolverError(WincoreError, AssertionError):
    """`check_solver` found failures. The message shows each shrunk game and what is wrong."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report


def check_solver(
    solver: Callable[..., object],
    *,
    computes: Computes = "regions",
    partial: bool = False,
    min_parity: bool = False,
    max_priority: int | None = None,
    moves_of: int | None = None,
    games: int = 2000,
    max_states: int = 300,
    seed: int = 0,
    timeout: float = 5.0,
    warm_up: float | None = None,
    workers: int | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Report:
    """Run `solver` on many games, and raise `WrongSolverError` at its first failure, shrunk.

    The solver takes a `Game`. It returns a `Solution`, `(region0, region1)`,
    `(region0, region1, strategy)`, or `{state: winner}`. If it `computes` the "core" or its
    "approximation", it takes a player too, and returns a set of states. It declines a game by
    returning `NotImplemented`.

    It runs in fresh processes, one for each core, so that a hang or a crash is a finding. The
    report's notices are given as warnings too. With `out`, failures are saved in that folder. The
    other arguments are the options of `wincore fuzz`.
    """
    subject = Subject(
        function=solver if callable(solver) else checked_function(solver, computes),
        computes=computes,
        partial=partial,
        min_parity=min_parity,
        max_priority=max_priority,
        moves_of=moves_of,
        timeout=timeout,
        warm_up=warm_up,
    )
    campaign = Campaign(
        subject, games=games, seed=seed, max_states=max_states, stop_early=True, out=out
    )
    if (report := campaign.run(workers=workers)).failures:
        raise WrongSolverError(report)
    for notice in report.notices:
        warnings.warn(notice, stacklevel=2)
    return report
