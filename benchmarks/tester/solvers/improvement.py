"""Strategy improvement on sums of weights, where player 0 may stop a play at any state.

Player 0 wins where it can make the sum as great as it likes.
"""

from collections import deque
from math import inf


def solve(game):
    rows = list(game.rows().values())
    rank = {value: place for place, value in enumerate(sorted({row.priority for row in rows}))}
    base = len(rows) + 1
    weight = [(-1) ** (row.priority % 2) * base ** rank[row.priority] for row in rows]
    allowed, value, rounds = [() for _ in rows], [0] * len(rows), 0
    while True:
        switches = {}
        for state, (_, owner, targets) in enumerate(rows):
            best = (min if owner else max)(targets, key=value.__getitem__)
            if plus(weight[state], value[best]) > value[state]:
                switches[state] = targets if owner else (best,)
        if not switches:
            break
        for state, targets in switches.items():
            allowed[state] = targets
        value, rounds = valued(allowed, weight), rounds + 1
    even = {state for state, total in enumerate(value) if total == inf}
    return even, set(range(len(rows))) - even


def valued(allowed, weight):
    """The least sum with which player 1 can come to a stop."""
    before = [[] for _ in allowed]
    for state, targets in enumerate(allowed):
        for target in targets:
            before[target].append(state)
    value = [inf if targets else 0 for targets in allowed]
    queue = deque(state for state, targets in enumerate(allowed) if not targets)
    while queue:
        target = queue.popleft()
        for state in before[target]:
            if (total := weight[state] + value[target]) < value[state]:
                value[state] = total
                queue.append(state)
    return value


def plus(weight, total):
    return total if total == inf else weight + total
