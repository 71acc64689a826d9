"""Periodic families: a gadget of a few states, repeated along a chain, a ring or a tree."""

from collections.abc import Callable
from random import Random
from typing import Literal, NamedTuple

import numpy as np

import wincore_fast as fast
from wincore_fast.arrays import Longs

_WAYS = {"line": ("here", "next", "last", "second next"), "tree": ("here", "left", "right", "up")}
_HUBS = "first", "final"
_COPY_OF_WAY = {
    "here": "i",
    "next": "i+1",
    "last": "i-1",
    "second next": "i+2",
    "left": "2i+1",
    "right": "2i+2",
    "up": "(i-1)//2",
    "first": "0",
    "final": "k-1",
}


class Role(NamedTuple):
    """One state of the gadget. In copy i of k, its priority is `base + slope · i + band · 2k`."""

    base: int
    slope: int
    """A negative slope counts from the other end, so that no priority is negative."""
    band: int
    owner: int
    """0 or 1; or 2 or 3, for an owner that alternates from copy to copy."""
    edges: tuple[tuple[str, int], ...]
    """Each leads to a copy, named from this one, and to a role in it."""


class Family(NamedTuple):
    """A game for each size."""

    frame: Literal["chain", "ring", "tree"]
    roles: tuple[Role, ...]

    @classmethod
    def drawn(cls, seed: int) -> "Family":
        """The family of a seed."""
        random = Random(seed)
        frame = random.choice(_FRAMES)
        count, ways = random.randint(1, 4), _WAYS["tree" if frame == "tree" else "line"]
        # If each priority harms its owner, then nobody wins by a loop, and games are harder.
        is_harsh = random.random() < 0.5

        def edge() -> tuple[str, int]:
            way = random.choice(_HUBS if random.random() < 0.03 else ways)
            return way, random.randrange(count)

        def role() -> Role:
            edges = {edge() for _ in range(random.choice([1, 2, 2, 2, 3, 3]))}
            slope, band = random.choice([0, 1, 2, -1, -2]), random.choice([0, 0, 1])
            base, owner = random.randrange(4), random.randrange(4)
            if is_harsh:
                owner = (base + (slope != -1)) % 2 + 2 * (slope % 2)
            return Role(base, slope, band, owner, tuple(sorted(edges)))

        return cls(frame, tuple(role() for _ in range(count)))

    def arena(self, states: int) -> fast.Arena:
        """The game with about so many states. Their number of copies is a multiple of four."""
        width = len(self.roles)
        copies = 4 * max(1, states // width // 4)
        index = np.arange(copies)
        priority, owner, targets = [], [], []
        for base, slope, band, player, edges in self.roles:
            distance = index if slope >= 0 else copies - 1 - index
            priority.append(base + abs(slope) * distance + band * 2 * copies)
            owner.append((player + index * (player // 2)) % 2)
            targets += [self._copy(way, index) * width + role for way, role in edges]
        degrees = np.tile([len(role.edges) for role in self.roles], copies)
        rows = (np.column_stack(columns).ravel() for columns in (owner, priority, targets))
        return _without_repeats(degrees, *rows)

    def _copy(self, way: str, index: Longs) -> Longs:
        last = len(index) - 1
        if way in _HUBS:
            return np.full_like(index, 0 if way == "first" else last)
        if way in ("left", "right"):
            child = 2 * index + (1 if way == "left" else 2)
            return np.where(child <= last, child, index)
        step = {"here": 0, "next": 1, "last": -1, "second next": 2}.get(way)
        there = (index - 1) // 2 if step is None else index + step
        return there % len(index) if self.frame == "ring" else np.clip(there, 0, last)

    def __str__(self) -> str:
        def spelled(role: Role) -> str:
            distance = "i" if role.slope > 0 else "(k-1-i)"
            terms = [f"{role.base}"] + ([f"{abs(role.slope)}{distance}"] if role.slope else [])
            owner = ("0", "1", "i%2", "1-i%2")[role.owner]
            edges = ", ".join(f"{'abcd'[to]}[{_COPY_OF_WAY[way]}]" for way, to in role.edges)
            return f"({'+'.join(terms + (['2k'] if role.band else []))}, {owner}, [{edges}])"

        roles = (f"{name}: {spelled(role)}" for name, role in zip("abcd", self.roles, strict=False))
        return f"{self.frame} of {'; '.join(roles)}"


_FRAMES: tuple[Literal["chain", "ring", "tree"], ...] = "chain", "chain", "ring", "tree"


def _without_repeats(degrees: Longs, owner: Longs, priority: Longs, targets: Longs) -> fast.Arena:
    sources = np.repeat(np.arange(len(degrees)), degrees)
    kept = np.sort(np.unique(sources * len(degrees) + targets, return_index=True)[1])
    offsets = np.append(0, np.bincount(sources[kept]).cumsum())
    return fast.make_arena(owner, priority, offsets, targets[kept])


def _of_rows(row: Callable[[int], tuple[int, int, list[int]]], states: int) -> fast.Arena:
    priority, owner, successors = zip(*map(row, range(states)), strict=True)
    degrees = np.array(list(map(len, successors)))
    return _without_repeats(
        degrees, np.array(owner), np.array(priority), np.concatenate(successors)
    )


def two_way_chain(n: int) -> fast.Arena:
    """Priorities rise along it, and the owners alternate."""
    return _of_rows(lambda i: (i, i % 2, [max(i - 1, 0), min(i + 1, n - 1)]), n)


def even_chain(n: int) -> fast.Arena:
    """A two-way chain of player 1's, with rising even priorities."""
    return _of_rows(lambda i: (2 * i, 1, [max(i - 1, 0), min(i + 1, n - 1)]), n)


def falling_loops(n: int) -> fast.Arena:
    """A one-way chain of loops, on which each bad layer makes all earlier states doubtful."""

    def row(i: int) -> tuple[int, int, list[int]]:
        priority = (2 * n - 2 * (i // 3), 2 * n - i // 3, 1 + 2 * (i // 3))[i % 3]
        steps = ((2, 3, 4), (0, 1, 3), (0, 1))[i % 3]
        return priority, (i // 3 % 2, 1, 0)[i % 3], [min(i + s, n - 1) for s in steps]

    return _of_rows(row, n)


def lost_loops(n: int, seed: int = 0, *, has_loops: bool = True) -> fast.Arena:
    """Random priorities below n, each owned by the player whom it harms, and two random edges."""
    random = np.random.default_rng(seed)
    priority, ends = random.integers(n, size=n), random.integers(n, size=(n, 2))
    ends = np.column_stack([np.arange(n), ends]) if has_loops else ends
    return _without_repeats(np.full(n, ends.shape[1]), 1 - priority % 2, priority, ends.ravel())
