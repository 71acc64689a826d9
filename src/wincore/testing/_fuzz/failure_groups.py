"""Grouping failures that are alike, and keeping track of each group until it is reported."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import filterfalse
from pathlib import Path

from wincore._model.game import Game
from wincore._model.wording import counted
from wincore.testing._fuzz.failure_folder import new_folder, save
from wincore.testing._fuzz.report import Failure
from wincore.testing._fuzz.size_limits import SizeLimits
from wincore.testing._fuzz.triage import Finding, Ruling
from wincore.testing._judging.resource_limits import has_run_short
from wincore.testing._judging.trial import Trial
from wincore.testing._runners.answers import answer_in_words
from wincore.testing._runners.subject import Subject

_SHRINKS = 3
"""How many failures of one group are shrunk, in search of the smallest."""

_SMALL_ENOUGH = 3
"""Once a group has a game of this many states, no further failure of it is shrunk."""
_MOST_GROUPS_OF_A_KIND = 5

_UNREPEATED = 3
"""This many alike failures count against the solver, even if none repeats in a fresh process."""


@dataclass
class FailureGroup:
    """Failures that are alike. The group is confirmed, and so reported, once `smallest` is set."""

    kind: str
    count: int = 0
    suspects: list[Trial] = field(default_factory=list)
    """The smallest failures that have not been examined yet."""
    examined: Trial | None = None
    """The failure that a worker is confirming or shrinking just now."""
    original: Game | None = None
    smallest: Trial | None = None
    shrinks: int = 0
    unrepeated: list[Trial] = field(default_factory=list)
    """The failures that did not repeat in a fresh process."""
    repeats: bool = True
    folder: Path | None = None
    hint: str | None = None

    @property
    def is_open(self) -> bool:
        """Whether it awaits a ruling."""
        return not self.smallest and bool(self.suspects or self.examined)


class FailureGroups:
    """The groups of one campaign. What turns out to be a size limit goes to `SizeLimits`."""

    def __init__(self, subject: Subject, limits: SizeLimits, out: Path | None) -> None:
        self._subject, self._limits, self._out = subject, limits, out
        self._groups: dict[tuple[str, str], FailureGroup] = {}
        self._possible_hangs: list[str] = []

    def __iter__(self) -> Iterator[FailureGroup]:
        return iter(list(self._groups.values()))

    def add(self, trial: Trial) -> None:
        """Put a failed trial into its group."""
        assert trial.fault
        if self._is_known_limit(trial):
            self._limits.take_too_hard(trial)
            return
        kind = trial.fault.kind
        key: tuple[str, str] = kind, trial.fault.detail
        alike = [known for known in self._groups if known[0] == kind]
        if key not in self._groups and len(alike) >= _MOST_GROUPS_OF_A_KIND:
            key = alike[-1]
        group = self._groups.setdefault(key, FailureGroup(kind))
        group.count += 1
        group.suspects = sorted([*group.suspects, trial], key=_size)[:_UNREPEATED]
        if trial.run.has_hung:
            self._limits.hung.append(len(trial.game))

    def next_to_examine(self, group: FailureGroup, has_time: bool) -> Trial | None:
        """The trial to confirm or, in a confirmed group, to shrink."""
        if group.examined or not group.suspects or not group.repeats:
            return None
        if group.smallest:
            could_improve = has_time and len(group.smallest.game) > _SMALL_ENOUGH
            if group.shrinks >= (_SHRINKS if could_improve and group.kind != "timeout" else 1):
                return None
            group.shrinks += 1
        group.examined = group.suspects.pop(0)
        return group.examined

    def rule(self, group: FailureGroup, finding: Finding) -> None:
        """Take the result of confirming."""
        suspect, group.examined, (ruling, trial, hint) = group.examined, None, finding
        assert suspect
        if ruling == Ruling.CONFIRMED:
            group.suspects.insert(0, trial)
            group.hint = hint
            self._keep(group, suspect.game, trial)
        elif ruling == Ruling.NOT_REPEATED and group.kind != "timeout":
            group.unrepeated.append(suspect)
            group.repeats = len(group.unrepeated) < _UNREPEATED
            if not group.repeats:
                self._keep(group, (least := min(group.unrepeated, key=_size)).game, least)
            elif self._out and not group.folder:
                group.folder = new_folder(self._out, group.kind)
                save(group.folder, self._subject, suspect.game, suspect)
        elif ruling == Ruling.NOT_REPEATED:
            group.unrepeated.append(suspect)
            group.count -= 1
            self._limits.hung = [len(other.game) for other in group.suspects]
            if trial.fault:
                self.add(replace(trial, source=suspect.source))
        else:
            self._limits.take_too_hard(suspect)
            if group.kind == "timeout":
                self._limits.hung = []
            for known in filter(self._is_known_limit, group.suspects):
                self._limits.take_too_hard(known)
            group.suspects = list(filterfalse(self._is_known_limit, group.suspects))
            group.count = len(group.suspects)
            if ruling == Ruling.SLOW_OR_HUNG:
                self._note_possible_hang(suspect, trial)

    def take_shrunk(self, group: FailureGroup, smallest: Trial | None) -> None:
        """Take the result of shrinking."""
        assert group.examined and group.smallest and group.original
        original = group.original if group.shrinks == 1 else group.examined.game
        group.examined = None
        if smallest and _size(smallest) <= _size(group.smallest):
            self._keep(group, original, smallest)

    @property
    def failures(self) -> list[Failure]:
        """The groups that were confirmed."""
        return [self._failure(group) for group in self if group.smallest]

    @property
    def notices(self) -> list[str]:
        """What the user should know, though it is no failure."""
        notices = []
        for group in self:
            if group.unrepeated and not group.smallest:
                times, trial = len(group.unrepeated), group.unrepeated[0]
                assert trial.fault
                saved = f"; saved in {group.folder}" if group.folder else ""
                notices.append(
                    f"{group.kind} on {counted(times, 'game')} did not repeat in a fresh "
                    f"process, and is not counted as a failure: {trial.fault.reason}{saved}"
                )
            if group.is_open:
                waiting = group.examined or group.suspects[0]
                assert waiting.fault
                notices.append(f"not yet confirmed: {group.kind}: {waiting.fault.reason}")
        return notices + self._possible_hangs

    def save_unconfirmed(self) -> None:
        """When the campaign is cut short, keep what it has not confirmed."""
        for group in self:
            if group.is_open and self._out and not group.folder:
                trial = group.examined or group.suspects[0]
                save(new_folder(self._out, "unconfirmed"), self._subject, trial.game, trial)

    def _is_known_limit(self, trial: Trial) -> bool:
        return (trial.run.has_hung or has_run_short(trial)) and self._limits.explains(trial)

    def _keep(self, group: FailureGroup, original: Game, smallest: Trial) -> None:
        assert smallest.fault
        group.original, group.smallest = original, smallest
        if self._out:
            group.folder = group.folder or new_folder(self._out, smallest.fault.kind)
            save(group.folder, self._subject, original, smallest)

    def _note_possible_hang(self, suspect: Trial, smallest: Trial) -> None:
        assert smallest.fault
        notice = (
            f"it may hang: {smallest.fault.reason} on a game of {len(smallest.game):,} states, "
            "though smaller games like it are quick"
        )
        if self._out:
            save(folder := new_folder(self._out, "slow"), self._subject, suspect.game, smallest)
            notice += f"; saved in {folder}"
        self._possible_hangs.append(notice)

    def _failure(self, group: FailureGroup) -> Failure:
        trial, folder = group.smallest, group.folder
        assert trial and trial.fault and group.original
        return Failure(
            trial.fault.kind,
            trial.fault.reason,
            trial.game,
            group.original,
            trial.run.log.decode(errors="replace"),
            group.count,
            folder,
            self._subject.replay_command(str(folder / "shrunk.pg")) if folder else None,
            group.repeats,
            group.hint,
            answer_in_words(trial.run.outcome),
            self._subject.header,
        )


def _size(trial: Trial) -> tuple[int, int]:
    return len(trial.game), trial.game.edge_count
