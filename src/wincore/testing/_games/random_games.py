"""Seeded random games of many shapes."""

from random import Random

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.validation import at_least
from wincore._model.wording import counted
from wincore.testing._games.classes import GameClass
from wincore.testing._games.table import Table, game_of, shifted, table, union


def random_game(
    states: int,
    *,
    seed: int = 0,
    bipartite: bool = False,
    one_player: bool = False,
    self_loops: bool = True,
    max_degree: int | None = None,
    distinct_priorities: bool = False,
    strongly_connected: bool = False,
) -> Game:
    """A game on 0 to `states` − 1, whose density, priorities and locality are themselves drawn.

    The other options choose a class, and combine. In a `bipartite` game the players take turns.
    In a `one_player` game one of them owns all states. `max_degree` bounds a state's successors.
    The game is drawn first and then changed to fit, so it is not uniform in its class.
    """
    at_least(1, states=states)
    kind = GameClass(
        bipartite, one_player, self_loops, max_degree, distinct_priorities, strongly_connected
    )
    if not kind.has_size(states):
        raise InputError(f"no game of this class has {counted(states, 'state')}")
    random = Random(seed)
    return game_of(kind.conformed(random.choice([varied, varied, tangled])(random, states)))


def varied(random: Random, size: int) -> Table:
    """A game whose density, priorities, owners and locality are themselves drawn."""
    degree = random.choice([2, 2, 3, 3, 4, min(size, 8)])
    least = random.choice([1, 1, 2])
    loops = random.choice([0, 0, 0.1, 0.3])
    reach = random.choice([size, size, 2, 3])
    if random.random() < 0.5:
        priorities = random.sample(range(random.choice([size, size + 1, 2 * size])), size)
    else:
        top = random.choice([2, 3, 5, size, 2 * size])
        priorities = [random.randint(0, top) for _ in range(size)]
    # An owner whom the own priority disfavours must keep moving, which makes games hard.
    hostile = random.choice([0.5, 0.5, 0.8, 1])
    one_player = random.choice([None] * 8 + [0, 1])
    rows = []
    for state, priority in enumerate(priorities):
        owner = (priority + (random.random() < hostile)) % 2 if one_player is None else one_player
        successors = [
            (state + random.choice([-1, 1]) * random.randint(1, max(1, min(reach, size - 1))))
            % size
            for _ in range(random.randint(min(least, degree), degree))
        ]
        if random.random() < loops:
            successors.append(state)
        rows.append((priority, owner, successors))
    return table(rows)


def tangled(random: Random, size: int) -> Table:
    """Distinct priorities, and most states with a loop that their owner loses.

    Such a state looks like a small dominion of the opponent until its exits are seen, so solvers
    that merge or promote regions must do so again and again.
    """
    degree, forced = random.choice([2, 2, 3]), random.choice([0, 0.3, 0.6])
    rows, priority = [], 0
    for state in range(size):
        priority += random.choice([1, 1, 2])
        owner = (priority + (random.random() < 0.9)) % 2
        successors = random.choices(range(size), k=random.randint(1, degree))
        if 2 * state >= size and random.random() < forced:
            del successors[1:]
        elif owner != priority % 2:
            successors.append(state)
        rows.append((priority, owner, successors))
    return table(rows)


def side_by_side(random: Random, size: int) -> Table:
    """Many small games side by side, each in its own range of priorities: many tests in one run."""
    rows = varied(random, min(size, random.randint(5, 10)))
    while len(rows) + (part := random.randint(5, 10)) <= size:
        highest = max(priority for priority, _, _ in rows)
        rows = union(rows, shifted(varied(random, part), highest + 2 - highest % 2))
    return rows
