"""Measure wincore beside Oink, check every answer, and print Markdown tables."""

import argparse
import shutil
import tempfile
from functools import partial
from pathlib import Path

import wincore
from benchmarks import alone, certificates, checking, comparison, hoa, partial_solvers, shapes
from benchmarks.comparison import Group
from benchmarks.games import (
    GENERATED,
    HARD_RANDOM,
    LOST_LOOPS,
    REAL,
    archives_in,
    unpack,
    with_swapped,
    write_generated,
    write_hard_random,
    write_lost_loops,
)
from wincore_fast.compiling import Mode, running

PARTS = (
    "oink",
    "random",
    "lost-loops",
    "shapes",
    "processes",
    "cores",
    "certificates",
    "reward-order",
    "partial-solvers",
    "growth",
    "dialects",
    "start-up",
    "hoa",
)
FOLDERS = ("verification", "counters", "synthesis", "hard")
TINY = Path(__file__).parents[1] / "examples" / "figure1.pg"


@running(Mode.COMPILED, unless_set=True)  # As in a process that has run for a while.
def main() -> None:
    """Run the chosen parts."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--oink", type=Path, help="the path of an Oink binary")
    for kind in FOLDERS:
        text = f"a folder of {kind} games, as *.pg, *.pg.gz or *.pg.xz"
        parser.add_argument(f"--{kind}", type=Path, help=text)
    parser.add_argument("--knor", type=Path, help="the path of a Knor binary")
    parser.add_argument("--hoa", type=Path, help="a folder of games, as *.ehoa or *.ehoa.xz")
    parser.add_argument("--plot", type=Path, help="where to draw the comparison (extra 'draw')")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    parts = set(options.only)
    if parts & {"oink", "random", "lost-loops", "processes"} and not (
        options.oink and shutil.which(options.oink)
    ):
        parser.error("--oink must name an Oink binary; or choose other parts with --only")
    given = {kind: archives_in(getattr(options, kind)) for kind in FOLDERS}
    if any(getattr(options, kind) and not given[kind] for kind in FOLDERS):
        parser.error("a folder of games holds no *.pg, *.pg.gz or *.pg.xz")
    automata = sorted(options.hoa.glob("*.ehoa*")) if options.hoa else []
    if (options.knor or options.hoa) and not automata:
        parser.error("--hoa must name a folder with *.ehoa or *.ehoa.xz")
    if options.knor and not shutil.which(options.knor):
        parser.error("--knor must name a Knor binary")
    with tempfile.TemporaryDirectory() as name:
        folder, games = Path(name), {}
        if parts & {"oink", "processes", "cores", "reward-order"}:
            games = {recipe: write_generated(recipe, folder) for recipe in GENERATED}
            games |= unpack(
                (p for p in given["synthesis"] if p.name.startswith(f"{REAL}.pg")), folder
            )
        groups: list[Group] = []
        if "oink" in parts:
            counters = with_swapped(unpack(given["counters"] + given["hard"], folder))
            groups += [
                Group("Verification", unpack(given["verification"], folder).items()),
                Group("Built to be hard", counters.items()),
                Group("Families, random and synthesis", games.items()),
            ]
        if "random" in parts:
            made = ((f"{n:,}, seed {s}", write_hard_random(n, s, folder)) for n, s in HARD_RANDOM)
            groups.append(Group("Sparse random, solving alone", made, with_reading=False))
        if "lost-loops" in parts:
            for title, has_loops in ("Lost self-loops", True), ("The same without loops", False):
                write = partial(write_lost_loops, folder=folder, has_loops=has_loops)
                made_now = [(f"seed {seed}", write(seed)) for seed in LOST_LOOPS]
                groups.append(Group(f"{title}, solving alone", made_now, with_reading=False))
        if groups:
            wincore.kernel_cache(build=True)  # Or a solver's time limit would go into compiling.
            comparison.compare(options.oink, groups, options.plot)
        if "shapes" in parts:
            shapes.named_shapes()
            shapes.given_games(given["counters"] + given["hard"])
            shapes.drawn_shapes(shapes.REPORTED_SEEDS)
        if "processes" in parts:
            comparison.whole_processes(options.oink, {"Figure 1 (5 states)": TINY} | games)
        if "cores" in parts:
            checking.cores(games)
        if "certificates" in parts:
            certificates.sizes_and_times(folder)
        if "reward-order" in parts:
            checking.reward_order(games)
        if "partial-solvers" in parts:
            partial_solvers.steps({kind: given[kind] for kind in ("verification", "synthesis")})
            partial_solvers.unfinished()
        if "growth" in parts:
            alone.growth(folder)
        if "dialects" in parts:
            alone.dialects(folder)
        if "start-up" in parts:
            alone.start_up(folder, TINY.parent)
            alone.first_large_game(folder)
            alone.one_call()
        if "hoa" in parts:
            if automata:
                hoa.controllers(automata, folder)
            if options.knor:
                hoa.beside_knor(options.knor, automata, folder)
            hoa.growth()
            hoa.growth_of_checking(folder)


if __name__ == "__main__":
    main()
