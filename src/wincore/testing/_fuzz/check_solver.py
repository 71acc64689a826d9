"""Testing a solver from a user's own test suite."""

import base64
import inspect
import lzma
import os
import warnings
from collections.abc import Callable, Iterable, Mapping

from wincore._files.pgsolver.writer import Header
from wincore._model.errors import InputError, WincoreError, printable
from wincore._model.game import Game
from wincore.testing._fuzz.campaign import Campaign
from wincore.testing._fuzz.report import Failure, Report, printed
from wincore.testing._runners.conventions import game_text
from wincore.testing._runners.function_process import checked_function
from wincore.testing._runners.subject import Computes, Subject


class WrongSolverError(WincoreError, AssertionError):
    """`check_solver` found failures. The message shows each shrunk game and what is wrong.

    It is all that a CI log keeps, so it is enough to replay each failure.
    """

    def __init__(self, report: Report, replay: str = "") -> None:
        super().__init__(report)
        self.report, self._replay = report, replay

    def __str__(self) -> str:
        return f"{self.report}\n\n{self._replay}".rstrip()


def check_solver(
    solver: Callable[..., object] | None = None,
    *,
    command: str | None = None,
    pipe: bool = False,
    computes: Computes = "regions",
    partial: bool = False,
    min_parity: bool = False,
    swap_owners: bool = False,
    swap_winners: bool = False,
    max_priority: int | None = None,
    moves_of: int | None = None,
    header: Header = "highest-id",
    games: int = 2000,
    max_states: int | None = None,
    seed: int = 0,
    corpus: Iterable[Game] = (),
    timeout: float = 5.0,
    warm_up: float | None = None,
    workers: int | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Report:
    """Run a solver on many games, and raise `WrongSolverError` at its first failure, shrunk.

    The solver is a function, or a program's `command` template. The function takes a `Game`. It
    returns a `Solution`, `(region0, region1)`, `(region0, region1, strategy)`, or
    `{state: winner}`. If it `computes` the "core" or its "approximation", it takes a player too,
    and returns a set of states. It declines a game by returning `NotImplemented`.

    It runs in fresh processes, one for each CPU, so that a hang or a crash is a finding. The
    report's notices are given as warnings too. With `out`, failures are saved in that folder.
    Without `max_states`, hard games have up to 300 states and easy ones about 70,000. The other
    arguments are the options of `wincore fuzz`.
    """
    if isinstance(solver, str | os.PathLike):
        raise InputError(f"expected a function; for a program, pass command={os.fspath(solver)!r}")
    if not isinstance(command, str | None):
        raise InputError(f"a command is one string, such as './mine {{game}}', not {command!r}")
    subject = Subject(
        command,
        solver if solver is None or callable(solver) else checked_function(solver, computes),
        computes=computes,
        partial=partial,
        min_parity=min_parity,
        swap_owners=swap_owners,
        swap_winners=swap_winners,
        max_priority=max_priority,
        moves_of=moves_of,
        header=header,
        pipe=pipe,
        timeout=timeout,
        warm_up=warm_up,
    )
    campaign = Campaign(
        subject,
        games=games,
        seed=seed,
        max_states=max_states,
        corpus=corpus,
        stop_early=True,
        out=out,
    )
    if (report := campaign.run(workers=workers)).failures:
        search = {"games": games, "seed": seed}
        search |= {} if max_states is None else {"max_states": max_states}
        lines = [line for failure in report.failures for line in _replay(subject, failure)]
        with_corpus = " with your corpus" if "corpus" in report.sources else ""
        lines.append(f"to repeat the search{with_corpus}:")
        lines.append(f"  {_call(subject, search | {'workers': 1})}")
        raise WrongSolverError(report, "\n".join(map(printable, lines)))
    for notice in report.notices:
        warnings.warn(notice, stacklevel=2)
    return report


def _replay(subject: Subject, failure: Failure) -> list[str]:
    """Python that runs the solver on a failure's game. One that is too long to print is packed."""
    text, imports = game_text(failure.game), "wincore.testing"
    source = repr(" ".join(text.decode().splitlines()))
    if not printed(failure.game):
        packed, imports = base64.b64encode(lzma.compress(text)), f"base64, lzma, {imports}"
        source = f"lzma.decompress(base64.b64decode({packed.decode()!r})).decode()"
    if subject.min_parity:
        source += ", min_parity=True"
    return [
        f"to replay the {failure.kind}:",
        f"  import {imports}",
        f"  game = wincore.parse({source})",
        f"  {_call(subject, {'games': 1}, 'corpus=[game]')}",
    ]


def _call(subject: Subject, search: Mapping[str, object], *more: str) -> str:
    """The call of `check_solver`, in which `solver` stands for a function."""
    parameters = inspect.signature(check_solver).parameters.values()
    stated = {p: getattr(subject, p.name, p.default) for p in parameters}
    given = {p.name: value for p, value in stated.items() if value != p.default}
    words = [f"{name}={value!r}" for name, value in (given | dict(search)).items()]
    arguments = ", ".join([*words, *more])
    if subject.command is None:
        return f"wincore.testing.check_solver(solver, {arguments})  # solver: your function"
    return f"wincore.testing.check_solver({arguments})"
