"""Running an obligation on a game, and turning a failure into something to replay."""

import functools
import re
import shlex

import pytest

import properties.claims  # noqa: F401
import wincore
import wincore_reference as reference
from properties.harness.registry import NOT_APPLICABLE, OBLIGATIONS
from properties.harness.views import play_from, view
from wincore.testing import shrink
from wincore_fast.meter import Meter
from wincore_fast.tuning import recording

COMMAND = "pytest properties/"
"""How this run was started, for the commands that replay a failure."""

MOST_STEPS = 10**9
"""Of any one computation on a sampled game. So a kernel that never ends fails, with its game."""


def cases(*domains):
    """Each obligation of these domains with each of its implementations."""
    return [
        (o, implementation)
        for o in OBLIGATIONS
        if o.domain in domains
        for implementation in o.implementations
    ]


def parameters(chosen):
    """Those cases for `parametrize`, marked with their statements."""
    return [
        pytest.param(
            o,
            implementation,
            id=f"{o.name}-{implementation}",
            marks=pytest.mark.statement(o.statement),
        )
        for o, implementation in chosen
    ]


def check(obligation, implementation, game):
    """Run an obligation for both players on a reference game, and say whether it applied."""
    subject = lasso_of(game) if obligation.domain == "lasso" else view(implementation, game)
    most = MOST_STEPS * (100 if obligation.statement == "scale" else 1)
    usual, Meter.__init__.__kwdefaults__ = Meter.__init__.__kwdefaults__, {"patience": most}
    try:
        return [obligation.check(subject, j) for j in (0, 1)] != [NOT_APPLICABLE] * 2
    finally:
        Meter.__init__.__kwdefaults__ = usual


def lasso_of(game):
    """The colours of the play that starts in the least state and always takes the least edge."""
    play = play_from(min(game.states), lambda state: min(game.successors[state]))
    return reference.colours_of(game, play)


def check_all(obligation, implementation, games, entry, options=""):
    """Check an obligation on `wincore.Game`s, and fail with a shrunk game and its replay."""
    with recording() as taken:
        for game in games:
            literal = game.to_reference()
            try:
                if check(obligation, implementation, literal):
                    entry.ran(literal)
            except Exception:
                pytest.fail(failure(obligation, implementation, game, options), pytrace=False)
    missed = [path.value for path in obligation.takes if not taken[path]]
    assert not missed, f"no game of {obligation.name} took a path that it is to check: {missed}"


def error_on(obligation, implementation, game):
    """Why an obligation fails on a `wincore.Game`, in that game's own priorities; or None."""
    return outcome_on(obligation, implementation, game)[1]


def outcome_on(obligation, implementation, game, raising=()):
    """Whether an obligation says anything of a `wincore.Game`, and what `error_on` gives.

    Errors of the types in `raising` are no failures, and are left to the caller.
    """
    literal = game.to_reference()
    try:
        return check(obligation, implementation, literal), None
    except raising:
        raise
    except Exception as error:
        priority = {str(colour): game.priority(s) for s, colour in literal.colour.items()}
        # What pytest adds about whole games would show the reference's colours.
        lines = [line for line in str(error).splitlines() if "mappingproxy" not in line]
        return True, re.sub(
            r"\b(?:colour|priority)( is)? (\d+)",
            lambda found: f"priority{found[1] or ''} {priority.get(found[2], found[2])}",
            "\n".join([f"{type(error).__name__}:", *lines]),
        )


def failure(obligation, implementation, game, options=""):
    """The report of a failure on a `wincore.Game`, after shrinking."""
    smallest = shrink(game, functools.partial(error_on, obligation, implementation), seconds=20)
    error = error_on(obligation, implementation, smallest)
    return (
        f"{obligation.name} fails on the {implementation} implementation: {error}\n\n"
        f"{wincore.format_game(smallest)}\n"
        f"Replay: {replay_command(smallest, obligation.statement)}{options}"
    )


def replay_command(game, statement):
    line = " ".join(wincore.format_game(game).splitlines()[1:])
    return f"{COMMAND} --statement {statement} --game {shlex.quote(line)}"
