"""A^i_j, the sequence that converges to the winning core (Section 4.3).

The cuts between dominating sequences are chosen once the play is known, so the summary of a path
keeps every possibility open. It is a set of pairs: how many sequences are closed, and the
greatest colour of the open one, 0 when that has no transition yet. Neither the core nor B^i_j
enters the definition, so Theorem 3 says something about it.
"""

from wincore_reference.forcing import can_force_path
from wincore_reference.games import Game, States, favours
from wincore_reference.product import winning_core

Cuts = frozenset[tuple[int, int]]


def extend_cuts(cuts: Cuts, colour: int, player: int) -> Cuts:
    """Every way to cut a path one state longer: leave the last sequence open, or close it."""
    left_open = {(closed, max(greatest, colour)) for closed, greatest in cuts}
    closed_here = {(closed + 1, 0) for closed, greatest in left_open if favours(greatest, player)}
    # Of two ways with the same open sequence, the one that has closed more is never worse.
    most = {greatest: closed for closed, greatest in sorted(left_open | closed_here)}
    return frozenset((closed, greatest) for greatest, closed in most.items())


def core_step(game: Game, player: int, i: int) -> States:
    """A^i_j(G): `player` ensures at least i consecutive j-dominating sequences (Section 4.3)."""
    no_cuts: Cuts = frozenset({(0, 0)})
    return can_force_path(
        game,
        player,
        no_cuts,
        lambda cuts, colour: extend_cuts(cuts, colour, player),
        lambda _, cuts: any(closed >= i for closed, _ in cuts),
    )


def core_steps(game: Game, player: int) -> list[States]:
    """A^i_j(G) from i = 0 to the first i at the limit A_j(G), which is at most n (Theorem 3)."""
    core = winning_core(game, player)
    steps = [core_step(game, player, 0)]
    while steps[-1] != core:
        steps.append(core_step(game, player, len(steps)))
    return steps
