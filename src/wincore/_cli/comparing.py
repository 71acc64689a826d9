"""The command `compare`."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import TYPE_CHECKING, Annotated

import typer

from wincore._analysis.registry import SOLVERS
from wincore._cli.console import Progress, Status, notice, say, say_csv, say_json, say_table
from wincore._cli.jobs import (
    DeadEnds,
    DeadEndsOption,
    GamesArgument,
    Header,
    HeaderOption,
    Job,
    JsonOption,
    MinParityOption,
    announce_compiling,
    for_each_game,
    with_folders_opened,
)
from wincore._cli.outputs import check_output
from wincore._model.errors import InputError

if TYPE_CHECKING:
    from wincore.testing import Result

_DEFAULT = "auto,wc,zielonka"


def compare(
    games: GamesArgument,
    solver: Annotated[
        list[str] | None,
        typer.Option(
            "--solver",
            "--solvers",
            metavar="NAME,...",
            help=f"Of {', '.join(SOLVERS)}; or all, for all but the last.  [default: {_DEFAULT}]",
        ),
    ] = None,
    command: Annotated[
        list[str] | None,
        typer.Option(metavar="TEMPLATE", help="Add a program, as in fuzz. May be repeated."),
    ] = None,
    python: Annotated[
        list[str] | None,
        typer.Option(metavar="MODULE:FUNCTION", help="Add a function. May be repeated."),
    ] = None,
    pipe: Annotated[bool, typer.Option("--pipe", help="Keep the programs running.")] = False,
    header: HeaderOption = Header.HIGHEST_ID,
    moves_of: Annotated[
        int | None,
        typer.Option(min=0, max=1, metavar="PLAYER", help="Yours give this one's moves only."),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="For one solver on one game.")
    ] = 10,
    plot: Annotated[
        str | None, typer.Option(metavar="FILE", help="Draw a cactus plot: .svg, .png or .pdf.")
    ] = None,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    as_json: JsonOption = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
) -> None:
    """Time solvers side by side, and check every answer."""
    from wincore._pictures.plots import require_plotting
    from wincore.testing import Comparison, Result, Subject

    if as_json and as_csv:
        raise InputError("--json and --csv both need standard output; choose one")
    if (pipe or header != Header.HIGHEST_ID) and not command:
        raise InputError("--pipe and --header are for a --command")
    if moves_of is not None and not (command or python):
        raise InputError("--moves-of is for a --command or --python")
    games = with_folders_opened(games)
    if plot is not None:
        check_output(plot, *games)
        require_plotting(plot)
    names = [name.strip() for names in solver or [_DEFAULT] for name in names.split(",")]
    fast = [name for name, info in SOLVERS.items() if info.function]
    solvers: list[str | Subject] = [
        n for name in names for n in (fast if name == "all" else [name])
    ]
    solvers += [
        Subject(template, pipe=pipe, moves_of=moves_of, header=header.value)
        for template in command or []
    ]
    solvers += [Subject(function=name, moves_of=moves_of) for name in python or []]

    def do(path: str) -> Status:
        game = Job(path, min_parity, dead_ends).run(Job.read)
        with Progress() as progress:
            results = comparison.run(game, path, lambda name: progress.update(f"{path}: {name}"))
        for result in results:
            if as_json:
                say_json(result._asdict() | {"proved": bool(result.verified)})
            elif as_csv:
                say_csv(result)
            if result.has_failed:
                notice(f"{path}: {result.solver}: {result.status}: {result.reason}")
        return Status.WRONG if any(result.has_failed for result in results) else Status.OK

    announce_compiling()
    with Comparison(solvers, timeout=timeout) as comparison:
        if as_csv:
            say_csv(Result._fields)
        try:
            for_each_game(games, as_json, do)
        finally:  # Even after Ctrl-C, what was measured is shown.
            if comparison.results and not (as_json or as_csv):
                _show(comparison.results, timeout)
            if comparison.results and plot is not None:
                comparison.plot(plot)


def _show(results: Sequence["Result"], timeout: float) -> None:
    def row(r: "Result") -> list[str]:
        seconds = f"> {timeout:g} s" if r.status == "timeout" else ""
        return [
            *(r.game, f"{r.states:,}", r.solver, r.status),
            seconds if r.seconds is None else f"{r.seconds:.4f} s",
            "" if r.steps is None else f"{r.steps:,}",
            "" if r.decided_share is None else _percentage(r.decided_share),
        ]

    columns = ["Game", "States", "Solver", "Result", "Time", "Steps", "Decided"]
    say_table(columns, list(map(row, results)))
    by_solver: dict[str, list[Result]] = {}
    for result in results:
        by_solver.setdefault(result.solver, []).append(result)
    if len(results) > len(by_solver):
        rows = []
        for name, runs in by_solver.items():
            seconds = [r.seconds or 0 for r in runs if r.status == "solved"]
            failed = sum(r.has_failed for r in runs)
            # A run that gave no right answer has decided nothing.
            decided = fmean((r.decided_share or 0) if r.verified else 0 for r in runs)
            solved, total = f"{len(seconds)} of {len(runs)}", f"{sum(seconds):.4f} s"
            rows.append([name, solved, total, _percentage(decided), failed])
        say("")
        say_table(["Solver", "Solved", "Time on those", "Mean decided", "Failed"], rows)


def _percentage(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{math.floor(share * 1000) / 10:g}%"
