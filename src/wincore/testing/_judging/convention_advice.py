"""Whether wrong answers are the right ones of another convention, and which options say so."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress, islice, product
from typing import NamedTuple

from wincore._analysis.verifying import certified_solution, check_regions
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.solution import Solution
from wincore.testing._judging.cores import certified_cores, core_fault
from wincore.testing._judging.trial import Trial, WarmRunner
from wincore.testing._runners.conventions import reinterpreted, translated_answer
from wincore.testing._runners.subject import Subject
from wincore.testing._runners.transport import runner_of

_WRONG_ANSWERS = 3
"""Fewer could be right under another convention by chance."""


class _Change(NamedTuple):
    """What differs from the convention that was stated. Each is a field of `Subject`."""

    min_parity: bool
    swap_owners: bool
    swap_winners: bool


_MEANINGS = (
    ("the greatest priority decides", "the least priority decides"),
    ("owner 0 is the even player", "owner 0 is the odd player"),
    ("winner 0 is the even player", "winner 0 is the odd player"),
)


def likely_convention(solver: WarmRunner, failure: Trial, games: Sequence[Game]) -> str | None:
    """Advice, if one other convention makes the failure and the answers to `games` all right."""
    return _other_rules(solver, failure, games) or _other_header(solver, failure, games)


def _other_header(solver: WarmRunner, failure: Trial, games: Sequence[Game]) -> str | None:
    """The header changes what a program reads, so it must be run again to tell."""
    if solver.subject.command is None:
        return None
    is_count = solver.subject.header != "count"
    subject = replace(solver.subject, header="count" if is_count else "highest-id")
    other = WarmRunner(subject, runner_of(subject, None, solver.cancelled), solver.cancelled)
    other.warm_up = ()  # If it misreads this header, it may wait for a row that never comes.
    meaning, option = (
        ("the number of states", "pass") if is_count else ("the highest id", "leave out")
    )
    advice = (
        f"the solver seems to read the header `parity N;` as {meaning}: {option} --header count "
        f"(in Python, header={subject.header!r})"
    )
    try:
        trials = map(other.trial, [failure.game, *games])
        if wrong := next((trial for trial in trials if trial.fault), None):
            rules = _other_rules(other, wrong, games)
            return rules and f"{advice}; then {rules}"
    except InputError:  # It does not even follow the protocol with that header.
        return None
    finally:
        other.runner.stop()
    failing = (game for game in games if solver.trial(game).fault)
    return advice if len(list(islice(failing, _WRONG_ANSWERS))) == _WRONG_ANSWERS else None


def _other_rules(solver: WarmRunner, failure: Trial, games: Sequence[Game]) -> str | None:
    """Other rules change only what the answers mean, so each answer is read under all of them."""
    if not (failure.fault and failure.fault.kind.startswith(("wrong-", "bad-strategy"))):
        return None
    changes = sorted((_Change(*flags) for flags in product((False, True), repeat=3)), key=sum)[1:]
    answers = wrong = 0
    for trial in chain([failure], map(solver.trial, games)):
        if trial.run.has_hung:
            return None
        if trial.asked:
            answers, wrong = answers + 1, wrong + (not _is_right(trial, solver.subject, None))
            if not (changes := [c for c in changes if _is_right(trial, solver.subject, c)]):
                return None
    return _advice(solver.subject, changes[0], answers) if wrong >= _WRONG_ANSWERS else None


def _is_right(trial: Trial, subject: Subject, change: _Change | None) -> bool:
    """Moves are left aside: a solver may have a fault in them as well."""
    min_parity, swap_owners, swap_winners = change or (False, False, False)
    game = reinterpreted(trial.game, swap_owners, min_parity)
    answer = translated_answer(trial.run.outcome, game, swap_winners)
    if isinstance(answer, Solution):
        return bool(check_regions(answer, certified_solution(game)))
    assert isinstance(answer, tuple)
    return not core_fault(answer, certified_cores(game), subject, briefly=True)


def _advice(subject: Subject, change: _Change, answers: int) -> str:
    meanings, options, keywords = [], [], []
    for name, meaning in compress(zip(change._fields, _MEANINGS, strict=True), change):
        wanted = not getattr(subject, name)
        meanings.append(meaning[wanted])
        options.append(f"{'pass' if wanted else 'leave out'} --{name.replace('_', '-')}")
        keywords.append(f"{name}={wanted}")
    return (
        f"all {answers} answers that were compared are right if {' and '.join(meanings)}: "
        f"{' and '.join(options)} (in Python, {', '.join(keywords)})"
    )
