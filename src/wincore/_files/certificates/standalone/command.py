"""The command: read both files, run one proved checker, and print what it has established."""

import argparse
import importlib
import json
import sys
from array import array
from typing import Any

from wincore._files.certificates.standalone.certificate_reader import Certificate
from wincore._files.certificates.standalone.game_reader import UnreadableError, read_game
from wincore_fast.checkers.proved.approximations import Scratch, check_approximations
from wincore_fast.checkers.proved.cores import check_cores
from wincore_fast.checkers.proved.games import Graph
from wincore_fast.checkers.proved.solutions import check_solution

ACCEPTED, REJECTED, UNREADABLE = 0, 1, 2
PACKERS = {b"\x1f\x8b": "gzip", b"BZ": "bz2", b"\xfd7": "lzma"}
SET_NAMES = {"winning": "winning region W", "core": "core A", "approximation": "approximation B"}
SHOWN_STATES = 20


def opened(path: str) -> Any:
    """A file for reading. It is unpacked if it is in gzip, bzip2 or xz."""
    file = open(path, "rb")  # noqa: SIM115
    packer = PACKERS.get(file.peek(2)[:2])
    return importlib.import_module(packer).open(file) if packer else file


def accepts(game: Graph, given: Certificate) -> bool:
    """Whether the proved checker for the certificate's claim accepts it."""
    if given.core is None:
        return check_solution(game, given.answer, given.hints)
    if given.approximation is None:
        return check_cores(game, given.answer, given.core, given.hints)
    scratch: Any = [array("q", [0]) * len(game.owner) for _ in Scratch._fields]
    of_b = given.approximation, given.steps(), given.facts(), Scratch(*scratch)
    return check_approximations(game, given.answer, given.core, given.hints, *of_b)


def established(ids: list[int], game: Graph, given: Certificate) -> dict[str, Any]:
    """The claim of an accepted certificate, in the game's ids. A pair is for players 0 and 1."""
    winner, move = given.answer
    states = range(len(ids))
    sets = {"winning": [True] * len(ids), "core": given.core, "approximation": given.approximation}
    result: dict[str, Any] = {
        key: [[ids[s] for s in states if flags[s] and winner[s] == j] for j in (0, 1)]
        for key, flags in sets.items()
        if flags is not None
    }
    result["undecided"] = [ids[s] for s in states if winner[s] == -1]
    result["strategy"] = {ids[s]: ids[move[s]] for s in states if game.owner[s] == winner[s]}
    if given.core is not None:
        result["core_strategy"] = [
            {ids[s]: ids[move[s]] for s in states if game.owner[s] == j} for j in (0, 1)
        ]
    return result


def summary(result: dict[str, Any]) -> list[str]:
    """The sets of a result as lines, each with its first few ids."""
    keys = [key for key in SET_NAMES if key in result]
    rows = [(f"player {j}, {SET_NAMES[key]}", result[key][j]) for j in (0, 1) for key in keys]
    if result.get("undecided"):
        rows.append(("undecided, so nothing is established", result["undecided"]))
    lines = []
    for title, ids in rows:
        more = ["... (--json gives all)"] if len(ids) > SHOWN_STATES else []
        lines.append(" ".join([f"  {title} ({len(ids)}):", *map(str, ids[:SHOWN_STATES]), *more]))
    return lines


def judged(options: argparse.Namespace) -> tuple[int, str, dict[str, Any]]:
    """The exit status, the reason for it, and what has been established."""
    try:
        path = options.game
        ids, game = read_game(opened(path).read(), options.min_parity)
        path = options.certificate
        given = Certificate(opened(path).readline, game)
        is_accepted = accepts(game, given)
    except UnreadableError as error:
        return UNREADABLE, f"{path!a}: {error}", {}
    except Exception as error:  # A missing file, a damaged archive, or too little memory.
        return UNREADABLE, f"{path!a}: {type(error).__name__}: {error!s}", {}
    deciding = "least" if options.min_parity else "greatest"
    rules = f"this {len(ids)}-state game, in which the {deciding} priority that recurs decides"
    if not is_accepted:
        return REJECTED, f"the certificate does not prove its claim about {rules}", {}
    if options.complete and -1 in given.answer.winner:
        return REJECTED, "the certificate leaves some states undecided", {}
    result = established(ids, game, given)
    return ACCEPTED, f"the certificate proves its claim about {rules}", result


def main() -> int:
    parser = argparse.ArgumentParser(description="Check a certificate for a parity game.")
    parser.add_argument("game", help="a game in the plain PGSolver form")
    parser.add_argument("certificate", help="a certificate for it")
    parser.add_argument("--min-parity", action="store_true", help="the least priority decides")
    parser.add_argument("--complete", action="store_true", help="reject if a state is undecided")
    parser.add_argument("--json", action="store_true", help="print all sets and moves as JSON")
    options = parser.parse_args()
    status, reason, result = judged(options)
    word = ("accepted", "rejected", "unreadable")[status]
    if options.json:
        lines = [json.dumps({"accepted": status == ACCEPTED, "reason": reason, **result})]
    else:
        lines = [f"{word}: {reason}", *summary(result)]
    try:
        is_error = status == UNREADABLE and not options.json
        print(*lines, sep="\n", file=sys.stderr if is_error else sys.stdout, flush=True)
    except OSError:  # The reader has gone, as `head` does. The exit status is still the verdict.
        sys.stdout = None
    return status


if __name__ == "__main__":
    sys.exit(main())
