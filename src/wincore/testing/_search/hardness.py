"""Ways in which a game is extreme. A claim that says only yes or no is likeliest to fail there.

Measuring costs more than most claims, so each job of a round takes one of `MEASURES`.
"""

from contextlib import suppress

import wincore_fast as fast
from wincore._model.game import Game
from wincore._model.internal import indexed

PASSES = 2000
"""A measure gives up after the work of this many passes over the game, since some samples are built
to make Zielonka's solver exponential."""

UNDECIDED = "undecided"


def hardness(game: Game, place: int) -> dict[str, float]:
    """Measure a game with the one of `MEASURES` that belongs to this job of a round.

    The result has the measure's values if it finished, and for a solver its steps for each edge.
    """
    measure = MEASURES[place % len(MEASURES)]
    meter, values = fast.Meter(patience=PASSES * (len(game) + game.edge_count)), {}
    with suppress(fast.StoppedError):
        values = measure(indexed(game).arena, meter)
    if measure in (_partial_solver, _zielonka):
        values[f"work of {measure.__name__}"] = meter.steps / game.edge_count
    return values


def defeats_wc(game: Game) -> bool:
    """Whether the partial solver leaves a state undecided, so that some core is not its B."""
    return hardness(game, WC_PLACE).get(UNDECIDED, 0) > 0


def _partial_solver(arena: fast.Arena, meter: fast.Meter) -> dict[str, float]:
    return {UNDECIDED: int((fast.partial_solver(arena, meter).winner < 0).sum())}


def _zielonka(arena: fast.Arena, meter: fast.Meter) -> dict[str, float]:
    winner = fast.zielonka(arena, meter).winner
    return {"smaller region": min(int((winner == player).sum()) for player in (0, 1))}


def _steps(arena: fast.Arena, meter: fast.Meter) -> dict[str, float]:
    return {f"steps of B_{j}": len(fast.approximation_steps(arena, j, meter)) for j in (0, 1)}


def _gaps(arena: fast.Arena, meter: fast.Meter) -> dict[str, float]:
    core = fast.winning_cores(arena, meter).core
    even, odd = (fast.core_approximation(arena, player, meter) for player in (0, 1))
    outside = int((core & ~even & ~odd).sum())
    return {
        "outside A": int((~core).sum()),
        "outside B": outside,
        "share outside B": outside / int(core.sum()),
    }


MEASURES = _steps, _gaps, _partial_solver, _zielonka
WC_PLACE = MEASURES.index(_partial_solver)
