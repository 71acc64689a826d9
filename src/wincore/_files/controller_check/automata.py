"""A second, plain reader of HOA. Formulas are kept in postfix order, and labels as their text."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, Self, TypeVar

from wincore._files.source import Text
from wincore._model.errors import InputError
from wincore._model.names import decoded

_STRING = rb'"(?:[^"\\]|\\[\s\S])*+"'
_TOKEN = re.compile(
    rb'%s|\[[^]\["]*+\]|--(?:BODY|END|ABORT)--|[A-Za-z_@][\w.-]*+:?|\d++|\S' % _STRING
)
_PART = re.compile(rb"(?:Inf|Fin)\s*\(\s*!?\s*\d+\s*\)|@[\w.-]+|\w+|\S")
_BINDING = {b"(": 0, b"|": 1, b"&": 2, b"!": 3}


class Boolean(Protocol):
    """What formulas are evaluated in."""

    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __invert__(self) -> Self: ...


Value = TypeVar("Value", bound=Boolean)


class Token(NamedTuple):
    """Some text, and where it stands."""

    text: bytes
    at: int


class Edge(NamedTuple):
    """An edge, with the label and the colours of its state too. With no label it is implicit."""

    labels: list[Token]
    target: int
    colours: list[int]


class Automaton:
    """The parts of a file that have a meaning. Raises `InputError` for one that is not HOA."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self._left = _tokens(text)[::-1]
        self._items: dict[bytes, list[Token]] = {}
        self.aliases: list[tuple[bytes, Token]] = []
        self.edges: dict[int, list[Edge]] = {}
        self._skip(b"REALIZABLE")  # As ltlsynt prints a machine.
        self._read_header()
        names = self._items.get(b"AP:", [])[1:]
        self.names = [decoded(re.sub(rb"(?s)\\(.)", rb"\1", name[1:-1])) for name, _ in names]
        self._read_body()
        self.outputs = self._numbers(b"controllable-AP:")
        self.players = self._numbers(b"spot-state-player:") or self._numbers(b"spot.state-player:")
        self.acceptance = self._joined(self._items.get(b"Acceptance:", [])[1:])
        starts = set(self._numbers(b"Start:"))
        if len(starts) != 1:
            raise text.error(0, "the automaton needs exactly one start")
        (self.start,) = starts
        used = starts.union(edge.target for edges in self.edges.values() for edge in edges)
        if missing := used - self.edges.keys():
            raise text.error(text.end, f"state {min(missing)} is never defined")
        if max(self.outputs, default=-1) >= len(self.names):
            raise text.error(0, "`controllable-AP:` lists a proposition that `AP:` lacks")
        if self.players and max(self.edges) >= len(self.players):
            raise text.error(0, "`spot-state-player:` lacks a player for some state")

    def postfix(self, formula: Token) -> list[bytes]:
        """A formula with each operator after its operands."""
        done: list[bytes] = []
        waiting, wants_operand = [b"("], True
        for part in [*_PART.findall(formula.text), b")"]:
            if not waiting or wants_operand == (part in (b"&", b"|", b")")):
                raise self.text.error(formula.at, "the formula is not well formed")
            if part in (b"(", b"!"):
                waiting.append(part)
            elif wants_operand:
                done.append(part)
                wants_operand = False
            else:
                while _BINDING[waiting[-1]] >= _BINDING.get(part, 1):
                    done.append(waiting.pop())
                if wants_operand := part != b")":
                    waiting.append(part)
                else:
                    waiting.pop()
        if waiting:
            raise self.text.error(formula.at, "the formula has a bracket that is not closed")
        return done

    def _read_header(self) -> None:
        if self._next() != b"HOA:":
            raise self._unexpected("`HOA:`")
        while not self._skip(b"--BODY--"):
            if not self._next().endswith(b":") or self._next() == b"State:":
                raise self._unexpected("a header or --BODY--")
            name, values = self._left.pop().text, []
            while self._next() not in (b"", b"--BODY--") and not self._next().endswith(b":"):
                values.append(self._left.pop())
            if name == b"Alias:" and values:
                self.aliases.append((values[0].text, self._joined(values[1:])))
            self._items.setdefault(name, []).extend(values)

    def _read_body(self) -> None:
        while not self._skip(b"--END--"):
            if not self._skip(b"State:"):
                raise self._unexpected("an edge, `State:` or --END--")
            guard = self._label()
            if self._next().isdigit() and int(self._next()[:20]) in self.edges:
                raise self._unexpected("a state that is not yet defined")
            edges = self.edges[self._number()] = []
            if self._next().startswith(b'"'):
                self._left.pop()
            colours = self._colours()
            while (label := self._label()) or self._next().isdigit():
                edges.append(Edge(guard + label, self._number(), colours + self._colours()))
            bare = sum(not edge.labels for edge in edges)
            if bare and not bare == len(edges) == 2 ** len(self.names):
                raise self._unexpected("labels on the state before, or an edge for each valuation")
        if self._left:
            raise self._unexpected("nothing after --END--")

    def _label(self) -> list[Token]:
        if not (self._next().startswith(b"[") and self._next().endswith(b"]")):
            return []
        label, at = self._left.pop()
        return [Token(label[1:-1], at)]

    def _colours(self) -> list[int]:
        colours = []
        if self._skip(b"{"):
            while not self._skip(b"}"):
                colours.append(self._number())
        return colours

    def _number(self) -> int:
        if not _is_number(self._next()):
            raise self._unexpected("a number")
        return int(self._left.pop().text)

    def _numbers(self, item: bytes) -> list[int]:
        for value, at in (values := self._items.get(item, [])):
            if not _is_number(value):
                raise self.text.error(at, f"`{item.decode()}` takes numbers")
        return [int(value) for value, _ in values]

    def _joined(self, tokens: list[Token]) -> Token:
        return Token(b" ".join(token.text for token in tokens), tokens[0].at if tokens else 0)

    def _next(self) -> bytes:
        return self._left[-1].text if self._left else b""

    def _skip(self, word: bytes) -> bool:
        return self._next() == word and bool(self._left.pop())

    def _unexpected(self, expected: str) -> InputError:
        found = repr(decoded(self._next()[:32])) if self._left else "the end of the file"
        at = self._left[-1].at if self._left else self.text.end
        return self.text.error(at, f"expected {expected}, found {found}")


def evaluated(postfix: list[bytes], value_of: Callable[[bytes], Value]) -> Value:
    """The value of a formula, given those of its atoms."""
    stack: list[Value] = []
    for part in postfix:
        if part == b"&":
            stack.append(stack.pop() & stack.pop())
        elif part == b"|":
            stack.append(stack.pop() | stack.pop())
        else:
            stack.append(~stack.pop() if part == b"!" else value_of(part))
    return stack.pop()


def _is_number(word: bytes) -> bool:
    return word.isdigit() and len(word) < 20


def _tokens(text: Text) -> list[Token]:
    """The tokens outside comments and aborted automata."""
    tokens: list[Token] = []
    finished = 0
    for found in _TOKEN.finditer(b"".join(_uncommented(text.data[: text.end].tobytes()))):
        tokens.append(Token(found[0], found.start()))
        if found[0] == b"--END--":
            finished = len(tokens)
        elif found[0] == b"--ABORT--":
            del tokens[finished:]
    return tokens


def _uncommented(code: bytes) -> Iterator[bytes]:
    """The text in pieces, with blanks for comments and for no-break spaces."""
    outside, inside = re.compile(rb"%s|/\*|\xc2\xa0" % _STRING), re.compile(rb"/\*|\*/")
    at = depth = 0
    while mark := (inside if depth else outside).search(code, at):
        yield b" " * (mark.start() - at) if depth else code[at : mark.start()]
        yield mark[0] if mark[0].startswith(b'"') else b"  "
        at, depth = mark.end(), depth + (mark[0] == b"/*") - (mark[0] == b"*/")
    yield b"" if depth else code[at:]
