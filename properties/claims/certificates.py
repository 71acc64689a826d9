"""Certificates: `check.py` accepts wincore's own, and whatever else it accepts is true."""

import io
import re

import wincore
import wincore_reference as reference
from properties.harness.choices import random_for
from properties.harness.disguises import Disguised
from properties.harness.registry import obligation
from properties.harness.standalone import (
    ACCEPTED,
    REJECTED,
    UNREADABLE,
    certificate_of,
    run_checker,
)
from properties.harness.views import view as view_of

_NUMBERS = (
    0,
    1,
    -1,
    2,
    -2,
    127,
    128,
    2**31 - 1,
    2**31,
    -(2**31),
    2**62,
    2**63 - 1,
    -(2**63),
    10**30,
)
_WORDS = (b"inf", b"end", b"\n", b"W", b"A", b"B", b"\0", b"\xff", b"1e3", b"-", b"9" * 5000)


def _numbered(view, random):
    """The view's game with odd ids and priorities, and under either convention."""
    names = random.choice(["from 0", "shuffled", "gaps", "huge gaps"])
    return Disguised(view.arena, random, names=names, door="rows").game


def _answers(game):
    """A solution, a partial one, the cores alone, and the cores with their approximations."""
    solutions = wincore.solve(game), wincore.solve(game, "fatal")
    return *solutions, wincore.cores(game, sets="W,A"), wincore.cores(game)


def _checked(game, certificate):
    """The status and JSON of `check.py`, with which `verify_certificate` must agree."""
    text = wincore.format_game(game, min_parity=game.min_parity)
    status, result = run_checker(text, certificate, *(["--min-parity"] if game.min_parity else []))
    # The command reports any exception as an unreadable file, but none may come from a checker.
    assert not re.search(r"\w+Error: ", result["reason"]), result
    assert result["accepted"] == (status == ACCEPTED)
    try:
        ours = ACCEPTED if wincore.verify_certificate(game, io.BytesIO(certificate)) else REJECTED
    except wincore.InputError:
        ours = UNREADABLE
    assert (ours == ACCEPTED) == (status == ACCEPTED), (result, ours, certificate)
    return status, result


def _assert_true(game, result):
    """All that `check.py` says it has established holds by the reference."""
    literal = view_of("reference", game.to_reference())
    moves = {int(state): move for state, move in result["strategy"].items()}
    assert sorted(sum(result["winning"], result["undecided"])) == sorted(game.states)
    for j in 0, 1:
        region = frozenset(result["winning"][j])
        assert region <= literal.region(j)
        assert reference.check_winning_strategy(literal.game, j, region, moves) is None
        if "core" in result:
            core, others = frozenset(result["core"][j]), literal.game.states - literal.core(1 - j)
            own = {int(state): move for state, move in result["core_strategy"][j].items()}
            assert (region, core) == (literal.region(j), literal.core(j))
            assert reference.check_core_strategy(literal.game, j, core, own) is None
            assert reference.check_spoiling_strategy(literal.game, j, others, own) is None
        if "approximation" in result:
            assert frozenset(result["approximation"][j]) == literal.approximation(j)


@obligation("certificate-files", implementations=("public",))
@obligation("certificate-files", domain="larger", implementations=("public",))
def the_standalone_checker_establishes_the_answer_that_was_certified(view, j):
    game = _numbered(view, random_for(view.game, j))
    answer = _answers(game)[len(game) % 2 + 2 * j]
    status, result = _checked(game, certificate_of(answer))
    assert status == ACCEPTED, result
    parts = {"winning": answer.region}
    if j:
        parts["core"] = answer.core
    if j and len(game) % 2:
        parts["approximation"] = answer.approximation
    assert result.keys() & {"winning", "core", "approximation"} == parts.keys()
    for key, part in parts.items():
        assert result[key] == [sorted(part(0)), sorted(part(1))]


def _with_other_values(certificate, random):
    """Well-formed text, in which a few entries differ: more often than not, those of the claim."""
    lines = [line.split() for line in certificate.splitlines()]
    columns = [words for words in lines[2:] if words[1:]]
    for _ in range(random.choice([1, 1, 2, 4])):
        words = random.choice(columns[:4] if random.random() < 0.6 else columns)
        at = random.randrange(1, len(words))
        entry = 0 if words[at] == b"inf" else int(words[at])
        number = random.choice(
            [entry ^ 1, entry ^ 1, entry + 2, entry - 2, random.choice(_NUMBERS)]
        )
        words[at] = random.choice([b"%d" % number] * 3 + [random.choice(words[1:])])
    return b"".join(b" ".join(words) + b"\n" for words in lines)


def _with_other_text(certificate, random):
    """Words or lines are dropped, repeated or put in, or the end is cut off."""
    pieces = random.choice([re.findall(rb"\S+|\s", certificate), certificate.splitlines(True)])
    at = random.randrange(len(pieces))
    if random.random() < 0.2:
        return b"".join(pieces[:at])
    other = random.choice([*_WORDS, b"%d " % random.choice(_NUMBERS), *random.choices(pieces, k=9)])
    pieces[at : at + random.randint(0, 3)] = [other] * random.randint(0, 2)
    return b"".join(pieces)


def _neighbour(game, random):
    """The game with one priority, owner or edge changed, or under the other convention."""
    rows, min_parity = dict(game.rows()), game.min_parity
    state, other = random.choices(sorted(rows), k=2)
    priority, owner, successors = rows[state]
    match random.randrange(5):
        case 0:
            priority = random.choice([priority ^ 1, rows[other].priority])
        case 1:
            owner = 1 - owner
        case 2:
            successors = (set(successors) ^ {other}) or successors
        case 3:
            rows[min({*range(len(rows) + 1)} - rows.keys())] = 1, 0, [other]
        case _:
            min_parity = not min_parity
    rows[state] = priority, owner, sorted(successors)
    return wincore.Game(rows, min_parity=min_parity)


@obligation("certificate-files", implementations=("public",))
def whatever_the_standalone_checker_accepts_is_true(view, j):
    random = random_for(view.game, j)
    game = _numbered(view, random)
    certificate = certificate_of(random.choice(_answers(game)))
    for subject, text in (
        (game, _with_other_values(certificate, random)),
        (game, _with_other_values(certificate, random)),
        (game, _with_other_text(certificate, random)),
        (_neighbour(game, random), certificate),
    ):
        status, result = _checked(subject, text)
        if status == ACCEPTED:
            _assert_true(subject, result)
