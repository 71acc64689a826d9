"""The standalone checker `check.py`, run in this process, and the certificates that it reads."""

import functools
import io
import json
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from unittest import mock

import wincore

ACCEPTED, REJECTED, UNREADABLE = 0, 1, 2


@functools.cache
def checker_source():
    wincore.write_checker(file := io.BytesIO())
    return file.getvalue().decode()


@functools.cache
def _main():
    names = {"__name__": "check"}
    exec(compile(checker_source(), "check.py", "exec"), names)
    return names["main"]


def run_checker(game_text, certificate, *options):
    """The exit status and the JSON of `check.py` on a game's text and a certificate's bytes."""
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "game"), Path(folder, "certificate")
        paths[0].write_text(game_text, encoding="utf-8")
        paths[1].write_bytes(certificate)
        arguments = ["check.py", *map(str, paths), "--json", *options]
        with mock.patch.object(sys, "argv", arguments), redirect_stdout(io.StringIO()) as out:
            status = _main()()
    return status, json.loads(out.getvalue())


def certificate_of(answer, **options):
    """The bytes of a certificate for a right answer."""
    verdict = wincore.write_certificate(answer, file := io.BytesIO(), **options)
    assert verdict.proved, verdict.reason
    return file.getvalue()
