"""The checks that mutants face as compiled code: inflated games, large games and repeated edges.

Each run is a fresh process, on a copy of the packages into which the mutants are written.
"""

import os
import resource
import shutil
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

from properties.mutation.mutants import mutated_source

ROOT = Path(__file__).parents[2]
PACKAGES = ("wincore", "wincore_fast", "wincore_reference")
_LONGEST_SECONDS, _LONGEST_TOGETHER_SECONDS = 150, 400
"""Of the processor. Many mutants at once have more to compile, and their slowness adds up."""


def survives(mutants, folder):
    """`folder` is for one run at a time. It keeps the kernels that no mutant touches compiled."""
    for package in PACKAGES:  # Copying keeps the times of the files, which the cache goes by.
        source = Path(import_module(package).__file__).parent
        shutil.copytree(
            source, folder / package, dirs_exist_ok=True, ignore=lambda *_: ["__pycache__"]
        )
    by_module = defaultdict(list)
    for mutant in mutants:
        by_module[mutant.module].append(mutant)
    for module, chosen in by_module.items():
        path = folder.joinpath(*module.split(".")).with_suffix(".py")
        path.write_text(mutated_source(module, chosen), encoding="utf-8")
    options = {"WINCORE_KERNELS": "compiled", "NUMBA_CACHE_DIR": str(folder / "cache")}
    environment = os.environ | options | {"PYTHONPATH": str(folder)}
    seconds = _LONGEST_SECONDS if len(mutants) == 1 else _LONGEST_TOGETHER_SECONDS
    command = [sys.executable, "-B", "-m", __name__, str(seconds)]
    return not subprocess.run(command, cwd=ROOT, env=environment, capture_output=True).returncode


def _run_tests(module):
    for name, test in vars(module).items():
        if name.startswith("test_"):
            test()


def main(seconds):
    from properties import test_edge_cases, test_past_16_bits
    from properties.harness.checking import cases, check
    from properties.harness.large_games import RECIPES, Case
    from properties.harness.profiles import PROFILES
    from properties.harness.sampling import kept_games, larger_games, sampled_games
    from tests.implementations import test_meters, test_refusals, test_work

    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _run_tests(test_past_16_bits)
    profile = PROFILES["default"]
    sampled = sampled_games(profile.samples, profile.max_states)
    scale = [(o, implementation) for o, implementation in cases("larger") if o.statement == "scale"]
    interface = [
        (o, implementation) for o, implementation in cases("game") if o.statement == "interface"
    ]
    for chosen, games in [
        (cases("inflated"), kept_games() + sampled[-profile.inflated_samples :]),
        (interface, sampled[:50]),
        (scale, larger_games(profile.larger_samples)),
    ]:
        for game in games:
            for obligation, implementation in chosen:
                check(obligation, implementation, game.to_reference())
    for module in test_edge_cases, test_refusals, test_meters, test_work:
        _run_tests(module)
    for case in map(Case, RECIPES):
        for obligation, _ in cases("large"):
            obligation.check(case)


if __name__ == "__main__":
    main(int(sys.argv[1]))
