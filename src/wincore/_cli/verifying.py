"""The commands `verify` and `checker`."""

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any

import typer

import wincore
from wincore._cli.console import Status, notice, say, say_json
from wincore._cli.jobs import (
    CertificateOption,
    DeadEnds,
    DeadEndsOption,
    GameArgument,
    Job,
    JsonOption,
    MinParityOption,
    TimeoutOption,
    for_each_game,
    output_option,
    source_of,
)
from wincore._cli.outputs import check_output, result_paths, takes_standard_output, write_output
from wincore._model.errors import InputError

if TYPE_CHECKING:
    from wincore._files.certificates.certifying import Certified

_SHOWN_RANGES = 10


def verify(
    game: GameArgument,
    solution: Annotated[
        str,
        typer.Argument(
            metavar="SOLUTION",
            help="A paritysol file, PGSolver's or Oink's output, a certificate, or a controller "
            "in HOA; - is standard input.",
        ),
    ],
    complete: Annotated[
        bool, typer.Option("--complete", help="Count an undecided state as a flaw.")
    ] = False,
    moves_of: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=1,
            metavar="PLAYER",
            help="Only this player has moves; check the other region by solving.",
        ),
    ] = None,
    certificate: CertificateOption = None,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check anyone's solution, whole or partial, certificate or controller."""
    from wincore._cli import answers
    from wincore._files import synthesis
    from wincore._files.certificates.certifying import Certified, certified
    from wincore._files.certificates.checking import check_certificate, is_certificate
    from wincore._files.pgsolver.solution_reader import solution_of
    from wincore._files.source import load, name_of, reading

    if game == solution == "-":
        raise InputError("standard input can be read only once")
    is_quiet = takes_standard_output(as_json, certificate=certificate)
    target = result_paths([game], certificate, "certificate").get(game)
    if target is not None:
        check_output(target, solution)

    def require_no_option(kind: str, name: str) -> None:
        for option, value in ("--moves-of", moves_of), ("--certificate", certificate):
            if value is not None:
                raise InputError(f"{option} is for solutions, and this is {kind}", name)

    def work(job: Job) -> tuple[Certified, int, bool]:
        """The check, how many states are undecided, and whether the game comes from HOA."""
        subject, specification = job.read_with_specification()
        with reading(name_of(source := source_of(solution))):
            text = load(source)
            job.doing = "verifying"
            if specification and synthesis.holds_machine(text):
                require_no_option("HOA", text.name)
                return Certified(synthesis.check_controller(specification, text)), 0, True
            if is_certificate(text):
                require_no_option("a certificate", text.name)
                verdict, undecided = check_certificate(subject, text, complete)
                return Certified(verdict), undecided, bool(specification)
            claim = solution_of(text, subject)
        if target is None:
            check = Certified(wincore.verify(subject, claim, moves_of=moves_of, complete=complete))
        else:
            check = certified(claim, moves_of, complete)
        return check, answers.undecided_count(claim), bool(specification)

    def do(path: str) -> Status:
        check, undecided, is_from_hoa = Job(path, min_parity, dead_ends).run(work, timeout)
        written = target if check.verdict else None
        if written:
            write_output(written, check.write)
        if as_json:
            more = {"certificate": written} if target else {}
            say_json(_record(check.verdict) | {"undecided": undecided} | more)
        elif not (is_quiet and written):
            lines = _lines(check, is_from_hoa, written)
            if is_quiet:  # Standard output is kept for a certificate, even if there is none.
                notice(lines[0])
            else:
                say(*lines)
        return Status.OK if check.verdict else Status.WRONG

    for_each_game([game], as_json, do, timeout)


def checker(
    output: Annotated[
        str, output_option("Where to write it, such as check.py; - prints it.")
    ] = "-",
) -> None:
    """Write a checker of certificates that needs only Python's standard library."""
    check_output(output)
    write_output(output, wincore.write_checker)


def _record(verdict: "wincore.Verdict") -> dict[str, Any]:
    cycle = {"cycle": verdict.states} if verdict.flaw == "lost-cycle" else {}
    return {
        "valid": verdict.valid,
        "proved": verdict.proved,
        "proved_parts": verdict.proved_parts,
        "reason": verdict.reason,
        "states": sorted(set(verdict.states)),
        "flaw": verdict.flaw,
        **cycle,
        "skipped_lines": verdict.skipped_lines,
    }


def _lines(check: "Certified", is_from_hoa: bool, certificate: str | None) -> list[str]:
    from wincore._cli.answers import FROM_HOA, coverage

    verdict = check.verdict
    lines = [f"{'valid' if verdict else 'invalid'}: {verdict.reason}"]
    if verdict.skipped_lines:
        lines.append(
            f"  skipped as a banner or log, and not checked: {_ranges(verdict.skipped_lines)}"
        )
    if verdict and not verdict.proved:
        lines.append("  not proved: controllers are checked by code that is only tested")
    elif verdict and is_from_hoa:
        lines.append(f"  {coverage('what is claimed about the game', [FROM_HOA])}")
    if certificate:
        lines.append(f"  the certificate is in {certificate}")
    return lines


def _ranges(lines: Sequence[int]) -> str:
    """`line 1`, or `lines 1-3, 7`."""
    runs = [
        [line for _, line in run]
        for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0])
    ]
    shown = [f"{run[0]}-{run[-1]}" if run[1:] else f"{run[0]}" for run in runs[:_SHOWN_RANGES]]
    if len(runs) > _SHOWN_RANGES:
        shown.append(f"... ({len(lines):,} in all)")
    return f"{'lines' if lines[1:] else 'line'} {', '.join(shown)}"
