"""Calls of the proved checkers, accepted and rejected, and what Coq makes of the same calls."""

import ast
import functools
import inspect
import random
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

import wincore
from properties.harness.profiles import SEED
from properties.harness.sampling import kept_games, sampled_games
from properties.proofs.building import CHECKERS, Build
from properties.proofs.translating.subset import SCRATCH
from wincore_fast.checkers import accepting
from wincore_fast.compiling import Mode, running

_GAMES, _OF_A_KIND, _LEAST_SWEEPS, _MOST_SWEEPS = 30, 2, 20, 200

_BORDER = "0 2 0 0,1; 1 1 1 0,1; 2 2 1 0,2; 3 1 0 1,3;"
"""Each winner has an edge out of its region, and each loser a choice. Few sampled games do."""

_OF_B = ("core", "claimed", "steps", "facts", "scratch")
"""What is damaged in a call of `check_approximations`. The calls of `check_cores` try the rest."""


class Call(NamedTuple):
    checker: Any
    arguments: tuple

    @property
    def names(self) -> list[str]:
        """The name of each argument."""
        return list(inspect.signature(self.checker).parameters)

    @property
    def scratch(self) -> Any:
        """The named tuple that the checker writes to, or None."""
        return dict(zip(self.names, self.arguments, strict=True)).get(SCRATCH)

    def outcome(self, mode: Mode) -> tuple[Any, list[list[int]]]:
        """The result, and the scratch arrays after a run on copies of them."""
        call = Call(self.checker, _copied(self.arguments)) if self.scratch else self
        with running(mode):
            result = call.checker(*call.arguments)
        return result, [array.tolist() for array in call.scratch or ()]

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
            self.outcome(Mode.PYTHON)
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
            kinds[kind := (call.checker, place, *lines[-5:])] += 1
            if kinds[kind] <= _OF_A_KIND or unreached.intersection(lines):
                chosen.append(call)
                unreached.difference_update(lines)
    return chosen


def _real_calls() -> list[Call]:
    """What `verify` asks. Every other game has min parity, and priorities just below 2^63."""
    calls, run = [], accepting._run  # noqa: SLF001

    def note(checker, *arguments):
        calls.append(Call(checker, given := _copied(arguments)))
        if checker is accepting.check_approximations:
            calls.append(Call(accepting.check_cores, given[:4]))
        return run(checker, *_copied(given))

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
    return _with_arrays(value, np.copy)


def _with_arrays(value: Any, change: Callable[[Any], Any]) -> Any:
    """The value with `change(array)` for each array in it. An iterable of parts becomes a list."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(_with_arrays(part, change) for part in value)
    if isinstance(value, list | Iterator):
        return [_with_arrays(part, change) for part in value]
    return change(value) if isinstance(value, np.ndarray) else value


def _arrays(names: Sequence[str], values: tuple, within: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in zip(names, values, strict=False):
        if isinstance(value, tuple):
            yield from _arrays(value._fields, value, f"{within}{name}.")
        elif isinstance(value, list):
            yield from _arrays([name] * len(value), tuple(value), within)
        elif isinstance(value, np.ndarray):
            yield within + name, value


def _damaged(call: Call, rng: random.Random) -> tuple[str, Call]:
    """The name of one array, and the call with that array's length or one of its items changed."""
    arrays = list(_arrays(call.names, call.arguments))
    if call.scratch:
        arrays = [(name, array) for name, array in arrays if name.startswith(_OF_B)]
    place, old = rng.choice(arrays)
    new = old.copy()
    if not len(old) or rng.random() < 0.1:
        new = np.resize(old, max(0, len(old) + rng.choice((-1, 1))))
    elif old.dtype == np.bool_:
        new[rng.randrange(len(old))] ^= True
    else:
        index, limits = rng.randrange(len(old)), np.iinfo(old.dtype)
        near = [int(old[index]) + step for step in (-2, -1, 1, 2)]
        item = rng.choice([*near, *near, rng.choice(old), -1, 0, len(old), limits.min, limits.max])
        new[index] = min(max(item, limits.min), limits.max)
    arguments = _with_arrays(call.arguments, lambda array: new if array is old else array)
    return place, Call(call.checker, arguments)


def outcomes_in_coq(
    build: Build, calls: Sequence[Call], module: str = "Translated"
) -> list[tuple[Any, list[list[int]]] | None]:
    """As `Call.outcome`, but in Coq. None stands for a run to which Python.v gives no meaning."""
    arrays: dict[str, str] = {}

    def term(value: Any) -> str:
        if isinstance(value, tuple):
            return f"(Build_{type(value).__name__}' {' '.join(map(term, value))})"
        if isinstance(value, list):
            return f"[{'; '.join(map(term, value))}]"
        if not isinstance(value, np.ndarray):
            return f"({int(value)})"
        kind = "bool false (fun _ => true)" if value.dtype == np.bool_ else "Z 0 fits"
        items = "; ".join(map(str, value.tolist())).lower()
        definition = f"Build_array {kind} [{items}] eq_refl"
        return arrays.setdefault(definition, f"array{len(arrays)}")

    def outcome(call: Call) -> str:
        shown = "fun result => (result, @nil Z)"
        if call.scratch:
            fields = "; ".join(f"items (Scratch'{name} last)" for name in call.scratch._fields)
            shown = f"fun '(result, last) => (result, [{fields}])"
        return (
            f"option_map ({shown}) ({call.checker.__name__}' {' '.join(map(term, call.arguments))})"
        )

    runs = [f"Eval vm_compute in {outcome(call)}." for call in calls]
    answer = build.ask(
        f"From Wincore Require Import Python {module}.",
        "Import ListNotations. Open Scope Z_scope. Set Printing Depth 100000.",
        *(f"Definition {name} := {definition}." for definition, name in arrays.items()),
        *runs,
    )
    found = re.findall(r"=\s+(?:Some\s+)?([^:]+?)\s+:", answer)
    return [ast.literal_eval(text.title().replace(";", ",")) for text in found]
