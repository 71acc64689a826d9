"""Attractors and closed sets (Sections 2.3 and 2.4).

Everything here is built from one step: a player forces a set from an own state with some
successor in it, and from an opposing state with all successors in it.
"""

from collections.abc import Set

from wincore_reference.games import Game, State, States, Strategy, pick


def force_step(game: Game, player: int, target: Set[State]) -> States:
    """The states from which `player` forces `target` in exactly one step (Definition 2)."""
    return frozenset(
        s
        for s, successors in game.successors.items()
        if (not successors.isdisjoint(target) if game.owner[s] == player else successors <= target)
    )


def attractor_steps(game: Game, player: int, target: Set[State]) -> list[States]:
    """Attr^i_j(G, T) from i = 0 to its limit (Definition 2)."""
    steps = [frozenset(target)]
    while (larger := steps[-1] | force_step(game, player, steps[-1])) != steps[-1]:
        steps.append(larger)
    return steps


def attractor(game: Game, player: int, target: Set[State]) -> States:
    """Attr_j(G, T): where `player` forces a visit to `target` (Definition 2)."""
    return attractor_steps(game, player, target)[-1]


def attractor_strategy(game: Game, player: int, target: Set[State]) -> Strategy:
    """A memoryless strategy that reaches `target` from the rest of its attractor (Section 2.3)."""
    steps = attractor_steps(game, player, target)
    return {
        s: pick(game.successors[s] & steps[i - 1])
        for i in range(1, len(steps))
        for s in steps[i] - steps[i - 1]
        if game.owner[s] == player
    }


def positive_attractor_by_formula(game: Game, player: int, target: Set[State]) -> States:
    """Attr^+_j(G, T) as Section 2.3 prints it: the attractor of one step into T."""
    return attractor(game, player, force_step(game, player, target))


def positive_attractor_by_prose(game: Game, player: int, target: Set[State]) -> States:
    """Attr^+_j(G, T) as Section 2.3 words it: reach T in at least one step."""
    return force_step(game, player, attractor(game, player, target))


def is_closed(game: Game, player: int, states: Set[State]) -> bool:
    """Whether `states` is j-closed: `player` can keep the play inside (Section 2.4)."""
    return states <= force_step(game, player, states)
