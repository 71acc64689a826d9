"""Someone else's solver, whose regions or cores stand in for ours in the obligations."""

import functools
import time

import wincore
from properties.harness.checking import cases
from properties.harness.registry import PAPER
from properties.harness.views import FastView, remembered, rows_of
from wincore.testing import Judge

_TINY_STATES = 4
"""A time-out on a larger game may be slowness. The campaign tells that from a hang."""


def obligations_on(computes):
    """The obligations that ask for what a solver computes."""

    def asks(obligation):
        if computes == "regions" or obligation.statement == "invariance":
            return obligation.needs_only_regions
        return obligation.statement in PAPER and computes in obligation.check.__code__.co_names

    return [
        obligation
        for obligation, implementation in cases("game")
        if implementation == "fast" and asks(obligation)
    ]


class StandIn:
    """Asks the solver about each game once, however many obligations meet that game."""

    def __init__(self, judge):
        self._judge, self._has_failed = judge, False
        self.view = functools.cache(functools.partial(_OutsideView, self))
        self.computes = judge.subject.computes

    def answered(self, games, seconds):
        """Those of the games that the solver takes, until the time is up."""
        deadline = None
        for game in games:
            if self.view(game.to_reference()).trial():
                yield game
            deadline = deadline or time.monotonic() + seconds  # The first game warms it up.
            if time.monotonic() > deadline:
                return

    def trial(self, game):
        """The solver's trial, or None if it declines the game or is too slow for it."""
        trial = self._judge.trial(game)
        if trial.fault and trial.fault.kind == "timeout":
            return trial if len(game) <= _TINY_STATES else None
        if trial.fault and not self._has_failed:
            with Judge(self._judge.subject) as fresh:
                trial = fresh.trial(game)
            self._has_failed = bool(trial.fault)
        return None if trial.declined else trial


class _OutsideView(FastView):
    implementation = "outside"

    def __init__(self, stand_in, game):
        super().__init__(game)
        self._stand_in = stand_in

    @remembered
    def trial(self):
        rows = rows_of(self.game)
        shift = 2 * (min(self.game.colour.values()) == 2)  # `to_reference` turns a 0 into 2.
        game = wincore.Game({s: (colour - shift, *rest) for s, (colour, *rest) in rows.items()})
        return self._stand_in.trial(game)

    def theirs(self, part, j):
        """The solver's set, or None where ours has to do."""
        if part != self._stand_in.computes or not self.states or not (trial := self.trial()):
            return None
        answer = trial.run.outcome
        if answer is trial.fault:
            raise AssertionError(f"{answer.kind}: {answer.reason}")
        indices = answer.region(j) if part == "regions" else answer[j]
        return frozenset(self.states[index] for index in indices)

    def region(self, j, solver="auto"):
        theirs = self.theirs("regions", j) if solver == "auto" else None
        return super().region(j, solver) if theirs is None else theirs

    def core(self, j):
        return super().core(j) if (theirs := self.theirs("core", j)) is None else theirs

    def approximation(self, j):
        theirs = self.theirs("approximation", j)
        return super().approximation(j) if theirs is None else theirs
