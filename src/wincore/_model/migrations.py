"""What keeps stored pickles loading: the version of their form, and the layouts before it.

Releases before 0.3.0 pickled private attributes, under the paths of private modules. `pickle`
imports those paths, so `OldModules` answers for the ones that are gone, and the functions below
turn the attributes into the first versioned form, which `pickling` describes. Nothing here imports
NumPy, since `import wincore` installs the finder.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, TypeAlias

from wincore._model.errors import InputError

Content: TypeAlias = dict[str, Any]

VERSION = 1
"""Of the form. Raise it when a key changes or goes, and let `upgraded` convert the one before."""

MOVED = {
    # 7079ec2
    "wincore._drawing": "wincore",
    "wincore._errors": "wincore",
    "wincore._files.game_reader": "wincore",
    "wincore._files.solution_reader": "wincore",
    "wincore._files.writer": "wincore",
    "wincore._fuzz": "wincore.testing",
    "wincore._fuzz.findings": "wincore.testing",
    "wincore._game": "wincore._model.game",
    "wincore._names": "wincore._model.names",
    "wincore._registry": "wincore._analysis.registry",
    "wincore._samples": "wincore.testing",
    "wincore._samples.enumeration": "wincore.testing",
    "wincore._samples.shrinking": "wincore.testing",
    "wincore._samples.strategies": "wincore.testing",
    "wincore._solution": "wincore",
    "wincore._solving": "wincore",
    "wincore._validation": "wincore._model.validation",
    "wincore._verifying": "wincore",
    # 7381b18
    "wincore.testing._fuzz.findings": "wincore.testing",
    "wincore.testing._fuzz.judging": "wincore.testing._judging.trial",
    "wincore.testing._fuzz.subjects": "wincore.testing._runners.subject",
    # 645ab9e
    "wincore.testing._campaign": "wincore.testing",
    "wincore.testing._campaign.campaign": "wincore.testing",
    "wincore.testing._campaign.reports": "wincore.testing",
    "wincore.testing._climbing": "wincore.testing",
    "wincore.testing._comparison": "wincore.testing",
    "wincore.testing._conjectures": "wincore.testing",
    "wincore.testing._judging.trials": "wincore.testing._judging.trial",
    "wincore.testing._running": "wincore.testing",
    "wincore.testing._running.subjects": "wincore.testing._runners.subject",
    "wincore.testing._samples": "wincore.testing",
    "wincore.testing._samples.enumeration": "wincore.testing",
    "wincore.testing._samples.inflating": "wincore.testing._games.inflate",
    "wincore.testing._samples.seeded": "wincore.testing",
    "wincore.testing._samples.shrinking": "wincore.testing",
    "wincore.testing._samples.strategies": "wincore.testing",
    "wincore.testing._solvers": "wincore.testing",
}
"""Each module that a release's pickles may name and that is gone, with where its names are now."""


class OldModules:
    """The import system's last resort, for the modules of `MOVED` alone."""

    @classmethod
    def install(cls) -> None:
        if cls not in sys.meta_path:
            sys.meta_path.append(cls)

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        loader: Any = cls
        return ModuleSpec(name, loader, is_package=True) if name in MOVED else None

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        """A plain module will do."""

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        def moved(name: str) -> object:
            if name.startswith("_"):
                raise AttributeError(name)
            return getattr(import_module(MOVED[module.__name__]), name)

        vars(module)["__getattr__"] = moved


def blank(kind: str | type, version: int) -> object:
    """An object for a pickle to fill: of a public class by its name, or of a user's subclass.

    This is called before the content is read, which in a later version may not even unpickle.
    """
    _require_known(version)
    return object.__new__(getattr(sys.modules["wincore"], kind) if isinstance(kind, str) else kind)


# Pickles call it `wincore._blank`, and so name no private module.
blank.__module__, blank.__qualname__ = "wincore", "_blank"


def upgraded(kind: str, state: Any) -> tuple[Content, dict[str, Any]]:
    """The content of any release's pickle in today's form, and the attributes that a user added."""
    if isinstance(state, tuple):
        _require_known(state[0])
        _, content, added = state
        return content, added
    old = dict(state)
    content = {"Game": _game, "Solution": _solution, "Cores": _cores}[kind](old)
    return content, old


def _require_known(version: int) -> None:
    if version > VERSION:
        raise InputError(
            f"a later wincore wrote this pickle, in version {version} of the form, and this one "
            f"reads up to version {VERSION}; upgrade wincore to load it"
        )


def _game(old: dict[str, Any]) -> Content:
    if "_indexed" in old:
        parts = vars(old.pop("_indexed"))
    else:  # 7079ec2
        keys = "arrays", "names", "labels", "start", "min_parity"
        parts = {key: old.pop(f"_{key}") for key in keys}
    names, labels = vars(parts["names"]), parts["labels"] and vars(parts["labels"])
    return {
        **dict(zip(("owners", "priorities", "offsets", "targets"), parts["arrays"], strict=True)),
        "ids": names["_ids"],
        "nodes": names["nodes"],
        "labels": labels and (labels["offsets"], labels["text"], labels.get("has_escapes", True)),
        "start": parts["start"],
        "first": parts.get("first", 0),
        "min_parity": parts["min_parity"],
        "is_specification": parts.get("is_specification", False),
    }


def _solution(old: dict[str, Any]) -> Content:
    winners, moves = old.pop("_indexed", None) or (old.pop("_winner"), old.pop("_move"))
    return {
        "game": old.pop("_game"),
        "winners": winners,
        "moves": moves,
        "solver": old.pop("_solver") or None,
        "steps": old.pop("_steps", None),
    }


def _cores(old: dict[str, Any]) -> Content:
    keys = "winners", "cores", "approximations", "moves"
    return {"game": old.pop("_game"), **dict(zip(keys, old.pop("_indexed"), strict=True))}
