"""Objects to pickle, and all that can be seen of them. It runs under every release.

Under a release, `python samples.py write FOLDER` stores that release's samples.
"""

import dataclasses
import functools
import json
import pickle
import sys
from pathlib import Path, PurePosixPath

PROTOCOLS = 1, 5
"""Below 2, objects are rebuilt in another way."""

AUTOMATON = """HOA: v1 States: 1 Start: 0 AP: 1 "a" controllable-AP: 0 Acceptance: 1 Inf(0)
--BODY-- State: 0 [0] 0 {0} [!0] 0 --END--"""


def all_even(game):
    return game.states, ()


def samples():
    import wincore
    import wincore.testing as testing
    import wincore_fast

    rows = {"idle": (2, 1, ["idle", (1, 2)]), (1, 2): (5, 0, [4.5, "idle"]), 4.5: (1, 0, [4.5])}
    labels = {"idle": 'say "hi"\n', 4.5: "é \\ ∀"}
    named = wincore.Game(rows, labels=labels, start=(1, 2), min_parity=True)
    gaps = wincore.parse('9 3 1 2; 2 2 1 2,4 "a \\nu b"; 4 4 1 7; 7 2 1 7,9 "c\\d";')
    gaps.note = "a user's own attribute"
    plain = wincore.parse("start 2; 0 2 1 1; 1 1 0 1,2; 2 3 0 0,2;")
    found = {
        "named": named,
        "gaps": gaps,
        "plain": plain,
        "empty": plain.restrict([]),
        "part": named.restrict([4.5]),
        "solved": wincore.solve(named),
        "undecided": wincore.solve(plain, "wc"),
        "own": wincore.Solution(gaps, ([2, 4], [9]), {9: 2}),
        "row": named.rows()["idle"],
        "verdict": wincore.verify(plain, wincore.Solution(plain, ([0, 1, 2], []))),
        "error": wincore.LimitError("too much", "a.pg", 3),
        "solver": wincore.SOLVERS["zielonka"],
        "function": functools.partial(wincore.solve, solver="wc"),
        "search": testing.find_counterexample(lambda game: len(game) < 2),
        "survived": testing.find_counterexample(len, exhaustive_states=1, samples=3),
        "arena": plain.to_fast(),
        "arrays": wincore_fast.zielonka(plain.to_fast()),
    }
    try:
        testing.check_solver(all_even, games=5)
    except testing.WrongSolverError as error:
        found["wrong"] = error
    if hasattr(wincore, "cores"):
        found["cores"] = wincore.cores(gaps)
        moves = {0: 1, 1: 1, 2: 2}
        found["own cores"] = wincore.Cores(plain, ([], [0, 1, 2]), ([], [1]), moves)
        found["play"] = wincore.verify(plain, found["own cores"])
        found["automaton"] = wincore.solve(wincore.parse(AUTOMATON))
        found["explanation"] = wincore.explain(gaps, 2)
        found["optimum"] = testing.maximise(len, states=2, games=20, workers=1)
        found["result"] = testing.Result("a.pg", 3, 5, "wc", "partial", 0.5, 7, 0.0, True)
        found["subject"] = testing.Subject("mine {game} {solution}", partial=True, folder=".")
        with testing.Judge(testing.Subject(function=all_even)) as judge:
            found["trial"] = judge.trial(plain)
    if hasattr(wincore, "kernel_cache"):
        found |= samples_since_645ab9e(plain)
    return found


def swapped_winners(game):
    import wincore

    solution = wincore.solve(game)
    return solution.region(1), solution.region(0)


def has_no_loop(game):
    return all(state not in game.successors(state) for state in game.states)


def samples_since_645ab9e(plain):
    """With the others, one of each public class but those that cannot be pickled: `Campaign`,
    `Judge` and the reference implementation's `Game`."""
    import wincore
    import wincore.testing as testing
    import wincore_fast
    import wincore_reference as reference

    options = {"swap_owners": True, "swap_winners": True, "moves_of": 1, "max_priority": 9}
    in_class = {"assume": has_no_loop, "workers": 1}
    found = {
        "accepted": wincore.verify(plain, wincore.solve(plain)),
        "accepted by solving": wincore.verify(plain, wincore.Solution(plain, ([], [0, 1, 2]))),
        "accepted in part": wincore.verify(plain, wincore.solve(plain, "wc")),
        "accepted cores": wincore.verify(plain, wincore.cores(plain)),
        "cache": wincore.KernelCache(PurePosixPath("cache"), 3, 4096),
        "input error": wincore.InputError("no state", "a.pg", 1),
        "input warning": wincore.InputWarning("cut short"),
        "missing extra": wincore.MissingExtraError("needs an extra"),
        "output error": wincore.OutputError("disk full"),
        "time limit": wincore.TimeLimitError("too late"),
        "base error": wincore.WincoreError("any"),
        "inflated": testing.inflate(plain, "states", 4),
        "class search": testing.find_counterexample(
            len, exhaustive_states=2, samples=9, max_states=4, **in_class
        ),
        "class optimum": testing.maximise(len, states=3, games=20, **in_class),
        "swapped subject": testing.Subject("mine", pipe=True, warm_up=9, folder=".", **options),
        "clean report": testing.check_solver(wincore.solve, games=9, workers=1),
        "fast cores": wincore_fast.winning_cores(plain.to_fast()),
        "meter": wincore_fast.Meter(patience=1000),
        "stopped": wincore_fast.StoppedError("stopped"),
        "reference solution": reference.Solution(
            (frozenset("a"), frozenset("b")), ({"a": "a"}, {"b": "b"})
        ),
        "lasso": reference.Lasso((1,), (2, 3)),
        "too large": reference.TooLargeError("too many states"),
    }
    wincore_fast.zielonka(plain.to_fast(), found["meter"])
    with testing.Comparison(["wc", "zielonka"], timeout=60) as found["comparison"]:
        found["comparison"].run(plain, "plain")
    try:
        testing.check_solver(swapped_winners, games=5, workers=1)
    except testing.WrongSolverError as error:
        found["advised"] = error
    return found


MEMBERS = {
    "Game": "states start initial min_parity note",
    "Solution": "game solver steps undecided strategy realizable",
    "Cores": "game",
}

ATTRIBUTES = {"Comparison": "timeout results", "Meter": "steps decided"}
"""What can be seen of the other classes that have no fields."""


def seen(value):
    """Plain data, by the public interface alone. Asking also fills every cache."""
    kind = type(value).__name__
    if kind in MEMBERS and type(value).__module__.startswith("wincore."):
        parts = {
            name: getattr(value, name) for name in MEMBERS[kind].split() if hasattr(value, name)
        }
        if kind == "Game":
            parts["rows"] = [
                (s, value.priority(s), value.owner(s), value.successors(s), value.label(s))
                for s in value.states
            ]
        else:
            sets = "region" if kind == "Solution" else "region core strategy approximation"
            parts |= {
                f"{s} {j}": _asked(getattr(value, s), j) for s in sets.split() for j in (0, 1)
            }
    elif kind in ATTRIBUTES:
        parts = {name: getattr(value, name) for name in ATTRIBUTES[kind].split()}
    elif dataclasses.is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif hasattr(value, "_asdict"):
        parts = value._asdict()
    elif isinstance(value, Exception):
        parts = vars(value) | {"args": value.args}
    elif isinstance(value, functools.partial):
        parts = {"name": value.func.__name__, **value.keywords}
    elif hasattr(value, "items"):
        return sorted([repr(key), seen(part)] for key, part in value.items())
    elif isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    elif hasattr(value, "tolist") or isinstance(value, list | tuple | range):
        return value.tolist() if hasattr(value, "tolist") else list(map(seen, value))
    else:
        return repr(value)
    return {"class": kind} | {name: seen(part) for name, part in parts.items()}


def _asked(method, player):
    try:
        return method(player)
    except ValueError:
        return "refused"


def write(folder):
    found = samples()
    lines = [f"{json.dumps(name)}: {json.dumps(seen(value))}" for name, value in found.items()]
    (folder / "pickled.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for protocol in PROTOCOLS:
        (folder / f"protocol-{protocol}.pickle").write_bytes(pickle.dumps(found, protocol))


def show(path):
    """As a user's program would load it: before anything has imported wincore."""
    assert "wincore" not in sys.modules
    with open(path, "rb") as file:
        print(json.dumps({name: seen(value) for name, value in pickle.load(file).items()}))


if __name__ == "__main__":
    {"write": write, "show": show}[sys.argv[1]](Path(sys.argv[2]))
