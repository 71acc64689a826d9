"""Checking a certificate with wincore: the reader of `check.py`, and the compiled checkers."""

import io
from array import array
from typing import Any

import numpy as np

from wincore._analysis.supervision import raise_if_given_up, supervised
from wincore._analysis.verdicts import Verdict, accepted, guarded
from wincore._analysis.verifying import check_moves, require_complete, verify
from wincore._files.certificates.standalone.certificate_reader import FORMAT, Certificate
from wincore._files.certificates.standalone.game_reader import UnreadableError
from wincore._files.source import Source, Text, load, name_of, reading
from wincore._model.cores import Cores
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores
from wincore._model.internal import checked_game, indexed, trusted_cores, trusted_solution
from wincore._model.solution import Solution
from wincore._model.wording import counted
from wincore_fast.arrays import Flags
from wincore_fast.checkers.accepting import Approximations, accepts_cores, accepts_solution
from wincore_fast.checkers.proved.games import Graph

_FLAW = "bad-certificate"
_PARTS = {
    "W": ("winning", "strategy"),
    "W A": ("winning", "core", "core_strategy"),
    "W A B": ("winning", "core", "approximation", "core_strategy"),
}


def verify_certificate(
    game: Game, certificate: Source, *, complete: bool = False, timeout: float | None = None
) -> Verdict:
    """Check that the hints of a certificate prove its claim about `game`.

    With `complete`, an undecided state is a flaw. Raises `InputError` for a bad file.
    """

    def work(_: object) -> Verdict:
        with reading(name_of(certificate)):
            return check_certificate(game, load(certificate), complete)[0]

    checked_game(game)
    return supervised(work, timeout=timeout)


def is_certificate(text: Text) -> bool:
    """Whether a text begins as a certificate does."""
    return bool(text.match(rb"\s*+" + FORMAT.encode(), 0))


def check_certificate(game: Game, text: Text, complete: bool) -> tuple[Verdict, int]:
    """The verdict on a certificate, and how many states it leaves undecided."""
    lines = io.BytesIO(text.data[: text.end].data)

    def readline(longest: int) -> bytes:
        raise_if_given_up()
        return lines.readline(longest)

    try:
        with guarded(game, ()) as graph:
            given = Certificate(readline, graph)
            is_accepted = _accepts(graph, given)
    except UnreadableError as error:
        raise InputError(error.cause, text.name, error.line) from None
    claim = _claim_of(game, given)
    undecided = int(np.count_nonzero(_numpy(given.answer.winner) < 0))
    if claim is None:
        reason = (
            "the certificate's claim does not fit the game's states; it may be for another game"
        )
        return Verdict(False, reason, flaw=_FLAW), undecided
    if not is_accepted:
        return _why_rejected(claim), undecided
    verdict = accepted(f"the certificate proves {_in_words(claim)}", *_PARTS[given.claim])
    if complete and isinstance(claim, Solution):
        verdict = require_complete(claim, verdict)
    return verdict, undecided


def _accepts(game: Graph, given: Certificate) -> bool:
    answer, hints, of_b = _numpy(given.answer), _numpy(given.hints), None
    if given.approximation is not None:
        steps, facts = map(_numpy, given.steps()), map(_numpy, given.facts())
        of_b = Approximations(_flags(given.approximation), steps, facts)
    if given.core is None:
        return accepts_solution(game, answer, hints)
    return accepts_cores(game, answer, _flags(given.core), hints, of_b)


def _numpy(part: Any) -> Any:
    """An array, or a named tuple of arrays, with NumPy's in the place of the standard library's."""
    if isinstance(part, array):
        return np.array(part, f"i{part.itemsize}")
    return type(part)(*map(_numpy, part))


def _flags(column: Any) -> Flags:
    return np.array(column, np.bool_)


def _claim_of(game: Game, given: Certificate) -> Solution | Cores | None:
    """The claim alone, if it has a player and a state in the right places."""
    (winner, move), size = _numpy(given.answer), len(game)
    core, part = (None if f is None else _flags(f) for f in (given.core, given.approximation))
    if any(column is not None and len(column) != size for column in (winner, move, core, part)):
        return None
    least_winner = -1 if core is None else 0
    if ((winner < least_winner) | (winner > 1) | (move < -1) | (move >= size)).any():
        return None
    if core is None:
        return trusted_solution(game, winner, move)
    return trusted_cores(game, IndexedCores(winner, core, part, move))


def _why_rejected(claim: Solution | Cores) -> Verdict:
    """The flaw of the claim or, if new hints prove the claim, that of the hints."""
    verdict = check_moves(claim) if isinstance(claim, Solution) else verify(claim.game, claim)
    if not verdict:
        return verdict
    reason = "the certificate's claim is true, but its hints do not prove that of this game"
    return Verdict(False, reason, flaw=_FLAW)


def _in_words(claim: Solution | Cores) -> str:
    winner = indexed(claim).winner
    sets: dict[str, Any] = {"W": True}
    if isinstance(claim, Cores):
        sets |= {"A": indexed(claim).core, "B": indexed(claim).approximation}
    sizes = [
        f"{name}_{j} has {np.count_nonzero(flags & (winner == j)):,}"
        for j in (0, 1)
        for name, flags in sets.items()
        if flags is not None
    ]
    if undecided := np.count_nonzero(winner < 0):
        sizes = [f"player {j} wins at least {np.count_nonzero(winner == j):,}" for j in (0, 1)]
        sizes.append(f"it leaves {undecided:,} undecided")
    return f"its claim: of {counted(len(winner), 'state')}, {', '.join(sizes)}"
