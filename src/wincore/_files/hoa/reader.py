"""Reading an automaton in extended HOA, or an arena of Spot's, as a parity game."""

import warnings
from functools import partial
from typing import NamedTuple

from wincore._analysis.supervision import raise_if_given_up
from wincore._files.decision_diagrams import Table, over_propositions
from wincore._files.hoa.assembling import SplitState, assemble
from wincore._files.hoa.body import Step, matches_of, read_states
from wincore._files.hoa.choices import Splitter
from wincore._files.hoa.header import Header, read_header
from wincore._files.hoa.letters import Letters
from wincore._files.hoa.lexing import HoaError, HoaLimitError, significant
from wincore._files.source import Text
from wincore._model.errors import InputWarning, LimitError, located
from wincore._model.game import Game


class Specification(NamedTuple):
    """A game, and the way back from it to the edges of its file."""

    text: Text
    code: bytes
    header: Header
    places: dict[int, int]
    """Where each state of the file stands."""
    game: Game


def specification_of(text: Text) -> Specification:
    """The automaton or arena in a text."""
    try:
        code = significant(text)
        header = read_header(code)
        split = partial(_split_states, text, code, header)
        states = over_propositions(text, header.propositions, header.body, split)
        _check_numbers(code, header, states)
    except HoaLimitError as error:
        raise text.error(error.at, error.cause, LimitError) from None
    except HoaError as error:
        raise text.error(error.at, error.cause) from None
    if header.states is not None and header.states > len(states):
        cause = f"`States:` says {header.states:,}, but the body lists {len(states):,}"
        message = located(cause, text.name, text.line(header.states_at))
        warnings.warn(message, InputWarning, stacklevel=5)
    places = {number: state.at for number, state in states.items()}
    return Specification(text, code, header, places, assemble(text, header, states))


def _split_states(text: Text, code: bytes, header: Header, table: Table) -> dict[int, SplitState]:
    splitter = Splitter(code, Letters(code, header, table))
    split = splitter.split if header.players is None else splitter.as_they_stand
    states: dict[int, SplitState] = {}
    for state in read_states(code, header, header.body):
        if state.number in states:
            line = text.line(states[state.number].at)
            raise HoaError(state.at, f"state {state.number} was already defined on line {line}")
        steps: dict[Step, int] = {}
        numbers = tuple([steps.setdefault(step, len(steps)) for step in state.steps])
        states[state.number] = SplitState(state.name, tuple(steps), split(state, numbers), state.at)
        raise_if_given_up()
    return states


def _check_numbers(code: bytes, header: Header, states: dict[int, SplitState]) -> None:
    def refusal(number: int, at: int) -> HoaError:
        if header.states is not None and number >= header.states:
            return HoaError(
                at, f"state {number} is out of range: `States:` declares {header.states}"
            )
        return HoaError(at, f"state {number} is never defined: no `State: {number}` is in the body")

    if header.states is not None and (highest := max(states, default=-1)) >= header.states:
        raise refusal(highest, states[highest].at)
    if header.start not in states:
        raise refusal(header.start, header.start_at)
    for state in states.values():
        for target, _ in state.steps:
            if target not in states:
                _, *edges = matches_of(code, state.at)
                raise refusal(target, next(e.start(2) for e in edges if int(e[2]) == target))
    size = max(states) + 1 if header.states is None else header.states
    if header.players is not None and len(header.players) != size:
        cause = f"`spot-state-player:` has {len(header.players):,} players for {size:,} states"
        raise HoaError(header.players_at, cause)
