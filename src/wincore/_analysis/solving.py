"""Solving games and computing the paper's sets, in the user's own states."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import wincore_fast as fast
from wincore._analysis.registry import solver_info
from wincore._analysis.supervision import supervised
from wincore._model.cores import Cores
from wincore._model.errors import InputError, LimitError
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores
from wincore._model.internal import checked_game, indexed, trusted_cores, trusted_solution
from wincore._model.solution import Solution
from wincore_fast.arena import checked_player
from wincore_fast.arrays import Flags
from wincore_fast.solvers.measures import TooManyCountsError

MAX_STEP_STATES = 200


def solve(game: Game, solver: str = "auto", *, timeout: float | None = None) -> Solution:
    """Regions and memoryless strategies, by one of `SOLVERS`.

    >>> solve(Game({0: (2, 1, [0, 1]), 1: (1, 0, [0])}))
    <Solution: player 0 wins 2, player 1 wins 0, 0 undecided>
    """
    function = solver_info(solver).function

    def work(meter: fast.Meter) -> Solution:
        if not function:
            return _solve_by_reference(game)
        before = meter.steps
        try:
            winner, move = getattr(fast, function)(indexed(game).arena, meter)
        except TooManyCountsError as error:
            raise LimitError(f"{error}; the solver 'auto' needs no such table") from None
        return trusted_solution(game, winner, move, solver, meter.steps - before)

    return supervised(work, on=checked_game(game), timeout=timeout)


def cores(game: Game, *, timeout: float | None = None) -> Cores:
    """W, A and B of both players, and Theorem 2's strategies, from one solution of the game.

    >>> cores(Game({0: (0, 0, [1]), 1: (1, 0, [2]), 2: (0, 1, [2])}))
    <Cores: player 0 wins 3 with a core of 2, player 1 0 with a core of 0>
    """

    def work(meter: fast.Meter) -> Cores:
        arena = indexed(game).arena
        winner, core, move = fast.winning_cores(arena, meter)
        even, odd = (fast.core_approximation(arena, j, meter) for j in (0, 1))
        return trusted_cores(game, IndexedCores(winner, core, even | odd, move))

    return supervised(work, on=checked_game(game), timeout=timeout)


def winning_core(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """A_j: where `player` can win with the greatest priority after the start an own one."""
    return _set_of(fast.winning_core, game, player, timeout)


def core_approximation(
    game: Game, player: int, *, timeout: float | None = None, method: str = "layers"
) -> frozenset[Any]:
    """B_j: the part of the winning core that the paper computes in polynomial time.

    The `method` "reward-order" is the paper's own, and gives the same set as the faster "layers".
    """
    methods = {"layers": fast.core_approximation, "reward-order": fast.approximation_limit}
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(methods)}")
    return _set_of(methods[method], game, player, timeout)


def fatal_attractors(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """The states that lie in a fatal attractor for `player`."""
    return _set_of(fast.fatal_attractors, game, player, timeout)


def attractor(game: Game, player: int, target: Iterable[Hashable]) -> frozenset[Any]:
    """The states from which `player` forces a visit to `target`."""
    flags = fast.attractor(
        indexed(checked_game(game)).arena,
        checked_player(player, InputError),
        indexed(game).flags(target),
    )
    return frozenset(indexed(game).members(flags))


def approximation_steps(game: Game, player: int) -> list[frozenset[Any]]:
    """B^i_j from i = 0 to the first i at the limit."""
    arena, player = indexed(checked_game(game)).arena, checked_player(player, InputError)
    steps = supervised(lambda m: fast.approximation_steps(arena, player, m), on=game)
    return [frozenset(indexed(game).members(step)) for step in steps]


def core_steps(game: Game, player: int) -> list[frozenset[Any]]:
    """A^i_j from i = 0 to the first i at the limit, from its definition: for small games."""
    from wincore_reference import core_steps as literal_steps

    remedy = "the cores themselves, without --steps, have no such limit"
    if len(checked_game(game)) > MAX_STEP_STATES:
        raise LimitError(f"the steps are for games of up to {MAX_STEP_STATES} states; {remedy}")
    with _reference_limits(remedy):
        return literal_steps(game.to_reference(), checked_player(player, InputError))


def _set_of(
    compute: Callable[[fast.Arena, int, fast.Meter], Flags],
    game: Game,
    player: int,
    timeout: float | None,
) -> frozenset[Any]:
    player, game = checked_player(player, InputError), checked_game(game)
    flags = supervised(lambda m: compute(indexed(game).arena, player, m), on=game, timeout=timeout)
    return frozenset(indexed(game).members(flags))


def _solve_by_reference(game: Game) -> Solution:
    from wincore_reference import zielonka

    with _reference_limits("use the fast layer, with the solver 'auto'"):
        answer = zielonka(game.to_reference())
    solution = Solution(game, answer.regions, {**answer.strategies[0], **answer.strategies[1]})
    return trusted_solution(game, *indexed(solution), "reference")


@contextmanager
def _reference_limits(remedy: str) -> Iterator[None]:
    from wincore_reference import TooLargeError

    try:
        yield
    except TooLargeError as error:
        raise LimitError(f"{str(error).partition(';')[0]}; {remedy}") from error
