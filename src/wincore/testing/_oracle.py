"""Running the obligations of `properties/` from any installation."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from wincore._model.errors import InputError, MissingExtraError

_PACKAGE = Path(__file__).resolve().parents[1]
_SCRIPT = Path("properties", "oracle_command", "__main__.py")
_EXTRA = {"pytest": "pytest", "xdist": "pytest-xdist", "z3": "z3-solver"}
"""The modules of the extra `test`, and the distributions that they come from."""

_NOT_INHERITED = ("PYTEST_ADDOPTS", "PYTEST_PLUGINS", "PYTHONOPTIMIZE")
"""The first two configure the user's own tests. The last would switch off assertions."""

_SECONDS_TO_END = 5


def run_oracle(*options: str | os.PathLike[str]) -> int:
    """Run `wincore oracle` with these words as its options, and return its exit status.

    The report goes to this process's standard output. The status is 0 if what was checked holds,
    1 if a check failed, and 2 if the input was bad or nothing was checked.
    """
    for option in options:
        if not isinstance(option, str | os.PathLike):
            raise InputError(f"each option is one word of a command line, not {option!r}")
    missing = [name for module, name in _EXTRA.items() if not find_spec(module)]
    if missing and not {"-h", "--help"} & set(options):
        raise MissingExtraError(
            f"the oracle needs the extra 'test', and {', '.join(missing)} cannot be imported: "
            'run pip install "wincore[test]"'
        )
    environment = {name: value for name, value in os.environ.items() if name not in _NOT_INHERITED}
    environment["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    # -P keeps the script's folder off `sys.path`, and -B keeps bytecode out of the installation.
    command = [sys.executable, "-P", "-B", _script(), *options]
    with subprocess.Popen(command, env=environment) as process:
        try:
            status = process.wait()
        finally:
            _end(process)
    return status if status >= 0 else 128 - status  # As a shell reports a signal.


def _script() -> Path:
    """A wheel has the obligations inside the package, and an editable install in its clone."""
    for folder in _PACKAGE / "_oracle_files", _PACKAGE.parents[1]:
        if (folder / _SCRIPT).is_file():
            return folder / _SCRIPT
    raise InputError(
        "this installation lacks the obligations; install wincore again", str(_PACKAGE)
    )


def _end(process: "subprocess.Popen[bytes]") -> None:
    """After an interrupt, let pytest end its workers and solvers. Kill it only if it does not.

    Ctrl-C reaches it by itself, so it first gets a moment. Other signals reach only this process.
    """
    try:
        with suppress(subprocess.TimeoutExpired):
            process.wait(1)
        process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END)
    finally:
        process.kill()
