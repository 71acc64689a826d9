"""Keeps the run apart from the user's modules, and its files out of the installation."""

import shlex
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis.configuration import set_hypothesis_home_dir

from properties.harness import checking
from properties.harness.options import names_a_solver

ROOT = Path(__file__).parents[2]
_BAD_INPUT, _INTERRUPTED = 2, 130

checking.COMMAND = "wincore oracle"
_seen = set()


def pytest_addoption(parser):
    parser.prog = checking.COMMAND


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    if extra := config.args[1:]:
        raise pytest.UsageError(
            f"wincore oracle takes only options, not {extra[0]!r}; "
            "--game names a game, and -k chooses tests by a word of their names"
        )
    if config.option.write_table:
        raise pytest.UsageError("--write-table is for `pytest properties/` in a clone")
    _hide_from_the_solver(config)
    with tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        status = yield
    if "interrupt" in _seen:
        return _INTERRUPTED
    if "broken module" in _seen:
        return pytest.ExitCode.INTERNAL_ERROR
    if status == pytest.ExitCode.OK and "skip" in _seen and "pass" not in _seen:
        return _BAD_INPUT
    return status


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(specs):
    """Like this process, workers import nothing from the user's folder and write no bytecode."""
    for spec in specs:
        spec.python = shlex.join([sys.executable, "-P", "-B"])


def pytest_collection_finish(session):
    _hide_from_the_solver(session.config)  # Collecting has put the folder back.


def pytest_collectreport(report):
    if report.failed:
        _seen.add("broken module")


def pytest_runtest_logreport(report):
    if report.skipped or (report.passed and report.when == "call"):
        _seen.add("skip" if report.skipped else "pass")


def pytest_keyboard_interrupt(excinfo):
    if excinfo.type is KeyboardInterrupt:  # pytest raises subclasses of it to end a run, as for -x.
        _seen.add("interrupt")


def _hide_from_the_solver(config):
    """A solver's process gets this one's `sys.path`, and may have a `properties` of its own."""
    if names_a_solver(config.option):
        sys.path[:] = [entry for entry in sys.path if entry != str(ROOT)]
