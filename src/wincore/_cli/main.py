"""The `wincore` command: its subcommands, and how it ends."""

import gc
import os
import sys
import threading
import warnings
from contextlib import suppress
from typing import Annotated, Any, NoReturn

import typer

import wincore
from wincore._cli import (
    cache,
    comparing,
    cores,
    experiments,
    files,
    fuzzing,
    oracle,
    signals,
    solving,
    verifying,
)
from wincore._cli.console import Status, notice, report, say

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    solving.solve,
    cores.core,
    cores.explain,
    verifying.verify,
    verifying.checker,
    comparing.compare,
    fuzzing.fuzz,
    files.generate,
    files.convert,
    files.draw,
    cache.cache,
):
    app.command(cls=files.GenerateCommand if command is files.generate else None)(command)
app.command(context_settings=oracle.SETTINGS)(oracle.oracle)
app.add_typer(experiments.app, name="reproduce")


def _show_version(asked: bool) -> None:
    if asked:
        say(f"wincore {wincore.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Solve parity games, compute their winning cores, and test other solvers.

    Exit status: 0 done, 1 a checked answer is wrong, 2 bad input or usage, 3 time limit,
    70 an error in wincore.
    """


def run(arguments: list[str]) -> int:
    """Run a command and return its exit status."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", wincore.InputWarning)
        warnings.showwarning = _show_warning
        try:
            status = typer.main.get_command(app).main(arguments, "wincore")
        except SystemExit as ending:
            status = _status_of(ending)
        except Exception as error:
            status = Status.INTERRUPTED if signals.has_come() else report(error)
        except KeyboardInterrupt:
            status = Status.INTERRUPTED
    return int(status or 0)


def _status_of(ending: SystemExit) -> int:
    """Typer ends with 1 for troubles of its own, but that status says that an answer is wrong."""
    cause = ending.__context__
    if ending.code in (0, None) or isinstance(cause, typer.Exit):
        return int(ending.code or 0)
    if isinstance(cause, BrokenPipeError):
        return Status.CLOSED_PIPE
    if isinstance(ending.code, int) and ending.code != Status.WRONG:
        return ending.code
    return report(RuntimeError(repr(cause or ending)))


def main() -> NoReturn:
    """The entry point."""
    gc.set_threshold(100_000)  # Importing makes many objects and no garbage.
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    status = Status.INTERRUPTED.value
    with suppress(KeyboardInterrupt), signals.as_interrupts():
        status = run(sys.argv[1:])
    with suppress(OSError, AttributeError):
        sys.stderr.flush()
    # Output was flushed as it was written. A stopped thread may still be compiling, and a broken
    # output would fail again while Python shuts down, so in those cases it does not.
    if status >= Status.BAD_INPUT and "multiprocessing.synchronize" not in sys.modules:
        os._exit(status)
    if any(thread.name == "wincore-work" for thread in threading.enumerate()):
        os._exit(status)
    gc.freeze()
    sys.exit(status)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    notice(f"warning: {message}")
