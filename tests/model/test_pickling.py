"""Today's pickles and copies. tests/released has those of earlier releases."""

import copy
import pickle
import pickletools
from pathlib import Path

import numpy as np
import pytest

import wincore
from tests.released.samples import AUTOMATON, seen
from wincore import Cores, Game, InputError, Solution
from wincore._model import pickling


class Annotated(Game):
    pass


@pytest.fixture(scope="module")
def wholes():
    named = Game({"a": (2, 1, ["a", 7]), 7: (1, 0, ["a"])}, start=7, min_parity=True)
    gaps = wincore.parse('9 3 1 2 "\\nu"; 2 2 1 2,4 "c\\d"; 4 4 1 7; 7 2 1 7,9;')
    return [
        *(named, gaps, Game({}), wincore.solve(named), wincore.cores(gaps)),
        wincore.solve(wincore.parse(AUTOMATON)),
        Solution(gaps, ([2], [])),
        Cores(named, ([], ["a", 7]), ([], [7]), {"a": 7, 7: "a"}),
    ]


def out_of_band(value):
    buffers = []
    return pickle.dumps(value, 5, buffer_callback=buffers.append), buffers


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_keeps_everything(wholes, protocol):
    again = pickle.loads(pickle.dumps(wholes, protocol))
    assert seen(again) == seen(wholes) and again[3].game is again[0]


def test_copies(wholes):
    assert seen(copy.deepcopy(wholes)) == seen(list(map(copy.copy, wholes))) == seen(wholes)
    assert copy.copy(wholes[3]).game is wholes[0] is not copy.deepcopy(wholes[3]).game


def test_a_pickle_names_no_private_module_and_holds_no_cache(wholes):
    fresh = pickle.loads(pickle.dumps(wholes))
    before = len(pickle.dumps(fresh))
    assert seen(fresh) and fresh[1].to_fast() and len(pickle.dumps(fresh)) == before
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(fresh, 2))}
    assert {word for word in words if "wincore" in str(word)} == {"wincore _blank"}


def test_buffers_may_be_unaligned_and_change_afterwards(wholes):
    data, buffers = out_of_band(wholes)
    assert buffers and all(buffer.raw().readonly for buffer in buffers)
    blocks = [bytearray(b"-" + bytes(buffer.raw())) for buffer in buffers]
    again = pickle.loads(data, buffers=[memoryview(block)[1:] for block in blocks])
    for block in blocks:
        block[:] = b"\x7f" * len(block)
    assert seen(again) == seen(wholes) and wincore.verify(again[1], again[4])


def test_a_damaged_buffer_never_reaches_a_kernel(wholes):
    data, buffers = out_of_band(wincore.solve(wholes[1]))
    refused = 0
    for place in range(len(buffers)):
        blocks = [bytes(buffer.raw()) for buffer in buffers]
        blocks[place] = b"\xfe" * len(blocks[place])
        try:
            pickle.loads(data, buffers=blocks)
        except InputError as error:
            refused += "is damaged" in str(error)
    assert refused == len(buffers) - 1  # Any bytes are the text of labels.


def test_arrays_from_a_machine_of_the_other_byte_order(wholes):
    blank, arguments, (version, content, added) = wholes[1].__reduce__()
    for key in "priorities", "offsets", "targets", "ids":
        content[key] = content[key].astype(content[key].dtype.newbyteorder())
    (game := blank(*arguments)).__setstate__((version, content, added))
    assert seen(wincore.cores(game)) == seen(wholes[4])


def test_a_later_version_is_refused_before_its_content_is_read(wholes, monkeypatch):
    monkeypatch.setattr(pickling, "VERSION", 2)
    for whole in wholes:
        with pytest.raises(InputError, match=r"in version 2 .* up to version 1; upgrade wincore"):
            pickle.loads(pickle.dumps(whole, 2).replace(b"cnumpy", b"cno_such_library"))


def test_a_users_subclass_and_attributes_are_kept():
    game = Annotated({0: (0, 0, [0])})
    game.weights, game.solution = np.ones(1), wincore.solve(game)
    for again in pickle.loads(pickle.dumps(game)), copy.deepcopy(game):
        assert type(again) is Annotated and again.solution.game is again == game
        assert again.weights.tolist() == [1] and again.solution.winner(0) == 0


def test_version_1_stays_readable(wholes):
    """The file is `wholes`, as the first versioned form had them. Never rewrite it."""
    stored = pickle.loads(Path(__file__).with_name("version-1.pickle").read_bytes())
    for place in 0, 1, 2, 6, 7:
        assert seen(stored[place]) == seen(wholes[place])
    assert all(wincore.verify(answer.game, answer) for answer in stored[3:6])
    assert (stored[3].solver, stored[5].realizable) == ("auto", True) and stored[3].steps
