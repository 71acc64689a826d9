"""The games that chains start from: a small one, inflated, disguised, labelled and with a start."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

import wincore
from properties.harness.disguises import Disguised
from properties.harness.large_games import arena_of, edges_of
from properties.machine.pairs import GamePair
from properties.machine.plain import Plain

_AUTOMATON = Path(__file__).parents[2] / "examples" / "arbiter.ehoa"
_AWKWARD = ('a "b"; c', "\\n\\", "x\ny\t", "é→𝔸", " ", "7", "long " * 60)


class Features(NamedTuple):
    names: str
    priorities: str
    min_parity: bool
    labels: bool
    start: bool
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
    start = random.choice(list(rows)) if features.start else None
    game = wincore.Game(rows, labels=labels, start=start, min_parity=features.min_parity)
    return GamePair(game, Plain.given(rows, labels, start, features.min_parity))


def automaton():
    """Its model is read off the game, since tests/files holds the reader to the format."""
    game = wincore.read(_AUTOMATON)
    labels = {s: game.label(s) for s in game.states if game.label(s)}
    return GamePair(game, Plain(game.rows(), labels, game.start, is_specification=True))


def _label(random):
    return random.choice(_AWKWARD) if random.random() < 0.1 else f"state {random.getrandbits(20)}"


def _inflated(arena, copies, many_priorities, random):
    """Each edge moves on by a few copies, or in one case to the last; and a hub leads to all."""
    turn, (sources, targets) = np.arange(copies), edges_of(arena)
    turns = np.array([(turn + random.randrange(3)) % copies for _ in targets])
    turns[random.randrange(len(turns))] = copies - 1
    hub = copies * len(arena.owner)
    edges = (sources[:, None] * copies + turn).ravel(), (targets[:, None] * copies + turns).ravel()
    edges = np.hstack([edges, [np.full(hub, hub), np.arange(hub)]])
    colour = arena.colour.astype(np.int64)[:, None]
    priority = 2 * (colour * copies + turn * many_priorities) + colour % 2
    owner = np.append(arena.owner.repeat(copies), random.randrange(2))
    return arena_of(owner, np.append(priority, 1), *edges)
