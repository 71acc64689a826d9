"""The games that are measured."""

import gzip
from pathlib import Path

import wincore
from wincore.generators import FAMILIES

GENERATED = (
    "ladder 1000000",
    "clique 2000",
    "model-checker-ladder 30000",
    "jurdzinski 100 100",
    "jurdzinski 10 2000",
    "jurdzinski 5000 10",
    "recursive-ladder 1000",
    "random 1000000 8 1 5",
    "random 200000 200000 2 5",
)
REAL = "amba_decomposed_arbiter_9"


def generate(recipe: str) -> wincore.Game:
    """The game of `wincore generate RECIPE`. Random games have no self-loops, as in the paper."""
    family, *numbers = recipe.split()
    options = {"self_loops": False} if family == "random" else {}
    return FAMILIES[family](*map(int, numbers), **options)


def write_generated(recipe: str, folder: Path) -> Path:
    """The game of a recipe, as a plain file."""
    path = folder / f"{recipe.replace(' ', '-')}.pg"
    wincore.write(generate(recipe), path)
    return path


def unpack(archive: Path, folder: Path) -> Path:
    """A gzipped game as a plain file, so that neither tool's time includes unpacking."""
    path = folder / archive.stem
    path.write_bytes(gzip.decompress(archive.read_bytes()))
    return path
