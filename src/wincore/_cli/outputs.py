"""Where results go: checked before any work, and then written."""

import os
import re
import stat
import sys
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import combinations
from typing import TYPE_CHECKING

from wincore._cli.console import notice, standard_output
from wincore._model.errors import InputError

if TYPE_CHECKING:
    from wincore._files.sink import Target

_SUFFIXES = re.compile(r"(?i)(?<=.)(\.(pg|gm|e?hoa|dot|gv))?(\.(gz|bz2|xz))?$")
_NAMED = {
    "hoa": "HOA",
    "ehoa": "HOA",
    "dot": "DOT",
    "gv": "DOT",
    "pg": "PGSolver",
    "gm": "PGSolver",
}
_RESULTS = {
    "solution": ("-o", ".sol"),
    "controller": ("--controller", ".hoa"),
    "certificate": ("--certificate", ".cert"),
}


def check_output(output: str, *inputs: str) -> None:
    """Refuse, before any work, an output that is an input or cannot be a file."""
    from wincore._files.sink import folder_refusal, is_read_only

    if output == "-":
        return
    if os.path.isdir(output) or not os.path.isdir(os.path.dirname(output) or "."):
        cause = "it is a folder" if os.path.isdir(output) else "its folder does not exist"
        raise InputError(f"cannot write: {cause}", output)
    if is_read_only(output):
        raise InputError("cannot write: the file is read-only", output)
    if refusal := folder_refusal(output):
        raise InputError(f"cannot write in its folder: {refusal}", output)
    for path in inputs:
        with suppress(OSError, AttributeError):
            status = os.fstat(sys.stdin.fileno()) if path == "-" else os.stat(path)
            if stat.S_ISREG(status.st_mode) and os.path.samestat(status, os.stat(output)):
                raise InputError(
                    "the output would overwrite the input; choose another name", output
                )


def result_paths(
    games: Sequence[str], output: str | None, kind: str, is_batch: bool = False
) -> dict[str, str]:
    """Where each game's result of some kind goes: to `output`, or into it if that is a folder.

    A folder that is missing is made, once no two names clash and no game would be overwritten.
    """
    if output is None:
        return {}
    option, suffix = _RESULTS[kind]
    if output == "-" or not (is_batch or os.path.isdir(output) or output.endswith(("/", os.sep))):
        if len(games) > 1:
            raise InputError(f"{option} - holds one {kind}; give one game, or name a folder")
        check_output(output, *games)
        return {games[0]: output}
    is_file = os.path.exists(os.path.normpath(output)) or output.endswith(suffix)
    if is_file and not os.path.isdir(output):
        raise InputError(f"a file holds one {kind}; give one game, or name a folder", output)
    if "-" in games:
        raise InputError(
            f"standard input has no name to give its {kind}; name a file with {option}"
        )
    paths: dict[str, str] = {}
    taken: dict[str, str] = {}
    for game in games:
        name = _SUFFIXES.sub("", os.path.basename(game)) + suffix
        if (key := unicodedata.normalize("NFC", name).casefold()) in taken:
            raise InputError(f"the {kind}s of {taken[key]} and {game} would clash as {name}")
        paths[game], taken[key] = os.path.join(output, name), game
    try:
        os.makedirs(output, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", output) from None
    inputs = {_identity(game): game for game in games}
    for path in paths.values():
        check_output(path, *filter(None, [inputs.get(_identity(path))]))
    return paths


def refuse_shared_paths(**paths: dict[str, str]) -> None:
    """Refuse to write one result over another. The keywords are the kinds of `result_paths`."""
    for (kind, some), (other_kind, others) in combinations(paths.items(), 2):
        for game in some.keys() & others.keys():
            if os.path.realpath(some[game]) == os.path.realpath(others[game]):
                options = f"{_RESULTS[kind][0]} and {_RESULTS[other_kind][0]}"
                raise InputError(f"{options} name the same file", others[game])


def takes_standard_output(as_json: bool, **outputs: str | None) -> bool:
    """Whether JSON or a file named `-` replaces the text for people. Only one of them may."""
    asked = [f"{_RESULTS[kind][0]} -" for kind, output in outputs.items() if output == "-"]
    if as_json:
        asked.append("--json")
    if len(asked) > 1:
        raise InputError(f"{asked[0]} and {asked[1]} both need standard output; choose one")
    return bool(asked)


def note_misleading_name(output: str, written: str) -> None:
    """Say so when a file's name promises another format than the one that was written."""
    found = _SUFFIXES.search(os.path.basename(output).lower())
    named = _NAMED.get(found[2], written) if found else written
    if named != written:
        remedy = {"HOA": "wincore writes no games in HOA", "DOT": "`convert --to dot` writes DOT"}
        notice(
            f"warning: {output} holds {written} text, though its name says {named}"
            + (f"; {remedy[named]}" if named in remedy else "")
        )


def _identity(path: str) -> object:
    try:
        status = os.stat(path)
    except OSError:
        return path
    return status.st_dev, status.st_ino


def write_output(output: str, write: Callable[["Target"], None]) -> None:
    """Let `write` fill a file, or standard output for `-`."""
    with standard_output():
        write(sys.stdout.buffer if output == "-" else output)
