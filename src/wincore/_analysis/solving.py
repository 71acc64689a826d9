"""Solving games and computing the paper's sets, in the user's own states."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

import wincore_fast as fast
from wincore._analysis.flag_sets import flags_of, states_of
from wincore._analysis.open_games import solve_open
from wincore._analysis.registry import solver_info
from wincore._analysis.supervision import supervised
from wincore._analysis.symbolic import SequenceName, SetName, SymbolicGame
from wincore._model.cores import Cores
from wincore._model.errors import InputError, LimitError
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores
from wincore._model.internal import checked_game, indexed, trusted_cores, trusted_solution
from wincore._model.solution import Solution
from wincore._model.validation import at_least
from wincore_fast.approximation_from_core import approximations_within
from wincore_fast.arena import checked_player
from wincore_fast.arrays import Flags
from wincore_fast.solvers.measures import TooManyCountsError

MAX_STEP_STATES = 200


def solve(game: Game, solver: str = "auto", *, timeout: float | None = None) -> Solution:
    """Regions and memoryless strategies, by one of `SOLVERS`.

    In a game with open states, a state is decided only if it is won whatever lies beyond them.

    >>> solve(Game({0: (2, 1, [0, 1]), 1: (1, 0, [0])}))
    <Solution: player 0 wins 2, player 1 wins 0, 0 undecided>
    """
    function = solver_info(solver).function

    def work(meter: fast.Meter) -> Solution:
        if indexed(game).has_open_states:
            return solve_open(game, solver, lambda part: solve(part, solver))
        if not function:
            return _solve_by_reference(game)
        before = meter.steps
        try:
            winner, move = getattr(fast, function)(indexed(game).arena, meter)
        except TooManyCountsError as error:
            raise LimitError(f"{error}; the solver 'auto' needs no such table") from None
        return trusted_solution(game, winner, move, solver, meter.steps - before)

    return supervised(work, on=checked_game(game, may_be_open=True), timeout=timeout)


def cores(game: Game, *, sets: Iterable[str] = "W,A,B", timeout: float | None = None) -> Cores:
    """W, A and B of both players, and Theorem 2's strategies, from one solution of the game.

    With `sets="W,A"`, B is not computed. A needs W, and B starts from A, so those two always are.

    >>> cores(Game({0: (0, 0, [1]), 1: (1, 0, [2]), 2: (0, 1, [2])}))
    <Cores: player 0 wins 3 with a core of 2, player 1 0 with a core of 0>
    """
    has_b = "B" in set_names(sets)

    def work(meter: fast.Meter) -> Cores:
        arena = indexed(game).arena
        winner, core, move = found = fast.winning_cores(arena, meter)
        part = approximations_within(arena, found, meter) if has_b else None
        return trusted_cores(game, IndexedCores(winner, core, part, move))

    return supervised(work, on=checked_game(game), timeout=timeout)


def set_names(sets: Iterable[str]) -> str:
    """Those of the letters W, A and B that a text such as `W,A`, or a list, names."""
    if isinstance(sets, str):
        sets = sets.replace(",", " ").upper()
    named = list(sets) if isinstance(sets, Iterable) else []
    letters = "".join(letter for letter in "WAB" if letter in named)
    if not letters or not all(name in ("W", "A", "B", " ") for name in named):
        raise InputError("the sets are one or more of W, A and B, as in W,A")
    return letters


def winning_region(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """W_j: the states that `player` wins."""

    def region(arena: fast.Arena, player: int, meter: fast.Meter) -> Flags:
        return np.asarray(fast.auto(arena, meter).winner == player)

    return _set_of("region", region, game, player, timeout)


def winning_core(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """A_j: where `player` can win with the greatest priority after the start an own one."""
    return _set_of("core", fast.winning_core, game, player, timeout)


def core_approximation(
    game: Game, player: int, *, timeout: float | None = None, method: str = "layers"
) -> frozenset[Any]:
    """B_j: the part of the winning core that the paper computes in polynomial time.

    The `method` "reward-order" is the paper's own, and gives the same set as the faster "layers".
    """
    methods = {"layers": fast.core_approximation, "reward-order": fast.approximation_limit}
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(methods)}")
    return _set_of("approximation", methods[method], game, player, timeout)


def fatal_attractors(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """The states that lie in a fatal attractor for `player`."""
    return _set_of("fatal", fast.fatal_attractors, game, player, timeout)


def episode_set(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """F_j, the set of psolC: the greatest from which `player` forces an episode back into it.

    An episode is a path of at least one step whose deciding priority, the first state's included,
    is the player's.
    """
    return _set_of("episodes", fast.episode_set, game, player, timeout)


def lingering_set(game: Game, player: int, *, timeout: float | None = None) -> frozenset[Any]:
    """L_j: like F_j, but the play may also stay for ever on priorities of the player's.

    That counts once the deciding priority so far is the player's.
    """
    return _set_of("lingering", fast.lingering_set, game, player, timeout)


def cpre(game: Game, player: int, target: Iterable[Hashable]) -> frozenset[Any]:
    """The controllable predecessors: where `player` forces the next state to lie in `target`.

    >>> sorted(cpre(Game({0: (1, 0, [0, 2]), 1: (1, 1, [0, 2]), 2: (2, 1, [2])}), 0, {2}))
    [0, 2]
    """
    game, player = checked_game(game), checked_player(player, InputError)
    if isinstance(game, SymbolicGame):
        return game.cpre(player, target)
    return states_of(game, fast.force_step(indexed(game).arena, player, flags_of(game, target)))


def attractor(game: Game, player: int, target: Iterable[Hashable]) -> frozenset[Any]:
    """The states from which `player` forces a visit to `target`."""
    game, player = checked_game(game), checked_player(player, InputError)
    if isinstance(game, SymbolicGame):
        return game.attractor(player, target)
    return states_of(game, fast.attractor(indexed(game).arena, player, flags_of(game, target)))


def approximation_steps(
    game: Game, player: int, *, up_to: int | None = None
) -> list[frozenset[Any]]:
    """B^i_j from i = 0 to the first i at the limit, or else to i = `up_to`."""
    game, player = checked_game(game), checked_player(player, InputError)
    at_least(0, up_to=0 if up_to is None else up_to)
    if isinstance(game, SymbolicGame):
        return _symbolic_steps("approximation", game, player, up_to)
    arena = indexed(game).arena
    steps = supervised(lambda m: fast.approximation_steps(arena, player, m), on=game)
    sets = [states_of(game, step) for step in steps[: None if up_to is None else up_to + 1]]
    return sets if up_to is None else sets + sets[-1:] * (up_to + 1 - len(sets))


def core_steps(game: Game, player: int, *, up_to: int | None = None) -> list[frozenset[Any]]:
    """A^i_j from i = 0 to the first i at the limit, or else to i = `up_to`: for small games."""
    import wincore_reference as reference

    game, player = checked_game(game), checked_player(player, InputError)
    at_least(0, up_to=0 if up_to is None else up_to)
    if isinstance(game, SymbolicGame):
        return _symbolic_steps("core", game, player, up_to)
    remedy = "the cores themselves, without --steps, have no such limit"
    if len(game) > MAX_STEP_STATES:
        raise LimitError(f"the steps are for games of up to {MAX_STEP_STATES} states; {remedy}")
    with _reference_limits(remedy):
        literal = game.to_reference()
        if up_to is None:
            return reference.core_steps(literal, player)
        return [reference.core_step(literal, player, i) for i in range(up_to + 1)]


def _symbolic_steps(
    name: SequenceName, game: SymbolicGame, player: int, up_to: int | None
) -> list[frozenset[Any]]:
    if up_to is not None:
        return [game.sequence_member(name, player, i) for i in range(up_to + 1)]
    steps, limit = [game.sequence_member(name, player, 0)], game.named_set(name, player)
    while steps[-1] != limit:
        steps.append(game.sequence_member(name, player, len(steps)))
    return steps


def _set_of(
    name: SetName,
    compute: Callable[[fast.Arena, int, fast.Meter], Flags],
    game: Game,
    player: int,
    timeout: float | None,
) -> frozenset[Any]:
    player, game = checked_player(player, InputError), checked_game(game)
    if isinstance(game, SymbolicGame):
        return game.named_set(name, player)
    flags = supervised(lambda m: compute(indexed(game).arena, player, m), on=game, timeout=timeout)
    return states_of(game, flags)


def _solve_by_reference(game: Game) -> Solution:
    from wincore_reference import zielonka

    with _reference_limits("use the solver 'auto'"):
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
