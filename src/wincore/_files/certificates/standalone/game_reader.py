"""The reader of games. It takes the plain PGSolver form, and refuses all else."""

import re
from array import array
from typing import Any

from wincore_fast.checkers.proved.games import Graph

HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:parity +\d+ *;\s*)?(?:start +\d+ *;\s*)?")
NUMBER = rb"\d{1,19}"
LABEL = rb'"(?:[^"\\\r\n]|\\[^"\r\n])*"'
ROW = re.compile(
    rb"(%s) +(%s) +([01]) +(%s(?:, *%s)*) *(?:%s *)?;\s*" % (NUMBER, NUMBER, NUMBER, NUMBER, LABEL)
)


class UnreadableError(Exception):
    """A file is not in the form that is expected."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, cause


def read_game(text: bytes, min_parity: bool) -> tuple[list[int], Graph]:
    """The ids in rising order, and the game on their positions 0, 1, 2 ... in that order."""

    def error(position: int, cause: str) -> UnreadableError:
        return UnreadableError(text.count(b"\n", 0, position) + 1, cause)

    header = HEADER.match(text)
    rows: dict[int, re.Match[bytes]] = {}
    at = header.end() if header else 0
    while at < len(text) or not rows:
        row = ROW.match(text, at)
        if not row:
            form = '`id priority owner successor,successor "label";`'
            raise error(at, f"expected {form}; `wincore convert` writes that form")
        if int(row[1]) in rows or int(row[2]) >= 2**63:
            raise error(at, "the state is defined twice, or its priority is 2^63 or more")
        rows[int(row[1])], at = row, row.end()

    ids = sorted(rows)
    position = {state: index for index, state in enumerate(ids)}
    arrays: Any = array("b"), array("q"), array("i", [0]), array("i")
    owner, priority, offsets, targets = arrays
    for state in ids:
        row = rows[state]
        successors = dict.fromkeys(map(int, row[4].split(b",")))  # A repeated one counts once.
        if not successors.keys() <= position.keys():
            raise error(row.start(), "a successor is never defined")
        owner.append(int(row[3]))
        priority.append(int(row[2]))
        targets.extend([position[successor] for successor in successors])
        offsets.append(len(targets))
    return ids, Graph(owner, priority, offsets, targets, int(min_parity))
