"""Small progress measures, each one number whose digits count the odd priorities."""


def solve(game):
    rows = list(game.rows().values())
    priority = [row.priority for row in rows]
    before, count = [[] for _ in rows], {}
    for state, row in enumerate(rows):
        count[priority[state]] = count.get(priority[state], 0) + 1
        for target in row.successors:
            before[target].append(state)
    unit, top = {}, 1
    for value in sorted(count):
        unit[value] = top
        if value % 2:
            top *= count[value] + 1

    def lifted(state):
        options = [measure[target] for target in rows[state].successors]
        best = max(options) if rows[state].owner else min(options)
        step = unit[priority[state]]
        return min(top, (best // step + priority[state] % 2) * step)

    measure, waiting, sweeps = [0] * len(rows), set(range(len(rows))), 0
    while waiting:
        changed = []
        for state in sorted(waiting):
            if (new := lifted(state)) > measure[state]:
                measure[state] = new
                changed.append(state)
        waiting, sweeps = {source for state in changed for source in before[state]}, sweeps + 1
    odd = {state for state, value in enumerate(measure) if value == top}
    return set(range(len(rows))) - odd, odd
