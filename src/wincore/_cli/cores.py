"""The commands `core` and `explain`."""

from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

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
    is_a_batch,
    output_option,
    state_named,
    with_folders_opened,
)
from wincore._cli.outputs import check_output, result_paths, takes_standard_output, write_output
from wincore._model.errors import printable

if TYPE_CHECKING:
    from wincore._files.certificates.certifying import Certified
    from wincore_fast.arrays import Flags

_KEYS = {"W": "winning", "A": "core", "B": "approximation"}
_TITLES = {
    "winning": "winning region W",
    "core": "winning core A",
    "approximation": "approximation B",
}


class _Found(NamedTuple):
    """All that `core` found out about a game."""

    game: "wincore.Game"
    sets: dict[str, list["Flags"]]
    """By their keys in JSON, those of players 0 and 1."""
    cores: "wincore.Cores | None"
    check: "Certified | None"
    steps: dict[str, Any]


def core(
    games: GamesArgument,
    sets: Annotated[
        str, typer.Option(metavar="W,A,B", help="Show only these, and compute only what they need.")
    ] = "W,A,B",
    steps: Annotated[
        bool, typer.Option("--steps", help="Add A^i, B^i and the fatal attractors (small games).")
    ] = False,
    verify: Annotated[
        bool, typer.Option("--verify", help="Check the sets with the proved checkers.")
    ] = False,
    certificate: CertificateOption = None,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compute the winning cores A and their approximations B."""
    from wincore._analysis.solving import set_names

    letters = set_names(sets)
    is_quiet = takes_standard_output(as_json, certificate=certificate)
    is_batch, games = is_a_batch(games), with_folders_opened(games)
    certificates = result_paths(games, certificate, "certificate", is_batch)

    def work(job: Job) -> _Found:
        game = job.read()
        job.doing = "computing the cores"
        extras = _steps(game) if steps else {}
        return _computed(job, game, letters, verify, bool(certificates))._replace(steps=extras)

    def do(path: str) -> Status:
        found = Job(path, min_parity, dead_ends).run(work, timeout)
        check = found.check
        is_verified = bool(check and check.verdict)
        written = certificates.get(path) if is_verified else None
        if check and not is_verified:
            reason = check.verdict.reason
            notice(f"error: {path}: wincore's cores are wrong, please report it: {reason}")
        if check and written:
            write_output(written, check.write)
        if as_json:
            say_json(
                {"game": path} | _record(found) | ({"certificate": written} if written else {})
            )
        elif not is_quiet:
            say(*_summary(path, found, letters))
            if written:
                say(f"  the certificate is in {written}")
        return Status.OK if is_verified or not check else Status.WRONG

    for_each_game(games, as_json, do, timeout)


def _computed(job: Job, game: "wincore.Game", letters: str, verify: bool, certify: bool) -> _Found:
    from wincore._cli.answers import checked
    from wincore._model.internal import indexed

    if letters == "B" and not (verify or certify):  # B alone is polynomial, but its check needs A.
        pair = [indexed(game).flags(wincore.core_approximation(game, j)) for j in (0, 1)]
        return _Found(game, {"approximation": pair}, None, None, {})
    cores = None if letters == "W" else wincore.cores(game, sets=letters)
    answer = cores or wincore.solve(game)
    winner = indexed(answer).winner
    parts = {"W": winner >= 0} | (
        dict(zip("AB", indexed(cores)[1:3], strict=True)) if cores else {}
    )
    sets = {_KEYS[name]: [parts[name] & (winner == j) for j in (0, 1)] for name in letters}
    job.doing = "verifying"
    return _Found(game, sets, cores, checked(answer, verify, certify), {})


def explain(
    game: GameArgument,
    state: Annotated[str, typer.Argument(metavar="STATE", help="Its id or, in DOT, its name.")],
    exact: Annotated[
        bool, typer.Option("--exact", help="Find the step at which it leaves B^i, however late.")
    ] = False,
    output: Annotated[str | None, output_option("Draw the play: .svg, .png, .pdf or .tex.")] = None,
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

    for_each_game([game], as_json, do, timeout)


def _record(found: _Found) -> dict[str, Any]:
    from wincore._cli import answers

    game, sets, cores, check, steps = found
    record: dict[str, Any] = {
        key: [answers.members(game, flags) for flags in pair] for key, pair in sets.items()
    }
    if check and cores:
        record["core_strategy"] = [dict(cores.strategy(j)) for j in (0, 1)]
    if check:
        record |= answers.verdict_record(check.verdict)
        record["proved_parts"] = [key for key in record["proved_parts"] if key in record]
    return record | steps


def _summary(path: str, found: _Found, letters: str) -> list[str]:
    from wincore._cli import answers
    from wincore._model.internal import indexed

    game, sets, _, check, steps = found
    lines = [answers.title(path, game)]
    for j in 0, 1:
        lines.append(f"  player {j}")
        lines += [f"    {_TITLES[key]:18}{answers.listed(game, sets[key][j])}" for key in sets]
        lines += _step_lines(steps, j) if steps else []
    if check and check.verdict:
        unproved = [answers.FROM_HOA] if indexed(game).is_specification else []
        unproved += ["A^i", "B^i", "the fatal attractors"] if steps else []
        proved = ", ".join(letters)
        lines.append(f"  {answers.coverage(proved, unproved) if unproved else 'verified'}")
    return lines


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
