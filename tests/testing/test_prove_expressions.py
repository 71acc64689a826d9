"""`prove` against running every game of up to 3 states, on random expressions.

All those games lie side by side in one large game, on which each operation acts game by game. So
an expression is one function, which runs there and on the symbolic game.
"""

import functools
import operator
from random import Random

import numpy as np
import pytest

import wincore
from wincore._analysis.state_sets import StateSet
from wincore.testing import all_games, prove
from wincore.testing._prove import equations, symbolic_game
from wincore.testing._prove.paper_sets import PaperSets


class Everything:
    """The union of all games of up to 3 states."""

    def __init__(self):
        self.games, rows = list(all_games(3)), {}
        self.sizes = np.array(list(map(len, self.games)))
        self.firsts = self.sizes.cumsum() - self.sizes
        for first, game in zip(self.firsts.tolist(), self.games, strict=True):
            for s, (priority, owner, successors) in game.rows().items():
                rows[first + s] = priority, owner, [first + t for t in successors]
        self.game = wincore.Game(rows)

    def counts(self, states):
        """For each game: how many of its states are in the set."""
        flags = np.zeros(len(self.game), int)
        flags[list(states)] = 1
        return np.add.reduceat(flags, self.firsts)

    @functools.cache  # noqa: B019
    def atom(self, name, j):
        if name not in GAME_BY_GAME:
            return ATOMS[name](self.game, j)
        known, found = {}, set()
        for first, game in zip(self.firsts.tolist(), self.games, strict=True):
            rows = game.rows().values()
            # A^i depends only on the order of the states, by which they are sorted, and parities.
            key = tuple((p % 2 if name == "A^2" else p, o, ts) for p, o, ts in rows)
            if key not in known:
                known[key] = ATOMS[name](game, j)
            found.update(first + s for s in known[key])
        return frozenset(found)


everything = functools.cache(Everything)


def top(game, j):
    highest = max(map(game.priority, game.states))
    return frozenset(s for s in game.states if game.priority(s) == highest)


ATOMS = {
    "W": wincore.winning_region,
    "A": wincore.winning_core,
    "B": wincore.core_approximation,
    "fatal": wincore.fatal_attractors,
    "A^2": lambda game, j: wincore.core_steps(game, j, up_to=2)[2],
    "B^1": lambda game, j: wincore.approximation_steps(game, j, up_to=1)[1],
    "parity": lambda game, j: frozenset(s for s in game.states if game.priority(s) % 2 == j),
    "owned": lambda game, j: frozenset(s for s in game.states if game.owner(s) == j),
    "looping": lambda game, j: frozenset(s for s in game.states if s in game.successors(s)),
    "top": top,
    "F": wincore.episode_set,
    "L": wincore.lingering_set,
}
GAME_BY_GAME = "A^2", "top"
WITHOUT_BRANCHES = "W", "A", "B", "B^1"
"""The other atoms multiply the paths, and so the time. A claim has at most one of them."""
OPERATORS = {"|": operator.or_, "&": operator.and_, "-": operator.sub, "^": operator.xor}
POINTS = {"least": wincore.least, "greatest": wincore.greatest}


def expression(random, depth, names=()):
    """A tree that is monotone in the variables `names`."""
    j, kind = random.randrange(2), random.choice(["step", "step", "operator", "operator", "point"])
    if depth == 0:
        if names and random.random() < 0.7:
            return "variable", random.choice(names)
        return "atom", random.choice(WITHOUT_BRANCHES), j
    if kind == "step":
        step = random.choice(["cpre", "cpre", "attractor"])
        return step, j, expression(random, depth - 1, names)
    if kind == "operator":
        sign = random.choice("|&" * 2 + "-^")
        left = expression(random, depth - 1, () if sign == "^" else names)
        return sign, left, expression(random, depth - 1, names if sign in "|&" else ())
    shape = random.choice(["set", "set", "tuple", "dict"])
    new = [f"X{len(names) + i}" for i in range(1 if shape == "set" else 2)]
    bodies = [
        (
            random.choice("|&"),
            expression(random, 0),
            ("cpre", j, expression(random, depth - 1, (*names, *new))),
        )
        for _ in new
    ]
    return random.choice(list(POINTS)), shape, new, bodies


def value(tree, game, atom, bound):
    def of(part, more=()):
        return value(part, game, atom, bound | dict(more))

    match tree:
        case "variable", name:
            return bound[name]
        case "atom", name, j:
            return atom(name, j)
        case ("cpre" | "attractor") as step, j, target:
            return getattr(wincore, step)(game, j, of(target))
        case point, "set", [name], [body]:
            return POINTS[point](game, lambda x: of(body, {name: x}))
        case point, "tuple", names, bodies:

            def both(xs):
                return tuple(of(body, zip(names, xs, strict=True)) for body in bodies)

            return POINTS[point](game, both, sets=2)[0]
        case point, "dict", names, bodies:

            def by_name(xs):
                return {name: of(body, xs) for name, body in zip(names, bodies, strict=True)}

            return POINTS[point](game, by_name, keys=names)[names[1]]
        case sign, left, right:
            return OPERATORS[sign](of(left), of(right))


# Each has its form for one game, and for the counts of all games at once.
RELATIONS = {
    "<=": (operator.le, lambda n, x, y: n(x - y) == 0),
    "==": (operator.eq, lambda n, x, y: n(x ^ y) == 0),
    "not <": (lambda x, y: not x < y, lambda n, x, y: (n(x - y) > 0) | (n(y - x) == 0)),
    "implies": (lambda x, y: not x or bool(y), lambda n, x, y: (n(x) == 0) | (n(y) > 0)),
    "len": (lambda x, y: len(x) <= len(y) + 1, lambda n, x, y: n(x) <= n(y) + 1),
}


@functools.cache
def smallest_counterexample(relation, left, right):
    """By running every game. The trees come as text, so that they can be keys."""
    world = everything()
    x, y = (value(eval(tree), world.game, world.atom, {}) for tree in (left, right))
    failing = world.sizes[~RELATIONS[relation][1](world.counts, x, y)]
    return int(failing.min()) if len(failing) else None


def claims_of(seed):
    """Most claims about unrelated sets fall at one state, so these compare near relatives."""
    random = Random(seed)
    x, y, j = expression(random, 2), expression(random, 1), random.randrange(2)
    name = list(ATOMS)[seed % len(ATOMS)]
    atom, other = ("atom", name, 0), ("atom", random.choice(["W", "A", "B"]), 0)
    near = random.choice([("cpre", j, x), ("attractor", j, x), ("&", x, y), ("|", x, atom)])
    relations = random.choices(list(RELATIONS), k=3)
    yield from zip(relations, [x, near, atom], [near, x, other], strict=True)
    if seed % 5 == 0:  # Random fixed points seldom need more than one round.
        bodies = [("|", y, ("variable", "X1")), ("cpre", j, ("variable", "X0"))]
        yield "==", ("least", "tuple", ["X0", "X1"], bodies), ("attractor", j, y)


CLAIMS = [claim for seed in range(40) for claim in claims_of(seed)]
LOOPING = "atom", "looping", 0  # Random claims about it are false at one state, fault or not.
CLAIMS.append(("<=", LOOPING, ("|", ("cpre", 0, LOOPING), ("cpre", 1, LOOPING))))


def disagreements(claims):
    for relation, *trees in claims:

        def claim(game, relation=relation, trees=trees):
            x, y = (value(tree, game, lambda n, j: ATOMS[n](game, j), {}) for tree in trees)
            return RELATIONS[relation][0](x, y)

        size = smallest_counterexample(relation, *map(repr, trees))
        try:
            proof = prove(claim, 3, workers=1)
            found = proof.holds, proof.states
        except wincore.InputError as error:
            found = error
        if found != (size is None, size or 3):
            yield relation, trees, size, found


pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("expressions")]


def test_prove_agrees_with_running_every_game():
    assert list(disagreements(CLAIMS)) == []
    sizes = [smallest_counterexample(r, *map(repr, t)) for r, *t in CLAIMS]
    assert all(sizes.count(size) >= 5 for size in (1, 2, 3, None)), sizes


def _instead(name):
    return property(lambda self: getattr(self, name))


RIGHT = {name: getattr(PaperSets, name) for name in ("core_step", "approximation_step", "fatal")}
BITS = symbolic_game._Bits  # noqa: SLF001
GAME = symbolic_game.GameOfRun
FAULTS = {
    "cpre": (PaperSets, "cpre", lambda self, t: [self.step(0, t)] * len(t)),
    "attractor": (PaperSets, "attractor", lambda self, t: self._attractor_within(t, 1)),
    "W": (PaperSets, "region", _instead("core")),
    "A": (PaperSets, "core", _instead("approximation")),
    "B": (PaperSets, "approximation", property(lambda self: self.approximation_step(1))),
    "fatal": (PaperSets, "fatal", lambda self, _: self.approximation),
    "A^2": (PaperSets, "core_step", lambda self, i: RIGHT["core_step"](self, max(0, i - 1))),
    "B^1": (PaperSets, "approximation_step", lambda s, i: RIGHT["approximation_step"](s, 2 * i)),
    "F": (symbolic_game, "episode_set", lambda circuit, sets, _: sets.approximation),
    "L": (symbolic_game, "episode_set", lambda circuit, sets, _: sets.region),
    "|": (BITS, "__or__", lambda a, b: ~(~(a & ~b) & ~(b & ~a))),
    "&": (StateSet, "__and__", lambda a, b: a),
    "-": (StateSet, "__sub__", lambda a, b: a),
    "^": (BITS, "__xor__", lambda a, b: a & ~b),
    "<=": (StateSet, "__le__", lambda a, b: True),
    "==": (StateSet, "__eq__", lambda a, b: a <= b),
    "implies": (StateSet, "__bool__", lambda a: 0 in a),
    "len": (BITS, "sum", lambda a: int(a.any())),
    "least": (symbolic_game, "solution", lambda c, e, _: equations.solution(c, e, 1)),
    "greatest": (symbolic_game, "solution", lambda c, e, _: equations.solution(c, e, 0)),
    "tuple": (equations, "iterated", lambda step, start, rounds: step(start)),
    "top": (GAME, "priority", lambda self, s: 2 * s + self._games.parities[s]),
    "owned": (GAME, "owner", lambda self, s: 0),
    "looping": (GAME, "successors", lambda self, s: (0,)),
}


@pytest.mark.parametrize("operation", FAULTS)
def test_a_fault_in_any_operation_makes_it_disagree(operation, monkeypatch):
    claims = [claim for claim in CLAIMS if repr(operation) in repr(claim)]
    for relation, *trees in claims:  # The right answers are found before the fault is planted.
        smallest_counterexample(relation, *map(repr, trees))
    monkeypatch.setattr(*FAULTS[operation])
    assert next(disagreements(sorted(claims, key=lambda claim: len(repr(claim)))), None)
