"""Run the mutants. Status 1 means a survivor without a reason, or a reason without a survivor."""

import argparse
import gc
import os
import re
import sys
import tempfile
import tomllib
import warnings
from collections import Counter
from importlib import import_module
from pathlib import Path

# For each package, its modules. After a colon: the only definitions of that module to change.
MODULES = {
    "reference": """
        approximation attractors beyond checker fatal forcing games limits plays product regions
        sequences solvers strategies""",
    "fast": """
        approximation approximation_from_core arena attractors board components core drop_step
        episodes layers lingering checkers.solutions
        checkers.cores:check_cores,core_hints,_test,_is_bad,_way_to,_play_of
        product reward_order solvers.big_step solvers.cores solvers.decomposing solvers.dominions
        solvers.fatal solvers.improvement solvers.tangle_learning solvers.loops solvers.measures
        solvers.partial solvers.auto solvers.promotion solvers.race solvers.reduction
        solvers.tangles solvers.reward_order solvers.turns solvers.zielonka tuning:Tuning""",
    "front": """
        _model.indexed:IndexedGame.arena,IndexedGame.max,IndexedGame.state,IndexedGame.flags
        _model.indexed:IndexedGame.members,IndexedGame.moves,IndexedGame.subgame
        _model.names:Names _model.interchange:reference_game _model.validation:settle_dead_ends
        _model.tidying _model.cores:Cores.__init__,Cores._part,Cores._strategies
        _analysis.verifying_cores:verify_cores,_carried_over _analysis.solving:cores
        _analysis.explaining:explain,_follow,_peak,_drop_out
        _model.game:Game.predecessors""",
}
PACKAGES = {"reference": "wincore_reference", "fast": "wincore_fast", "front": "wincore"}


def surviving(groups, survives):
    """The mutants that pass `survives(group, slot)`. A group that fails is tried in halves."""
    from wincore_fast.arrays import cpu_count

    waiting, running = list(groups), {}
    gc.freeze()
    while waiting or running:
        if waiting and (free := set(range(cpu_count())) - {slot for _, slot in running.values()}):
            job = waiting.pop(0), min(free)
            if not (pid := os.fork()):
                try:
                    os._exit(0 if survives(*job) else 1)
                finally:
                    os._exit(2)
            running[pid] = job
            continue
        pid, status = os.wait()
        group, _ = running.pop(pid)
        if os.waitstatus_to_exitcode(status) == 2:
            sys.exit(f"could not apply {group[0].name}")
        if status == 0:
            print(*(f"  passes: {mutant.name}" for mutant in group), sep="\n", file=sys.stderr)
            yield from group
        elif len(group) > 1:
            waiting += [group[::2], group[1::2]]


def together(mutants):
    """Groups with one mutant of a definition each. Equivalent ones should survive together."""
    groups, seen = {}, Counter()
    for mutant in mutants:
        seen[mutant.module, mutant.path] += 1
        groups.setdefault(seen[mutant.module, mutant.path], []).append(mutant)
    return list(groups.values())


def run_package(package, options, excused, folder):
    """All mutants of a package, and the names of those that survive or were not run."""
    from properties.mutation import compiled, trials
    from properties.mutation.mutants import mutants_of

    mutants = []
    for entry in MODULES[package].split():
        module, _, only = entry.partition(":")
        found = mutants_of(f"{PACKAGES[package]}.{module}", tuple(only.split(",")))
        mutants += [
            m for m in found if re.search(options.only, m.name) and m.needs_size in options.kinds
        ]
    if options.kind == "equivalent":
        mutants = [mutant for mutant in mutants if mutant.name in excused]
    print(f"{package}: {len(mutants)} mutants", flush=True)
    listed = [mutant for mutant in mutants if mutant.name in excused]
    small, sized = (
        [[m] for m in mutants if m.needs_size == kind and m.name not in excused] for kind in (0, 1)
    )
    again = listed if options.recheck else []
    alive = []
    if package == "reference":  # It has no machine code, and takes no large game.
        small += together(again)
    else:
        sized += together(again)
    if small:
        checks = trials.trials_for(package, {import_module(m.module).__file__ for m in mutants})
        alive += surviving(small, lambda group, _: trials.survives(group, checks))
    if sized:
        if not compiled.survives([], folder / "0"):
            sys.exit("the compiled checks fail without a mutant")
        alive += surviving(sized, lambda group, slot: compiled.survives(group, folder / str(slot)))
    return mutants, {mutant.name for mutant in (alive if options.recheck else alive + listed)}


def main():
    parser = argparse.ArgumentParser(prog="python -m properties.mutation", description=__doc__)
    add = parser.add_argument
    add("--package", "--layer", choices=MODULES, help="only this package")
    add("--kind", choices=("logic", "size", "equivalent"), help="only these mutants")
    add("--only", default="", metavar="REGEX", help="only mutants with this in their name")
    add("--recheck", action="store_true", help="run the equivalent mutants too, on large games")
    options = parser.parse_args()
    options.kinds = {"logic": (False,), "size": (True,)}.get(options.kind, (False, True))
    options.recheck |= options.kind == "equivalent"
    os.environ["WINCORE_KERNELS"] = "python"
    warnings.simplefilter("ignore")
    reasons = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text(encoding="utf-8"))
    real = problems = 0
    for package in [options.package] if options.package else MODULES:
        excused = {name for group in reasons.get(package, []) for name in group["mutants"]}
        with tempfile.TemporaryDirectory() as folder:
            mutants, alive = run_package(package, options, excused, Path(folder))
        if options.only or options.kind:
            excused &= {mutant.name for mutant in mutants}
        lines = [f"survived: {name}" for name in sorted(alive - excused)]
        lines += [f"listed as equivalent, but killed or gone: {n}" for n in sorted(excused - alive)]
        others = len(mutants) - len(alive & excused)
        summary = (
            f"{len(alive & excused)} equivalent; killed {len(mutants) - len(alive)} of {others}"
        )
        print(*lines, f"{package}: {summary}", sep="\n", flush=True)
        real, problems = real + len(mutants), problems + len(lines)
    return 1 if problems or not real else 0


if __name__ == "__main__":
    sys.exit(main())
