"""The options that `pytest properties/` and `wincore oracle` share, and what they name."""

import os

import wincore
import wincore_reference as reference
from properties.harness.profiles import PROFILES
from properties.harness.statement_names import statement_key
from wincore.testing import Subject
from wincore_reference import limits

_ABOUT_THE_SOLVER = {
    "--pipe": {
        "action": "store_true",
        "help": "that program stays running, as in `wincore fuzz`",
    },
    "--header": {
        "choices": ["highest-id", "count"],
        "help": "what that program takes `parity N;` to mean; by default the highest id",
    },
    "--computes": {
        "choices": ["regions", "core", "approximation"],
        "help": "what that solver computes; by default the winning regions",
    },
    "--partial": {"action": "store_true", "help": "that solver may leave states out"},
    "--min-parity": {"action": "store_true", "help": "that solver uses min parity"},
    "--swap-owners": {
        "action": "store_true",
        "help": "that solver reads owner 0 as the odd player",
    },
    "--swap-winners": {
        "action": "store_true",
        "help": "that solver writes winner 0 for the odd player",
    },
    "--max-priority": {"type": int, "metavar": "N", "help": "that solver takes priorities up to N"},
    "--moves-of": {
        "type": int,
        "metavar": "PLAYER",
        "help": "that solver gives the moves of this player only",
    },
    "--solver-timeout": {
        "type": float,
        "metavar": "SECONDS",
        "help": "how long that solver may take for one game; by default 5",
    },
}
"""Each sets the field of `Subject` that has its name, less any `solver-`."""


def add_options(add):
    """`add` is pytest's `addoption` or argparse's `add_argument`."""
    add("--profile", choices=list(PROFILES), default="default", help="how deep to check")
    add("--statement", type=statement_key, metavar="NAME", help="check only this, as in 'Lemma 5'")
    add("--game", metavar="GAME", help="check only this game: a file, or PGSolver text")
    add("--full-table", action="store_true", help="end with every check, not only the strongest")
    add("--solver-command", metavar="TEMPLATE", help="test this program instead of wincore")
    add("--solver", metavar="MODULE:FUNCTION", help="test this function instead of wincore")
    for flag, settings in _ABOUT_THE_SOLVER.items():
        add(flag, default=None, **settings)


def names_a_solver(option):
    return option.solver_command is not None or option.solver is not None


def named_solver(option, folder):
    """The `Subject` of `--solver` or `--solver-command`, or None. Raises `InputError`."""
    fields = {}
    for flag in _ABOUT_THE_SOLVER:
        name = flag.removeprefix("--").replace("-", "_")
        if (value := getattr(option, name)) is not None:
            if not names_a_solver(option):
                raise wincore.InputError(f"{flag} needs --solver or --solver-command")
            fields[name.removeprefix("solver_")] = value
    if not names_a_solver(option):
        return None
    return Subject(option.solver_command, option.solver, **fields, folder=str(folder))


def named_game(option):
    """The game of `--game`, or None. Raises `InputError` for one that no obligation can take."""
    if (text := option.game) is None:
        return None
    if text.strip() in ("", "-"):
        raise wincore.InputError(f"--game takes a file or the rows of a game, not {text!r}")
    is_file = ";" not in text or os.path.exists(text)
    game = wincore.read(text) if is_file else wincore.parse(text)
    if not len(game):
        raise wincore.InputError("--game has no states, so there is nothing to check")
    try:
        game.to_reference()
    except (reference.TooLargeError, wincore.LimitError):
        raise wincore.InputError(
            f"--game is too large: the obligations take up to {limits.MAX_STATES:,} states and "
            f"{limits.MAX_EDGES:,} edges. `wincore core --verify` checks the answers for any game"
        ) from None
    return game
