"""The model: a game as dicts, with each operation in a few lines of plain Python.

Nothing here uses `wincore`. The sets come from `wincore_fast`, which other obligations hold against
the reference, on an arena that the model builds itself.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

import wincore_fast as fast


@dataclass(frozen=True, eq=False)
class Plain:
    rows: dict
    """`{state: (priority, owner, successors)}`, in the order of `Game.states`."""
    labels: dict = field(default_factory=dict, repr=False)
    start: object = None
    min_parity: bool = False
    first: object = None
    """The state that its file gave first."""
    is_numbered: bool = True
    """Whether a file has its states as they are, and not their places."""
    is_specification: bool = False

    @classmethod
    def given(cls, rows, labels, start, min_parity):
        """As a constructor takes it: numbers are sorted, and repeated edges go."""
        is_numbered = all(isinstance(s, int) and s >= 0 for s in rows)
        order = sorted(rows) if is_numbered else rows
        rows = {s: (*rows[s][:2], tuple(dict.fromkeys(rows[s][2]))) for s in order}
        return cls(rows, labels, start, min_parity, is_numbered=is_numbered)

    @cached_property
    def states(self):
        return list(self.rows)

    @cached_property
    def index(self):
        return {state: index for index, state in enumerate(self.rows)}

    @property
    def initial(self):
        return next((s for s in (self.start, self.first, *self.states[:1]) if s is not None), None)

    @cached_property
    def colours(self):
        """The least numbers from 1 with the priorities' parities, of which the greatest decides."""
        colour, last = {}, 0
        for priority in sorted({row[0] for row in self.rows.values()}, reverse=self.min_parity):
            colour[priority] = last = last + 2 - (last + priority) % 2
        return [colour[priority] for priority, _, _ in self.rows.values()]

    @cached_property
    def arena(self):
        rows, index = self.rows.values(), self.index
        offsets = np.cumsum([0, *(len(successors) for _, _, successors in rows)])
        targets = [index[t] for _, _, successors in rows for t in successors]
        return fast.make_arena([owner for _, owner, _ in rows], self.colours, offsets, targets)

    @cached_property
    def cores(self):
        return fast.winning_cores(self.arena)

    @cached_property
    def approximation(self):
        return fast.core_approximation(self.arena, 0) | fast.core_approximation(self.arena, 1)

    def members(self, flags):
        return {self.states[index] for index in np.flatnonzero(flags).tolist()}

    def flags(self, states):
        flags = np.zeros(len(self.rows), bool)
        flags[[self.index[state] for state in states]] = True
        return flags

    def moves(self, move):
        pairs = zip(self.states, move.tolist(), strict=True)
        return {state: self.states[target] for state, target in pairs if target >= 0}

    def within(self, kept):
        return replace(
            self,
            rows={
                s: (priority, owner, tuple(t for t in successors if t in kept))
                for s, (priority, owner, successors) in self.rows.items()
                if s in kept
            },
            labels={s: label for s, label in self.labels.items() if s in kept},
            start=self.start if self.start in kept else None,
            first=self.first if self.first in kept else None,
            is_specification=False,
        )

    def without_edges(self, edges):
        """It may have dead ends."""
        rows = dict(self.rows)
        for state in {state for state, _ in edges}:
            kept = tuple(t for t in rows[state][2] if (state, t) not in edges)
            rows[state] = *rows[state][:2], kept
        return replace(self, rows=rows, is_specification=False)

    def losing_dead_ends(self):
        stuck = {s: (p, owner) for s, (p, owner, successors) in self.rows.items() if not successors}
        loops = {s: (p ^ (p % 2 == owner), owner, (s,)) for s, (p, owner) in stuck.items()}
        return replace(self, rows=self.rows | loops)

    def renamed(self, names):
        """With a list of new states, in the same order."""
        name = dict(zip(self.states, names, strict=True))
        return replace(
            self,
            rows={name[s]: (p, o, tuple(map(name.get, ts))) for s, (p, o, ts) in self.rows.items()},
            labels={name[s]: label for s, label in self.labels.items()},
            start=name.get(self.start),
            first=name.get(self.first),
        )

    def numbered(self):
        return replace(self.renamed(range(len(self.rows))), is_numbered=True)

    def with_priorities(self, priorities, min_parity):
        pairs = zip(self.rows.items(), priorities, strict=True)
        rows = {s: (priority, *row[1:]) for (s, row), priority in pairs}
        return replace(self, rows=rows, min_parity=min_parity)

    def reached(self, winner, move):
        """Where plays from the initial state come, while its winner follows the moves."""
        (owner, _, offsets, targets, *_), met = self.arena, np.zeros(len(self.rows), bool)
        waiting = [self.index[self.initial]]
        player = winner[waiting[0]]
        while waiting and player >= 0:
            if not met[state := waiting.pop()]:
                met[state] = True
                follows = owner[state] == player and move[state] >= 0
                edges = targets[offsets[state] : offsets[state + 1]]
                waiting += [move[state]] if follows else edges.tolist()
        return met
