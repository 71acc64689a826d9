"""What is wrong with a solution: regions against a certified answer, and moves by the checker."""

from wincore._analysis.verifying import certified_solution, check_moves_of, check_regions, verify
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore.testing._runners.subject import Fault, Subject


def region_fault(claim: Solution, subject: Subject) -> Fault | None:
    """The gravest fault of an answer."""
    right = certified_solution(claim.game)
    if not (verdict := check_regions(claim, right)):
        return _wrong_winner(claim, right, verdict.states[0])
    if not subject.partial and (undecided := sorted(claim.undecided)):
        more = f" and {len(undecided) - 1:,} more" if len(undecided) > 1 else ""
        return Fault("incomplete", f"the answer has no winner for state {undecided[0]}{more}")
    if subject.moves_of is not None:
        verdict = check_moves_of(claim, subject.moves_of, right)
    elif _offers_strategies(claim):
        verdict = verify(claim.game, claim)
    if verdict:
        return None
    flaw, reason = verdict.flaw or "", verdict.reason.partition("; the solution may")[0]
    return Fault("bad-strategy", reason, flaw, verdict.states, flaw == "lost-cycle")


def _offers_strategies(claim: Solution) -> bool:
    """Whether an answer has moves that are meant as strategies, which must then be complete.

    If all its moves are one player's, at states which that player loses, they are not.
    """
    winner, move = indexed(claim)
    movers = indexed(claim.game).arrays.owner[move >= 0]
    return bool((movers == winner[move >= 0]).any() or (movers != movers[:1]).any())


def _wrong_winner(claim: Solution, right: Solution, state: int) -> Fault:
    """Play the true winner's strategy against the claim, until it escapes or closes a cycle."""
    game, claimant = claim.game, claim.winner(state)
    winner = right.winner(state)
    reason = f"state {state} is won by player {winner}, not by player {claimant}"
    play = {state: 0}
    while True:
        successors = game.successors(state)
        if game.owner(state) == winner:
            target = right.strategy[state]
        elif (target := claim.strategy.get(state)) not in successors:
            target = next((t for t in successors if claim.winner(t) == claimant), successors[0])
        if claim.winner(target) != claimant:
            reason += f": the edge {state} -> {target} escapes from the claimed region"
            return Fault("wrong-winner", reason, path=(state, target))
        if target in play:
            cycle = tuple(play)[play[target] :]
            deciding = (min if game.min_parity else max)(map(game.priority, cycle))
            shown = " -> ".join(map(str, [*cycle, target]))
            reason += f": player {claimant} loses the cycle {shown}, decided by priority {deciding}"
            return Fault("wrong-winner", reason, path=cycle, is_cycle=True)
        play[state := target] = len(play)
