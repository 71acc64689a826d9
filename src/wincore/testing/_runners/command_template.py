"""A command template: its words, and the mistakes that people make in its placeholders."""

import difflib
import re
import shlex
from collections.abc import Iterator, Sequence

from wincore._model.errors import InputError

_PLACEHOLDERS = ("{game}", "{solution}")
_OPERATORS = ("|", "<", ">", "&&", ";")
_GUESSES = (
    *("game", "solution", "sol", "in", "input", "infile", "out", "output", "outfile"),
    *("file", "filename", "path", "pg", "result", "answer", "player"),
)
_BRACED = re.compile(r"\{+ *\w[\w.-]* *\}*|\{\}|\b\w+\}+|<\w+>|\$\w+")
_ARGUMENT = re.compile(r"(?:[\w./=:@,+{}<>$-]|(?<=\{) | (?=\}))+")
"""Matches a plain argument, as opposed to a script, in which braces have their own meaning."""


def split_template(template: str, pipe: bool) -> list[str]:
    """The words of a command. Raises `InputError` for one that cannot mean what it says."""
    try:
        words = shlex.split(template)
    except ValueError as error:
        raise InputError(f"cannot split the command into arguments: {error}") from None
    if not words:
        raise InputError("the command is empty")
    if operator := next((word for word in words if word in _OPERATORS), None):
        raise InputError(f"no shell sees the command, so {operator!r} does nothing; use a script")
    if pipe and (used := [name for name in _PLACEHOLDERS if name in template]):
        raise InputError(f"with --pipe there is no file {used[0]}: the standard streams are used")
    refuse_strays(words, has_failed=False)
    return words


def refuse_strays(words: Sequence[str], has_failed: bool) -> None:
    """Raise `InputError` for a word that looks like a mistyped placeholder, such as `{input}`.

    Braces also belong to awk, shells and Python, so two of these three signs are needed: the braces
    stand in a plain argument; the name in them is one that a person would guess; the first run
    failed.
    """
    for stray, is_argument in _strays(words):
        name = re.sub(r"[\W_]|file$|path$", "", stray.lower().strip("{} ")) or stray
        is_guess = bool(difflib.get_close_matches(name, _GUESSES, 1, 0.75))
        if is_argument + is_guess + has_failed >= 2:
            hint = "; one run answers for both players" if name == "player" else ""
            raise InputError(
                f"the command has {stray}, but the placeholders are {{game}} and {{solution}}{hint}"
            )


def _strays(words: Sequence[str]) -> Iterator[tuple[str, bool]]:
    for word in words:
        is_argument = bool(_ARGUMENT.fullmatch(word))
        for stray in _BRACED.findall(word):
            is_closed = stray.startswith("{") and stray.endswith("}")
            if is_argument and stray not in _PLACEHOLDERS:
                yield stray, True
            elif is_closed and not any(name in stray for name in _PLACEHOLDERS):
                yield stray, False
