"""The checker of B, the approximation of the winning cores.

Values at a state are those of the state's winner. The winner *closes* from a state with the value v
if it can force a path of one step or more to a state of B, such that the greatest of v and the
values after the start is even. Whatever closes with v also closes with any better value. B is the
set of states from which the winner closes with "nothing seen yet". In the reward order, that lies
above all odd values and below all even ones.

The witness has two halves. The *steps* show that values do not close, and so that the states which
are not claimed lie outside B. The *facts* show that values do close, if the claimed set is taken
for B. The claimed set then sustains itself, and B is the greatest set that does.

Neither half is of linear size, so each comes in parts. The checker looks at one part at a time, and
keeps what has been shown in a few arrays with one entry for each state.
"""

from collections.abc import Iterable
from typing import NamedTuple

from wincore_fast.arrays import Flags, Ints, Longs, Small
from wincore_fast.checkers.proved.cores import CoreHints, check_cores
from wincore_fast.checkers.proved.games import BEST, WORST, Graph, is_worse, value
from wincore_fast.checkers.proved.solutions import Answer
from wincore_fast.compiling import hot, kernel


class Scratch(NamedTuple):
    """The only arrays that the checker writes to. Each has one entry for each state.

    They may hold any numbers at first. They must be four separate arrays that nothing else uses.
    """

    failing: Longs
    """The value `failing[s]` does not close from s. If it is even, then s is outside B."""
    raised: Longs
    """This equals `failing`, except that it has the values of the step that is being checked."""
    rank: Longs
    """This has the ranks of the step that is being checked. Its other entries do not matter."""
    closing: Longs
    """The value `closing[s]` closes from s. If it is odd, then "nothing seen yet" closes too."""


class Step(NamedTuple):
    """A step says that `values[i]` does not close from `states[i]`, which has the rank `ranks[i]`.

    The three arrays have the same length. A step *drops* the states to which it gives even values.
    With equal ranks, it leads from B^i to B^(i+1), where B^i has the states of the cores that no
    earlier step has dropped. A state may also rely on the states that the same step drops at a
    lower rank, so one step can drop a whole attractor.
    """

    states: Ints
    values: Longs
    ranks: Ints


class Facts(NamedTuple):
    """Fact f says that `value[f]` closes from `state[f]`. A state may have many facts.

    The reasons of fact f are `reasons[offsets[f]:offsets[f + 1]]`. They belong to consecutive edges
    of the state, of which the first is `edge[f]`. One edge is enough if the winner owns the state,
    and otherwise all its edges are needed. A reason is the number of an earlier fact of this part
    about the edge's target. Any number will do if the edge closes at once, or if the last fact that
    the earlier parts have about the target shows enough.
    """

    state: Ints
    value: Longs
    edge: Ints
    """Each entry is an index into the game's `targets`."""
    offsets: Ints
    reasons: Ints


def check_approximations(
    game: Graph,
    answer: Answer,
    core: Flags,
    hints: CoreHints,
    claimed: Flags,
    steps: Iterable[Step],
    facts: Iterable[Facts],
    scratch: Scratch,
) -> bool:
    """Accepts only if the regions are W, their states in `core` are A, and those in `claimed` B.

    It takes the steps one at a time, and then the parts of the facts. It keeps none of them.
    """
    if not check_cores(game, answer, core, hints) or len(claimed) != len(game.owner):
        return False
    is_ready = clear_scratch(len(game.owner), scratch)
    if not is_ready:
        return False
    for step in steps:
        is_right = check_step(game, answer.winner, core, step, scratch)
        if not is_right:
            return False
    for part in facts:
        is_right = check_facts(game, answer.winner, claimed, part, scratch)
        if not is_right:
            return False
    return check_sets(core, claimed, scratch.failing, scratch.closing)


@kernel
def clear_scratch(size: int, scratch: Scratch) -> bool:
    """Notes that nothing has been shown yet. Accepts only if each array has `size` entries."""
    if len(scratch.failing) != size or len(scratch.raised) != size:
        return False
    if len(scratch.rank) != size or len(scratch.closing) != size:
        return False
    for state in range(size):
        scratch.failing[state] = WORST
        scratch.raised[state] = WORST
        scratch.closing[state] = BEST
    return True


@kernel
def check_step(game: Graph, winner: Small, core: Flags, step: Step, scratch: Scratch) -> bool:
    """Accepts only if the step's values do not close, and then notes them in `failing`."""
    count = len(step.states)
    if len(step.values) != count or len(step.ranks) != count:
        return False
    for index in range(count):
        state = step.states[index]
        if not 0 <= state < len(game.owner):
            return False
        scratch.raised[state] = step.values[index]
        scratch.rank[state] = step.ranks[index]
    for index in range(count):
        if not _fails(game, winner, core, scratch, step.states[index]):
            return False
    for index in range(count):
        state = step.states[index]
        scratch.failing[state] = scratch.raised[state]
    return True


@hot
def _fails(game: Graph, winner: Small, core: Flags, known: Scratch, state: int) -> bool:
    """Whether the loser can make sure that the next edge is in vain for the value `raised[state]`.

    An edge is *in vain* if it leaves the region, or if it closes neither at its target nor later.
    """
    player = winner[state]
    is_own = bool(game.owner[state] == player)
    for edge in range(game.offsets[state], game.offsets[state + 1]):
        target = game.targets[edge]
        after = max(known.raised[state], value(game, target, player))
        is_dropped = known.failing[target] % 2 == 0 or (
            known.raised[target] % 2 == 0 and known.rank[target] < known.rank[state]
        )
        fails_now = after % 2 == 1 or not core[target] or is_dropped
        fails_later = not is_worse(known.failing[target], after) or (
            not is_worse(known.raised[target], after) and known.rank[target] <= known.rank[state]
        )
        in_vain = bool(winner[target] != player or (fails_now and fails_later))
        if in_vain != is_own:
            return in_vain
    return is_own


@kernel
def check_facts(game: Graph, winner: Small, claimed: Flags, facts: Facts, scratch: Scratch) -> bool:
    """Accepts only if each fact follows from earlier ones, and then notes them in `closing`."""
    count = len(facts.state)
    if len(facts.value) != count or len(facts.edge) != count or len(facts.offsets) - 1 != count:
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
        if game.owner[state] != winner[state] and first != last:
            return False
        for index in range(width):
            if not _closes(game, winner, claimed, scratch.closing, facts, fact, index):
                return False
    for fact in range(count):
        scratch.closing[facts.state[fact]] = facts.value[fact]
    return True


@hot
def _closes(
    game: Graph, winner: Small, claimed: Flags, closing: Longs, facts: Facts, fact: int, index: int
) -> bool:
    """Whether the fact's value closes along its edge number `index`, at the target or later."""
    player = winner[facts.state[fact]]
    target = game.targets[facts.edge[fact] + index]
    reason = facts.reasons[facts.offsets[fact] + index]
    after = max(facts.value[fact], value(game, target, player))
    if winner[target] != player:
        return False
    is_cited = 0 <= reason < fact and facts.state[reason] == target
    return (
        (is_cited and not is_worse(after, facts.value[reason]))
        or (after % 2 == 0 and claimed[target])
        or not is_worse(after, closing[target])
    )


@kernel
def check_sets(core: Flags, claimed: Flags, failing: Longs, closing: Longs) -> bool:
    """Accepts only if each claimed state closes, and each other state of a core was dropped."""
    for state in range(len(core)):
        if claimed[state] and closing[state] % 2 == 0:
            return False
        if not claimed[state] and core[state] and failing[state] % 2 == 1:
            return False
    return True
