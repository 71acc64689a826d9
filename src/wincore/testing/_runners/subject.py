"""The solver under test, and what one run of it gives."""

import math
import os
import shlex
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, NamedTuple, Protocol, TypeAlias, get_args

from wincore._files.pgsolver.writer import Header, checked_header
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.solution import Solution
from wincore._model.validation import at_least
from wincore.testing._runners.command_template import split_template
from wincore_fast.arena import checked_player

Kind: TypeAlias = Literal[
    "wrong-winner",
    "bad-strategy",
    "wrong-core",
    "wrong-approximation",
    "incomplete",
    "crash",
    "timeout",
    "unreadable",
]
Computes: TypeAlias = Literal["regions", "core", "approximation"]
Sets: TypeAlias = tuple[frozenset[int], frozenset[int]]
"""The cores, or their approximations, of players 0 and 1."""


class Task(NamedTuple):
    """All that the choice of games needs to know of a solver."""

    computes: Computes = "regions"
    min_parity: bool = False
    max_priority: int | None = None


@dataclass(frozen=True)
class Subject:
    """A command template, or a function given as itself or as `module:function`.

    The other fields are the options of `wincore fuzz`.
    """

    command: str | None = None
    function: str | Callable[..., object] | None = None
    _: KW_ONLY
    computes: Computes = "regions"
    partial: bool = False
    min_parity: bool = False
    max_priority: int | None = None
    moves_of: int | None = None
    swap_owners: bool = False
    swap_winners: bool = False
    pipe: bool = False
    header: Header = "highest-id"
    timeout: float = 5.0
    warm_up: float | None = None
    folder: str = field(default_factory=os.getcwd)
    """Where relative paths and modules are found, if a worker has that folder."""

    def __post_init__(self) -> None:
        if (self.command is None) == (self.function is None):
            raise InputError("name one solver: a command, or a Python function")
        for limit in self.timeout, 1 if self.warm_up is None else self.warm_up:
            if not (isinstance(limit, int | float) and 0 < limit < math.inf):
                raise InputError(f"a time limit is a positive number of seconds, not {limit!r}")
        if self.computes not in (choices := get_args(Computes)):
            raise InputError(
                f"a solver computes one of {', '.join(choices)}, not {self.computes!r}"
            )
        if self.max_priority is not None:
            at_least(0, max_priority=self.max_priority)
        if self.moves_of is not None:
            checked_player(self.moves_of, InputError)
            if self.computes != "regions":
                raise InputError("--moves-of is for solvers of regions; a core is judged as a set")
        if self.command is None and self.pipe:
            raise InputError("--pipe is for a command; a function keeps its process anyway")
        if checked_header(self.header) != Subject.header and self.command is None:
            raise InputError("--header is for a command; a function gets a Game, and no file")
        if self.command is not None:
            if os.name != "posix":
                raise InputError("testing a program needs a POSIX system, such as Linux or WSL")
            split_template(self.command, self.pipe)

    def __str__(self) -> str:
        if callable(self.function):
            kind = type(self.function)
            module = getattr(self.function, "__module__", kind.__module__)
            return f"{module}:{getattr(self.function, '__qualname__', kind.__name__)}"
        return self.command or self.function or ""

    @property
    def options(self) -> list[str]:
        """The words of a command line that say what the solver does, and how it is asked."""
        flags = "pipe", "partial", "min_parity", "swap_owners", "swap_winners"
        words = [option_of(name) for name in flags if getattr(self, name)]
        for name in "computes", "max_priority", "moves_of", "header":
            if (value := getattr(self, name)) != getattr(Subject, name):  # Not the default.
                words += [option_of(name), str(value)]
        return words

    def replay_command(self, path: str) -> str:
        """The command line that runs this solver on one saved game."""
        words = ["wincore", "fuzz", "--python" if self.command is None else "--command", str(self)]
        words += [*self.options, "--timeout", f"{self.timeout:g}"]
        words += ["--warm-up", f"{self.warm_up:g}"] if self.warm_up else []
        return shlex.join([*words, "--replay", path])


def option_of(name: str) -> str:
    """The command-line option for a field of `Subject`."""
    return f"--{name.replace('_', '-')}"


def task_of(subject: Subject) -> Task:
    """What a solver is asked."""
    return Task(subject.computes, subject.min_parity, subject.max_priority)


def warm_up_seconds(subject: Subject) -> float:
    """How long a solver may take to get going."""
    return max(subject.timeout, subject.warm_up or max(30, 12 * subject.timeout))


@dataclass(frozen=True)
class Fault:
    """What is wrong with one run."""

    kind: Kind
    reason: str
    detail: str = ""
    """Failures of one kind and detail count as alike."""
    path: tuple[int, ...] = ()
    """The states of the escaping edge, the losing cycle or the play."""
    is_cycle: bool = False

    def is_like(self, other: "Fault") -> bool:
        """Whether the two belong in one group."""
        return (self.kind, self.detail) == (other.kind, other.detail)


Outcome: TypeAlias = Solution | Sets | Fault | None
"""An answer, the fault that left none, or None for a game that the solver declined."""


@dataclass(frozen=True)
class Run:
    """One run of a solver."""

    outcome: Outcome
    seconds: float
    answer: bytes = b""
    """As a program gave it."""
    log: bytes = b""
    may_lack_threads: bool = False
    """Whether it failed as a forked solver does that has lost its threads."""

    @property
    def has_hung(self) -> bool:
        """Whether the time limit ended it."""
        return isinstance(self.outcome, Fault) and self.outcome.kind == "timeout"


class Runner(Protocol):
    """Runs one solver on game after game."""

    @property
    def is_cold(self) -> bool:
        """Whether the solver has yet to see a game, or has lost what it prepared for one."""

    def run(self, game: Game, timeout: float, gently: bool = False) -> Run:
        """Raises `InputError` when the solver cannot start at all.

        With `gently`, a solver that runs out of time may be interrupted and asked again.
        """

    def stop(self) -> None:
        """End the solver's processes and remove its files. A later run starts afresh."""


def timed_out(timeout: float, printed: int = 0) -> Fault:
    """The fault of a run that did not end."""
    flood = f", after printing {printed:,} bytes" if printed > 2**20 else ""
    return Fault("timeout", f"no answer within {timeout:g} s{flood}")
