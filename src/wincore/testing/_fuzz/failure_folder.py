"""A failure's folder: its games, the answers, the log and a picture."""

import itertools
from contextlib import suppress
from pathlib import Path

from wincore._analysis.verifying import certified_solution
from wincore._files.sink import write_blocks
from wincore._model.errors import LimitError, MissingExtraError, OutputError, located
from wincore._model.game import Game
from wincore._model.solution import Solution
from wincore._pictures.drawing import claim_picture
from wincore.testing._judging.cores import certified_cores, sets_of
from wincore.testing._judging.trial import Trial
from wincore.testing._runners.answers import answer_text
from wincore.testing._runners.conventions import game_text
from wincore.testing._runners.subject import Outcome, Subject

_PICTURED_STATES = 40


def new_folder(out: Path, kind: str) -> Path:
    """A folder for one group of failures that no earlier run has used."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        for number in itertools.count(1):
            with suppress(FileExistsError):
                (folder := out / f"{kind}-{number}").mkdir()
                break
    except OSError as error:
        raise OutputError(located(f"cannot make a folder: {error.strerror}", str(out))) from None
    return folder


def save(folder: Path, subject: Subject, original: Game, trial: Trial) -> None:
    """Write a failure's files, each whole."""
    assert trial.fault
    replay = subject.replay_command(str(folder / "shrunk.pg"))
    expected: Outcome
    if subject.computes == "regions":
        expected = certified_solution(trial.game)
    else:
        expected = sets_of(certified_cores(trial.game), subject.computes)
    files = {
        "original.pg": game_text(original, subject.header),
        "shrunk.pg": game_text(trial.game, subject.header),
        "expected.sol": answer_text(expected, trial.game),
        "answer.sol": trial.run.answer or answer_text(trial.run.outcome, trial.game),
        "solver.log": trial.run.log,
        "report.txt": f"{trial.fault.kind}: {trial.fault.reason}\n\n{replay}\n".encode(
            errors="backslashreplace"
        ),
    }
    for name, content in files.items():
        write_blocks(folder / name, [content])
    if len(trial.game) <= _PICTURED_STATES:
        claim = trial.run.outcome if isinstance(trial.run.outcome, Solution) else None
        with suppress(MissingExtraError, LimitError):
            picture = claim_picture(trial.game, claim, trial.fault.path, trial.fault.is_cycle)
            write_blocks(folder / "picture.svg", [picture])
