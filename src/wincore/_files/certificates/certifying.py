"""Making a certificate: checking an answer, and keeping what the proved checker was given."""

import tempfile
from functools import partial
from typing import IO, NamedTuple

from wincore._analysis.supervision import supervised
from wincore._analysis.verdicts import Verdict
from wincore._analysis.verifying import judge
from wincore._files.certificates.writer import END, Speller
from wincore._files.sink import Target, write_blocks
from wincore._model.cores import Cores
from wincore._model.errors import InputError, OutputError
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore_fast.meter import Meter

_KEPT_IN_MEMORY = 1 << 26
_BLOCK = 1 << 20


class Certified(NamedTuple):
    """The verdict on an answer and, if it is valid, the certificate in a temporary file."""

    verdict: Verdict
    draft: IO[bytes] | None = None

    def write(self, target: Target) -> None:
        """Write the certificate, if there is one. That uses it up."""
        if self.draft:
            with self.draft:
                write_blocks(target, iter(partial(self.draft.read, _BLOCK), b""))


def write_certificate(
    answer: Solution | Cores,
    target: Target,
    *,
    moves_of: int | None = None,
    complete: bool = False,
    timeout: float | None = None,
) -> Verdict:
    """Check an answer as `verify` does, and if it is right, write a certificate for it.

    Nothing is written unless the verdict is valid. For regions without moves, the certificate
    holds a whole solution that agrees with them. `.gz`, `.bz2` and `.xz` are packed.
    """
    certificate = certified(answer, moves_of, complete, timeout)
    certificate.write(target)
    return certificate.verdict


def certified(
    answer: Solution | Cores,
    moves_of: int | None = None,
    complete: bool = False,
    timeout: float | None = None,
) -> Certified:
    """The work of `write_certificate`, short of writing."""
    if not isinstance(answer, Solution | Cores):
        raise InputError(f"expected a Solution or Cores, not a {type(answer).__name__}")
    game = answer.game
    if not indexed(game).names.size:
        raise InputError("a game without states has no file, and so no certificate")

    def work(meter: Meter) -> Certified:
        draft, speller = tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY), Speller(game)  # noqa: SIM115

        def record(part: object) -> None:
            for block in speller.lines(part):
                draft.write(block)

        try:
            if verdict := judge(game, answer, moves_of, complete, meter, record):
                draft.write(END)
                draft.seek(0)
                return Certified(verdict, draft)
        except OSError as error:
            cause = error.strerror or error
            raise OutputError(
                f"cannot write a temporary file for the certificate: {cause}"
            ) from None
        draft.close()
        return Certified(verdict)

    return supervised(work, on=game, timeout=timeout)
