"""Seeded properties of the reader and the writer. CI repeats them with bounds checks on."""

import bz2
import gzip
import lzma
import warnings
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wincore
from wincore._files.pgsolver import scanning
from wincore.testing import games

NUMBERS = st.integers(0, 40) | st.integers(0, 2**63 - 1)
RANDOMS = st.randoms(use_true_random=True)


@st.composite
def named_games(draw):
    """Games with any ids, priorities and labels."""
    plain = draw(games()).rows()
    size = {"min_size": len(plain), "max_size": len(plain)}
    ids = draw(st.just(range(len(plain))) | st.lists(NUMBERS, unique=True, **size))
    priorities = draw(st.lists(NUMBERS, **size))
    rows = {ids[s]: (priorities[s], o, [ids[t] for t in ts]) for s, (_, o, ts) in plain.items()}
    text = st.text(
        st.sampled_from('";\\,#%/ n1x2\n\r\t') | st.characters(codec="utf-8"), min_size=1
    )
    labels = draw(st.dictionaries(st.sampled_from(ids), text))
    return wincore.Game(rows, labels=labels, start=draw(st.none() | st.sampled_from(ids)))


def everything(game):
    return game, game.start, [game.label(state) for state in game.states]


def render(game, random):
    """The game in a random mix of dialects, written without wincore's writer."""
    newline = random.choice(["\n", "\r\n", "\r"])
    semicolons, splits = random.choice([0, 0.5, 1]), random.random() < 0.5

    def gap():
        breaks = [newline, f' # 1 2 0 "3;{newline}'] if splits else []
        return random.choice([" ", " ", "\t", "  ", " /* ; */ ", *breaks])

    def ending():
        semicolon = random.choice([";", " ;"]) * (random.random() < semicolons)
        return semicolon + random.choice([newline, newline * 2, " ", f" % note;{newline}"])

    text = random.choice(["", f"REALIZABLE{newline}", f"// note{newline}"])
    if header := random.choice([None, max(game.states), len(game), 10**25]):
        text += f"{random.choice(['parity', 'Parity', 'PARITY'])} {header}{ending()}"
    if game.start is not None:
        text += f"start {game.start}{ending()}"
    for state in random.sample(game.states, len(game)):
        targets = [
            *game.successors(state),
            *random.choices(game.successors(state), k=random.randint(0, 2)),
        ]
        text += f"{state}{gap()}{game.priority(state)}{gap()}{game.owner(state)}"
        # Three numbers on a line are a dead end if the next line looks like a state.
        text += gap() if semicolons == 1 else " "
        text += random.choice([",", ", ", f"{gap()},{gap()}"]).join(map(str, targets))
        if label := game.label(state):
            escaped = label.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
            escaped = escaped.replace("\r", "\\x0d").replace("\0", "\\x00")
            text += f'{gap()}"{escaped}"'
        text += ending()
    data = text.encode(random.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
    return random.choice([bytes] * 4 + [gzip.compress, bz2.compress, lzma.compress])(data)


def parse_quietly(data, pieces=1, **options):
    """With `pieces`, even a tiny text is cut up as a large one is."""
    with (
        warnings.catch_warnings(),
        mock.patch.multiple(scanning, _SMALLEST_PIECE=1, cpu_count=lambda: pieces),
    ):
        warnings.simplefilter("ignore", wincore.InputWarning)
        return wincore.parse(data, **options)


def outcome(data, pieces, dead_ends):
    try:
        return everything(parse_quietly(data, pieces, dead_ends=dead_ends))
    except wincore.InputError as error:
        return str(error)


def damaged(data, random):
    data = bytearray(data)
    for _ in range(random.randint(1, 3)):
        at = random.randint(0, len(data))
        insert = random.choice(
            [
                b"",
                bytes([random.randrange(256)]),
                random.choice(b'0 1 9 ; , " \\ /* \n'.split(b" ")),
            ]
        )
        data[at : at + random.choice([0, 1, 1, 5, len(data)])] = insert
    return bytes(data)


@settings(max_examples=300)
@given(named_games())
def test_writing_and_reading_round_trips(game):
    again = wincore.parse(wincore.format_game(game))
    assert everything(again) == everything(game)
    solution = wincore.solve(game)
    read = wincore.parse_solution(wincore.format_solution(solution), again)
    assert (read.region(0), read.strategy) == (solution.region(0), solution.strategy)


@settings(max_examples=150)
@given(named_games())
def test_other_conventions_keep_winners_and_cores(game):
    as_min = wincore.parse(wincore.format_game(game, min_parity=True), min_parity=True)
    portable = wincore.parse(wincore.format_game(as_min, portable=True))
    assert portable.states == range(len(game))
    for compute in wincore.winning_core, lambda g, j: wincore.solve(g).region(j):
        assert (
            compute(as_min, 0) == compute(game, 0) == {game.states[s] for s in compute(portable, 0)}
        )
    assert wincore.solve(as_min, "reference").region(0) == wincore.solve(game).region(0)


@settings(max_examples=400)
@given(named_games(), RANDOMS, st.integers(1, 4))
def test_every_mix_of_dialects_reads_the_same(game, random, pieces):
    data = render(game, random)
    assert everything(parse_quietly(data, pieces)) == everything(game), data


@pytest.mark.slow
@settings(max_examples=300)
@given(named_games(), RANDOMS, st.sampled_from(["refuse", "lose"]))
def test_damaged_games_give_a_game_or_a_refusal_however_they_are_cut_up(game, random, dead_ends):
    for _ in range(8):
        data = damaged(render(game, random), random)
        whole = outcome(data, 1, dead_ends)
        assert outcome(data, 3, dead_ends) == whole, data
        if isinstance(whole, str):
            assert whole.startswith("<text>: ") and whole.isprintable()
        else:
            assert wincore.verify(whole[0], wincore.solve(whole[0]))


@pytest.mark.filterwarnings("ignore::wincore.InputWarning")
@settings(max_examples=300)
@given(games(), RANDOMS)
def test_damaged_solutions_are_refused_rejected_or_right(game, random):
    right = wincore.solve(game)
    for _ in range(8):
        try:
            claim = wincore.parse_solution(
                damaged(wincore.format_solution(right).encode(), random), game
            )
        except wincore.InputError:
            continue
        if wincore.verify(game, claim):
            assert claim.region(0) <= right.region(0) and claim.region(1) <= right.region(1)
