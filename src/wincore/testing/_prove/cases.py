"""Deciding a claim for one *case*: the games of one size with one pattern of parities."""

import enum
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore.testing._prove.circuit import OutOfTimeError
from wincore.testing._prove.paths import MOST_PATHS, TooManyPathsError
from wincore.testing._prove.symbolic_game import AllGames, GameOfRun, Run
from wincore.testing._search.game_space import report_text

OUT_OF_TIME = "the time was up"
TOO_MANY_PATHS = (
    f"the claim takes over {MOST_PATHS:,} paths for one pattern of parities; "
    "cpre and operations on whole sets take far fewer than loops over states and successors"
)


class Case(NamedTuple):
    """The parities of the states, in the order of their priorities, and when to give up."""

    parities: tuple[int, ...]
    deadline: float


class Example(NamedTuple):
    """A real game, and the sets that a claim is given beside it."""

    game: Game
    sets: tuple[frozenset[int], ...]

    def __str__(self) -> str:
        sets = [f"\nwith the set {{{', '.join(map(str, sorted(s)))}}}" for s in self.sets]
        return report_text(self.game) + "".join(sets)


class Outcome(enum.Enum):
    """What a claim and its premise say of one game."""

    EXCLUDED = "does not meet the premise"
    HOLDS = "holds"
    FAILS = "fails"


@dataclass
class CaseResult:
    """The claim holds in the case, unless there is a counterexample or the work was stopped."""

    meets_premise: bool = False
    counterexample: Example | None = None
    is_disguised: bool = False
    """Whether the counterexample fails only with other names or priorities than the usual."""
    stopped: str | None = None


@dataclass(frozen=True)
class Prover:
    """A claim, its premise, and how many sets they take. Calling it with a case decides that."""

    claim: Callable[..., object]
    assume: Callable[..., object] | None
    sets: int

    def __call__(self, case: Case) -> CaseResult:
        result, random = CaseResult(), Random(repr(case.parities))
        try:
            games = AllGames(case.parities, case.deadline)
            with closing(games.paths.explore(lambda: self._symbolic_outcome(games))) as paths:
                for _, outcome in paths:
                    self._confirm(example := self._example(games), outcome)
                    result.meets_premise |= outcome != Outcome.EXCLUDED
                    if outcome == Outcome.FAILS:
                        return CaseResult(True, self._with_fewer_edges(example))
                    if self.outcome_on(other := _disguised(example, random)) == Outcome.FAILS:
                        return CaseResult(True, other, is_disguised=True)
        except OutOfTimeError:
            result.stopped = OUT_OF_TIME
        except TooManyPathsError:
            result.stopped = TOO_MANY_PATHS
        return result

    def outcome_on(self, example: Example) -> Outcome:
        """The outcome on a real game."""
        try:
            return self._outcome(example.game, example.sets)
        except Exception as error:
            error.add_note(f"The claim or its premise raised this on:\n{example}")
            raise

    def agrees(self, results: list[CaseResult]) -> bool:
        """Whether the counterexamples of other processes are counterexamples here."""
        found = [result.counterexample for result in results if result.counterexample]
        return all(self.outcome_on(example) == Outcome.FAILS for example in found)

    def _outcome(self, game: Game, sets: Sequence[frozenset[int]]) -> Outcome:
        if self.assume and not _is_true("premise", self.assume, game, sets):
            return Outcome.EXCLUDED
        return Outcome.HOLDS if _is_true("claim", self.claim, game, sets) else Outcome.FAILS

    def _symbolic_outcome(self, games: AllGames) -> Outcome:
        run = Run(games)
        try:
            sets = [run.set_of(games.free_set(number)) for number in range(self.sets)]
            outcome = self._outcome(GameOfRun(run), sets)
            if run.refusal:
                raise run.refusal
            return outcome
        except Exception as error:
            error.add_note(f"This was raised on a symbolic game such as:\n{self._example(games)}")
            raise
        finally:
            run.is_over = True

    def _example(self, games: AllGames) -> Example:
        """A real game that takes the present path."""
        assignment = games.paths.assignment
        sets = (games.members(games.free_set(number), assignment) for number in range(self.sets))
        return Example(games.game_of(assignment), tuple(map(frozenset, sets)))

    def _confirm(self, example: Example, outcome: Outcome) -> None:
        if (real := self.outcome_on(example)) != outcome:
            error = InputError(
                f"the claim {outcome.value} on the symbolic game, but {real.value} on a real one, "
                "so prove cannot decide it. It may keep state, or depend on chance or on the order "
                "within a set; find_counterexample takes any claim"
            )
            error.add_note(f"The real game was:\n{example}")
            raise error

    def _with_fewer_edges(self, example: Example) -> Example:
        for s, row in example.game.rows().items():
            for t in row.successors:
                if len(example.game.successors(s)) > 1:
                    fewer = example._replace(game=example.game.without_edges([(s, t)]))
                    example = fewer if self.outcome_on(fewer) == Outcome.FAILS else example
        return example


def _is_true(
    role: str, function: Callable[..., object], game: Game, sets: Sequence[frozenset[int]]
) -> bool:
    """A function fails by returning something false, or by a failed `assert`."""
    try:
        value = function(game, *sets)
    except AssertionError:
        return False
    if isinstance(value, list | tuple | dict | Iterator):  # It would be true, whatever it holds.
        kind = type(value).__name__
        raise InputError(f"the {role} returned a {kind}; write all(...) or any(...) around it")
    if not isinstance(value, int | np.bool_ | set | frozenset):
        raise InputError(f"the {role} returned {value!r}; it must return whether it holds")
    return bool(value)


def _disguised(example: Example, random: Random) -> Example:
    """The same game with its states renamed, and other priorities of the same order and parities.

    A proof covers such games only if the claim cannot tell them apart, so that is tested.
    """
    rows = example.game.rows()
    name, shift = random.sample(list(rows), len(rows)), random.choice([2, 4, 100, 2**32])
    renamed = {
        name[s]: (3 * priority + shift, owner, [name[t] for t in successors])
        for s, (priority, owner, successors) in rows.items()
    }
    sets = tuple(frozenset(name[s] for s in states) for states in example.sets)
    return Example(Game(renamed), sets)
