"""What each release pickled loads whole. `samples.py`, run under that release, wrote the files."""

import json
import pickle
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import wincore
from tests.released.samples import PROTOCOLS, seen
from wincore.testing import Subject

HERE = Path(__file__).parent
each_release = pytest.mark.parametrize(
    "folder", sorted(path.parent for path in HERE.glob("*/pickled.json")), ids=lambda p: p.name
)


def stored(folder, name):
    return json.loads((folder / name).read_text(encoding="utf-8"))


def as_then(now, then):
    """`now`, without the fields that objects have gained since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: as_then(now[key], then[key]) for key in now if key in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_then, now, then))
    return now


@each_release
def test_a_fresh_process_sees_all_that_the_release_saw(folder):
    command = [sys.executable, HERE / "samples.py", "show", folder / "protocol-5.pickle"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    then = stored(folder, "pickled.json")
    assert as_then(json.loads(result.stdout), then) == then


@each_release
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_what_was_loaded_works_and_can_be_stored_again(folder, protocol):
    found = pickle.loads((folder / f"protocol-{protocol}.pickle").read_bytes())
    then, again = stored(folder, "pickled.json"), pickle.loads(pickle.dumps(found))
    for name, value in found.items():
        assert as_then(seen(value), then[name]) == then[name] and str(value) and repr(value)
        assert seen(again[name]) == seen(value)
    assert found["solved"].game is found["named"] and found["solved"].reachable().region(0)
    assert wincore.verify(found["named"], found["solved"])
    assert found["function"](found["plain"]).undecided == found["undecided"].undecided
    assert wincore.parse(wincore.format_game(found["gaps"])).label(7) == "c\\d"
    assert "cores" not in found or wincore.verify(found["gaps"], found["cores"])


def test_a_loaded_object_takes_the_old_behaviour_for_each_later_option():
    found = pickle.loads((HERE / "645ab9e" / "protocol-5.pickle").read_bytes())
    assert found["subject"] == Subject("mine {game} {solution}", partial=True, folder=".")
    assert found["subject"].options == ["--partial"]
    with found["comparison"] as comparison:
        assert [result.status for result in comparison.run(found["plain"])] == ["partial", "solved"]
    assert len(comparison.results) == 4
    assert "pass --swap-winners" in str(found["advised"])
    assert "to replay the wrong-winner" in str(found["advised"])


@each_release
def test_public_classes_and_functions_are_where_pickles_look_for_them(folder):
    for public, pickled in stored(folder, "pickled-names.json").items():
        assert pkgutil.resolve_name(pickled) is pkgutil.resolve_name(public), pickled


def test_no_other_module_is_made_up():
    with pytest.raises(ModuleNotFoundError):
        pkgutil.resolve_name("wincore._games:Game")
