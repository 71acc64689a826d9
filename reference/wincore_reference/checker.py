"""A checker for memoryless strategies, small enough to audit.

Fix the player's moves, and what is left is a graph whose infinite paths are the compatible plays.
Each check asks that this graph has no play of a bad kind, and returns None or what is wrong. It
uses no attractor, no product and no solver.
"""

from collections.abc import Callable, Iterable, Mapping, Set

import networkx as nx

from wincore_reference.games import Game, State, Strategy, favours, opponent

Graph = Mapping[State, Set[State]]


def check_winning_strategy(
    game: Game, player: int, states: Set[State], strategy: Strategy
) -> str | None:
    """Every compatible play from `states` is in Ω_j."""
    return _check(game, player, states, strategy, peaks=(0, 1), winners=(opponent(player),))


def check_core_strategy(
    game: Game, player: int, states: Set[State], strategy: Strategy
) -> str | None:
    """Every compatible play from `states` is in Λ_j."""
    return check_winning_strategy(game, player, states, strategy) or _check(
        game, player, states, strategy, peaks=(opponent(player),), winners=(player,)
    )


def check_spoiling_strategy(
    game: Game, player: int, states: Set[State], strategy: Strategy
) -> str | None:
    """No compatible play from `states` is in Λ_{1-j}."""
    other = opponent(player)
    return _check(game, player, states, strategy, peaks=(other,), winners=(other,))


def _check(
    game: Game,
    player: int,
    states: Set[State],
    strategy: Strategy,
    peaks: tuple[int, ...],
    winners: tuple[int, ...],
) -> str | None:
    """Find a play won by one of `winners` whose greatest later colour favours one of `peaks`."""
    graph: Graph = {
        s: successors & {strategy[s]} if game.owner[s] == player and s in strategy else successors
        for s, successors in game.successors.items()
    }
    for s in _reach(graph, states, lambda _: True):
        if game.owner[s] == player and (s not in strategy or not graph[s]):
            return f"state {s!r} needs a move along one of its edges"
    second = {t for s in states for t in graph[s]}
    for peak in sorted({e for e in game.colour.values() if e % 2 in peaks}):
        low = {s for s in game.states if game.colour[s] <= peak}
        at_peak = {s for s in _reach(graph, second, low.__contains__) if game.colour[s] == peak}
        after = _reach(graph, at_peak, low.__contains__)
        for winner in winners:
            if cycle := _cycle_won_by(game, graph, after, winner):
                return f"a play peaks at colour {peak} and ends in the cycle {cycle!r}"
    return None


def _reach(graph: Graph, sources: Iterable[State], allowed: Callable[[State], bool]) -> set[State]:
    """The states on paths from `sources` through allowed states alone."""
    seen: set[State] = set()
    while sources := {s for s in sources if allowed(s)} - seen:
        seen.update(sources)
        sources = {t for s in sources for t in graph[s]}
    return seen


def _cycle_won_by(game: Game, graph: Graph, states: Set[State], winner: int) -> list[State]:
    """A cycle within `states` whose greatest colour favours `winner`, or the empty list."""
    for s in sorted(states, key=repr):
        if favours(game.colour[s], winner):
            low = {t for t in states if game.colour[t] <= game.colour[s]}
            if s in _reach(graph, graph[s], low.__contains__):
                edges = nx.DiGraph([(t, u) for t in low for u in graph[t] & low])
                paths = nx.single_source_shortest_path(edges, s)
                return min((path for t, path in paths.items() if s in graph[t]), key=len)
    return []
