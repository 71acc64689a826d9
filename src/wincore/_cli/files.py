"""The commands `generate`, `convert` and `draw`."""

import enum
import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

import wincore
from wincore._cli.console import Status, notice
from wincore._cli.jobs import (
    DeadEnds,
    DeadEndsOption,
    GameArgument,
    Header,
    HeaderOption,
    Job,
    MinParityOption,
    for_each_game,
    output_option,
    source_of,
    state_named,
    states_named,
)
from wincore._cli.outputs import check_output, note_misleading_name, write_output
from wincore._model.errors import InputError

OutputOption = Annotated[str, output_option("Where to write; - is standard output.")]


class Form(enum.StrEnum):
    """What `convert` writes."""

    MAX = "max"
    MIN = "min"
    DOT = "dot"


class GenerateCommand(TyperCommand):
    """Lists the families in its help. They import NumPy, so that waits until the help is shown."""

    def format_epilog(self, context: Any, formatter: Any) -> None:
        from wincore.generators import FAMILIES

        with formatter.section("Families"):
            for name, family in FAMILIES.items():
                formatter.write_text(" ".join([name, *_numbers_of(family)]))


def _numbers_of(family: Callable[..., object]) -> list[str]:
    parameters = inspect.signature(family).parameters
    return [name.upper() for name, p in parameters.items() if p.kind != p.KEYWORD_ONLY]


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="One of those below.")],
    numbers: Annotated[
        list[int] | None, typer.Argument(metavar="ARG...", help="The family's numbers.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Chooses the random game.")] = 0,
    lowest: Annotated[
        int | None, typer.Option(help="random: the least priority.  [default: 0]")
    ] = None,
    self_loops: Annotated[
        bool | None,
        typer.Option("--self-loops/--no-self-loops", help="random: allow them.  [default: yes]"),
    ] = None,
    unfair: Annotated[
        bool | None, typer.Option("--unfair", help="elevator: serve the latest request first.")
    ] = None,
    min_parity: Annotated[bool, typer.Option("--min-parity", help="Write min parity.")] = False,
    output: OutputOption = "-",
) -> None:
    """Write a game of a benchmark family."""
    from wincore.generators import FAMILIES

    if family not in FAMILIES:
        raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
    parameters = inspect.signature(FAMILIES[family]).parameters
    needed = _numbers_of(FAMILIES[family])
    if len(numbers or []) != len(needed):
        raise InputError(f"the form is: wincore generate {family} {' '.join(needed)}")
    options: dict[str, Any] = {"seed": seed} if "seed" in parameters else {}
    for name, value in {"lowest": lowest, "self_loops": self_loops, "unfair": unfair}.items():
        if value is not None:
            if name not in parameters:
                raise InputError(f"--{name.replace('_', '-')} does not apply to {family}")
            options[name] = value
    check_output(output)
    game = Job(family, doing="generating").run(
        lambda _: FAMILIES[family](*numbers or [], **options)
    )
    write_output(output, functools.partial(wincore.write, game, min_parity=min_parity))
    note_misleading_name(output, "PGSolver")


def convert(
    game: GameArgument,
    output: OutputOption = "-",
    to: Annotated[
        Form | None,
        typer.Option(
            help="Max parity, min parity or DOT.  [default: dot for .dot and .gv, or max]"
        ),
    ] = None,
    product: Annotated[
        int | None,
        typer.Option(min=0, max=1, metavar="PLAYER", help="Write this player's product game."),
    ] = None,
    portable: Annotated[
        bool, typer.Option("--portable", help="Ids from 0, small priorities, no start line.")
    ] = False,
    header: HeaderOption = Header.HIGHEST_ID,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
) -> None:
    """Rewrite a game as clean PGSolver, as DOT, or as a product game."""
    check_output(output, game)
    form = to or (Form.DOT if output.lower().endswith((".dot", ".gv")) else Form.MAX)

    def do(path: str) -> Status:
        from wincore._model.internal import indexed

        result = Job(path, min_parity, dead_ends).run(
            lambda job: job.read() if product is None else wincore.product_game(job.read(), product)
        )
        write = functools.partial(wincore.write, result, header=header.value)
        if form == Form.DOT:
            write_output(output, functools.partial(write, format="dot"))
            note_misleading_name(output, "DOT")
            return Status.OK
        write_output(
            output, functools.partial(write, min_parity=form == Form.MIN, portable=portable)
        )
        note_misleading_name(output, "PGSolver")
        if result.min_parity and to is None:
            notice("the result is max parity; --to min keeps the priorities")
        if portable and indexed(result).start:
            notice(f"the start line is left out; the start is state {indexed(result).start} there")
        if indexed(result).names.has_gaps and not portable:
            notice("the ids have gaps, which Oink refuses; --portable renumbers them")
        return Status.OK

    for_each_game([game], False, do)


def draw(
    game: GameArgument,
    output: Annotated[str, output_option("The picture: .svg, .png, .pdf, or .tex for TikZ.")],
    steps: Annotated[bool, typer.Option("--steps", help="Show A^i and B^i shrinking.")] = False,
    around: Annotated[
        str | None, typer.Option(metavar="STATE", help="Draw only this state's neighbourhood.")
    ] = None,
    radius: Annotated[int, typer.Option(min=0, help="How many edges away that reaches.")] = 2,
    solution: Annotated[
        str | None, typer.Option(metavar="FILE", help="Show this solution, not the cores.")
    ] = None,
    highlight: Annotated[
        list[str] | None,
        typer.Option(metavar="STATE,...", help="Pick out these states. May be repeated."),
    ] = None,
    explain: Annotated[
        str | None, typer.Option(metavar="STATE", help="Pick out the play that explains this one.")
    ] = None,
    named_sets: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=STATE,...", help="Show a set of yours. May be repeated."
        ),
    ] = None,
    no_legend: Annotated[bool, typer.Option("--no-legend", help="Leave the legend out.")] = False,
    min_parity: MinParityOption = False,
    dead_ends: DeadEndsOption = DeadEnds.REFUSE,
) -> None:
    """Draw a game with its regions, cores and moves."""
    from wincore._analysis.explaining import explain_by
    from wincore._files.sink import write_blocks
    from wincore._pictures.drawing import Request, format_of, picture

    check_output(output, game, *filter(None, [solution]))
    if game == solution == "-":
        raise InputError("standard input can be read only once")
    form = format_of(output)

    def work(job: Job) -> bytes:
        subject = job.read()
        job.doing = "drawing"
        named = functools.partial(state_named, subject)
        asked = None if explain is None else named(explain)
        cores = None if explain is None else wincore.cores(subject)
        request = Request(
            steps,
            None if around is None else named(around),
            radius,
            None if solution is None else wincore.read_solution(source_of(solution), subject),
            [s for text in highlight for s in states_named(subject, text)] if highlight else None,
            None if cores is None else explain_by(cores, asked),
            cores,
            _sets_named(subject, named_sets) if named_sets else None,
            not no_legend,
        )
        return picture(subject, form, request)

    def do(path: str) -> Status:
        # Written on this thread, which a signal reaches, so that no draft is left behind.
        write_blocks(output, [Job(path, min_parity, dead_ends).run(work)])
        return Status.OK

    for_each_game([game], False, do)


def _sets_named(game: "wincore.Game", texts: list[str]) -> dict[str, list[Any]]:
    sets: dict[str, list[Any]] = {}
    for text in texts:
        name, sign, states = text.partition("=")
        if not (name and sign):
            raise InputError(f"--set takes NAME=STATE,..., not {text!r}")
        sets.setdefault(name, []).extend(states_named(game, states) if states else ())
    return sets
