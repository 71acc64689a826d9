"""Time `find_counterexample`, with `assume=` alone, on false claims about classes of games.

Run `python -m benchmarks.conjectures`. Status 1 means that a claim survived, or took too long.
"""

import sys
import time
from collections.abc import Callable

import networkx as nx

import wincore
from wincore import Game
from wincore.testing import find_counterexample

SEEDS, LIMIT_SECONDS, CHANCE_SAMPLES = (0, 1, 2), 30, 5000


def edges(game: Game) -> list[tuple[int, int]]:
    return [(state, target) for state in game.states for target in game.successors(state)]


def is_bipartite(game: Game) -> bool:
    return all(game.owner(state) != game.owner(target) for state, target in edges(game))


def is_planar_without_short_cycles(game: Game) -> bool:
    has_none = all(state not in game.successors(target) for state, target in edges(game))
    return has_none and nx.is_planar(nx.Graph(edges(game)))


def has_choices_only_at_odd_priorities(game: Game) -> bool:
    return all(len(game.successors(s)) == 1 + game.priority(s) % 2 for s in game.states)


def is_large_bipartite_and_regular(game: Game) -> bool:
    sides = game.successors, game.predecessors
    is_regular = all(len(side(state)) == 2 for state in game.states for side in sides)
    return len(game) >= 9 and is_regular and is_bipartite(game)


def wc_solves_it(game: Game) -> bool:
    return not wincore.solve(game, "wc").undecided


def b_is_a(game: Game) -> bool:
    cores = wincore.cores(game)
    return all(cores.approximation(player) == cores.core(player) for player in (0, 1))


Predicate = Callable[[Game], bool]
CONJECTURES: list[tuple[Predicate, Predicate]] = [
    (is_bipartite, wc_solves_it),
    (is_planar_without_short_cycles, wc_solves_it),
    (has_choices_only_at_odd_priorities, b_is_a),
    (is_large_bipartite_and_regular, wc_solves_it),
]


def met_by_chance(premise: Predicate) -> int:
    """How many samples of a search that is not told of the premise meet it."""
    met: list[bool] = []

    def note(game: Game) -> bool:
        met.append(premise(game))
        return True

    find_counterexample(note, exhaustive_states=0, samples=CHANCE_SAMPLES, workers=1)
    return sum(met)


def main() -> int:
    is_missed = False
    for premise, claim in CONJECTURES:
        chance = f"{met_by_chance(premise)} of {CHANCE_SAMPLES:,} samples by chance"
        print(f"{claim.__name__}, if it {premise.__name__} ({chance})")
        for seed in SEEDS:
            begun = time.monotonic()
            search = find_counterexample(claim, assume=premise, seed=seed)
            seconds = time.monotonic() - begun
            print(f"  seed {seed}, {seconds:.1f} s: {str(search).splitlines()[0]}", flush=True)
            is_missed |= not search or seconds > LIMIT_SECONDS
    return int(is_missed)


if __name__ == "__main__":
    sys.exit(main())
