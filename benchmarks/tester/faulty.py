"""The faulty solvers, as source text."""

import inspect
import signal
import tomllib
from collections.abc import Hashable, Iterator, Set
from importlib import import_module
from pathlib import Path
from random import Random
from typing import Any, NamedTuple, TypeAlias

import wincore
from properties.mutation.mutants import mutants_of, mutated_source

SOLVERS = "benchmarks.tester.solvers"
_HANG_SECONDS = 0.5

Solved: TypeAlias = tuple[wincore.Game, list[Set[Hashable]]]
"""A game, and the winning regions of players 0 and 1."""


class Faulty(NamedTuple):
    name: str
    source: str


def with_thresholds(solver: str) -> Iterator[Faulty]:
    """The solver with each fault of `thresholds.toml`.

    All of these count as wrong solvers. If one is in fact right, the score can only be too low.
    """
    source = inspect.getsource(import_module(f"{SOLVERS}.{solver}"))
    faults = tomllib.loads(Path(__file__).with_name("thresholds.toml").read_text(encoding="utf-8"))
    for name, (right, wrong) in faults[solver].items():
        assert source.count(right) == 1, name
        yield Faulty(f"{solver}: {name}", source.replace(right, wrong))


def with_small_changes(solver: str) -> Iterator[Faulty]:
    """Most change an answer, some nothing, and some only make the solver crash or hang."""
    module = f"{SOLVERS}.{solver}"
    for mutant in mutants_of(module):
        yield Faulty(mutant.name.removeprefix("tester.solvers."), mutated_source(module, [mutant]))


def uniform_games() -> list[Solved]:
    """Games with their regions, smallest first. None comes from the tester's own sources."""
    random = Random(0)
    games: list[Solved] = []
    for size in [1, 2, 3] * 40 + [4, 5, 6, 8] * 250 + [12, 16, 24] * 100:
        top = random.choice([2, 4, min(size, 8)])
        rows = {
            state: (
                random.randint(0, top),
                random.randrange(2),
                random.choices(range(size), k=random.randint(1, 3)),
            )
            for state in range(size)
        }
        solution = wincore.solve(game := wincore.Game(rows))
        games.append((game, [solution.region(0), solution.region(1)]))
    return sorted(games, key=lambda pair: len(pair[0]))


def changes_an_answer(faulty: Faulty, games: list[Solved]) -> bool:
    """Whether a wrong answer comes before any crash or hang, which would be too easy to catch."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    names: dict[str, Any] = {}
    exec(faulty.source, names)
    before = signal.signal(signal.SIGVTALRM, give_up)
    try:
        for game, regions in games:
            signal.setitimer(signal.ITIMER_VIRTUAL, _HANG_SECONDS)
            if list(map(set, names["solve"](game))) != regions:
                return True
    except Exception:
        pass
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    return False
