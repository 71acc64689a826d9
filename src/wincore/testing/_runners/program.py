"""Running a solver that is a program: once for each game, or once for all. No shell is used."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from threading import Event

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._pool.children import end_group
from wincore.testing._runners.answers import read_answer
from wincore.testing._runners.command_template import refuse_strays, split_template
from wincore.testing._runners.conventions import game_text
from wincore.testing._runners.process_io import (
    LOG_BYTES,
    Deadline,
    Tail,
    confine,
    describe_exit,
    launch,
    pump,
)
from wincore.testing._runners.subject import Fault, Outcome, Run, Subject, timed_out

_DECLINED = 77
"""The status with which a test is skipped in Automake and Meson."""

_SHELL_CANNOT_RUN = (126, 127)
_END = re.compile(rb"(?m)^end[ \t\r]*\n")
_LAST_WORDS_SECONDS = 2


class _Program:
    """What both ways of running a program share."""

    def __init__(self, subject: Subject, cancelled: Event) -> None:
        self._subject, self._cancelled = subject, cancelled
        self._words = split_template(subject.command or "", subject.pipe)
        self._has_run = False

    def _checked(self, run: Run, status: int | None) -> Run:
        """A first run that fails may be the command's fault, and not the solver's."""
        if not self._has_run and isinstance(run.outcome, Fault) and not run.has_hung:
            if status in _SHELL_CANNOT_RUN:
                cause = run.log.decode(errors="replace").strip()[-300:] or describe_exit(status)
                raise InputError(f"the command cannot start: {cause}")
            refuse_strays(self._words, has_failed=True)
        self._has_run = True
        return run


class CommandRunner(_Program):
    """Starts the template's program for each game."""

    _folder: Path | None = None

    @property
    def is_cold(self) -> bool:
        """See `Runner`. Only the first run is cold: what it compiles is kept on disk."""
        return not self._has_run

    def run(self, game: Game, timeout: float, gently: bool = False) -> Run:
        """See `Runner`."""
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="wincore-"))
        game_file, solution_file = self._folder / "game.pg", self._folder / "solution.sol"
        game_file.write_bytes(game_text(game, self._subject.header))
        solution_file.unlink(missing_ok=True)
        uses_file = any("{solution}" in word for word in self._words)
        longest = _longest_answer(game)
        output, errors = Tail(LOG_BYTES if uses_file else longest), Tail()
        begun = time.monotonic()
        status = self._execute(game_file, solution_file, output, errors, timeout)
        seconds, answer = time.monotonic() - begun, b"" if uses_file else bytes(output)
        if solution_file.is_file():
            with solution_file.open("rb") as file:
                answer = file.read(longest + 1)
        outcome: Outcome
        if status is None:
            outcome = timed_out(timeout, output.total + errors.total)
        elif status:
            outcome = _ended(status)
        elif uses_file and not solution_file.is_file():
            outcome = Fault("unreadable", "the solver wrote no solution file")
        elif uses_file and len(answer) > longest:
            outcome = Fault("unreadable", f"the solution file is longer than {longest:,} bytes")
        else:
            outcome = read_answer(answer, game, self._subject.computes)
        log = bytes(output) + bytes(errors) if uses_file else _log(output, errors, outcome)
        return self._checked(Run(outcome, seconds, answer, log), status)

    def stop(self) -> None:
        """See `Runner`."""
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)
            self._folder = None

    def _execute(
        self, game: Path, solution: Path, output: Tail, errors: Tail, timeout: float
    ) -> int | None:
        """The exit status, or None after a time-out."""
        words = [
            w.replace("{game}", str(game)).replace("{solution}", str(solution)) for w in self._words
        ]
        with open(os.devnull if any("{game}" in w for w in self._words) else game, "rb") as stdin:
            process = launch(words, stdin, self._subject.folder)
        with process:
            try:
                confine(process.pid, timeout)
                pump(process, output, errors, Deadline.after(timeout, self._cancelled))
                return process.returncode
            finally:
                end_group(process.pid)


class PipeRunner(_Program):
    """Keeps one process, which reads games and writes answers, each ended by a line `end`."""

    _process: "subprocess.Popen[bytes] | None" = None

    @property
    def is_cold(self) -> bool:
        """See `Runner`."""
        return self._process is None

    def run(self, game: Game, timeout: float, gently: bool = False) -> Run:
        """See `Runner`."""
        process = self._process = self._process or self._start()
        output, errors, begun = Tail(_longest_answer(game)), Tail(), time.monotonic()
        deadline = Deadline.after(timeout, self._cancelled)
        question = game_text(game, self._subject.header) + b"end\n"
        pump(process, output, errors, deadline, lambda: _END.search(output.kept), question)
        seconds, status, answer = time.monotonic() - begun, process.returncode, bytes(output)
        outcome: Outcome
        if end := _END.search(answer):
            outcome = read_answer(answer := answer[: end.start()], game, self._subject.computes)
        elif status is None:
            outcome = timed_out(timeout, output.total + errors.total)
            if not self._has_run:
                self._refuse_bad_framing(process)
        elif (outcome := _ended(status)) and status == 0:
            outcome = replace(outcome, reason=f"{outcome.reason} before its line `end`")
        if not end:
            self.stop()
        return self._checked(Run(outcome, seconds, answer, _log(output, errors, outcome)), status)

    def stop(self) -> None:
        """See `Runner`."""
        if self._process:
            with self._process as process:
                end_group(process.pid)
            self._process = None

    def _start(self) -> "subprocess.Popen[bytes]":
        process = launch(self._words, subprocess.PIPE, self._subject.folder)
        assert process.stdin
        os.set_blocking(process.stdin.fileno(), False)
        confine(process.pid, None)
        return process

    def _refuse_bad_framing(self, process: "subprocess.Popen[bytes]") -> None:
        """A program that ends as soon as its input does was waiting for us, and has not hung."""
        assert process.stdin
        process.stdin.close()
        if pump(process, Tail(), Tail(), Deadline.after(_LAST_WORDS_SECONDS, self._cancelled)):
            self.stop()
            raise InputError(
                "the command does not follow --pipe: it waited for more input. It must read a game "
                "up to the line `end`, write its answer and a line `end`, and flush"
            )


def _longest_answer(game: Game) -> int:
    return 2**20 + 100 * len(game)


def _log(output: Tail, errors: Tail, outcome: Outcome) -> bytes:
    """The log of a program that answers on standard output. An answer is no part of it."""
    is_answer = not isinstance(outcome, Fault)
    return bytes(errors) if is_answer else bytes(output)[-LOG_BYTES:] + bytes(errors)


def _ended(status: int) -> Fault | None:
    ending = describe_exit(status)
    return (
        None if status == _DECLINED else Fault("crash", f"the solver ended with {ending}", ending)
    )
