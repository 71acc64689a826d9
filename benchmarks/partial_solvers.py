"""The partial solvers from `fatal` up, and three further ideas: which games each leaves."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import takewhile
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import wincore
from benchmarks.measuring import show
from wincore import Game, attractor, lingering_set
from wincore.generators import random

BY_STRENGTH = "fatal", "wc", "episodes", "lingering"
"""Each decides all that the one before it does."""

GAMES = 50_000


def without_lost_loops(game: Game, player: int) -> frozenset[Any]:
    """L_j, once the self-loops that their owners lose are cut."""
    loops = [s for s in game.states if s in game.successors(s)]
    lost = [(s, s) for s in loops if game.priority(s) % 2 != game.owner(s)]
    return lingering_set(game.without_edges(lost, dead_ends="lose"), player)


def with_any_moves(game: Game, player: int) -> frozenset[Any]:
    """L_j, and the states that j wins even if the opponent makes all the moves."""
    alone = Game({s: (p, 1 - player, targets) for s, (p, _, targets) in game.rows().items()})
    return lingering_set(game, player) | wincore.winning_region(alone, player)


def nested(game: Game, player: int) -> frozenset[Any]:
    """Like L_j, but after a priority of j's the play may stay wherever `lingering` lets j win."""

    def witnessed(rest: Game, anchors: frozenset[Any]) -> Game:
        while len(rest):
            rows = {s: (player, 0, [s]) if s in anchors else row for s, row in rest.rows().items()}
            won = wincore.solve(Game(rows), "lingering").region(player)
            if len(won) == len(rest):
                break
            rest = rest.remove(attractor(rest, 1 - player, set(rest.states) - won))
        return rest

    anchors = frozenset(game.states)
    while True:
        rest, good = witnessed(game, anchors), frozenset[Any]()
        while len(rest):
            top = max(map(rest.priority, rest.states))
            layer = attractor(rest, top % 2, [s for s in rest.states if rest.priority(s) == top])
            good |= layer if top % 2 == player else frozenset()
            rest = witnessed(rest.remove(layer), anchors)
        if anchors <= good:
            return anchors
        anchors &= good


IDEAS = without_lost_loops, with_any_moves, nested


def _unfinished(games: Iterable[Game]) -> list[int]:
    """How many games each solver and each idea leaves. Every answer of an idea is verified."""
    counts = Counter[object]()
    for game in games:
        stuck = list(takewhile(_leaves_some_of(game), BY_STRENGTH))
        counts.update(stuck)
        for idea in IDEAS if len(stuck) == len(BY_STRENGTH) else ():
            if not wincore.verify(game, solution := wincore.solve_with(game, idea)):
                raise AssertionError(f"{idea.__name__} is wrong on {game}")
            counts[idea] += bool(solution.undecided)
    return [counts[key] for key in (*BY_STRENGTH, *IDEAS)]


def _leaves_some_of(game: Game) -> Callable[[str], object]:
    return lambda solver: wincore.solve(game, solver).undecided


def unfinished() -> None:
    """In the sparse classes of the paper's Table 2, and on small games with self-loops."""

    def rows() -> Iterator[list[object]]:
        for d in 5, 50, 250, 500:
            options: dict[str, Any] = {"lowest": 1, "self_loops": False}
            games = (random(500, d, 1, 5, seed=seed, **options) for seed in range(GAMES))
            yield [f"random 500 {d} 1 5", *_unfinished(games)]
        small = (random(n := 5 + seed % 12, n, 1, 2, seed=seed) for seed in range(GAMES))
        yield ["random n n 1 2, for n from 5 to 16", *_unfinished(small)]

    columns = ["Class", *BY_STRENGTH, *(idea.__name__ for idea in IDEAS)]
    show(f"Unfinished games of {GAMES:,}", columns, rows())


def steps(folders: Mapping[str, list[Path]]) -> None:
    """The steps of the two further solvers, as multiples of those of `wc`."""
    groups: dict[str, Iterable[Game]] = {
        name: map(wincore.read, paths) for name, paths in folders.items() if paths
    }
    groups["sparse random"] = (
        random(100_000, 100_000, 1, 2, self_loops=False, seed=seed) for seed in range(3001, 3021)
    )

    def row(name: str, games: Iterable[Game]) -> list[object]:
        runs = [
            [
                (s.steps or 1, bool(s.undecided))
                for s in (wincore.solve(g, n) for n in BY_STRENGTH[1:])
            ]
            for g in games
        ]
        ratios = (geometric_mean(run[k][0] / run[0][0] for run in runs) for k in (1, 2))
        return [name, len(runs), *ratios, *(sum(run[k][1] for run in runs) for k in range(3))]

    columns = [
        "Games",
        "Number",
        "episodes",
        "lingering",
        *(f"Left by {n}" for n in BY_STRENGTH[1:]),
    ]
    show("Steps against wc, geometric mean", columns, (row(*group) for group in groups.items()))
