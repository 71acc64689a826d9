"""The commands `reproduce benchmarks`, `reproduce table1` and `reproduce table2`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import wincore
from wincore._cli.console import Progress, Status, notice, say, say_json, say_table
from wincore._cli.jobs import Job, JsonOption, SchedulerOption, WorkersOption, announce_compiling
from wincore._cli.outputs import check_output

app = typer.Typer(help="Run the paper's experiments.", no_args_is_help=True, rich_markup_mode=None)

_PLOT = "wincore-benchmarks.png"
_SOLVERS = {"fatal": "psolB", "lifted": "lift(psolB)", "wc": "wc"}


@app.command()
def benchmarks(
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "--plot",
            "-o",
            metavar="FILE",
            help=f"The plots: .svg, .png or .pdf.  [default: {_PLOT}; none with --json]",
        ),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="A solver's games grow until one takes this.")
    ] = 2,
    max_states: Annotated[int, typer.Option(min=100, help="Of the largest games.")] = 1_000_000,
    as_json: JsonOption = False,
) -> None:
    """Plot time against size on five families, for the paper's six solvers and reward-order."""
    if plot := output or (None if as_json else _PLOT):
        check_output(plot)
    announce_compiling()
    with Progress() as progress:
        records = wincore.reproduce_benchmarks(
            timeout=timeout,
            max_states=max_states,
            plot=plot,
            progress=lambda game, solver: progress.update(f"benchmarks: {game}, {solver}"),
        )
    if as_json:
        for record in records:
            say_json(record)
    else:
        _show_benchmarks(records, timeout)
        say("", f"The plots are in {plot}.")
    _report_wrong([f"{r['recipe']} by {r['solver']}" for r in records if r["status"] == "wrong"])


def _show_benchmarks(records: list[dict[str, Any]], timeout: float) -> None:
    cells: dict[str, dict[str, str]] = {}
    for r in records:
        row = cells.setdefault(r["solver"], {})
        row.setdefault(r["plot"], "none")
        if r["status"] == "solved":
            row[r["plot"]] = f"{r['states']:,} in {r['seconds']:.2f}"
        elif r["status"] != "timeout":
            row[r["plot"]] += "" if r["status"] in row[r["plot"]] else f", then {r['status']}"
    say(f"The states and the seconds of the last game solved within {timeout:g} s:", "")
    say_table(["Solver", *row], [[solver, *row.values()] for solver, row in cells.items()])


@app.command()
def table1(
    scale: Annotated[
        float, typer.Option(min=0, max=1, help="Share of the paper's states; 1 needs 2 GB.")
    ] = 0.05,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="For each run of psolB.")] = 10,
    as_json: JsonOption = False,
) -> None:
    """Solve the largest benchmark games of the paper with wc, reward-order and psolB."""
    rows, results = wincore.reproduce_table1(scale, timeout=timeout), []
    while result := Job("table1", doing="measuring").run(lambda _: next(rows, None)):
        results.append(result)
        if as_json:
            say_json(result)
    if not as_json:
        _show_table1(results, timeout)
    _report_wrong([result["recipe"] for result in results if not result["verified"]])


def _show_table1(records: list[dict[str, Any]], timeout: float) -> None:
    def fatal(run: dict[str, Any]) -> list[str]:
        if run["seconds"] is None:
            return [f"> {timeout:g}", "?"]
        return [f"{run['seconds']:.2f}", f"{run['undecided']:,}"]

    sizes, of_fatal = ["Paper's states", "States"], ["psolB, s", "Undecided by psolB"]
    say_table(
        ["Row", "Game", *sizes, "Edges", "wc, s", "MB", "Undecided", "reward-order, s", *of_fatal],
        [
            [
                r["name"],
                r["recipe"],
                *(f"{r[key]:,}" for key in ("paper_states", "states", "edges")),
                f"{r['seconds']:.2f}",
                f"{r['peak_bytes'] / 1e6:,.0f}",
                r["undecided"],
                f"{r['reward_order_seconds']:.2f}",
                *fatal(r["fatal"]),
            ]
            for r in records
        ],
    )
    say("", "psolB on the games of its own column in the paper:", "")
    say_table(
        ["Row", *sizes, *of_fatal],
        [
            [r["name"], f"{own['paper_states']:,}", f"{own['states']:,}", *fatal(own)]
            for r in records
            for own in [r["fatal_own_size"]]
        ],
    )


def _report_wrong(runs: list[str]) -> None:
    if runs:
        notice(f"error: the checker rejects the solution of {', '.join(runs)}; please report it")
        raise typer.Exit(Status.WRONG)


@app.command()
def table2(
    games: Annotated[
        int, typer.Option(min=1, help="For each configuration; the paper has 100000.")
    ] = 5000,
    seed: Annotated[int, typer.Option(help="Chooses the games.")] = 0,
    lowest: Annotated[
        int, typer.Option(min=0, max=1, help="The least colour: 1 in the paper, 0 in PGSolver.")
    ] = 1,
    max_degree: Annotated[
        int, typer.Option(min=5, help="Only configurations with at most this many successors.")
    ] = 250,
    checkpoint: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Resume from here, and keep it.  [default: one in this folder, until the end]",
        ),
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count the random games that psolB, lift(psolB) and wc leave unfinished."""
    path = checkpoint or Path(f"wincore-table2-{seed}-{lowest}.json")
    announce_compiling()
    if path.exists():
        notice(f"resuming from {path}")
    with Progress() as progress:
        records = wincore.reproduce_table2(
            games,
            seed=seed,
            lowest=lowest,
            max_degree=max_degree,
            checkpoint=path,
            workers=workers,
            scheduler=scheduler,
            progress=lambda done, total: progress.update(f"table2: {done:,} of {total:,} games"),
        )
    if as_json:
        for record in records:
            say_json(record)
    else:
        _show_table2(records, games)
    if checkpoint is None:
        path.unlink(missing_ok=True)


def _show_table2(records: list[dict[str, Any]], games: int) -> None:
    def cells(result: dict[str, Any]) -> list[object]:
        low, high = result["interval"]
        return [f"{result['unfinished']} [{low:.0f}, {high:.0f}]", result["paper"]]

    say(
        f"Unfinished games of {games:,} [95% interval for 100,000], and the paper's of 100,000:", ""
    )
    say_table(
        ["d", "Successors", *(title for name in _SOLVERS.values() for title in (name, "paper"))],
        [
            [r["d"], f"{r['low']} to {r['high']}", *(c for s in _SOLVERS for c in cells(r[s]))]
            for r in records
        ],
    )
    if unfinished := sum(r["wc"]["unfinished"] for r in records):
        share = sum(r["wc"]["unfinished"] * (r["decided_share"] or 0) for r in records) / unfinished
        say(
            "",
            f"In its {unfinished:,} unfinished games wc decided {share:.0%} of the states; "
            "the paper has 56%.",
        )
