"""Telling a solver that has met its limits from one that is wrong.

A right solver may run out of stack or memory, or refuse a size that nobody said it takes. It then
gives no answer. A wrong answer is a failure at any size.
"""

import re

from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore.testing._judging.trial import Trial
from wincore.testing._runners.subject import Fault

_SHORTAGE = re.compile(
    r"""RecursionError | MemoryError | stack.?overflow | overflowed.its.stack | stack.exhausted
    | stack.size.exceeded | stack.level.too.deep | out.?of.?memory | heap.(exhausted|overflow)
    | (not.enough|insufficient|no).memory | memory.(exhausted|limit) | bad_alloc | length_error
    | bad_array_new_length | (cannot|unable.to|could.not|failed.to).allocate
    | alloc\w*.(of.\d+.bytes.)?fail""",
    re.IGNORECASE | re.VERBOSE,
)
"""What Python, C, C++, OCaml, Java, Rust and others say when stack or memory is used up."""

_KILLED = re.compile(r"signal |exit status 1[3-5]\d")
"""Matches a death by a signal, which is how a full stack or memory often ends a program. A shell
reports it as 128 plus the signal's number."""

_MODEST_SIZE = 40, 100
"""Up to this many states and this priority, running out of stack or memory is a failure: on so
small a game, it means a recursion without an end."""

_USUAL_SIZE = 300, 1000
"""Up to this many states and this priority, a death by a signal is a failure, unless the solver
says that it ran out of stack or memory."""


def has_run_short(trial: Trial) -> bool:
    """Whether a lack of stack or memory may be why the solver gave no answer."""
    fault = trial.run.outcome
    if not isinstance(fault, Fault) or trial.run.has_hung or _is_within(trial.game, *_MODEST_SIZE):
        return False
    is_killed = bool(_KILLED.match(fault.detail)) and not _is_within(trial.game, *_USUAL_SIZE)
    return is_killed or is_explained(trial)


def is_explained(trial: Trial) -> bool:
    """Whether the solver names a shortage, or timed out on a game of unusual size."""
    assert trial.fault
    if trial.run.has_hung:
        return not _is_within(trial.game, *_USUAL_SIZE)
    return bool(_SHORTAGE.search(trial.fault.reason + trial.run.log.decode(errors="replace")))


def is_excused(trial: Trial, max_states: int) -> bool:
    """Whether a large game was just too large for a solver that passed a smaller one like it.

    `max_states` is the size that the solver is expected to take.
    """
    is_unasked = isinstance(trial.run.outcome, Fault) and len(trial.game) > max_states
    return trial.run.has_hung or is_unasked or has_run_short(trial)


def _is_within(game: Game, states: int, priority: int) -> bool:
    return len(game) <= states and bool(indexed(game).arrays.priority.max() <= priority)
