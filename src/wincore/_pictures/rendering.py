"""Handing DOT to Graphviz."""

import functools
import os
import tempfile
import threading
import warnings
from contextlib import suppress
from typing import Any

from wincore._model.errors import MissingExtraError

_first_use = threading.Lock()


def graph_of(source: str) -> Any:
    """A graph of pygraphviz."""
    try:
        import pygraphviz
    except ImportError:
        raise MissingExtraError.needs("draw", "drawing") from None
    with _first_use:
        _load_fonts(pygraphviz)
    return pygraphviz.AGraph(string=source)


def render(source: str, form: str, program: str = "dot") -> bytes:
    """The picture, laid out by that program of Graphviz."""
    with warnings.catch_warnings():  # Graphviz warns of each character that its font lacks.
        warnings.simplefilter("ignore", RuntimeWarning)
        return bytes(graph_of(source).draw(format=form, prog=program))


@functools.cache
def _load_fonts(pygraphviz: Any) -> None:
    """The wheel's Fontconfig prints a warning for each newer setting of the system, once.

    It has no switch for that. So standard error is held back for one tiny layout, and whatever
    else was written meanwhile is passed on.
    """
    with suppress(OSError), tempfile.TemporaryFile() as held, open(os.dup(2), "wb") as errors:
        os.dup2(held.fileno(), 2)
        try:
            pygraphviz.AGraph(string="digraph { a }").layout("dot")
        finally:
            os.dup2(errors.fileno(), 2)
            held.seek(0)
            errors.writelines(line for line in held if not line.startswith(b"Fontconfig warning"))
