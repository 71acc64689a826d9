"""The commands `core` and `explain`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import wincore
from wincore._cli.console import Status, listing, notice, say, say_json
from wincore._cli.jobs import (
    CertificateOption,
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
from wincore._cli.outputs import check_output, result_paths, takes_standard_output, write_output
from wincore._model.errors import printable

if TYPE_CHECKING:
    from wincore._files.certificates.certifying import Certified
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
    certificate: CertificateOption = None,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compute the winning cores A and their approximations B."""
    from wincore._cli import answers

    is_quiet = takes_standard_output(as_json, certificate=certificate)
    certificates = result_paths(games, certificate, "certificate")

    def work(job: Job) -> tuple["wincore.Cores", "Certified | None", dict[str, Any]]:
        game = job.read()
        job.doing = "computing the cores"
        extras = _steps(game) if steps else {}
        cores = wincore.cores(game)
        job.doing = "verifying"
        return cores, answers.checked(cores, verify, bool(certificates)), extras

    def do(path: str) -> Status:
        cores, check, extras = Job(path, min_parity, dead_ends).run(work, timeout)
        is_verified = bool(check and check.verdict)
        written = certificates.get(path) if is_verified else None
        if check and not is_verified:
            reason = check.verdict.reason
            notice(f"error: {path}: wincore's cores are wrong, please report it: {reason}")
        if check and written:
            write_output(written, check.write)
        if as_json:
            record = _record(cores, check and check.verdict) | extras
            say_json({"game": path} | record | ({"certificate": written} if written else {}))
        elif not is_quiet:
            say(*_summary(path, cores, extras, is_verified))
            if written:
                say(f"  the certificate is in {written}")
        return Status.OK if is_verified or not check else Status.WRONG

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


def _record(cores: "wincore.Cores", verdict: "wincore.Verdict | None") -> dict[str, Any]:
    from wincore._cli import answers

    record: dict[str, Any] = {
        key: [answers.members(cores.game, flags) for flags in pair]
        for key, pair in _sets(cores).items()
    }
    if verdict is not None:
        moves = [dict(cores.strategy(j)) for j in (0, 1)]
        record |= answers.verdict_record(verdict) | {"core_strategy": moves}
    return record


def _summary(
    path: str, cores: "wincore.Cores", steps: dict[str, Any], is_verified: bool
) -> list[str]:
    from wincore._cli import answers
    from wincore._model.internal import indexed

    game, sets = cores.game, _sets(cores)
    lines = [answers.title(path, game)]
    for j in 0, 1:
        lines.append(f"  player {j}")
        lines += [f"    {_TITLES[key]:18}{answers.listed(game, sets[key][j])}" for key in sets]
        lines += _step_lines(steps, j) if steps else []
    if is_verified:
        unproved = [answers.FROM_HOA] if indexed(game).is_specification else []
        unproved += ["A^i", "B^i", "the fatal attractors"] if steps else []
        lines.append(f"  {answers.coverage('W, A and B', unproved) if unproved else 'verified'}")
    return lines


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
