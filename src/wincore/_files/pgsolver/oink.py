"""The regions that `oink -p` prints: `won by even: 0/2 1/1`, and the same for odd.

A line is left out when its region is empty. A state appears as its label, or else as its id and a
priority, which Oink may have renumbered.
"""

import re
from collections.abc import Iterator

import numpy as np

from wincore._files.pgsolver.grammar import token_at
from wincore._files.pgsolver.printed import NO_NUMBERS, STATE, Numbers, Side
from wincore._files.source import Text
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.solution import Solution

REGION = rb"(?:\[[ \t\d.]*+\][ \t]*+)?won\s+by\s+(even|odd)[ \t]*+:([^\r\n]*+)"
_LINE = rb"(?<![^\r\n])[ \t]*+" + REGION
_ENTRY = rb"(%s)/\d++(?!\S)" % STATE
_REMEDY = "`oink GAME SOLUTION` writes a file with ids"


def regions(text: Text, game: Game) -> tuple[Side, Side] | None:
    """Both players' regions, if the text has this form."""
    lines: dict[int, re.Match[bytes]] = {}
    for line in text.matches(_LINE):
        if lines.setdefault(player := player_of(line), line) is not line:
            cause = f"a second region of player {player}; a file holds one solution"
            raise text.error(line.start(), cause)
    if not lines:
        return None
    if indexed(game).labels is None:
        ids = {player: _by_ids(text, line) for player, line in lines.items()}
    else:
        ids = _by_labels(text, game, lines)

    def side(player: int) -> Side:
        region = Numbers(np.array(ids.get(player, []), np.int64), lambda _: lines[player].start())
        return Side(region, NO_NUMBERS, lines[player].span() if player in lines else (0, 0))

    return side(0), side(1)


def player_of(line: re.Match[bytes]) -> int:
    """The player whose region a match of `REGION` holds."""
    return int(bytes(line[1]).lower() == b"odd")


def states_named(text: Text, line: re.Match[bytes], solution: Solution) -> list[int]:
    """The states that a line names. Where labels repeat, it is read to fit the solution."""
    if indexed(solution.game).labels is None:
        return _by_ids(text, line)
    left, states, winners = bytes(line[2]).split()[::-1], [], indexed(solution).winner.tolist()
    player = player_of(line)
    for winner, (state, label) in zip(winners, _labelled(solution.game), strict=True):
        if winner == player and (count := _fit(left, state, label)):
            del left[-count:]
            states.append(state)
    if left:
        name = repr(left[-1][:32].decode(errors="replace"))
        cause = f"this line gives {name} to player {player}, but the file's solution does not"
        raise text.error(line.start(), f"{cause}; a file holds one solution")
    return states


def _by_ids(text: Text, line: re.Match[bytes]) -> list[int]:
    entries = re.compile(rb"(?:\s*+%s)*+\s*+" % _ENTRY).match(text.data.data, *line.span(2))
    if entries and entries.end() < line.end():
        found = token_at(text, entries.end())
        cause = f"a state without a label is printed as `id/priority`, found {found}"
        raise text.error(entries.end(), cause)
    return list(map(int, re.findall(_ENTRY, line[2])))


def _labelled(game: Game) -> Iterator[tuple[int, list[bytes]]]:
    """Each id, with the words of its label."""
    labels = indexed(game).labels
    assert labels
    for index, state in enumerate(indexed(game).names.ids.tolist()):
        label = labels.text[labels.offsets[index] : labels.offsets[index + 1]]
        yield state, label.tobytes().split()


def _by_labels(text: Text, game: Game, lines: dict[int, re.Match[bytes]]) -> dict[int, list[int]]:
    """Labels may repeat and hold blanks. But ids rise, so each state is next on some line."""
    words = {player: bytes(line[2]).split()[::-1] for player, line in lines.items()}
    ids: dict[int, list[int]] = {player: [] for player in lines}
    for state, label in _labelled(game):
        fits = {
            player: count for player, left in words.items() if (count := _fit(left, state, label))
        }
        if len(fits) != 1:
            cause = "could be in either region" if fits else "is not next in either region"
            raise text.error(
                lines[max(lines)].start(),
                f"Oink prints labels for ids, and by those state {state} {cause}; {_REMEDY}",
            )
        ((player, count),) = fits.items()
        del words[player][-count:]
        ids[player].append(state)
    for player, left in words.items():
        if left:
            cause = "the region has more states than the game; it belongs to another game"
            raise text.error(lines[player].start(), cause)
    return ids


def _fit(left: list[bytes], state: int, label: list[bytes]) -> int:
    """How many of the words that are left, the next one last, spell a state."""
    if label and left[-len(label) :] == label[::-1]:
        return len(label)
    return int(bool(left and left[-1].startswith(b"%d/" % state)))
