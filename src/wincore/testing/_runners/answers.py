"""What a solver may answer: the text of a program, and the value of a function."""

import os
import re
import reprlib
import threading
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping
from itertools import islice

import numpy as np

from wincore._files.pgsolver.solution_reader import solution_of
from wincore._files.source import load_string, reading
from wincore._files.writing import format_solution
from wincore._model.errors import InputError, InputWarning
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore.testing._runners.subject import Computes, Fault, Outcome, Sets

_FORMS = "a Solution, (region0, region1), (region0, region1, strategy) or {state: winner}"
_SHOWN_STATES = 20
_DECLINES = re.compile(rb"(?m)^declined[ \t\r]*$")

_filtering = threading.Lock()
"""The filters of warnings are shared by all threads."""


class Interrupted(BaseException):
    """Raised within a solver whose time is up."""


def read_answer(answer: bytes, game: Game, computes: Computes) -> Outcome:
    """A program's answer. Cores come as a solution that leaves the other states out."""
    if _DECLINES.search(answer):
        return None
    try:
        with _filtering, warnings.catch_warnings(), reading("<text>"):
            warnings.simplefilter("ignore", InputWarning)  # A cut shows as an incomplete answer.
            solution = solution_of(load_string(answer, "<text>"), game, may_be_only_a_log=True)
    except InputError as error:
        place = f"line {error.line} of the answer: " if error.line else ""
        return Fault("unreadable", place + error.cause.partition("; this solution belongs")[0])
    return solution if computes == "regions" else (solution.region(0), solution.region(1))


def answer_text(answer: Outcome, game: Game) -> bytes:
    """An answer as a program would give it."""
    if isinstance(answer, Solution):
        return format_solution(answer).encode()
    if not isinstance(answer, tuple):
        return b""
    rows = sorted((state, player) for player in (0, 1) for state in answer[player])
    return b"paritysol %d;\n" % (len(game) - 1) + b"".join(b"%d %d;\n" % row for row in rows)


def answer_in_words(answer: Outcome) -> str | None:
    """An answer on one line, with long lists cut short. None if there is no answer."""

    def listed(items: Iterable[object]) -> str:
        words = list(map(str, islice(items, _SHOWN_STATES + 1)))
        return ", ".join(words[:_SHOWN_STATES] + (["..."] if words[_SHOWN_STATES:] else []))

    if isinstance(answer, tuple):
        return "; ".join(f"{{{listed(sorted(answer[j]))}}} for player {j}" for j in (0, 1))
    if not isinstance(answer, Solution):
        return None
    parts = [f"player {j} wins {{{listed(sorted(answer.region(j)))}}}" for j in (0, 1)]
    if answer.strategy:
        parts.append(f"moves {listed(f'{s} -> {t}' for s, t in answer.strategy.items())}")
    return "; ".join(parts)


def call_solver(function: Callable[..., object], game: Game, computes: Computes) -> Outcome:
    """A function's answer. It declines a game by returning `NotImplemented`."""
    try:
        if computes == "regions":
            answers = [function(game)]
        else:
            answers = [_copied(function(game, player)) for player in (0, 1)]
    except Interrupted:
        raise
    except BaseException as error:
        traceback.print_exc()
        name = type(error).__name__
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{os.path.basename(place.filename)}, line {place.lineno}"
        detail = name if isinstance(error, RecursionError) else f"{name} at {where}"
        return Fault("crash", f"the solver raised {name}: {str(error)[:300]} ({where})", detail)
    if any(answer is NotImplemented for answer in answers):
        return None
    try:
        return _as_solution(answers[0], game) if len(answers) == 1 else _as_sets(answers, game)
    except Exception as error:  # The answer may be lazy, and so run the solver's code.
        return Fault("unreadable", str(error))


def _copied(answer: object) -> object:
    """Copy an answer into a list. It may be lazy, or the solver may reuse it in the next call."""
    is_plain = isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping)
    return list(answer) if is_plain else answer  # type: ignore[call-overload]


def _as_solution(answer: object, game: Game) -> Solution:
    if isinstance(answer, Solution):
        if answer.game is game:
            return answer
        return Solution(game, (answer.region(0), answer.region(1)), answer.strategy)
    if isinstance(answer, Mapping) and all(w in (0, 1, None) for w in answer.values()):
        even, odd = ([state for state, w in answer.items() if w == j] for j in (0, 1))
        return Solution(game, (even, odd))
    if isinstance(answer, tuple | list) and len(answer) in (2, 3):
        return Solution(game, (answer[0], answer[1]), *answer[2:])
    raise InputError(f"expected {_FORMS}, not {reprlib.repr(answer)}")


def _as_sets(answers: list[object], game: Game) -> Sets:
    sets = []
    for answer in answers:
        if not isinstance(answer, list):
            raise InputError(f"expected a set of states, not {reprlib.repr(answer)}")
        if any(isinstance(state, bool | np.bool_) for state in answer):
            raise InputError("expected a set of states, not a flag for each state")
        sets.append(frozenset(map(indexed(game).names.index, answer)))
    return sets[0], sets[1]
