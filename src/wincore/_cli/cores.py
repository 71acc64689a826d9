"""The commands `core` and `explain`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import wincore
from wincore._cli.console import Status, listing, notice, say, say_json
from wincore._cli.jobs import (
    DeadEnds,
    DeadEndsOption,
    GameArgument,
    GamesArgument,
    Job,
    JsonOption,
    MinParityOption,
    TimeoutOption,
    for_each_game,
    output_option,
    state_named,
)
from wincore._cli.outputs import check_output
from wincore._model.errors import printable

if TYPE_CHECKING:
    from wincore_fast.arrays import Flags

_TITLES = {
    "winning": "winning region W",
    "core": "winning core A",
    "approximation": "approximation B",
}


def core(
    games: GamesArgument,
    steps: Annotated[
        bool, typer.Option("--steps", help="Add A^i, B^i and the fatal attractors (small games).")
    ] = False,
    verify: Annotated[
        bool, typer.Option("--verify", help="Check W, A and B with the proved checkers.")
    ] = False,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compute the winning cores A and their approximations B."""
    from wincore._cli import answers

    def work(job: Job) -> tuple["wincore.Cores", "wincore.Verdict | None", dict[str, Any]]:
        game = job.read()
        job.doing = "computing the cores"
        extras = _steps(game) if steps else {}
        cores = wincore.cores(game)
        job.doing = "verifying"
        return cores, wincore.verify(game, cores) if verify else None, extras

    def do(path: str) -> Status:
        cores, verdict, extras = Job(path, min_parity, dead_ends).run(work, timeout)
        game, sets = cores.game, _sets(cores)
        if verdict is not None and not verdict:
            notice(f"error: {path}: wincore's cores are wrong, please report it: {verdict.reason}")
        if as_json:
            lists = {key: [answers.members(game, f) for f in pair] for key, pair in sets.items()}
            if verdict is not None:
                moves = [dict(cores.strategy(j)) for j in (0, 1)]
                extras |= answers.verdict_record(verdict) | {"core_strategy": moves}
            say_json({"game": path, **lists, **extras})
        else:
            lines = [answers.title(path, game)]
            for j in 0, 1:
                lines.append(f"  player {j}")
                lines += [f"    {_TITLES[k]:18}{answers.listed(game, sets[k][j])}" for k in sets]
                lines += _step_lines(extras, j) if steps else []
            say(*lines, *["  verified"] * bool(verdict))
        return Status.OK if verdict is None or verdict else Status.WRONG

    for_each_game(games, as_json, do)


def explain(
    game: GameArgument,
    state: Annotated[str, typer.Argument(metavar="STATE", help="Its id or, in DOT, its name.")],
    exact: Annotated[
        bool, typer.Option("--exact", help="Find the step at which it leaves B^i, however late.")
    ] = False,
    output: Annotated[str | None, output_option("Draw the play: .svg, .png or .pdf.")] = None,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Say who wins a state, whether it is in A and in B, and why."""
    from wincore._analysis.explaining import explain_by
    from wincore._files.sink import write_blocks
    from wincore._pictures.drawing import Request, format_of, picture

    if output is not None:
        check_output(output, game)
    form = None if output is None else format_of(output)

    def work(job: Job) -> tuple["wincore.Explanation", bytes]:
        subject = job.read()
        job.doing = "explaining"
        named = state_named(subject, state)
        if form is None:
            return wincore.explain(subject, named, exact=exact), b""
        cores = wincore.cores(subject)
        found = explain_by(cores, named, exact=exact)
        return found, picture(subject, form, Request(play=found, cores=cores))

    def do(path: str) -> Status:
        found, drawn = Job(path, min_parity, dead_ends).run(work, timeout)
        if output is not None:
            write_blocks(output, [drawn])
        if as_json:
            plays = {"play": found.play, "spoiling_play": found.spoiling_play}
            record = {key: play and play._asdict() for key, play in plays.items()}
            missed = None if found.missed is None else sorted(found.missed)
            say_json(vars(found) | record | {"game": path, "missed": missed})
        else:
            say(*f"{printable(path)}: {found}".split("\n"))
        if found.kept_step is not None:
            notice("--exact follows the steps of B^i to the end")
        return Status.OK

    for_each_game([game], as_json, do)


def _sets(cores: "wincore.Cores") -> dict[str, list["Flags"]]:
    from wincore._model.internal import indexed

    winner, core, approximation, _ = indexed(cores)
    assert approximation is not None
    parts = {"winning": winner >= 0, "core": core, "approximation": approximation}
    return {key: [part & (winner == j) for j in (0, 1)] for key, part in parts.items()}


def _steps(game: "wincore.Game") -> dict[str, Any]:
    return {
        "a_steps": [list(map(sorted, wincore.core_steps(game, j))) for j in (0, 1)],
        "b_steps": [list(map(sorted, wincore.approximation_steps(game, j))) for j in (0, 1)],
        "fatal": [sorted(wincore.fatal_attractors(game, j)) for j in (0, 1)],
    }


def _step_lines(steps: dict[str, Any], j: int) -> list[str]:
    lines = [f"    fatal attractors  {listing(steps['fatal'][j])}"]
    for letter in "AB":
        sequence = enumerate(steps[f"{letter.lower()}_steps"][j])
        lines += [f"    {f'{letter}^{i}':18}{listing(step)}" for i, step in sequence]
    return lines
