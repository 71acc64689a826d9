"""The faulty solvers, as source text."""

import inspect
import signal
import tomllib
from importlib import import_module
from pathlib import Path
from random import Random
from typing import NamedTuple

import wincore
from properties.mutation.mutants import mutants_of, mutated_source

SOLVERS = "properties.tester.solvers"
_HANG_SECONDS = 0.5


class Faulty(NamedTuple):
    name: str
    source: str


def with_thresholds(solver):
    """Each counts as changing an answer, so one that does not can only lower the figure."""
    source = inspect.getsource(import_module(f"{SOLVERS}.{solver}"))
    faults = tomllib.loads(Path(__file__).with_name("thresholds.toml").read_text(encoding="utf-8"))
    for name, (right, wrong) in faults[solver].items():
        assert source.count(right) == 1, name
        yield Faulty(f"{solver}: {name}", source.replace(right, wrong))


def with_small_changes(solver):
    """Most change an answer, some nothing, and some only make the solver crash or hang."""
    module = f"{SOLVERS}.{solver}"
    for mutant in mutants_of(module):
        yield Faulty(mutant.name.removeprefix("tester.solvers."), mutated_source(module, [mutant]))


def uniform_games():
    """Games with their regions, smallest first. None comes from the tester's own sources."""
    random, games = Random(0), []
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


def changes_an_answer(faulty, games):
    """Whether a wrong answer comes before any crash or hang, which would be too easy to catch."""

    def give_up(*_):
        raise TimeoutError

    exec(faulty.source, names := {})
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
