"""Talking to the user: results on standard output, everything else on standard error.

Nothing is printed as markup, so a label or a file name is only ever text.
"""

import csv
import enum
import json
import os
import sys
import time
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import typer

from wincore._model.errors import (
    InputError,
    OutputError,
    TimeLimitError,
    WincoreError,
    located,
    printable,
)

_LISTED_STATES = 20
_FORMULA = ("=", "+", "-", "@")
_DEBUG = "WINCORE_DEBUG"


class Status(enum.IntEnum):
    """The exit statuses."""

    OK = 0
    WRONG = 1
    BAD_INPUT = 2
    TIME_LIMIT = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


@contextmanager
def standard_output() -> Iterator[None]:
    """Write within this, so that a closed pipe and a full disk end the command cleanly."""
    if sys.stdout is None:
        raise OutputError("standard output is closed")
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        raise typer.Exit(Status.CLOSED_PIPE) from None
    except TimeLimitError:  # It is an `OSError` too.
        raise
    except OSError as error:
        raise OutputError(f"<stdout>: cannot write: {error.strerror}") from None


def say(*lines: str) -> None:
    """Print lines of the result."""
    with standard_output():
        print(*map(printable, lines), sep="\n")


def say_json(record: Mapping[str, Any]) -> None:
    """Print one object on one line."""
    with standard_output():
        print(json.dumps(record))


def say_csv(cells: Sequence[object]) -> None:
    """Print a row. A spreadsheet would run text that opens like a formula, so that gets a `'`."""
    texts = [printable(cell) if isinstance(cell, str) else cell for cell in cells]
    with standard_output():
        csv.writer(sys.stdout, lineterminator="\n").writerow(
            f"'{text}" if isinstance(text, str) and text.lstrip().startswith(_FORMULA) else text
            for text in texts
        )


def say_table(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table, in a form that is Markdown too."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.MARKDOWN)
    for index, column in enumerate(columns):
        table.add_column(column, justify="right" if index else "left")
    for row in rows:
        table.add_row(*(printable(str(cell)).replace("|", "\\|") for cell in row))
    console = Console(width=10**6, markup=False, emoji=False, highlight=False, color_system=None)
    with console.capture() as captured:
        console.print(table)
    say(*filter(None, map(str.strip, captured.get().splitlines())))


def notice(message: str) -> None:
    """Print something that is not the result."""
    with suppress(OSError):
        if sys.stderr:
            erase = "\r\x1b[K" if sys.stderr.isatty() else ""
            print(f"{erase}wincore: {printable(message)}", file=sys.stderr, flush=True)


def describe(error: Exception, path: str | None = None) -> str:
    """An error's message, naming `path` unless it names a file itself."""
    named = isinstance(error, OutputError) or (isinstance(error, InputError) and error.path)
    message = "there is not enough memory" if isinstance(error, MemoryError) else str(error)
    if not isinstance(error, WincoreError | MemoryError):
        message = (
            f"wincore itself failed, please report it ({_DEBUG}=1 shows where): "
            f"{type(error).__name__}: {message[:300]}"
        )
    return message if named else located(message, path)


def report(error: Exception, path: str | None = None) -> Status:
    """Print an error, and return its exit status."""
    notice(f"error: {describe(error, path)}")
    if not isinstance(error, WincoreError | MemoryError):
        if os.environ.get(_DEBUG):
            traceback.print_exception(error)
        return Status.INTERNAL_ERROR
    return Status.TIME_LIMIT if isinstance(error, TimeLimitError) else Status.BAD_INPUT


def count(number: int, unit: str) -> str:
    """`1 state`, `2 states`."""
    return f"{number:,} {unit}" if number == 1 else f"{number:,} {unit}s"


def listing(states: Sequence[Any], total: int | None = None) -> str:
    """How many states there are, and which if they are few."""
    total = len(states) if total is None else total
    shown = f": {' '.join(map(_shown, states))}" if 0 < total <= _LISTED_STATES else ""
    return count(total, "state") + shown


def _shown(state: object) -> str:
    """A state in a list, where a name must not look like two."""
    name = str(state)
    return name if name.split() == [name] else repr(name)


class Progress:
    """A line on standard error that says how long work is going, once it has become long.

    A terminal sees it redrawn in place; a log gets a new line at growing intervals.
    """

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._terminal = bool(sys.stderr and sys.stderr.isatty())
        self._due = 1.0 if self._terminal else 5.0
        self._live: Any = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._live.stop()

    def update(self, message: str) -> None:
        """Say where the work stands."""
        elapsed = time.monotonic() - self._start
        if elapsed < self._due:
            return
        line = f"{message} ({elapsed:.0f} s)"
        if not self._terminal:
            self._due = elapsed + min(elapsed, 30)
            notice(line)
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if not self._live:
            self._live = Live(console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._live.start()
        self._live.update(Text(printable(line), no_wrap=True, overflow="ellipsis"))
