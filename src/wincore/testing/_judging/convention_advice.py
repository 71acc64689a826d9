"""Whether wrong answers are the right ones of another convention, and which options say so."""

from collections.abc import Iterable
from itertools import chain, compress, product
from typing import NamedTuple

from wincore._analysis.verifying import certified_solution, check_regions
from wincore._model.game import Game
from wincore._model.solution import Solution
from wincore.testing._judging.cores import certified_cores, core_fault
from wincore.testing._judging.trial import Trial, WarmRunner
from wincore.testing._runners.conventions import reinterpreted, translated_answer
from wincore.testing._runners.subject import Subject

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


def likely_convention(solver: WarmRunner, failure: Trial, games: Iterable[Game]) -> str | None:
    """Advice, if one other convention makes the failure and the answers to `games` all right."""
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
