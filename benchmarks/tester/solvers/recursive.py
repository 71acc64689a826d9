"""Zielonka's algorithm, on priorities that are packed down first."""


def solve(game):
    rows = list(game.rows().values())
    colour = packed([row.priority for row in rows])
    owner = [row.owner for row in rows]
    after = [list(row.successors) for row in rows]
    before = [[] for _ in rows]
    for state, targets in enumerate(after):
        for target in targets:
            before[target].append(state)

    def attractor(states, player, target):
        inside, layer, exits, steps = set(target), list(target), {}, 0
        while layer:
            sources = [source for state in layer for source in before[state]]
            layer, steps = [], steps + 1
            for source in sources:
                if source in states and source not in inside:
                    if source not in exits:
                        exits[source] = len(states.intersection(after[source]))
                    exits[source] -= 1
                    if owner[source] == player or exits[source] == 0:
                        inside.add(source)
                        layer.append(source)
        return inside

    def regions(states, depth):
        won, rounds = [set(), set()], 0
        while states:
            top = max(colour[state] for state in states)
            player = top % 2
            heads = [state for state in states if colour[state] == top]
            lost = regions(states - attractor(states, player, heads), depth + 1)[1 - player]
            if not lost:
                won[player] |= states
                break
            lost = attractor(states, 1 - player, lost)
            won[1 - player] |= lost
            states, rounds = states - lost, rounds + 1
        return won

    return regions(set(range(len(rows))), 0)


def packed(priorities):
    colour, last, count = {}, 0, 0
    for priority in sorted(set(priorities)):
        gap = priority - last
        count += gap % 2
        colour[priority], last = count, priority
    return [colour[priority] for priority in priorities]
