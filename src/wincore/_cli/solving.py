"""The commands `solve` and `verify`."""

import functools
import time
from typing import TYPE_CHECKING, Annotated

import typer

import wincore
from wincore._analysis.registry import SOLVERS, solver_info
from wincore._cli.console import Status, notice, say, say_json
from wincore._cli.jobs import (
    DeadEnds,
    DeadEndsOption,
    GameArgument,
    GamesArgument,
    Header,
    HeaderOption,
    Job,
    JsonOption,
    MinParityOption,
    TimeoutOption,
    for_each_game,
    output_option,
    source_of,
)
from wincore._cli.outputs import refuse_shared_paths, result_paths, write_output
from wincore._model.errors import InputError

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
    reachable: Annotated[
        bool, typer.Option("--reachable", help="Keep the moves that plays from the start can meet.")
    ] = False,
    header: HeaderOption = Header.HIGHEST_ID,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compute the winning regions and strategies."""
    from wincore._cli import answers

    solver_info(solver)
    printing = {"-o -": output == "-", "--controller -": controller == "-", "--json": as_json}
    if len(asked := [option for option, is_set in printing.items() if is_set]) > 1:
        raise InputError(f"{asked[0]} and {asked[1]} both need standard output; choose one")
    targets = {} if output is None else result_paths(games, output, "solution")
    machines = {} if controller is None else result_paths(games, controller, "controller")
    refuse_shared_paths(targets, machines)

    def work(job: Job) -> tuple[answers.Solved, "Synthesis | None"]:
        begun = time.perf_counter()
        game, specification = job.read_with_specification() if machines else (job.read(), None)
        job.doing, read = "solving", time.perf_counter()
        solution = wincore.solve(game, solver)
        job.doing, solved = "verifying", time.perf_counter()
        kept = solution.reachable() if reachable else None
        verdict = wincore.verify(game, solution) if verify else None
        if verdict and kept:
            verdict = wincore.verify(game, kept)
        seconds = {"read": read - begun, "solve": solved - read}
        result = answers.Solved(solution, kept, verdict, seconds)
        if not machines or (verify and not verdict):
            return result, None
        from wincore._cli.controllers import synthesised

        job.doing = "building the controller"
        return result, synthesised(specification, solution, verify)

    def do(path: str) -> Status:
        solved, synthesis = Job(path, min_parity, dead_ends).run(work, timeout)
        status = Status.OK
        if solved.verdict is not None and not solved.verdict:
            status, reason = Status.WRONG, solved.verdict.reason
            notice(f"error: {path}: wincore's solution is wrong, please report it: {reason}")
        elif path in targets:
            kept = solved.reachable or solved.solution
            write = functools.partial(wincore.write_solution, kept, header=header.value)
            write_output(targets[path], write)
        if synthesis:
            status = synthesis.deliver(path, machines[path])
        if as_json:
            more = synthesis.record(machines[path]) if synthesis else {}
            say_json(answers.solution_record(path, solved) | more)
        elif not asked:
            lines = [f"  {synthesis.summary(machines[path])}"] if synthesis else []
            say(*answers.solution_summary(path, solved), *lines)
        return status

    for_each_game(games, as_json, do)


def verify(
    game: GameArgument,
    solution: Annotated[
        str,
        typer.Argument(
            metavar="SOLUTION",
            help="A paritysol file, PGSolver's or Oink's output, or a controller in HOA; "
            "- is standard input.",
        ),
    ],
    moves_of: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=1,
            metavar="PLAYER",
            help="Only this player has moves; check the other region by solving.",
        ),
    ] = None,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
    timeout: TimeoutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check anyone's solution, whole or partial, or anyone's controller."""
    from wincore._cli import answers
    from wincore._files import synthesis
    from wincore._files.pgsolver.solution_reader import solution_of
    from wincore._files.source import load, name_of, reading

    if game == solution == "-":
        raise InputError("standard input can be read only once")

    def work(job: Job) -> tuple["wincore.Verdict", int]:
        subject, specification = job.read_with_specification()
        with reading(name_of(source := source_of(solution))):
            text = load(source)
            if specification and synthesis.holds_machine(text):
                if moves_of is not None:
                    raise InputError("--moves-of is for solutions, and this is HOA", text.name)
                job.doing = "verifying"
                return synthesis.check_controller(specification, text), 0
            claim = solution_of(text, subject)
        job.doing = "verifying"
        return wincore.verify(claim.game, claim, moves_of=moves_of), answers.undecided_count(claim)

    def do(path: str) -> Status:
        verdict, undecided = Job(path, min_parity, dead_ends).run(work, timeout)
        if as_json:
            cycle = {"cycle": verdict.states} if verdict.flaw == "lost-cycle" else {}
            record = {"valid": verdict.valid, "proved": verdict.proved, "reason": verdict.reason}
            record |= {"states": sorted(set(verdict.states)), "flaw": verdict.flaw}
            say_json(record | cycle | {"undecided": undecided})
        else:
            say(f"{'valid' if verdict else 'invalid'}: {verdict.reason}")
        return Status.OK if verdict else Status.WRONG

    for_each_game([game], as_json, do)
