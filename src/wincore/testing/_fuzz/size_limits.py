"""Learning which games are too large for the solver, so that later games are smaller."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wincore.testing._fuzz.failure_folder import new_folder, save
from wincore.testing._fuzz.plan import Plan
from wincore.testing._fuzz.reach import reach_in_words, reach_of
from wincore.testing._fuzz.sources.large_games import (
    FIRST_SIZE,
    PRIORITIES,
    USUAL_PRIORITY,
    LargeSource,
)
from wincore.testing._fuzz.triage import SMALL_STATES, TINY_STATES
from wincore.testing._judging.resource_limits import is_explained
from wincore.testing._judging.trial import Trial
from wincore.testing._runners.subject import Subject

_LARGE_GAME_SHARE = 1 / 2
"""A large game is tried only if it is predicted to take at most this share of the time limit. The
rest is a margin for a poor prediction."""

_LONGEST_RUN_SHARE = 1 / 6
"""In a timed campaign, games are sized as if the time limit were at most this share of it."""

_LONG_RUN_SHARE = 1 / 20
"""A run is long if it takes this share of the time limit. After two, a source's games get smaller.
"""

_SURELY_SMALL = 40
"""Long runs never limit a source to fewer states than this, since a busy machine causes some too.
"""


class Bounds(NamedTuple):
    """What one batch may draw."""

    hard_states: int
    """The most states of a game that is hard for its size."""
    easy_states: int
    """The most states of a large, easy game."""
    promised_states: int
    """On a large, easy game with more states than this, giving no answer is no failure."""
    failed_size: float
    """The size at which the source's series have failed. Later series stay below it."""
    predicted_seconds: float
    """The most that the next game of a series may be predicted to take."""
    long_seconds: float
    """A run that takes longer is long."""


@dataclass
class Timings:
    """What a batch shows of the solver's speed."""

    quickest: float = math.inf
    """The seconds of the shortest run, which is what starting the solver may cost."""
    long_runs: list[int] = field(default_factory=list)
    """The number of states of each game that took long."""
    has_ended_early: bool = False
    """Whether a series ended because its next game was predicted to be slow."""


class SizeLimits:
    """The limits that one campaign has found.

    Each source has its own bound on states, so that one unlucky game does not hold back the others.
    """

    def __init__(self, subject: Subject, plan: Plan) -> None:
        self._subject, self._plan = subject, plan
        self.hung: list[int] = []
        """The size of each game on which the solver hangs, or may."""
        self._too_hard: dict[str, int] = {}  # The fewest states that were too many, by source.
        self._least: dict[bool, Trial] = {}  # The smallest such game, by whether it timed out.
        self._long: defaultdict[str, list[int]] = defaultdict(list)
        self._failed_size: dict[str, int] = {}
        self._series_notices: dict[tuple[str, bool], str] = {}
        self._quickest, self._has_skipped_priorities = math.inf, False

    def bounds(self, source: str) -> Bounds:
        """The bounds on a source's next batch."""
        plan = self._plan
        seconds = plan.seconds if plan.seconds and plan.games is None else math.inf
        limit = min(self._subject.timeout, _LONGEST_RUN_SHARE * seconds)
        own = [_below(self._too_hard[source])] if source in self._too_hard else []
        return Bounds(
            min([self._shared_states, *own, *sorted(self._long[source])[1:2]]),
            plan.easy_states,
            plan.hard_states,
            self._failed_size.get(source, math.inf),
            _LARGE_GAME_SHARE * limit,
            _LONG_RUN_SHARE * limit + 2 * self._quickest,
        )

    def allows(self, source: str, large_source: LargeSource | None) -> bool:
        """Whether a source has games left. A large source has none below its first size."""
        if not large_source:
            return True
        return source not in self._too_hard and large_source.fits(FIRST_SIZE, self._shared_states)

    @property
    def _shared_states(self) -> int:
        """The bound on the hard games of all sources.

        It drops once two sources have met a limit, or a game has timed out. Further games as large
        as that one would mostly cost the whole time limit again.
        """
        twice_too_hard = map(_below, sorted(self._too_hard.values())[1:2])
        below_hung = (max(2 * SMALL_STATES, size - 1) for size in self.hung)
        return min([self._plan.hard_states, *twice_too_hard, *below_hung])

    def explains(self, trial: Trial) -> bool:
        """Whether a game of about this size is known to be too much for the solver, in this way."""
        least = self._least.get(trial.run.has_hung)
        if not (least and least.fault and trial.fault):
            return False
        return least.fault.is_like(trial.fault) and len(trial.game) > _below(len(least.game))

    def take_too_hard(self, trial: Trial) -> None:
        """Take a game on which the solver was only slow, or ran short of stack or memory."""
        size, has_hung = len(trial.game), trial.run.has_hung
        self._too_hard[trial.source] = min(size, self._too_hard.get(trial.source, size))
        if has_hung not in self._least or size < len(self._least[has_hung].game):
            self._least[has_hung] = trial

    def take_too_large(self, trial: Trial, size: int) -> None:
        """Take a large game that got no answer, though the one before it in its series did."""
        assert trial.fault
        self._failed_size[trial.source] = min(size, self._failed_size.get(trial.source, size))
        cause = trial.fault.detail or trial.fault.kind, trial.source == PRIORITIES
        if cause in self._series_notices:
            return
        what = "is slow, or hangs," if trial.run.has_hung else "met a limit"
        notice = (
            f"the solver {what} on a game with {reach_in_words(reach_of(trial.game))}: "
            f"{trial.fault.reason}; later games like it were smaller"
        )
        if self._plan.out and not is_explained(trial):
            save(folder := new_folder(self._plan.out, "limit"), self._subject, trial.game, trial)
            notice += f"; saved in {folder}"
        self._series_notices[cause] = notice

    def take_timings(self, source: str, timings: Timings) -> None:
        """Take what a batch showed of the solver's speed."""
        self._quickest = min(self._quickest, timings.quickest)
        self._long[source] += (max(_below(size), _SURELY_SMALL) for size in timings.long_runs)
        self._has_skipped_priorities |= timings.has_ended_early and source == PRIORITIES

    def notices(self, reach: Mapping[str, int]) -> list[str]:
        """One for each limit that was met."""
        notices = []
        for has_hung, trial in sorted(self._least.items(), reverse=True):
            assert trial.fault
            size = f"a game of {len(trial.game):,} states"
            notices.append(
                f"the solver is slow: {size} took over {self._subject.timeout:g} s, so later games "
                "like it were smaller; a greater --timeout allows larger ones"
                if has_hung
                else f"the solver met a limit on {size}: {trial.fault.reason}; later games like it "
                "were smaller"
            )
        is_low = reach["priority"] < min(USUAL_PRIORITY, self._subject.max_priority or math.inf)
        if self._has_skipped_priorities and is_low and PRIORITIES not in self._failed_size:
            notices.append(
                f"the solver is slow on great priorities, so none was above {reach['priority']:,}"
            )
        return [*notices, *self._series_notices.values()]


def _below(states: int) -> int:
    return max(TINY_STATES, 2 * states // 3)
