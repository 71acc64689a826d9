"""Table 1: the largest benchmark games that the paper's `wc` solved within 20 minutes."""

import time
import tracemalloc
from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from wincore._analysis.solving import solve
from wincore._analysis.supervision import checked_limit
from wincore._analysis.timing import checked_run, warm_up
from wincore._analysis.verifying import verify
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore.generators import FAMILIES
from wincore_fast.compiling import Mode, running


class Benchmark(NamedTuple):
    """A row of the table."""

    name: str
    paper_states: int
    paper_fatal_states: int
    """Of the largest game that psolB solved in that time."""
    family: str
    arguments: Callable[[int], tuple[int, ...]]
    states: Callable[[int], int]
    """Of today's game with the parameter k; for the elevator, up to the paper's k."""

    def parameter(self, states: float) -> int:
        """The least k from 2 whose game has at least so many states."""
        return bisect_left(range(10**8), states, lo=2, key=self.states)

    def game(self, k: int) -> Game:
        """The game with the parameter k."""
        return FAMILIES[self.family](*self.arguments(k))

    def recipe(self, k: int) -> str:
        """The arguments of `wincore generate` for it."""
        return " ".join(map(str, [self.family, *self.arguments(k)]))


class Measurement(NamedTuple):
    """One game, solved by `wc`, by `reward-order` and by psolB."""

    name: str
    recipe: str
    paper_states: int
    states: int
    edges: int
    seconds: float
    peak_bytes: int
    """All arrays alive at once, the game's included."""
    undecided: int
    verified: bool
    """Whether all solutions are certified, and the first two decide the same states."""
    reward_order_seconds: float
    """Without indexing the game, which `wc` has done."""
    fatal: dict[str, Any]
    """psolB's `states`, `seconds` and `undecided`; the last two are None after a time-out."""
    fatal_own_size: dict[str, Any]
    """The same on the game of psolB's size in the paper, which is its `paper_states`."""


def _jurdzinski(
    name: str, states: int, fatal_states: int, arguments: Callable[[int], tuple[int, int]]
) -> Benchmark:
    def count(k: int) -> int:
        height, width = arguments(k)
        return height * (3 * width + 1) - width

    return Benchmark(name, states, fatal_states, "jurdzinski", arguments, count)


def _elevator_states(k: int) -> int:
    return (36, 144, 564, 2_688, 15_684, 108_336, 861_780, 7_744_224)[min(k, 8) - 1]


BENCHMARKS = (
    Benchmark("Clique", 8_979, 5_232, "clique", lambda k: (k,), lambda k: k),
    Benchmark("Ladder", 14_616_714, 3_193_248, "ladder", lambda k: (k,), lambda k: 2 * k),
    _jurdzinski("Jur(10,k)", 200_928, 121_380, lambda k: (10, k)),
    _jurdzinski("Jur(k,10)", 3_875_260, 175_220, lambda k: (k, 10)),
    _jurdzinski("Jur(k,k)", 1_614_170, 160_400, lambda k: (k, k)),
    Benchmark("RecLad", 70_040, 10_320, "recursive-ladder", lambda k: (k,), lambda k: 5 * k),
    Benchmark(
        "MCLad", 15_534_997, 36_865, "model-checker-ladder", lambda k: (k,), lambda k: 3 * k + 1
    ),
    Benchmark("Hanoi", 6_377_292, 236_196, "hanoi", lambda k: (k,), lambda k: 3 ** min(k, 20)),
    Benchmark("Elev", 7_744_224, 108_336, "elevator", lambda k: (k,), _elevator_states),
)


def reproduce_table1(scale: float = 0.05, *, timeout: float = 10) -> Iterator[dict[str, Any]]:
    """The rows of `wincore reproduce table1 --json`, each as it is measured.

    `timeout` is for each run of psolB.
    """
    if not 0 <= scale <= 1:
        raise InputError(f"the scale is a share from 0 to 1, not {scale!r}")
    checked_limit(timeout)
    return (measure(benchmark, scale, timeout)._asdict() for benchmark in BENCHMARKS)


@running(Mode.COMPILED, unless_set=True)
def measure(benchmark: Benchmark, scale: float, timeout: float) -> Measurement:
    """Solve the smallest game of the family with at least `scale` times the paper's states."""
    for solver in "wc", "reward-order", "fatal":
        warm_up(solver)
    own = benchmark.game(benchmark.parameter(scale * benchmark.paper_fatal_states))
    at_its_size, is_right_there = _by_fatal_attractors(own, timeout)
    del own
    game = benchmark.game(k := benchmark.parameter(scale * benchmark.paper_states))
    fatal, is_right = _by_fatal_attractors(game, timeout)
    # Kernels allocate nothing and NumPy reports to tracemalloc, so this sees every array.
    tracemalloc.start()
    try:
        begun = time.perf_counter()
        solution = solve(game, "wc")
        seconds = time.perf_counter() - begun
        peak = tracemalloc.get_traced_memory()[1] + sum(
            array.nbytes for array in indexed(game).arrays
        )
    finally:
        tracemalloc.stop()
    begun = time.perf_counter()
    papers = solve(game, "reward-order")
    papers_seconds = time.perf_counter() - begun
    agree = np.array_equal(indexed(solution).winner, indexed(papers).winner)
    return Measurement(
        benchmark.name,
        benchmark.recipe(k),
        benchmark.paper_states,
        len(game),
        game.edge_count,
        seconds,
        peak,
        indexed(solution).counts()[2],
        agree
        and is_right
        and is_right_there
        and verify(game, solution).valid
        and verify(game, papers).valid,
        papers_seconds,
        fatal,
        at_its_size | {"paper_states": benchmark.paper_fatal_states},
    )


def _by_fatal_attractors(game: Game, timeout: float) -> tuple[dict[str, Any], bool]:
    """What psolB does with a game, and whether no wrong answer was seen."""
    status, solution, seconds, _ = checked_run(game, "fatal", timeout)
    undecided = None if solution is None else indexed(solution).counts()[2]
    return {"states": len(game), "seconds": seconds, "undecided": undecided}, status != "wrong"
