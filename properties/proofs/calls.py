"""Calls of the proved checkers, accepted and rejected, and what Coq makes of the same calls."""

import ast
import functools
import random
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

import wincore
from properties.harness.profiles import SEED
from properties.harness.sampling import kept_games, sampled_games
from properties.proofs.building import CHECKERS, Build
from wincore_fast.checkers import accepting
from wincore_fast.compiling import Mode, running

_GAMES, _OF_A_KIND, _LEAST_SWEEPS, _MOST_SWEEPS = 30, 2, 20, 200

_BORDER = "0 2 0 0,1; 1 1 1 0,1; 2 2 1 0,2; 3 1 0 1,3;"
"""Each winner has an edge out of its region, and each loser a choice. Few sampled games do."""

_VOUCHED_FOR = ("game", "sets.winner", "sets.core")
_MADE_TO_SIZE = ("failing", "raised", "closing")
"""What the checkers of B may assume, since `accepts_cores` sees to it."""


class Call(NamedTuple):
    checker: Any
    arguments: tuple

    def verdict(self, mode: Mode) -> bool:
        with running(mode):
            return self.checker(*self.arguments)

    def lines_run(self) -> list[tuple[str, int]]:
        """The file and number of each line of the checkers that plain Python runs, in order."""
        lines, before = [], sys.gettrace()

        def note(frame, event, _):
            if not frame.f_code.co_filename.startswith(str(CHECKERS)):
                return None
            if event == "line":
                lines.append((frame.f_code.co_filename, frame.f_lineno))
            return note

        sys.settrace(note)
        try:
            self.verdict(Mode.PYTHON)
        finally:
            sys.settrace(before)
        return [(Path(file).name, line) for file, line in lines]


def returns() -> set[tuple[str, int]]:
    """The file and line of each `return` in the checkers."""
    return {
        (path.name, node.lineno)
        for path in CHECKERS.glob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Return)
    }


@functools.cache
def varied_calls() -> list[Call]:
    """The real calls, and a few damaged ones for each array and each way to the verdict.

    It goes on damaging until each `return` has been reached, or long after it should have been.
    """
    rng, kinds, real, unreached = random.Random(SEED), Counter(), _real_calls(), returns()
    chosen = real.copy()
    for sweep in range(_MOST_SWEEPS):
        if sweep >= _LEAST_SWEEPS:
            wanted = {Path(file).stem for file, _ in unreached}
            real = [call for call in real if call.checker.__module__.split(".")[-1] in wanted]
        for place, call in (_damaged(call, rng) for call in real):
            lines = call.lines_run()
            kinds[kind := (call.checker, place, *lines[-4:])] += 1
            if kinds[kind] <= _OF_A_KIND or unreached.intersection(lines):
                chosen.append(call)
                unreached.difference_update(lines)
    return chosen


def _real_calls() -> list[Call]:
    """What `verify` asks. Every other game has min parity, and priorities just below 2^63."""
    calls, run = [], accepting._run  # noqa: SLF001

    def note(checker, *arguments):
        calls.append(Call(checker, _copied(arguments)))
        return run(checker, *arguments)

    games = kept_games() + sampled_games(100, 8)[-_GAMES:] + [wincore.parse(_BORDER)] * 10
    for index, game in enumerate(games):
        if index % 2:
            rows = {
                s: (2**63 - 2 - game.priority(s), game.owner(s), game.successors(s))
                for s in game.states
            }
            game = wincore.Game(rows, min_parity=True)
        with mock.patch.object(accepting, "_run", note):
            for answer in wincore.solve(game, "fatal"), wincore.solve(game), wincore.cores(game):
                assert wincore.verify(game, answer)
    return calls


def _copied(value: Any) -> Any:
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_copied, value))
    return value.copy() if isinstance(value, np.ndarray) else value


def _arrays(names: Sequence[str], values: tuple, within: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in zip(names, values, strict=False):
        if isinstance(value, tuple):
            yield from _arrays(value._fields, value, f"{within}{name}.")
        elif isinstance(value, np.ndarray):
            yield within + name, value


def _damaged(call: Call, rng: random.Random) -> tuple[str, Call]:
    """The name of one array, and the call with that array's length or one of its items changed."""
    arrays = dict(_arrays(list(call.checker.py_func.__annotations__), call.arguments))
    if "sets.core" in arrays:
        arrays = {name: a for name, a in arrays.items() if not name.startswith(_VOUCHED_FOR)}
    place, old = rng.choice(list(arrays.items()))
    new = old.copy()
    if not len(old) or (place not in _MADE_TO_SIZE and rng.random() < 0.1):
        new = np.resize(old, max(0, len(old) + rng.choice((-1, 1))))
    elif old.dtype == np.bool_:
        new[rng.randrange(len(old))] ^= True
    else:
        index, limits = rng.randrange(len(old)), np.iinfo(old.dtype)
        near = [int(old[index]) + step for step in (-2, -1, 1, 2)]
        item = rng.choice([*near, *near, rng.choice(old), -1, 0, len(old), limits.min, limits.max])
        new[index] = min(max(item, limits.min), limits.max)

    def replaced(value):
        if isinstance(value, tuple):
            return getattr(value, "_make", tuple)(map(replaced, value))
        return new if value is old else value

    return place, Call(call.checker, replaced(call.arguments))


def results_in_coq(
    build: Build, calls: Sequence[Call], module: str = "Translated"
) -> list[int | bool | None]:
    """What the translated functions return. None is a run that Python.v gives no meaning."""
    arrays: dict[str, str] = {}

    def term(value: Any) -> str:
        if isinstance(value, tuple):
            return f"(Build_{type(value).__name__}' {' '.join(map(term, value))})"
        if not isinstance(value, np.ndarray):
            return f"({int(value)})"
        kind = "bool false (fun _ => true)" if value.dtype == np.bool_ else "Z 0 fits"
        items = "; ".join(map(str, value.tolist())).lower()
        definition = f"Build_array {kind} [{items}] eq_refl"
        return arrays.setdefault(definition, f"array{len(arrays)}")

    runs = [
        f"Eval vm_compute in {checker.__name__}' {' '.join(map(term, arguments))}."
        for checker, arguments in calls
    ]
    answer = build.ask(
        f"From Wincore Require Import Python {module}.",
        "Import ListNotations. Open Scope Z_scope.",
        *(f"Definition {name} := {definition}." for definition, name in arrays.items()),
        *runs,
    )
    words = {"None": None, "true": True, "false": False}
    found = re.findall(r"= (?:Some )?\(?([-\w]+)", answer)
    return [words[word] if word in words else int(word) for word in found]
