"""The game of a DOT graph."""

import re
import warnings
from collections.abc import Hashable

import numpy as np

from wincore._files.dot.dialects import with_game_attributes
from wincore._files.dot.drawings import disagreements, without_start_arrow
from wincore._files.dot.parsing import Graph, parse
from wincore._files.source import Text
from wincore._model import limits
from wincore._model.errors import InputError, InputWarning, located
from wincore._model.game import DeadEnds, Game
from wincore._model.indexed import IndexedGame
from wincore._model.internal import wrapped_game
from wincore._model.names import Labels, Names, decoded
from wincore._model.tidying import drop_repeated_edges, reordered
from wincore._model.validation import Arrays, first_dead_end, settle_dead_ends

_TRUTH = {b"": False, b"false": False, b"0": False, b"true": True, b"1": True}


def game_of(text: Text, min_parity: bool, dead_ends: DeadEnds) -> Game:
    """The game in a text."""
    graph = parse(text)
    try:
        graph = without_start_arrow(with_game_attributes(text, graph))
        game = _game(graph, min_parity, dead_ends)
    except InputError as error:
        raise type(error)(error.cause, text.name) from None
    for cause in disagreements(graph):
        warnings.warn(located(cause, text.name), InputWarning, stacklevel=5)
    return game


def _game(graph: Graph, min_parity: bool, dead_ends: DeadEnds) -> Game:
    if not graph.is_directed:
        raise InputError("this graph is undirected; a game is a `digraph`")
    if not graph.names:
        raise InputError("the file holds no game: it has no node")
    states = _states(graph)
    priority = _numbers(graph, states, ("priority",), limits.MAX_NUMBER, "a natural number")
    owner = _numbers(graph, states, ("player", "owner"), 1, "0 or 1")
    offsets, targets = graph.offsets.copy(), graph.targets.copy()
    limits.require_size(len(states), len(targets))
    if (stuck := first_dead_end(offsets, dead_ends)) is not None:
        remedy = "--dead-ends lose makes its owner lose there, and open takes it as not explored"
        raise InputError(f"node {states[stuck]} has no successor; {remedy}")
    names = Names.of(states)
    index = np.array(list(map(names.index, states)), np.int32)
    order = np.argsort(index)
    targets = index[drop_repeated_edges(offsets, targets)]
    arrays = Arrays(
        np.array(owner, np.int8)[order],
        np.array(priority, np.int64)[order],
        *reordered(offsets, targets, order),
    )
    labels, start = _labels(graph), _start(graph)
    if (is_min := _TRUTH.get(graph.settings["min_parity"].lower())) is None:
        raise InputError("the graph attribute min_parity is true or false")
    return wrapped_game(
        IndexedGame(
            settle_dead_ends(arrays, names, dead_ends),
            names,
            labels and labels.select(order),
            None if start is None else int(index[start]),
            is_min or bool(min_parity),
            first=int(index[0]) if start is None else 0,
        )
    )


def _states(graph: Graph) -> list[Hashable]:
    """The nodes' names, as numbers if they all are."""
    states: list[Hashable]
    names = graph.names
    if spelled := graph.columns.get("wincore_state"):
        labels = Labels.of_spellings(spelled)
        states = [labels[index] or "" for index in range(len(names))]
    elif "wincore_id" in graph.columns:
        nodes: list[Hashable] = list(map(decoded, names))
        states = list(
            _numbers(graph, nodes, ("wincore_id",), limits.MAX_NUMBER, "a natural number")
        )
    elif b"" in names:
        raise InputError('a node has the empty name ""; name it, or draw it as a point')
    elif any(name.startswith(b"%") for name in names):
        raise InputError("a node's name begins with %, which Graphviz keeps for itself")
    elif all(re.fullmatch(rb"0|[1-9]\d{0,18}", n) and int(n) <= limits.MAX_NUMBER for n in names):
        states = list(map(int, names))
    else:
        states = list(map(decoded, names))
    if len(set(states)) < len(states):
        raise InputError("two nodes stand for the same state")
    return states


def _numbers(
    graph: Graph, states: list[Hashable], synonyms: tuple[str, ...], most: int, words: str
) -> list[int]:
    """The value of an attribute at every node."""
    columns = [graph.columns.get(name) or [b""] * len(states) for name in synonyms]
    what, numbers = " or ".join(synonyms), []
    for state, *values in zip(states, *columns, strict=True):
        given = {value.strip() for value in values} - {b""}
        if not given:
            cause = f"node {state} has no {what}; every node needs that attribute"
            if graph.columns.keys() & {"label", "shape"} and not any(map(any, columns)):
                cause += ", since labels and shapes stand in only as Oink and PGSolver write them"
            raise InputError(cause)
        if len(given) > 1:
            raise InputError(f"node {state} has different values for {' and '.join(synonyms)}")
        (value,) = given
        if not (value.isdigit() and len(value) < 100 and int(value) <= most):
            words += f" up to {most}" if most > 1 and value.isdigit() else ""
            raise InputError(f"node {state}: a {what} is {words}, found {decoded(value[:32])!r}")
        numbers.append(int(value))
    return numbers


def _labels(graph: Graph) -> Labels | None:
    """Each node's `name`, or else its `label`, which in wincore's own DOT shows the priority."""
    is_ours = graph.columns.keys() & {"wincore_id", "wincore_state"} and "name" in graph.columns
    spelled = [
        graph.value("name", node) or (b"" if is_ours else graph.value("label", node))
        for node in range(len(graph.names))
    ]
    spelled = [b"" if label == rb"\N" else label for label in spelled]  # Graphviz's default.
    return Labels.of_spellings(spelled) if any(spelled) else None


def _start(graph: Graph) -> int | None:
    if name := graph.settings["start_state"]:
        if name not in graph.names:
            raise InputError(f"the start state {decoded(name)} is not a node")
        return graph.names.index(name)
    name = graph.settings["start"]  # As networkx writes it. To Graphviz's layouts it is a seed.
    return graph.names.index(name) if name and name in graph.names else None
