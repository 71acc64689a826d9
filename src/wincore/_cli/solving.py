"""The command `solve`."""

import functools
import time
from typing import TYPE_CHECKING, Annotated

import typer

import wincore
from wincore._analysis.registry import SOLVERS, solver_info
from wincore._cli.console import Status, notice, say, say_json
from wincore._cli.jobs import (
    CertificateOption,
    DeadEnds,
    DeadEndsOption,
    GamesArgument,
    Header,
    HeaderOption,
    Job,
    JsonOption,
    MinParityOption,
    TimeoutOption,
    for_each_game,
    is_a_batch,
    output_option,
    with_folders_opened,
)
from wincore._cli.outputs import (
    refuse_shared_paths,
    result_paths,
    takes_standard_output,
    write_output,
)

if TYPE_CHECKING:
    from wincore._cli.controllers import Synthesis

_SOLVER_HELP = "; ".join(
    f"{name}: {info.description}{'' if info.complete else ' (partial)'}"
    for name, info in SOLVERS.items()
)


def solve(
    games: GamesArgument,
    solver: Annotated[str, typer.Option(metavar="NAME", help=f"{_SOLVER_HELP}.")] = "auto",
    verify: Annotated[
        bool, typer.Option("--verify", help="Check the strategies, and any controller.")
    ] = False,
    output: Annotated[
        str | None,
        output_option("Write a paritysol file, or one for each game into a folder; - prints it."),
    ] = None,
    controller: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="HOA: write the winning strategy as a Mealy machine, to a file, a folder or -.",
        ),
    ] = None,
    certificate: CertificateOption = None,
    reachable: Annotated[
        bool, typer.Option("--reachable", help="Keep the moves that plays from the start can meet.")
    ] = False,
    rounds: Annotated[
        bool, typer.Option("--rounds", help="Add what each round of a partial solver decides.")
    ] = False,
    header: HeaderOption = Header.HIGHEST_ID,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compute the winning regions and strategies."""
    from wincore._analysis.rules import rule_of
    from wincore._cli import answers

    solver_info(solver)
    rule = rule_of(solver) if rounds else None
    is_batch, games = is_a_batch(games), with_folders_opened(games)
    outputs = {"solution": output, "controller": controller, "certificate": certificate}
    is_quiet = takes_standard_output(as_json, **outputs)
    paths = {kind: result_paths(games, named, kind, is_batch) for kind, named in outputs.items()}
    refuse_shared_paths(**paths)
    targets, machines, certificates = paths.values()

    def work(job: Job) -> tuple[answers.Solved, "Synthesis | None"]:
        begun = time.perf_counter()
        game, specification = job.read_with_specification() if machines else (job.read(), None)
        job.doing, read = "solving", time.perf_counter()
        solution = wincore.solve(game, solver)
        job.doing, solved = "verifying", time.perf_counter()
        kept = solution.reachable() if reachable else None
        check = answers.checked(solution, verify, bool(certificates))
        if check and check.verdict and kept:
            check = check._replace(verdict=wincore.verify(game, kept))
        seconds = {"read": read - begun, "solve": solved - read}
        result = answers.Solved(
            solution, kept, check, seconds, wincore.rounds(game, rule) if rule else None
        )
        if not machines or (check and not check.verdict):
            return result, None
        from wincore._cli.controllers import synthesised

        job.doing = "building the controller"
        return result, synthesised(specification, solution, check is not None)

    def do(path: str) -> Status:
        solved, synthesis = Job(path, min_parity, dead_ends).run(work, timeout)
        status, keys, lines = Status.OK, {}, []
        if solved.check and not solved.check.verdict:
            status, reason = Status.WRONG, solved.check.verdict.reason
            notice(f"error: {path}: wincore's solution is wrong, please report it: {reason}")
        else:
            if targets:
                kept = solved.reachable or solved.solution
                write = functools.partial(wincore.write_solution, kept, header=header.value)
                write_output(targets[path], write)
            if solved.check and certificates:
                write_output(certificates[path], solved.check.write)
                keys["certificate"] = certificates[path]
                lines.append(f"  the certificate is in {certificates[path]}")
        if synthesis:
            status = synthesis.deliver(path, machines[path])
            keys |= synthesis.record(machines[path])
            lines.append(f"  {synthesis.summary(machines[path])}")
        if as_json:
            say_json(answers.solution_record(path, solved) | keys)
        elif not is_quiet:
            has_controller = bool(synthesis and synthesis.controller)
            say(*answers.solution_summary(path, solved, has_controller), *lines)
        return status

    for_each_game(games, as_json, do, timeout)
