"""What a campaign found: groups of alike failures."""

from dataclasses import dataclass, field
from pathlib import Path

from wincore._files.pgsolver.writer import Header
from wincore._model.errors import printable
from wincore._model.game import Game
from wincore._model.wording import counted
from wincore.testing._fuzz.reach import NO_REACH, reach_in_words
from wincore.testing._runners.conventions import game_text

_LISTED_STATES = 20
"""A larger game is printed on one line."""

_PRINTED_BYTES = 12_000


def printed(game: Game, header: Header = "highest-id") -> list[str]:
    """The lines that show a game, or none if it is too long for a terminal."""
    lines = (text := game_text(game, header).decode()).splitlines()
    if len(game) <= _LISTED_STATES:
        return lines
    return [" ".join(lines)] if len(text) <= _PRINTED_BYTES else []


@dataclass(frozen=True)
class Failure:
    """A group of alike failures, shown by its smallest game."""

    kind: str
    """`wrong-winner`, `bad-strategy`, `wrong-core`, `wrong-approximation`, `incomplete`, `crash`,
    `timeout` or `unreadable`."""
    reason: str
    game: Game
    original: Game
    """The game before shrinking."""
    log: str
    count: int
    folder: Path | None = None
    replay: str | None = None
    repeats: bool = True
    """False if it was seen several times, but never again on the same game in a fresh process."""
    hint: str | None = None
    """The convention under which the solver's answers are right, and the options that state it."""
    answer: str | None = None
    """What the solver answered on `game`, in words."""
    header: Header = "highest-id"
    """How the solver was given the game's header, and so how the game is printed."""

    def __str__(self) -> str:
        size = len(self.game)
        before = f" from {len(self.original):,}" if len(self.original) > size else ""
        how = f"shrunk{before} to" if self.repeats else "here of"
        lines = [
            f"{self.kind} on {counted(self.count, 'game')}, {how} {counted(size, 'state')}",
            f"  {self.reason}",
        ]
        if not self.repeats:
            lines += ["  it does not repeat in a fresh process: it needs earlier games, or chance"]
        lines += [f"    {line}" for line in printed(self.game, self.header)]
        if self.answer:
            lines += [f"  it answered: {self.answer}"]
        if self.hint:
            lines += [f"  likely cause: {self.hint}"]
        if self.kind in ("crash", "unreadable", "timeout"):
            lines += [f"  log: {line[:200]}" for line in self.log.strip().splitlines()[-4:]]
        if self.folder:
            lines += [f"  saved in {self.folder}", f"  replay: {self.replay}"]
        return "\n".join(map(printable, lines))


@dataclass
class Report:
    """What a campaign ran, and what it found."""

    games: int = 0
    with_strategies: int = 0
    """The games whose answer had moves, which were checked."""
    states: int = 0
    """The states of the games that were answered."""
    decided: int = 0
    sources: dict[str, int] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    declined: int = 0
    """Those of `games` that the solver declined."""
    notices: list[str] = field(default_factory=list)
    """What is no failure, but worth knowing: slowness, or a failure that did not repeat."""
    reach: dict[str, int] = field(default_factory=NO_REACH.copy)
    """The greatest `states`, `priority`, `gap` between priorities, `in_degree` and `out_degree`
    among the games that were answered."""
    without_moves: int = 0
    """The games whose answer had regions alone, though a strategy would need moves."""
    needing_no_move: int = 0
    """The games in whose answer no state is won by its owner, so that there is no move to give."""

    def __setstate__(self, state: dict[str, object]) -> None:
        """The pickles of earlier releases lack fields."""
        vars(self).update(vars(Report()) | state)

    @property
    def decided_share(self) -> float:
        """The share of those states that the solver decided."""
        return self.decided / self.states if self.states else 0.0

    def __str__(self) -> str:
        failed = sum(failure.count for failure in self.failures)
        summary = f"{counted(self.games, 'game')}, {failed:,} failed"
        if self.declined:
            summary += f", {self.declined:,} declined"
        answers = {
            "answered with strategies": self.with_strategies,
            "needed no move": self.needing_no_move,
            "answered with regions alone": self.without_moves,
        }
        if any(answers.values()):  # A solver of cores answers with sets.
            answers["got no answer"] = self.games - self.declined - sum(answers.values())
            summary += "; " + ", ".join(f"{n:,} {words}" for words, n in answers.items() if n)
        if self.decided < self.states:
            summary += f"; {min(self.decided_share, 0.999):.1%} of the states decided"
        notices = [printable(f"notice: {notice}") for notice in self.notices]
        reach = [f"answered up to {reach_in_words(self.reach)}"] if any(self.reach.values()) else []
        return "\n\n".join([*map(str, self.failures), "\n".join([*notices, *reach, summary])])
