"""Easy games that make a solver repeat one step many times, where the last time decides.

On a random game, a solver recurses a dozen levels deep and takes a handful of rounds. These games
make it recurse, iterate or attract for as long as the caller asks, which exposes a fixed-size stack
or a narrow counter. Each function draws the style of its game before anything that depends on the
size, so one seed gives the same style at every size.
"""

from collections.abc import Callable
from random import Random

from wincore._analysis.solving import solve
from wincore.testing._games.random_games import varied
from wincore.testing._games.structured_games import composed, with_edges
from wincore.testing._games.table import (
    Table,
    game_of,
    renumbered,
    shifted,
    table,
    with_row,
)

SMALL_STATES = 8


def small(random: Random, most: int = SMALL_STATES) -> Table:
    """A small game of up to `most` states, on which a larger one is built."""
    if most >= SMALL_STATES and random.random() < 0.2:
        return composed(random, most)
    return varied(random, random.randint(min(3, most), most))


def contested(random: Random) -> Table:
    """A small game whose first state is won by player 0, and whose last by player 1."""
    while True:
        solution = solve(game_of(rows := small(random)))
        if all(regions := [sorted(solution.region(player)) for player in (0, 1)]):
            return renumbered(rows, regions[0] + regions[1])


def won_by_player_0(rows: Table) -> Table:
    """The larger winning region, as a game that player 0 wins everywhere."""
    solution = solve(game_of(rows))
    player = int(2 * len(solution.region(1)) > len(rows))
    return shifted(renumbered(rows, sorted(solution.region(player))), player)


def nested(random: Random, depth: int) -> Table:
    """A small game under `depth` higher priorities, which a recursion must go through first."""
    arrange, slope = _arrangement(random), random.choice([1, 2])
    rows = _rounds(random, random.randint(2, 8)) if random.random() < 0.4 else small(random)
    if slope == 1 and random.random() < 0.8:  # With two winners, each level solves the rest anew.
        rows = won_by_player_0(rows)
    return arrange(_under_tower(random, rows, depth, slope))


def rounds(random: Random, count: int) -> Table:
    """A game that takes a solver `count` rounds, at the top of its recursion or a little below."""
    arrange, levels = _arrangement(random), random.choice([0, 0, 1, 2, 3, 12, 12, 40])
    slope = 2 if levels > 3 else random.choice([1, 2, 2])
    return arrange(_under_tower(random, _rounds(random, count), levels, slope))


def _under_tower(random: Random, rows: Table, levels: int, slope: int) -> Table:
    """Add `levels` states with rising priorities, `slope` apart, above those of the game.

    The edges of this tower lead down, so that no level attracts the one below it. In the variant
    called a ladder, each level can stay or go up instead. A solver that promotes priorities then
    promotes every level before it deals with the top.
    """
    owners = random.choices((0, 1), k=random.randint(1, 4))
    has_loops, has_shortcuts, is_closed = (random.random() < 0.3 for _ in range(3))
    base, lowest, tower = len(rows), _highest(rows) + random.choice([1, 1, 2]), []
    if is_ladder := slope == 2 and random.random() < 0.4:
        owners, has_loops, has_shortcuts = [1 - lowest % 2], True, False
    foot, door = (int(random.random() * base) for _ in range(2))
    for level in range(levels):
        priority, owner, state = lowest + slope * level, owners[level % len(owners)], base + level
        if is_ladder:
            targets = [state + 1 if level < levels - 1 else foot]
        else:
            targets = [state - 1 if level else foot]
        if has_loops and owner != priority % 2:
            targets.append(state)
        if has_shortcuts:
            targets.append(random.randrange(state))
        tower.append((priority, owner, targets))
    return with_edges(rows + table(tower), [(door, base + levels - 1)] if is_closed else [])


def _rounds(random: Random, count: int) -> Table:
    """Odd cycles in a row, each with a way out through an even priority into the one before.

    A solver sees who wins a cycle only in the round after it has settled the cycle before. With
    `is_saved`, the last cycle has a second way out, to an even loop.
    """
    is_loop, is_closed, is_saved = (random.random() < 0.5 for _ in range(3))
    cycle_states = 2 if is_loop else 3
    size, rows = cycle_states * count, []
    for state in range(0, size, cycle_states):
        gate = state + cycle_states - 1
        along_cycle = state if is_loop else state + 1
        if state:
            rows.append((1, 0, [along_cycle, gate]))
        else:
            rows.append((1, 1, [along_cycle, size - 1] if is_closed else [along_cycle]))
        if not is_loop:
            rows.append((0, 1, [state]))
        before = max(0, state - cycle_states)
        rows.append((2, 1, [before, (gate + 1) % size] if is_closed else [before]))
    last_moves = [size, size - 1, size + 1] if is_saved else [size, size - 1]
    return table([*rows, (1, 0, last_moves), (0, 1, [size + 1])])


def dominions(random: Random, count: int) -> Table:
    """Many parts of up to three states side by side, and a few hubs that lead into them.

    The hubs mostly have the highest priorities. A part may have an edge back to a hub, so a solver
    can tell whether it is a dominion only after it has settled the hubs.
    """
    kinds = [_part(random) for _ in range(random.choice([1, 2, 3, 8]))]
    period, hubs = random.choice([1, 1, 4, 64]), random.randint(1, 3)
    ways_up, arrange = random.choice([0, 0.1, 0.5, 1]), _arrangement(random)
    rows: list[tuple[int, int, list[int]]] = []
    height = random.choice([0, *[2 * period + 4] * 3])
    for level in range(hubs):
        rows.append((height + level, random.randrange(2), [random.randrange(hubs)]))
    # The part that differs comes last, where a solver that has stopped looking misses it.
    last = _part(random)
    for index in range(count):
        part, start = kinds[index % len(kinds)] if index < count - 1 else last, len(rows)
        rows += [(p + 2 * (index % period), o, [start + t for t in ts]) for p, o, ts in part]
        rows[index % hubs][2].append(start)
        if index * ways_up % 1 < ways_up:  # True for a share `ways_up` of the parts.
            rows[-1][2].append(index // hubs % hubs)
    return arrange(table(rows))


def detour(random: Random, length: int) -> Table:
    """A small game in which one state's moves come only after a long path.

    Attractors then take that many steps, and a measure may have to count as far.
    """
    rows, arrange = small(random), _arrangement(random)
    state, start = random.randrange(len(rows)), len(rows)
    priorities = random.choice([[0], [1], [1], [0, 1], [random.randint(0, _highest(rows))]])
    owners, has_returns = random.choice([[0], [1], [0, 1]]), random.random() < 0.3
    path = [
        (
            priorities[step % len(priorities)],
            owners[step % len(owners)],
            [start + step + 1, start + max(0, step - 1)] if has_returns else [start + step + 1],
        )
        for step in range(length - 1)
    ]
    return arrange(with_row(rows + table([*path, rows[state]]), state, 0, 0, [start]))


def _part(random: Random) -> Table:
    size = random.randint(1, 3)
    return table(
        (random.randrange(4), random.randrange(2), [(s + 1) % size, random.randrange(size)])
        for s in range(size)
    )


def _highest(rows: Table) -> int:
    return max(priority for priority, _, _ in rows)


def _arrangement(random: Random) -> Callable[[Table], Table]:
    """Draw a function that may swap the players of a game, and may reverse its numbering."""
    shift, direction = random.randrange(2), random.choice([1, -1])
    return lambda rows: renumbered(shifted(rows, shift), range(len(rows))[::direction])
