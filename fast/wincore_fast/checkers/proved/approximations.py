"""The checkers of B, for a game and cores that `check_cores` has accepted.

Values at a state are those of its winner. The winner *closes* from a state with the value v if it
can force, in one step or more, a state of B at which the greatest of v and the values met is even.
What closes with v closes with any better value, and B is where "nothing yet" closes, which lies
between the odd values and the even ones.

Two arrays gather what has been shown. The value `failing[s]` does not close from s, so an even one
puts s outside B. The value `closing[s]` does, if the claimed set is taken for B. An odd one at each
claimed state shows that the set sustains itself, and B is the greatest that does.

Neither has a witness of linear size, so they come in parts, and `accepting.py` carries the arrays
from one part to the next.
"""

from typing import NamedTuple

from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.checkers.proved.games import Graph, is_worse, value
from wincore_fast.compiling import hot, kernel


class Sets(NamedTuple):
    """For each state: its winner, whether it is in A, and whether it is claimed to be in B."""

    winner: Small
    core: Flags
    claimed: Flags


class Step(NamedTuple):
    """Some states, and for each a value that does not close from it.

    With equal ranks this is a step from B^i to B^(i+1), where B^i has the core's states whose
    `failing` is odd. A state may also count on what the step drops at a lower rank, so that one
    step can drop a whole attractor.
    """

    states: Ints
    values: Longs
    rank: Ints
    """For each state of the game. It matters only at `states`."""


class Facts(NamedTuple):
    """Fact f says that `value[f]` closes from `state[f]`. A state may have many facts.

    Its reasons are `reasons[offsets[f]:offsets[f + 1]]`, one for each edge from `edge[f]` on: for
    one edge if the winner owns the state, and else for all. A reason is an earlier fact about the
    edge's target. Any number will do where the step itself closes, or `closing` shows enough.
    """

    state: Ints
    value: Longs
    edge: Ints
    """An index into the game's `targets`."""
    offsets: Ints
    reasons: Ints


@kernel
def check_step(game: Graph, sets: Sets, failing: Longs, raised: Longs, step: Step) -> bool:
    """Accepts only if `raised`, which differs from `failing` at the step's states alone, fails."""
    if len(step.rank) != len(game.owner):
        return False
    for index in range(len(step.states)):
        state = step.states[index]
        if not 0 <= state < len(game.owner):
            return False
        if not _fails(game, sets, failing, raised, step.rank, state):
            return False
    return True


@hot
def _fails(game: Graph, sets: Sets, failing: Longs, raised: Longs, rank: Ints, state: int) -> bool:
    """Whether all edges of the winner's are in vain, or one of the loser's."""
    player = sets.winner[state]
    is_own = bool(game.owner[state] == player)
    for edge in range(game.offsets[state], game.offsets[state + 1]):
        target = game.targets[edge]
        after = max(raised[state], value(game, target, player))
        is_dropped = failing[target] % 2 == 0 or (
            raised[target] % 2 == 0 and rank[target] < rank[state]
        )
        fails_now = after % 2 == 1 or not sets.core[target] or is_dropped
        fails_later = not is_worse(failing[target], after) or (
            not is_worse(raised[target], after) and rank[target] <= rank[state]
        )
        in_vain = bool(sets.winner[target] != player or (fails_now and fails_later))
        if in_vain != is_own:
            return in_vain
    return is_own


@kernel
def check_facts(game: Graph, sets: Sets, closing: Longs, facts: Facts) -> bool:
    """Accepts only if each fact follows from `closing` and the facts before it."""
    count = len(facts.state)
    if len(facts.value) != count or len(facts.edge) != count or len(facts.offsets) - 1 != count:
        return False
    if len(sets.claimed) != len(game.owner):
        return False
    for fact in range(count):
        state = facts.state[fact]
        if not 0 <= state < len(game.owner):
            return False
        if not 0 <= facts.offsets[fact] < facts.offsets[fact + 1] <= len(facts.reasons):
            return False
        width = facts.offsets[fact + 1] - facts.offsets[fact]
        first = game.offsets[state]
        last = game.offsets[state + 1] - width
        if not first <= facts.edge[fact] <= last:
            return False
        if game.owner[state] != sets.winner[state] and first != last:
            return False
        for index in range(width):
            if not _closes(game, sets, closing, facts, fact, index):
                return False
    return True


@hot
def _closes(game: Graph, sets: Sets, closing: Longs, facts: Facts, fact: int, index: int) -> bool:
    """Whether the fact's edge of this index closes, at once or later."""
    player = sets.winner[facts.state[fact]]
    target = game.targets[facts.edge[fact] + index]
    reason = facts.reasons[facts.offsets[fact] + index]
    after = max(facts.value[fact], value(game, target, player))
    if sets.winner[target] != player:
        return False
    is_cited = 0 <= reason < fact and facts.state[reason] == target
    return (
        (is_cited and not is_worse(after, facts.value[reason]))
        or (after % 2 == 0 and sets.claimed[target])
        or not is_worse(after, closing[target])
    )


@kernel
def check_sets(sets: Sets, failing: Longs, closing: Longs) -> bool:
    """Accepts only if what has been shown settles each state as claimed."""
    if len(sets.claimed) != len(sets.core):
        return False
    for state in range(len(sets.core)):
        if sets.claimed[state] and closing[state] % 2 == 0:
            return False
        if not sets.claimed[state] and sets.core[state] and failing[state] % 2 == 1:
            return False
    return True
