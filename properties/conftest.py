"""The options of `pytest properties/`, and the summary that ends the run."""

import functools
import gc
import shutil
from pathlib import Path

import pytest
from hypothesis.configuration import set_hypothesis_home_dir

pytest.register_assert_rewrite("properties.claims")

import wincore  # noqa: E402
from properties.harness import results  # noqa: E402
from properties.harness.profiles import PROFILES, seed_hypothesis  # noqa: E402
from properties.harness.statement_names import statement_key  # noqa: E402
from wincore.testing import Judge, Subject  # noqa: E402

HERE = Path(__file__).parent
TABLE = HERE.parent / "docs" / "obligations.md"

set_hypothesis_home_dir(HERE.parent / ".pytest_cache" / "hypothesis")  # Not the user's folder.
seed_hypothesis()
_entries, _unchecked = [], []


def pytest_addoption(parser):
    add = parser.getgroup("wincore").addoption
    add("--profile", choices=list(PROFILES), default="default", help="how deep to check")
    add("--statement", type=statement_key, metavar="NAME", help="check only this, as in 'Lemma 5'")
    add("--game", metavar="TEXT", help="check only this game: a file, or PGSolver text")
    add("--full-table", action="store_true", help="end with every check, not only the strongest")
    add("--write-table", action="store_true", help="write the table into docs/obligations.md")
    add("--solver-command", metavar="TEMPLATE", help="test this program instead of wincore")
    add("--solver", metavar="MODULE:FUNCTION", help="test this function instead of wincore")
    add("--pipe", action="store_true", help="that program stays running, as in `wincore fuzz`")
    choices = ["regions", "core", "approximation"]
    add("--computes", choices=choices, default="regions", help="what that solver computes")
    add("--partial", action="store_true", help="that solver may leave states undecided")
    add("--min-parity", action="store_true", help="that solver uses min parity")
    add("--swap-owners", action="store_true", help="that solver reads owner 0 as the odd player")
    add("--swap-winners", action="store_true", help="that solver writes winner 0 for the odd one")
    add("--max-priority", type=int, metavar="N", help="that solver takes priorities up to N")
    add("--moves-of", type=int, metavar="PLAYER", help="that solver gives only this one's moves")
    add("--solver-timeout", type=float, default=5.0, metavar="SECONDS", help="for one game")


def pytest_configure(config):
    config.addinivalue_line("markers", "statement(key): the statement that a test checks")
    config.addinivalue_line("markers", "thorough: runs in the thorough profile alone")
    gc.set_threshold(50_000, 20, 100)  # The views keep many small sets alive, and few cycles.
    option = config.option
    if option.write_table and (
        option.statement
        or option.game
        or option.keyword
        or _subject(config)
        or option.profile != "default"
    ):
        raise pytest.UsageError("--write-table needs a whole run of the default profile")


def pytest_sessionstart(session):
    """An unreadable game, or a solver that cannot start, is status 2 and no test failure."""
    if hasattr(session.config, "workerinput"):
        return
    try:
        _given_game(session.config)
        if subject := _subject(session.config):
            with Judge(subject) as judge:
                judge.trial(wincore.Game({0: (0, 0, [0])}, min_parity=subject.min_parity))
    except wincore.WincoreError as error:
        pytest.exit(str(error), returncode=2)


def pytest_report_header(config):
    subject = _subject(config)
    under_test = (
        f"the solver {subject}" if subject else "wincore's reference and fast implementations"
    )
    return f"under test: {under_test}; profile: {config.option.profile}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    option, subject = config.option, _subject(config)

    def wanted(item):
        if not item.path.is_relative_to(HERE):
            return True
        marker = item.get_closest_marker("statement")
        if option.statement and not (marker and set(marker.args) & {option.statement, "any"}):
            return False
        if item.get_closest_marker("thorough") and not PROFILES[option.profile].four_states:
            return False
        if subject or item.path.name == "test_outside_solver.py":
            is_obligation = "obligation" in item.fixturenames
            applies = not (subject and subject.partial and is_obligation)
            return bool(subject) and applies and item.path.name == "test_outside_solver.py"
        return not option.game or item.path.name == "test_given_game.py"

    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = filter(wanted, items)


def pytest_runtest_logreport(report):
    if report.when == "call":
        _entries.extend(value for name, value in report.user_properties if name == "results")
        _unchecked.extend(name for name, _ in report.user_properties if name == "unchecked")


def pytest_sessionfinish(session):
    """A solver that answered no game is status 2, as in `wincore fuzz`."""
    if _unchecked and not hasattr(session.config, "workerinput"):
        session.exitstatus = 2


def pytest_terminal_summary(terminalreporter, exitstatus, config):
    if _entries and not hasattr(config, "workerinput"):
        table, width = results.table(_entries), shutil.get_terminal_size().columns
        is_full = config.option.full_table or _subject(config)  # A solver's table is short.
        terminalreporter.section("statements")
        for line in table if is_full else results.summary(_entries, width):
            terminalreporter.line(line)
        if not is_full:
            terminalreporter.line("--full-table shows every check, with its cases and its bound.")
        if config.option.write_table and exitstatus == 0:
            results.write_table(TABLE, table)


@pytest.fixture(scope="session")
def profile(pytestconfig):
    return PROFILES[pytestconfig.option.profile]


@pytest.fixture(scope="session")
def subject(pytestconfig):
    return _subject(pytestconfig)


@pytest.fixture(scope="session")
def given_game(pytestconfig):
    return _given_game(pytestconfig)


@pytest.fixture
def record(request):
    return functools.partial(results.record, request.node)


def _given_game(config):
    text = config.option.game
    return text and (wincore.parse(text) if ";" in text else wincore.read(text))


def _subject(config):
    option = config.option
    if option.solver_command is None and option.solver is None:
        return None
    names = "pipe", "computes", "partial", "min_parity", "max_priority", "moves_of"
    names += "swap_owners", "swap_winners"
    return Subject(
        option.solver_command,
        option.solver,
        **{name: getattr(option, name) for name in names},
        timeout=option.solver_timeout,
        folder=str(config.invocation_params.dir),
    )
