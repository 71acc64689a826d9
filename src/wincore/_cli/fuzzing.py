"""The command `fuzz`."""

import enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import wincore
from wincore._cli.console import Progress, Status, count, notice, say, say_json
from wincore._cli.jobs import (
    Header,
    HeaderOption,
    Job,
    JsonOption,
    SchedulerOption,
    WorkersOption,
    announce_compiling,
)
from wincore._model.errors import InputError

if TYPE_CHECKING:
    from wincore.testing import Report, Subject


class Computes(enum.StrEnum):
    """What a solver computes."""

    REGIONS = "regions"
    CORE = "core"
    APPROXIMATION = "approximation"


def fuzz(
    command: Annotated[
        str | None,
        typer.Option(
            metavar="TEMPLATE",
            help="The solver. {game} and {solution} stand for files; without them, "
            "standard input and output are used.",
        ),
    ] = None,
    python: Annotated[
        str | None, typer.Option(metavar="MODULE:FUNCTION", help="A Python solver instead.")
    ] = None,
    pipe: Annotated[
        bool,
        typer.Option(
            "--pipe",
            help="Keep the command running. It reads games and writes answers, each followed by "
            "a line `end`.",
        ),
    ] = False,
    header: HeaderOption = Header.HIGHEST_ID,
    computes: Annotated[
        Computes, typer.Option(help="Winning regions, the cores A, or their approximations B.")
    ] = Computes.REGIONS,
    partial: Annotated[
        bool, typer.Option("--partial", help="It may leave states undecided, or out of a core.")
    ] = False,
    min_parity: Annotated[
        bool, typer.Option("--min-parity", help="It, and the corpus, use min parity.")
    ] = False,
    swap_owners: Annotated[
        bool, typer.Option("--swap-owners", help="It reads owner 0 as the odd player.")
    ] = False,
    swap_winners: Annotated[
        bool, typer.Option("--swap-winners", help="It writes winner 0 for the odd player.")
    ] = False,
    max_priority: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help="It takes the priorities 0 to N. Those past 2^18 are tried only if N allows them.",
        ),
    ] = None,
    moves_of: Annotated[
        int | None,
        typer.Option(min=0, max=1, metavar="PLAYER", help="It gives the moves of this one only."),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(min=0, help="How long to search.  [default: 30]"),
    ] = None,
    games: Annotated[int | None, typer.Option(min=0, help="How many games to try instead.")] = None,
    stop_early: Annotated[
        bool, typer.Option("--stop-early", help="Stop searching at the first failure.")
    ] = False,
    seed: Annotated[int, typer.Option(help="Chooses the games.")] = 0,
    max_states: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="N",
            help="Draw no game with more states.  [default: 300 for hard games, 70,000 for easy]",
        ),
    ] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="For one game.")] = 5.0,
    warm_up: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="For its first game, which is not timed otherwise.  "
            "[default: 12 times --timeout, at least 30]",
        ),
    ] = None,
    corpus: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Try the games in this folder first.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where failures are saved.")] = Path(
        "wincore-failures"
    ),
    replay: Annotated[
        str | None, typer.Option(metavar="GAME", help="Only run and judge this one game.")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Test another solver, and shrink the games on which it fails."""
    from wincore.testing import Campaign, Subject

    if (command is None) == (python is None):
        raise InputError("name the solver with either --command or --python")
    subject = Subject(
        command,
        python,
        computes=computes.value,
        partial=partial,
        min_parity=min_parity,
        max_priority=max_priority,
        moves_of=moves_of,
        swap_owners=swap_owners,
        swap_winners=swap_winners,
        pipe=pipe,
        header=header.value,
        timeout=timeout,
        warm_up=warm_up,
    )
    if replay is not None:
        raise typer.Exit(_replay(subject, replay, as_json))

    if out.exists() and not out.is_dir():
        raise InputError("--out must be a folder", str(out))
    announce_compiling()
    campaign = Campaign(
        subject,
        games=games,
        seconds=seconds,
        seed=seed,
        max_states=max_states,
        corpus=() if corpus is None else _read_corpus(corpus, min_parity),
        stop_early=stop_early,
        out=out,
    )
    notice(f"testing {subject} (seed {seed})")
    try:
        with Progress() as progress:
            campaign.run(workers=workers, scheduler=scheduler, progress=progress.update)
    except KeyboardInterrupt:
        _show(campaign.report, as_json)
        raise
    _show(campaign.report, as_json)
    raise typer.Exit(Status.WRONG if campaign.report.failures else Status.OK)


def _read_corpus(folder: Path, min_parity: bool) -> tuple["wincore.Game", ...]:
    if not folder.is_dir():
        raise InputError("--corpus must be a folder of games", str(folder))
    games = []
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        try:
            games.append(wincore.read(path, min_parity=min_parity))
        except InputError as error:
            notice(f"warning: left out of the corpus: {error}")
    if not games:
        raise InputError("the corpus holds no game", str(folder))
    notice(f"the corpus has {count(len(games), 'game')}")
    return tuple(games)


def _replay(subject: "Subject", path: str, as_json: bool) -> Status:
    from wincore.testing import Judge
    from wincore.testing._runners.answers import answer_in_words

    game = Job(path, subject.min_parity).run(Job.read)
    with Judge(subject) as judge:
        trial = judge.trial(game)
    if trial.declined:
        raise InputError("nothing was checked: the game is declined, or past --max-priority", path)
    fault, answer = trial.fault, answer_in_words(trial.run.outcome)
    if as_json:
        record = {"states": len(game), "game": path, "answer": answer}
        failures = [record | {"kind": fault.kind, "reason": fault.reason}] if fault else []
        say_json({"games": 1, "failures": failures})
    else:
        log = trial.run.log.decode(errors="replace").splitlines()
        verdict = f"{fault.kind}: {fault.reason}" if fault else "the answer is right"
        shown = [f"answer: {answer}"] if answer else []
        say(*(f"log: {line}" for line in log), verdict, *shown)
    return Status.WRONG if fault else Status.OK


def _show(report: "Report", as_json: bool) -> None:
    if not as_json:
        say(*str(report).splitlines())
        return
    failures: list[dict[str, Any]] = [
        {
            "kind": failure.kind,
            "states": len(failure.game),
            "game": str(failure.folder / "shrunk.pg"),
            "reason": failure.reason,
            "count": failure.count,
            "replay": failure.replay,
            "repeats": failure.repeats,
            "hint": failure.hint,
            "answer": failure.answer,
        }
        for failure in report.failures
        if failure.folder
    ]
    totals: dict[str, Any] = {"decided_share": report.decided_share, "sources": report.sources}
    totals |= {"declined": report.declined, "notices": report.notices, "reach": report.reach}
    say_json({"games": report.games, "failures": failures, **totals})
