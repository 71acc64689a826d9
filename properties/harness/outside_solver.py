"""Someone else's solver, whose regions or cores stand in for ours in the obligations."""

import functools
import time
from dataclasses import replace

import wincore
from properties.harness.checking import cases
from properties.harness.registry import NOT_APPLICABLE
from properties.harness.views import FastView, remembered, rows_of
from wincore.testing import Judge

_TINY_STATES = 4
"""A time-out on a larger game may be slowness. The campaign tells that from a hang."""


class _NoAnswerError(Exception):
    """The solver declined a game that an obligation needs, or was too slow for it."""


def obligations_on(computes):
    """The obligations that say something of a solver that computes this."""
    return [
        replace(obligation, check=_only_where_answered(obligation.check))
        for obligation, implementation in cases("game")
        if implementation == "fast" and computes in obligation.outside
    ]


def _only_where_answered(check):
    """Obligations derive further games. A case counts only if the solver answers them all."""

    @functools.wraps(check)
    def checked(view, j):
        try:
            return check(view, j)
        except _NoAnswerError:
            return NOT_APPLICABLE

    return checked


def rightness_claim(subject):
    """What it shows of a solver that its answers were compared with certified ones."""
    if subject.computes == "regions":
        if subject.partial:
            return "Each state that it decides has the right winner"
        return "Its winning regions are right"
    name = "A_j" if subject.computes == "core" else "B_j"
    return f"Its sets lie in {name}" if subject.partial else f"Its sets are exactly {name}"


class StandIn:
    """Asks the solver about each game once, however many obligations meet that game."""

    def __init__(self, judge):
        self._judge, self._has_failed = judge, False
        self.view = functools.cache(functools.partial(_OutsideView, self))
        self.computes = judge.subject.computes
        self.trials = []
        """Of all the games that the solver took, each with the judge's verdict."""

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
            if len(game) > _TINY_STATES:
                return None
        elif trial.fault and not self._has_failed:
            with Judge(self._judge.subject) as fresh:
                trial = fresh.trial(game)
            self._has_failed = bool(trial.fault)
        if trial.declined:
            return None
        self.trials.append((game, trial))
        return trial


class _OutsideView(FastView):
    implementation = "outside"

    def __init__(self, stand_in, game):
        super().__init__(game)
        self._stand_in = stand_in

    @remembered
    def trial(self):
        rows = rows_of(self.game)
        shift = 2 if min(self.game.colour.values()) == 2 else 0  # `to_reference` turns 0 into 2.
        game = wincore.Game({s: (colour - shift, *rest) for s, (colour, *rest) in rows.items()})
        return self._stand_in.trial(game)

    def theirs(self, part, j):
        """The solver's set, or None for a part that it does not compute."""
        if part != self._stand_in.computes or not self.states:
            return None
        if not (trial := self.trial()):
            raise _NoAnswerError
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
