"""The games that are measured."""

import gzip
import lzma
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import wincore
from benchmarks.families import lost_loops
from wincore.generators import FAMILIES

GENERATED = (
    "ladder 800000",
    "clique 1800",
    "model-checker-ladder 45000",
    "jurdzinski 130 130",
    "jurdzinski 260 260",
    "jurdzinski 12 2500",
    "jurdzinski 4000 15",
    "recursive-ladder 1500",
    "recursive-ladder 3001",
    "random 900000 8 1 5",
    "random 150000 150000 2 5",
)
"""These sizes, and the seeds below, are for reporting. Tune `auto` on others."""

HARD_RANDOM = tuple((100_000 * (1 + seed % 4), seed) for seed in range(2001, 2021))
"""The states and the seed of sparse games with as many priorities as states."""

LOST_LOOPS = range(2001, 2009)
"""The seeds of games of 100,000 states in which each state has a loop that its owner loses."""

REAL = "amba_decomposed_arbiter_9"
_UNPACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.decompress,
    ".xz": lzma.decompress,
    ".pg": bytes,
}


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


def write_hard_random(size: int, seed: int, folder: Path) -> Path:
    """One of `HARD_RANDOM`, as a plain file."""
    path = folder / f"random-{size}-{seed}.pg"
    wincore.write(FAMILIES["random"](size, size, 1, 2, self_loops=False, seed=seed), path)
    return path


def write_lost_loops(seed: int, folder: Path, *, has_loops: bool) -> Path:
    """One of `LOST_LOOPS`, as a plain file."""
    owners, colours, offsets, targets, *_ = lost_loops(100_000, seed, has_loops=has_loops)
    game = wincore.Game.from_arrays(
        owners=owners, priorities=colours, offsets=offsets, targets=targets
    )
    wincore.write(game, path := folder / f"lost-loops-{seed}-{has_loops}.pg")
    return path


def with_swapped(games: Mapping[str, Path]) -> dict[str, Path]:
    """Each game, and the same with the players swapped. Some solvers take far longer on that."""
    both: dict[str, Path] = {}
    for name, path in games.items():
        game = wincore.read(path)
        rows = {
            s: (game.priority(s) + 1, 1 - game.owner(s), game.successors(s)) for s in game.states
        }
        wincore.write(wincore.Game(rows), swapped := path.with_name(f"swapped-{path.name}"))
        both |= {name: path, f"{name}, swapped": swapped}
    return both


def unpack(archives: Iterable[Path], folder: Path) -> dict[str, Path]:
    """Packed games by name, as plain files, so that neither tool's time includes unpacking."""
    games = {}
    for archive in archives:
        path = games[archive.name.partition(".")[0]] = (
            folder / f"{archive.name.partition('.')[0]}.pg"
        )
        path.write_bytes(_UNPACKERS[archive.suffix](archive.read_bytes()))
    return games


def archives_in(folder: Path | None) -> list[Path]:
    """The games of a folder, packed or not, if one is given."""
    found = folder.glob("*.pg*") if folder else ()
    return sorted(path for path in found if path.suffix in _UNPACKERS)
