"""How pytest runs the obligations: which tests the options select, and how the run ends."""

import functools
import gc
import pickle
import shutil
import sys
import warnings
from pathlib import Path

import pytest
from hypothesis.configuration import set_hypothesis_home_dir

pytest.register_assert_rewrite("properties.claims")

import wincore  # noqa: E402
from properties.harness import options, results  # noqa: E402
from properties.harness.profiles import PROFILES, seed_hypothesis  # noqa: E402
from wincore.testing import Judge  # noqa: E402
from wincore_fast.compiling import Mode, running  # noqa: E402

HERE = Path(__file__).parent
TABLE = HERE.parent / "docs" / "obligations.md"
BAD_INPUT = 2
"""The status of a run that could check nothing, as in wincore's commands."""

_SUBJECT, _GAME = pytest.StashKey(), pytest.StashKey()

set_hypothesis_home_dir(HERE.parent / ".pytest_cache" / "hypothesis")  # Not the user's folder.
seed_hypothesis()
_entries = []


def pytest_addoption(parser):
    add = parser.getgroup("wincore").addoption
    options.add_options(add)
    add("--write-table", action="store_true", help="write the table into docs/obligations.md")


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config):
    """Read the game and try the solver before any test, so that bad input is reported once."""
    try:
        subject = options.named_solver(config.option, config.invocation_params.dir)
        config.stash[_SUBJECT] = subject
        if _is_worker(config):
            config.stash[_GAME] = pickle.loads(config.workerinput["game"])
            return None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", wincore.InputWarning)
            config.stash[_GAME] = options.named_game(config.option)
        for warning in caught:
            print(f"wincore: warning: {warning.message}", file=sys.stderr)
        if subject:
            with Judge(subject) as judge:
                judge.trial(wincore.Game({0: (0, 0, [0])}, min_parity=subject.min_parity))
    except wincore.WincoreError as error:
        print(f"wincore: error: {error}", file=sys.stderr)
        return BAD_INPUT
    return None


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """Workers get the game itself, since its file may be a pipe that can be read only once."""
    node.workerinput["game"] = pickle.dumps(node.config.stash[_GAME])


def pytest_configure(config):
    config.addinivalue_line("markers", "statement(key): the statement that a test checks")
    config.addinivalue_line("markers", "thorough: runs in the thorough profile alone")
    gc.set_threshold(50_000, 20, 100)  # The views keep many small sets alive, and few cycles.
    option = config.option
    if option.write_table and (
        _is_narrowed(option) or option.keyword or option.profile != "default"
    ):
        raise pytest.UsageError("--write-table needs a whole run of the default profile")


def pytest_report_header(config):
    subject = config.stash[_SUBJECT]
    under_test = f"the solver {subject}" if subject else "wincore's two implementations"
    return f"under test: {under_test}; profile: {config.option.profile}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    option, subject = config.option, config.stash[_SUBJECT]

    def wanted(item):
        if not item.path.is_relative_to(HERE):
            return True
        marker = item.get_closest_marker("statement")
        if option.statement and not (marker and set(marker.args) & {option.statement, "any"}):
            return False
        if item.get_closest_marker("thorough") and not PROFILES[option.profile].four_states:
            return False
        if item.path.name == "test_outside_solver.py":
            if not subject or (subject.partial and "obligation" in item.fixturenames):
                return False
            return not option.game or "given_game" in item.fixturenames
        return not subject and (not option.game or item.path.name == "test_given_game.py")

    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = filter(wanted, items)


def pytest_runtest_logreport(report):
    if report.when == "call":
        _entries.extend(value for name, value in report.user_properties if name == "results")


def pytest_sessionfinish(session):
    if session.exitstatus == pytest.ExitCode.OK and _has_checked_nothing(session.config):
        session.exitstatus = BAD_INPUT


def pytest_terminal_summary(terminalreporter, exitstatus, config):
    if _entries and not _is_worker(config):
        table, width = results.table(_entries), shutil.get_terminal_size().columns
        is_full = config.option.full_table or config.stash[_SUBJECT]  # A solver's table is short.
        terminalreporter.section("statements")
        for line in table if is_full else results.summary(_entries, width):
            terminalreporter.line(line)
        if not is_full:
            terminalreporter.line("--full-table shows every check, with its cases and its bound.")
        if config.option.write_table and exitstatus == 0:
            results.write_table(TABLE, table)
    if exitstatus == pytest.ExitCode.NO_TESTS_COLLECTED and _is_narrowed(config.option):
        terminalreporter.line("Nothing was checked: no obligation fits these options.", red=True)
    elif exitstatus == pytest.ExitCode.OK and _has_checked_nothing(config):
        cause = "the lines above say why" if _asked_for(config) else "no obligation applies"
        terminalreporter.line(f"Nothing was checked: {cause}.", red=True)


@pytest.fixture(scope="session", autouse=True)
def machine_code():
    """The obligations check compiled kernels, even on games too small to be worth compiling for."""
    with running(Mode.COMPILED, unless_set=True):
        yield


@pytest.fixture(scope="session")
def profile(pytestconfig):
    return PROFILES[pytestconfig.option.profile]


@pytest.fixture(scope="session")
def subject(pytestconfig):
    return pytestconfig.stash[_SUBJECT]


@pytest.fixture(scope="session")
def given_game(pytestconfig):
    return pytestconfig.stash[_GAME]


@pytest.fixture
def record(request):
    return functools.partial(results.record, request.node)


def _is_worker(config):
    return hasattr(config, "workerinput")


def _is_narrowed(option):
    return bool(option.statement or option.game or options.names_a_solver(option))


def _asked_for(config):
    return [entry for entry in _entries if config.option.statement in (None, entry["statement"])]


def _has_checked_nothing(config):
    """Whether the run was to check statements, and none of them was seen to hold."""
    if _is_worker(config) or config.option.collectonly:
        return False
    holds = any(entry["result"] == results.HOLDS for entry in _asked_for(config))
    return not holds and bool(_entries or _is_narrowed(config.option))
