"""What the commands share: their options, reading games, and running work under watch."""

import enum
import functools
import os
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

import wincore
from wincore._cli.cache import begin_compiling
from wincore._cli.console import (
    Progress,
    Status,
    describe,
    report,
    say_json,
)
from wincore._cli.signals import raise_if_signalled
from wincore._model.errors import InputError, OutputError

if TYPE_CHECKING:
    from wincore._files.hoa.reader import Specification
    from wincore._files.source import Source

Result = TypeVar("Result")


_GAME_NAME = re.compile(r"(?is)[^.].*\.(pg|gm|e?hoa|dot|gv)(\.(gz|bz2|xz))?")


class DeadEnds(enum.StrEnum):
    """What a state without a successor means."""

    REFUSE = "refuse"
    LOSE = "lose"
    OPEN = "open"


class Header(enum.StrEnum):
    """What the number in the first line of a PGSolver file means."""

    HIGHEST_ID = "highest-id"
    COUNT = "count"


GameArgument = Annotated[
    str,
    typer.Argument(metavar="GAME", help="A PGSolver, HOA or DOT file, or - for standard input."),
]
GamesArgument = Annotated[
    list[str],
    typer.Argument(
        metavar="GAME...",
        help="PGSolver, HOA or DOT files, folders of them, or - for standard input.",
    ),
]
MinParityOption = Annotated[
    bool,
    typer.Option(
        "--min-parity", help="The least priority that recurs decides. HOA says so itself."
    ),
]
DeadEndsOption = Annotated[
    DeadEnds,
    typer.Option(
        help="A state without a successor is refused, is lost by its owner, or is open: not "
        "explored yet. Only solve and verify take open states."
    ),
]
HeaderOption = Annotated[
    Header,
    typer.Option(
        help="Write `parity N;` as PGSolver does, or with the number of rows as Oink does."
    ),
]
CertificateOption = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        help="Check the answer, and write a certificate for it: to a file, a folder or -.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
TimeoutOption = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Give up on a game after this long.")
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
]
WorkersOption = Annotated[
    int | None, typer.Option(min=1, help="Local processes.  [default: one for each CPU]")
]


def output_option(text: str) -> Any:
    """The option `-o`."""
    return typer.Option("--output", "-o", metavar="FILE", help=text)


@dataclass
class Job:
    """The work on one game, which says what it is doing as it goes."""

    path: str
    min_parity: bool = False
    dead_ends: DeadEnds = DeadEnds.REFUSE
    doing: str = "reading"
    states: int = 0

    def read(self) -> "wincore.Game":
        """The game."""
        game = wincore.read(
            source_of(self.path), min_parity=self.min_parity, dead_ends=self.dead_ends.value
        )
        self.states = len(game)
        return game

    def read_with_specification(self) -> tuple["wincore.Game", "Specification | None"]:
        """The game, and for HOA what a controller is built from and checked against."""
        from wincore._files.synthesis import read_with_specification

        found = read_with_specification(source_of(self.path), self.min_parity, self.dead_ends.value)
        self.states = len(found[0])
        return found

    def run(self, work: Callable[["Job"], Result], timeout: float | None = None) -> Result:
        """`work(self)`, with progress and a time limit, and open to Ctrl-C."""
        from wincore._analysis.supervision import supervised

        announce_compiling()
        with Progress() as progress:

            def tick(meter: Any) -> None:
                message = f"{self.path}: {self.doing}"
                if self.doing == "solving":
                    message += f", {meter.decided:,} of {self.states:,} states decided"
                if meter.steps:
                    message += f", {meter.steps:,} steps"
                progress.update(message)

            return supervised(lambda _: work(self), timeout=timeout, tick=tick)


def for_each_game(
    paths: Sequence[str], as_json: bool, do: Callable[[str], Status], timeout: float | None = None
) -> None:
    """Do each game, report the bad ones, and exit with the worst status.

    `timeout` ends the writing of a game's files. `Job.run` applies it to the work before that.
    """
    from wincore._analysis.supervision import time_limit

    if paths.count("-") > 1:
        raise InputError("standard input can be read only once")
    worst = Status.OK
    for path in paths:
        try:
            with time_limit(timeout):
                worst = max(worst, do(path))
        except (OutputError, typer.Exit):
            raise
        except Exception as error:
            raise_if_signalled()
            worst = max(worst, report(error, path))
            if as_json:
                say_json({"game": path, "error": describe(error, path)})
    raise typer.Exit(worst)


def is_a_batch(paths: Sequence[str]) -> bool:
    """Whether the results go into a folder. For a folder of games they do, even if it has one."""
    return len(paths) > 1 or os.path.isdir(paths[0])


def with_folders_opened(paths: Sequence[str]) -> list[str]:
    """The paths, with the games of each folder in its place: by name, and without subfolders."""
    games = []
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            games.append(path)
            continue
        try:
            names = sorted(filter(_GAME_NAME.fullmatch, os.listdir(path)))
        except OSError as error:
            raise InputError(f"cannot read the folder: {error.strerror}", path) from None
        inside = [os.path.join(path, name) for name in names]
        if not (inside := [game for game in inside if not os.path.isdir(game)]):
            cause = "the folder has no file named *.pg, *.gm, *.hoa, *.ehoa, *.dot or *.gv"
            raise InputError(cause, path)
        games += inside
    return games


def state_named(game: "wincore.Game", name: str) -> Any:
    """The state that a command-line argument names."""
    has_numbers = isinstance(game.initial, int)
    return int(name) if has_numbers and re.fullmatch(r"-?[0-9]{1,40}", name) else name


def states_named(game: "wincore.Game", text: str) -> list[Any]:
    """The states of a list with commas, unless the whole text is the name of one."""
    is_name = not isinstance(game.initial, int) and text in game.states
    return [text] if is_name else [state_named(game, name.strip()) for name in text.split(",")]


def source_of(path: str) -> "Source":
    """What to read for a command-line argument."""
    if path != "-":
        return path
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return sys.stdin.buffer


@functools.cache
def announce_compiling() -> None:
    """Explain the wait, once, if Numba has to compile."""
    from wincore_fast.compiling import when_compiling

    when_compiling(begin_compiling)
