"""The parity game of split states.

The file's states keep their numbers. Those of an automaton belong to the environment, and those of
an arena to whom it says. After them come the controller's choices, a state for each step that needs
a priority of its own, and a sink that the environment wins.
"""

import re
from array import array
from itertools import repeat
from typing import NamedTuple

import numpy as np

from wincore._files.hoa.body import Step
from wincore._files.hoa.choices import Split
from wincore._files.hoa.header import Header
from wincore._files.source import Text
from wincore._model import limits
from wincore._model.errors import LimitError
from wincore._model.game import Game
from wincore._model.indexed import IndexedGame
from wincore._model.internal import wrapped_game
from wincore._model.names import Labels, Names, decoded
from wincore._model.validation import Arrays

CONTROLLER, ENVIRONMENT = 0, 1
"""Spot numbers them the other way round."""


class SplitState(NamedTuple):
    """A state of the file, with its distinct steps and the moves over them."""

    name: bytes | None
    steps: tuple[Step, ...]
    split: Split
    at: int


def assemble(text: Text, header: Header, states: dict[int, SplitState]) -> Game:
    """The game, given states whose numbers have been checked."""
    numbers = sorted(states)
    index_of = {number: index for index, number in enumerate(numbers)}
    choices = _count_choices(text, states)
    first_step, next_choice = len(numbers) + choices, len(numbers)
    extra: dict[Step | None, int] = {}  # The steps with states of their own, and the sink.
    priorities, degrees, targets = array("q"), array("i"), array("i")
    choice_degrees, choice_targets = array("i"), array("i")
    labels: list[str] = []
    choice_labels: list[str] = []
    for number in numbers:
        name, steps, split, _ = states[number]
        # The least priority of the steps is certain to be seen, so the state itself can bear it.
        least = min([priority for _, priority in steps], default=0)
        nodes = [
            index_of[step[0]]
            if step[1] == least
            else extra.setdefault(step, first_step + len(extra))
            for step in steps
        ]
        moves = [nodes[step] for step in split.forced]
        if split.sizes:
            moves += range(next_choice, next_choice := next_choice + len(split.sizes))
            choice_degrees += split.sizes
            choice_targets.extend(map(nodes.__getitem__, split.members))
            choice_labels += repeat(f"choice in state {number}", len(split.sizes))
        elif split.is_stuck:
            moves = [extra.setdefault(None, first_step + len(extra))]
        priorities.append(least)
        degrees.append(len(moves))
        targets.extend(moves)
        labels.append(f"state {number}: {_unquoted(name)}" if name else f"state {number}")
    priorities.extend(repeat(0, choices))
    labels += choice_labels
    for step, node in extra.items():
        priorities.append(step[1] if step else 1)
        choice_degrees.append(1)
        choice_targets.append(index_of[step[0]] if step else node)
        labels.append(f"step to state {step[0]}" if step else "no transition")
    owner = np.full(len(labels), ENVIRONMENT, np.int8)
    owner[len(numbers) : first_step] = CONTROLLER
    if header.players is not None:
        owner[np.flatnonzero(np.frombuffer(header.players, "S1")[numbers] == b"1")] = CONTROLLER
    offsets = np.cumsum(np.concatenate([[0], degrees, choice_degrees])).astype(np.int32)
    targets += choice_targets
    arrays = Arrays(owner, np.array(priorities, np.int64), offsets, np.array(targets, np.int32))
    ids = np.append(numbers, numbers[-1] + 1 + np.arange(len(labels) - len(numbers)))
    limits.require_size(len(owner), len(targets))
    names, start = Names(len(ids), ids), index_of[header.start]
    return wrapped_game(IndexedGame(arrays, names, Labels.of(labels), start, is_specification=True))


def _count_choices(text: Text, states: dict[int, SplitState]) -> int:
    """How many states the controller gets. A game past the limits is refused before it is built."""
    choices = edges = 0
    for state in states.values():
        choices += len(state.split.sizes)
        edges += len(state.split.forced) + len(state.split.sizes) + len(state.split.members)
        try:
            limits.require_size(len(states) + choices, edges, "the automaton's game")
        except LimitError as error:
            raise text.error(state.at, error.cause, LimitError) from None
    return choices


def _unquoted(name: bytes) -> str:
    return decoded(re.sub(rb'\\(["\\])', rb"\1", name) if b"\\" in name else name)
