"""The commands `reproduce table1` and `reproduce table2`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wincore._cli.console import Progress, Status, notice, say, say_json, say_table
from wincore._cli.jobs import Job, JsonOption, SchedulerOption, WorkersOption, announce_compiling

if TYPE_CHECKING:
    from wincore._experiments.table2 import Configuration, Counts

app = typer.Typer(help="Run the paper's experiments.", no_args_is_help=True, rich_markup_mode=None)

_SOLVERS = {"fatal": "psolB", "lifted": "lift(psolB)", "wc": "wc"}


@app.command()
def table1(
    scale: Annotated[
        float, typer.Option(min=0, max=1, help="Share of the paper's states; 1 needs 2 GB.")
    ] = 0.05,
    as_json: JsonOption = False,
) -> None:
    """Solve the largest benchmark games of the paper with wc, with time and memory."""
    from wincore._experiments.table1 import BENCHMARKS, measure

    results = []
    for row in BENCHMARKS:
        results.append(Job(row.name, doing="measuring").run(lambda _: measure(row, scale)))  # noqa: B023
        if as_json:
            say_json(results[-1]._asdict())
    if not as_json:
        say_table(
            ["Row", "Game", "Paper's states", "States", "Edges", "Seconds", "MB", "Undecided"],
            [
                [
                    r.name,
                    r.recipe,
                    *(f"{number:,}" for number in (r.paper_states, r.states, r.edges)),
                    f"{r.seconds:.2f}",
                    f"{r.peak_bytes / 1e6:,.0f}",
                    r.undecided,
                ]
                for r in results
            ],
        )
    if wrong := [result.recipe for result in results if not result.verified]:
        notice(f"error: the checker rejects the solution of {', '.join(wrong)}; please report it")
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
    from wincore._experiments import table2 as experiment
    from wincore._experiments.checkpoint import Checkpoint
    from wincore._pool import open_pool

    configurations = [c for c in experiment.CONFIGURATIONS if c.high <= max_degree]
    path = checkpoint or Path(f"wincore-table2-{seed}-{lowest}.json")
    announce_compiling()
    with Checkpoint(path, seed, lowest) as saved, Progress() as progress:
        if saved.chunks:
            notice(f"resuming from {path}")
        # Compile here, once, rather than in every worker.
        Job("table2", doing="starting").run(
            lambda _: experiment.count_unfinished(configurations[0], range(1), seed, lowest)
        )
        total = games * len(configurations)
        with open_pool(workers, scheduler) as pool:
            totals = experiment.run(
                configurations,
                games,
                saved,
                pool,
                lambda done: progress.update(f"table2: {done:,} of {total:,} games"),
            )
    records = [_record(configuration, counts) for configuration, counts in totals.items()]
    if as_json:
        for record in records:
            say_json(record)
    else:
        _show_table2(records, games, list(totals.values()))
    if checkpoint is None:
        path.unlink(missing_ok=True)


def _record(configuration: "Configuration", counts: "Counts") -> dict[str, Any]:
    from wincore._experiments.table2 import PAPER, STATES, interval

    record: dict[str, Any] = configuration._asdict() | {"games": counts.games}
    for solver, paper in zip(_SOLVERS, PAPER[configuration], strict=True):
        ours = getattr(counts, solver)
        record[solver] = {
            "unfinished": ours,
            "interval": interval(ours, counts.games),
            "paper": paper,
        }
    share = counts.wc_decided / (STATES * counts.wc) if counts.wc else None
    return record | {"decided_share": share}


def _show_table2(records: list[dict[str, Any]], games: int, totals: list["Counts"]) -> None:
    from wincore._experiments.table2 import PAPER_DECIDED_SHARE, STATES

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
    if unfinished := sum(counts.wc for counts in totals):
        share = sum(counts.wc_decided for counts in totals) / (STATES * unfinished)
        say(
            "",
            f"In its {unfinished:,} unfinished games wc decided {share:.0%} of the states; "
            f"the paper has {PAPER_DECIDED_SHARE:.0%}.",
        )
