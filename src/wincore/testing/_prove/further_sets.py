"""F_j and L_j as formulas, from their definitions on pairs of a state and the greatest so far."""

from collections.abc import Callable

from wincore.testing._prove.circuit import FALSE, TRUE, Circuit
from wincore.testing._prove.equations import iterated
from wincore.testing._prove.paper_sets import Formulas, PaperSets


def episode_set(circuit: Circuit, sets: PaperSets, may_linger: bool) -> Formulas:
    """F_j, or L_j if the player may linger. The states are in the order of their priorities."""
    size = len(sets.good)

    def level_of(v: int, above: Formulas, target: Formulas) -> Formulas:
        """From which s ≤ v the player wins when the greatest state so far is v."""

        def solved(step: Callable[[Formulas], Formulas], start: int) -> Formulas:
            return iterated(step, [start] * (v + 1), v + 1)

        def reaching(found: Formulas, staying: Formulas) -> Formulas:
            def at(s: int) -> int:
                lingers = may_linger and sets.good[v] == sets.good[s] == TRUE
                onward = sets.step(s, (staying if lingers else found) + above)
                return circuit.any_of([circuit.all_of([sets.good[v], target[s]]), onward])

            return list(map(at, range(v + 1)))

        if not may_linger:
            return solved(lambda found: reaching(found, found), FALSE)
        return solved(lambda found: solved(lambda staying: reaching(found, staying), TRUE), FALSE)

    def forced(target: Formulas) -> Formulas:
        entered: Formulas = []
        starts: Formulas = []
        for v in reversed(range(size)):
            level = level_of(v, entered, target)
            starts, entered = [sets.step(v, level + entered), *starts], [level[v], *entered]
        return starts

    return iterated(forced, [TRUE] * size, size)
