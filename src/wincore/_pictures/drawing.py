"""What a picture shows: which states, and which sets, moves and plays on them."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wincore._analysis.explaining import Explanation
from wincore._analysis.solving import cores
from wincore._files.sink import write_blocks
from wincore._model.cores import Cores, Play
from wincore._model.errors import InputError, LimitError, MissingExtraError
from wincore._model.game import Game
from wincore._model.internal import checked_game, indexed
from wincore._model.solution import Solution
from wincore._pictures.rendering import render
from wincore._pictures.steps import steps_source
from wincore._pictures.styles import (
    Legend,
    Marks,
    caption,
    program_for,
    shortened,
    source_of,
    statements,
)
from wincore._pictures.tikz import tikz_picture

MAX_STATES, MAX_EDGES = 200, 600
MAX_STEP_STATES = 20
FORMATS = ("svg", "png", "pdf", "tex")

_PLAY_STATES = 12
"""Of a stem, and of a loop, when a play is drawn without the rest of its game."""


class Request(NamedTuple):
    """The options of `draw`."""

    steps: bool = False
    around: Hashable | None = None
    radius: int = 2
    solution: Solution | None = None
    highlight: Iterable[Hashable] | None = None
    play: Play | Explanation | None = None
    cores: Cores | None = None
    """Those of the game, if the caller has computed them already."""
    sets: Mapping[str, Iterable[Hashable]] | None = None
    legend: bool = True


def draw(
    game: Game,
    path: str | os.PathLike[str],
    *,
    steps: bool = False,
    around: Hashable | None = None,
    radius: int = 2,
    solution: Solution | None = None,
    highlight: Iterable[Hashable] | None = None,
    play: Play | Explanation | None = None,
    sets: Mapping[str, Iterable[Hashable]] | None = None,
    legend: bool = True,
) -> None:
    """Draw the game with its regions, cores and Theorem 2's moves: as SVG, PNG, PDF or TikZ.

    With `around`, only the states within `radius` edges of that one, in either direction.
    With `steps`, the sequences A^i and B^i instead; with `solution`, that answer, unchecked.
    `highlight` picks out a set of states, and `play` a play or that of an explanation. For a state
    in A but not in B, that is the spoiling play, with the set that it misses. `sets` has sets of
    your own by their names, and each state shows the names of those that hold it.
    """
    request = Request(steps, around, radius, solution, highlight, play, None, sets, legend)
    write_blocks(path, [picture(checked_game(game), format_of(path), request)])


def format_of(path: str | os.PathLike[str], formats: Sequence[str] = FORMATS) -> str:
    """Which of the formats a file name asks for."""
    suffix = os.path.splitext(path)[1].lower().removeprefix(".")
    if suffix not in formats:
        endings = f".{', .'.join(formats[:-1])} or .{formats[-1]}"
        raise InputError(f"a picture's name ends in {endings}", os.fspath(path))
    return suffix


def picture(game: Game, form: str, request: Request) -> bytes:
    """What `draw` writes."""
    steps, around, radius, solution, highlight, given, known, sets, has_legend = request
    checked_game(game)
    if steps and any(part is not None for part in (solution, highlight, given, sets)):
        raise InputError("the picture of the steps shows no solution, highlight, play or set")
    if steps and form == "tex":
        raise InputError("the picture of the steps is not written as TikZ; use a .pdf")
    play = None if given is None else _checked_play(game, given)
    shown = game.states if around is None else _neighbourhood(game, around, radius)
    if play and around is None and not _fits(game, shown, MAX_STATES):
        shown = list(dict.fromkeys(play.stem[:_PLAY_STATES] + play.loop[:_PLAY_STATES]))
    _require_drawable(game, shown, MAX_STEP_STATES if steps else MAX_STATES)
    if steps:
        return render(steps_source(game, shown, has_legend), form, "nop2")
    if solution is None:
        marks = _core_marks(known or cores(game), shown)
        notes = ["bold arrow: the winner's move of Theorem 2"]
        if marks.spoiling_moves:
            notes.append("hollow arrow: the loser's move of Theorem 2")
    else:
        marks, notes = _solution_marks(game, solution, shown), ["bold arrow: the solution's move"]
        if strays := sum(t not in game.successors(s) for s, t in marks.moves.items()):
            notes.append(f"moves that are no edges of the game, and are not drawn: {strays}")
    if highlight is not None:
        marks = replace(marks, chosen=_checked_set(game, highlight, "highlight"))
        notes.append("thick outline and *: highlighted")
    if play:
        marks, more = _with_play(marks, play, given, shown)
        notes += more
    if sets is not None:
        marks = _with_sets(game, marks, sets, shown)
        notes.append("last line inside: the named sets that hold the state")
    if len(shown) < len(game):
        notes.append("dashed outline: has successors that are not drawn")
    key = Legend("WAB" if solution is None else "W", notes) if has_legend else None
    return _drawn(game, shown, marks, key, form)


def _checked_set(game: Game, states: Iterable[Hashable], name: str) -> set[Any]:
    if isinstance(states, str | bytes) or not isinstance(states, Iterable):
        raise InputError(f"{name} is a set of states, not {states!r}")
    return set(indexed(game).members(indexed(game).flags(states)))


def _with_sets(
    game: Game, marks: Marks, sets: Mapping[str, Iterable[Hashable]], shown: Sequence[Any]
) -> Marks:
    if not isinstance(sets, Mapping):
        raise InputError(f"sets is a dict from names to sets of states, not {sets!r}")
    members = {
        name: _checked_set(game, states, f"the set {name!r}") for name, states in sets.items()
    }
    tags = {state: list(marks.tags.get(state, ())) for state in shown}
    for state in shown:
        if names := [shortened(str(name)) for name in members if state in members[name]]:
            tags[state].append(", ".join(names))
    return replace(marks, tags=tags)


def claim_picture(game: Game, claim: Solution | None, flaw: Sequence[Any], closed: bool) -> bytes:
    """An SVG of someone's answer, with the path `flaw` (a cycle if `closed`) picked out."""
    _require_drawable(game, game.states, MAX_STATES)
    marks = _solution_marks(game, claim, game.states) if claim else Marks()
    marks = replace(marks, path=set(pairwise([*flaw, *flaw[:closed]])))
    notes = ["bold arrow: the solution's move"] if claim else []
    notes += ["dashed arrow: the flaw"] if marks.path else []
    return _drawn(game, game.states, marks, Legend("W" if claim else "", notes), "svg")


def notebook_svg(game: Game, solution: Solution | None) -> str | None:
    """A picture for a notebook, or None where it shows the `repr` instead."""
    try:
        return claim_picture(game, solution, (), closed=False).decode()
    except (LimitError, MissingExtraError):
        return None


def _drawn(game: Game, shown: Sequence[Any], marks: Marks, key: Legend | None, form: str) -> bytes:
    if form == "tex":
        return tikz_picture(game, shown, marks, key).encode()
    program = program_for(shown)
    label = caption(key, large=program != "dot")
    return render(source_of(statements(game, shown, marks), label), form, program)


def _core_marks(found: Cores, shown: Sequence[Any]) -> Marks:
    """The loser's move is shown where it matters: at a choice outside the core."""
    game, (winner, core, approximation, move) = found.game, indexed(found)
    assert approximation is not None
    sets, moves, spoiling = {}, {}, {}
    for state in shown:
        i = indexed(game).names.index(state)
        sets[state] = "B" if approximation[i] else "A" if core[i] else "W", int(winner[i])
        if game.owner(state) == winner[i]:
            moves[state] = indexed(game).state_at(move[i])
        elif not core[i] and len(game.successors(state)) > 1:
            spoiling[state] = indexed(game).state_at(move[i])
    return Marks(sets, moves, spoiling)


def _solution_marks(game: Game, solution: Solution, shown: Sequence[Any]) -> Marks:
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, not a {type(solution).__name__}")
    if solution.game is not game and set(solution.game.states) != set(game.states):
        raise InputError("the solution belongs to another game: their states differ")
    view, (winner, move) = indexed(solution.game), indexed(solution)
    places = {state: view.names.index(state) for state in shown}
    return Marks(
        {state: ("W", int(winner[i])) for state, i in places.items() if winner[i] >= 0},
        {state: view.state_at(move[i]) for state, i in places.items() if move[i] >= 0},
    )


def _with_play(
    marks: Marks, play: Play, given: object, shown: Sequence[Any]
) -> tuple[Marks, list[str]]:
    """The marks with a play, and the notes on it."""
    marks = replace(marks, path=set(pairwise(play.stem + play.loop + play.loop[:1])))
    cut = "" if set(shown).issuperset(play.stem + play.loop) else ", of which only a part is drawn"
    if not isinstance(given, Explanation) or not (
        given.in_core and given.drop_step and given.missed
    ):
        return marks, [f"dashed arrow: the play{cut}"]
    name = f"B^{given.drop_step - 1}"
    tags = dict.fromkeys(set(shown).intersection(given.missed), (f"in {name}",))
    return replace(marks, tags=tags), [
        f"dashed arrow: the spoiling play of player {1 - given.winner}{cut}",
        f"in {name}: in the set that it misses, and within its start's reach",
    ]


def _checked_play(game: Game, given: Play | Explanation) -> Play:
    if isinstance(given, Explanation):
        # Outside A, the play of Theorem 2 already shows what the loser does.
        play = (given.spoiling_play if given.in_core else None) or given.play
        return play if given.game is game else _checked_play(game, play)
    try:
        stem, loop = map(tuple, given)
    except (TypeError, ValueError):
        raise InputError("a play is a Play(stem, loop), or an Explanation") from None
    if not loop:
        raise InputError("a play needs a loop")
    for state, target in pairwise(stem + loop + loop[:1]):
        if target not in game.successors(state):
            raise InputError(f"the play goes from {state!r} to {target!r}, which is no edge")
    return Play(stem, loop)


def _neighbourhood(game: Game, centre: Hashable, radius: int) -> list[Any]:
    if radius < 0:
        raise InputError(f"the radius is a natural number, not {radius}")
    _, _, offsets, targets = indexed(game).arrays
    sources = np.repeat(np.arange(len(game), dtype=np.int32), np.diff(offsets))
    near = indexed(game).flags([centre])
    for _ in range(min(radius, MAX_STATES)):
        touching = near[sources] | near[targets]
        near[sources[touching]] = near[targets[touching]] = True
        if np.count_nonzero(near) > MAX_STATES:
            break
    return indexed(game).members(near)


def _fits(game: Game, shown: Sequence[Any], most: int) -> bool:
    inside = set(shown[: most + 1])
    edges = (t in inside for s in shown for t in game.successors(s))
    return len(shown) <= most and sum(edges) <= MAX_EDGES


def _require_drawable(game: Game, shown: Sequence[Any], most: int) -> None:
    if _fits(game, shown, most):
        return
    hint = "draw a part with --around STATE" if len(shown) == len(game) else "lower --radius"
    raise LimitError(f"too large to draw: the limit is {most} states and {MAX_EDGES} edges; {hint}")
