"""The games that chains start from: a small one, inflated, disguised, labelled and with a start."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

import wincore
from properties.harness.disguises import Disguised
from properties.harness.large_games import arena_of, edges_of
from properties.interface_model.pairs import GamePair
from properties.interface_model.plain import Plain

STARTS = ("none", "declared", "first in a file")
"""Only numbers can come first in a file without being the first state."""

_AUTOMATON = Path(__file__).parents[2] / "examples" / "arbiter.ehoa"
_AWKWARD = ('a "b"; c', "\\n\\", "x\ny\t", "é→𝔸", " ", "7", "long " * 60)


class Features(NamedTuple):
    names: str
    priorities: str
    min_parity: bool
    labels: bool
    start: str
    """One of `STARTS`."""
    size: int = 0
    """The least number of states."""
    many_priorities: bool = False


def dressed(game, features, random):
    arena = game.to_fast()
    if features.size > len(game):
        arena = _inflated(arena, -(-features.size // len(game)), features.many_priorities, random)
    style = {key: getattr(features, key) for key in ("names", "priorities", "min_parity")}
    rows = Disguised(arena, random, door="rows", **style).rows
    labels = {s: _label(random) for s in rows if features.labels and random.random() < 0.8}
    start = None
    if features.start == "declared":  # State 0 is easily taken for no state.
        start = 0 if 0 in rows and random.random() < 0.5 else list(rows)[-1]
    game = wincore.Game(rows, labels=labels, start=start, min_parity=features.min_parity)
    plain = Plain.given(rows, labels, start, features.min_parity)
    if features.start == "first in a file" and plain.is_numbered:
        lines = wincore.format_game(game, min_parity=plain.min_parity).split("\n")[1:-1]
        game = wincore.parse("\n".join(lines[::-1]), min_parity=plain.min_parity)
        plain = replace(plain, first=plain.states[-1])
    return GamePair(game, plain)


def automaton():
    """Its model is read off the game, since tests/files holds the reader to the format."""
    game = wincore.read(_AUTOMATON)
    labels = {s: game.label(s) for s in game.states if game.label(s)}
    return GamePair(game, Plain(game.rows(), labels, game.start, is_specification=True))


def _label(random):
    return random.choice(_AWKWARD) if random.random() < 0.1 else f"state {random.getrandbits(20)}"


def _inflated(arena, copies, many_priorities, random):
    """Each edge moves on by a few copies. Three more states have the greatest degrees.

    One leads to all copies. Each copy leads to one of the other two, a loop that its owner loses.
    """
    turn, (sources, targets) = np.arange(copies), edges_of(arena)
    turns = np.array([(turn + random.randrange(3)) % copies for _ in targets])
    size = copies * len(arena.owner)
    edges = (sources[:, None] * copies + turn).ravel(), (targets[:, None] * copies + turns).ravel()
    owner, every = arena.owner.repeat(copies), np.arange(size)
    loops, fan = [[size, size + 1]] * 2, [np.full(size, size + 2), every]
    edges = np.hstack([edges, [every, size + owner.astype(int)], loops, fan])
    colour = arena.colour.astype(np.int64)[:, None]
    priority = 2 * (colour * copies + turn * many_priorities) + colour % 2
    return arena_of(np.append(owner, [0, 1, 0]), np.append(priority, [1, 2, 1]), *edges)
