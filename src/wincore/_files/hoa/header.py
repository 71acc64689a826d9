"""The items before `--BODY--`. `acc-name` and `properties` are hints, and are never believed."""

import re
from typing import NamedTuple

from wincore._files.hoa.acceptance import Acceptance
from wincore._files.hoa.formulas import Span
from wincore._files.hoa.lexing import ALIAS, NUMBER, STRING, HoaError, shown, unexpected

_NAME = rb"[A-Za-z_][\w.-]*+:"
_ITEM = re.compile(
    rb"\s*+(%s)((?:\s++|%s|\d++|[!&|()]|(?!%s)[A-Za-z_@][\w.-]*+)*+)" % (_NAME, STRING, _NAME)
)
_PLAYERS = b"spot-state-player:"
_FORMS = {
    b"HOA:": (rb"v1(?:\.1)?", "the version v1"),
    b"States:": (NUMBER, "a number"),
    b"Start:": (rb"(%s)(\s*+&.*)?" % NUMBER, "the number of a state"),
    b"AP:": (rb"(%s)((?:\s*+%s)*+)" % (NUMBER, STRING), "a number, and that many names in quotes"),
    b"Alias:": (rb"(%s)(.*)" % ALIAS, "a name with @, and a label"),
    b"Acceptance:": (rb"(%s)(.*)" % NUMBER, "the number of colours, and a formula"),
    b"controllable-AP:": (rb"(?:\s*+%s)*+" % NUMBER, "the numbers of propositions"),
    _PLAYERS: (rb"(?:\s*+[01](?!\d))*+", "0 or 1 for each state"),
}
_REPEATABLE = (b"Start:", b"Alias:")
_Items = dict[bytes, list[re.Match[bytes]]]


class Header(NamedTuple):
    """All that the body's meaning depends on."""

    states: int | None
    states_at: int
    start: int
    start_at: int
    names: list[bytes]
    """Of the propositions, with their quotes."""
    controllable: frozenset[int]
    aliases: list[tuple[bytes, Span]]
    acceptance: Acceptance
    body: int
    """The position after `--BODY--`."""
    players: bytes | None
    """Of an arena: the digit of each state's owner. Spot's controller is 1."""
    players_at: int

    @property
    def propositions(self) -> int:
        """How many there are."""
        return len(self.names)


def read_header(code: bytes) -> Header:
    """The header of the automaton in a text without comments."""
    items, body = _items(code)
    (players,) = items.get(_PLAYERS, [None])
    for name, remedy in {
        b"controllable-AP:": "it lists the propositions that the controller sets",
        b"Acceptance:": "it says which runs the controller wins",
        b"Start:": "without a start it accepts nothing",
    }.items():
        if name not in items and not (players and name == b"controllable-AP:"):
            cause = f"an automaton with no {name.decode()[:-1]} header is not a game: {remedy}"
            raise HoaError(items[b"HOA:"][0].start(), cause)
    (states,), (condition,) = items.get(b"States:", [None]), items[b"Acceptance:"]
    names = _names(items[b"AP:"][0]) if b"AP:" in items else []
    return Header(
        int(states[0]) if states else None,
        states.start() if states else 0,
        _start(items[b"Start:"]),
        items[b"Start:"][0].start(),
        names,
        frozenset(
            checked_proposition(int(number[0]), len(names), number.start())
            for controllable in items.get(b"controllable-AP:", [])
            for number in re.compile(rb"\d+").finditer(code, *controllable.span())
        ),
        [(alias[1], Span(*alias.span(2))) for alias in items.get(b"Alias:", [])],
        Acceptance(code, int(condition[1]), Span(*condition.span(2))),
        body,
        b"".join(players[0].split()) if players else None,
        players.start() if players else 0,
    )


def checked_proposition(index: int, count: int, at: int) -> int:
    """`index`, if it is one of `count` propositions."""
    if index >= count:
        raise HoaError(at, f"proposition {index} is out of range: `AP:` declares {count}")
    return index


def _items(code: bytes) -> tuple[_Items, int]:
    """The values of the items that matter, and where the body begins."""
    items: _Items = {}
    at = 0
    while item := _ITEM.match(code, at):
        name, at = item[1], item.end()
        name = _PLAYERS if name == b"spot.state-player:" else name  # As HOA 1.1 spells it.
        if not items and name != b"HOA:":
            raise unexpected(code, item.start(), "`HOA:`")
        _refuse_foreign(name, item.start(1))
        if name in items and name not in _REPEATABLE:
            raise HoaError(item.start(1), f"a second {shown(name)}; a file holds one automaton")
        if name in _FORMS:
            form, words = _FORMS[name]
            start, end = at - len(item[2].lstrip()), item.start(2) + len(item[2].rstrip())
            if not (value := re.compile(form, re.DOTALL).fullmatch(code, min(start, end), end)):
                found = shown(item[2].strip() or code[at : at + 32].partition(b"\n")[0])
                raise HoaError(item.start(1), f"`{name.decode()}` takes {words}, found {found}")
            items.setdefault(name, []).append(value)
    if not items or not code.startswith(b"--BODY--", at):
        raise unexpected(code, at, "a header or --BODY--" if items else "`HOA:`")
    return items, at + len(b"--BODY--")


def _refuse_foreign(name: bytes, at: int) -> None:
    if name == b"State:":
        raise HoaError(at, "--BODY-- is missing before the first state")
    if name.endswith(b"state-player:") and name != _PLAYERS:
        cause = f"the header {shown(name)} marks an arena, but only `spot-state-player:` is known"
        raise HoaError(at, cause)
    if name[:1].isupper() and name not in _FORMS:
        cause = f"the header {shown(name)} is unknown, and its capital says that it has a meaning"
        raise HoaError(at, cause)


def _start(starts: list[re.Match[bytes]]) -> int:
    for start in starts:
        if start[2]:
            raise HoaError(
                start.start(), "the automaton is alternating: it starts in a conjunction"
            )
        if start[1] != starts[0][1]:
            raise HoaError(
                start.start(), "the automaton is nondeterministic: it has a second start"
            )
    return int(starts[0][1])


def _names(item: re.Match[bytes]) -> list[bytes]:
    names = re.findall(STRING, item[2])
    if len(names) != int(item[1]):
        cause = f"`AP:` declares {int(item[1])} propositions, but names {len(names)}"
        raise HoaError(item.start(), cause)
    if len(set(names)) < len(names):
        raise HoaError(item.start(), "`AP:` gives two propositions the same name")
    return names
