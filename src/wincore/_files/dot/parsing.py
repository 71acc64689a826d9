"""From DOT text to a graph, by Graphviz's own parser."""

import marshal
import re
import subprocess
import sys
import tempfile
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wincore._analysis.supervision import ended_if_given_up, raise_if_given_up
from wincore._files.dot.lexing import BLANKS, COMMENT
from wincore._files.source import Text
from wincore._model.errors import InputError, LimitError, MissingExtraError
from wincore_fast.arrays import Ints

_SCRIPT = Path(__file__).with_name("graphviz_process.py")
_MEMORY, _MEMORY_PER_BYTE = 2**30, 100
_LONGEST_CHAIN = 2_400
"""About what the stack of Graphviz's parser holds, which cannot be enlarged."""


class Graph(NamedTuple):
    """A graph with its subgraphs, defaults and chains resolved. Nodes come as first mentioned."""

    is_directed: bool
    names: list[bytes]
    columns: dict[str, list[bytes]]
    """Each node attribute that is in use, with its value at every node."""
    defaults: dict[str, bytes]
    """What each of those is for a node that does not set it, at the end of the graph."""
    edge_columns: dict[str, list[bytes]]
    settings: dict[str, bytes]
    offsets: Ints
    targets: Ints

    @property
    def sources(self) -> Ints:
        """The tail of each edge."""
        return np.repeat(np.arange(len(self.names), dtype=np.int32), np.diff(self.offsets))

    def value(self, attribute: str, node: int) -> bytes:
        """An attribute of a node, which is empty when it is not set."""
        return self.columns[attribute][node] if attribute in self.columns else b""

    def without(self, nodes: list[int]) -> "Graph":
        """The graph less some nodes that no edge enters."""
        kept = np.ones(len(self.names), np.bool_)
        kept[nodes] = False
        edges = kept[self.sources]
        return self._replace(
            names=list(compress(self.names, kept)),
            columns={key: list(compress(row, kept)) for key, row in self.columns.items()},
            edge_columns={
                key: list(compress(row, edges)) for key, row in self.edge_columns.items()
            },
            offsets=np.cumsum(np.append(0, np.diff(self.offsets)[kept]), dtype=np.int32),
            targets=np.cumsum(kept, dtype=np.int32)[self.targets[edges]] - 1,
        )


def parse(text: Text) -> Graph:
    """The one graph in a text."""
    if zero := text.search(rb"\0", 0):
        raise text.error(zero.start(), "the file is not text: it holds a zero byte")
    status, output, complaint = _run_graphviz(re.sub(rb"\r\n?", b"\n", text.data.data[: text.end]))
    if found := re.search(
        r"(?m)^(?:Error|Warning): (.*?) in line (\d+)(?: of \S+)?(.*)", complaint
    ):
        line = min(int(found[2]), text.line(text.end))
        if found[1] == "memory exhausted":
            cause = (
                "Graphviz cannot read this DOT: a chain `a -> b -> ...` or a nest of braces "
                f"passes its limit of about {_LONGEST_CHAIN:,}; write several shorter statements"
            )
            raise LimitError(cause, text.name, line)
        cause = f"Graphviz cannot read this DOT: {found[1]}{found[3][:100]}"
        raise InputError(cause, text.name, line)
    if re.search("ImportError|ModuleNotFoundError", complaint):
        raise MissingExtraError(
            "reading DOT needs pygraphviz: run pip install pygraphviz, which needs Graphviz and a "
            f"C compiler where it has no wheel ({complaint.splitlines()[-1]})"
        )
    if re.search("(?i)memory|alloc", complaint):
        raise LimitError("the graph is too large for the memory that a DOT file gets", text.name)
    if status or re.search("(?m)^Error", complaint):
        cause = complaint.strip().rpartition("\n")[2][:200] or f"it ended with status {status}"
        raise InputError(f"Graphviz cannot read this DOT: {cause}", text.name)
    _refuse_sequel(text)
    *fields, offsets, targets = marshal.loads(output)
    return Graph._make([*fields, *(np.frombuffer(a, np.int32).copy() for a in (offsets, targets))])


def _run_graphviz(source: bytes) -> tuple[int, bytes, str]:
    memory = _MEMORY + _MEMORY_PER_BYTE * len(source)
    command = [sys.executable, "-I", "-S", str(_SCRIPT), str(memory), *map(str, sys.path)]
    with tempfile.TemporaryFile() as file:
        file.write(source)
        file.seek(0)
        raise_if_given_up()
        with subprocess.Popen(
            command, stdin=file, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process:
            try:
                with ended_if_given_up(process.kill):
                    output, complaint = process.communicate()
                raise_if_given_up()
                return process.returncode, output, complaint.decode(errors="replace")
            finally:
                process.kill()


def _refuse_sequel(text: Text) -> None:
    """Graphviz stops at the end of the first graph, and would drop the rest in silence."""
    marks = re.compile(rb'"(?:[^"\\]++|\\[\s\S])*+"|%s|[{}<]' % COMMENT)
    angles = re.compile(rb"[<>]")
    at = depth = 0
    while mark := marks.search(text.data.data, at):
        at, nesting = mark.end(), int(mark[0] == b"<")
        while nesting and (angle := angles.search(text.data.data, at)):
            at, nesting = angle.end(), nesting + (1 if angle[0] == b"<" else -1)
        depth += (mark[0] == b"{") - (mark[0] == b"}")
        if mark[0] == b"}" and not depth:
            break
    if (rest := text.match(rb"%s;?%s" % (BLANKS, BLANKS), at)) and rest.end() < text.end:
        raise text.error(rest.end(), "text follows the graph; a file holds one game")
