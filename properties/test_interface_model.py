"""The public interface against a plain model: in chains that Hypothesis draws, and in sweeps.

A fault may wait where two features meet, or where a size is passed. The chains mix features and
operations freely. The sweeps leave less to chance: they put every variant of every operation to
small games with any three features together, and to inflated ones with all at once.
"""

import inspect
import sys
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    Bundle,
    RuleBasedStateMachine,
    initialize,
    multiple,
    rule,
    run_state_machine_as_test,
)

import wincore
from properties import interface_model
from properties.harness.disguises import NAMES, PRIORITIES
from properties.harness.sampling import kept_games
from properties.interface_model.pairs import OPERATIONS, CoresPair, GamePair, SolutionPair
from properties.interface_model.starts import STARTS, Features, automaton, dressed
from wincore.testing import games

pytestmark = pytest.mark.statement("interface")

BUNDLES = {kind: Bundle(kind.__name__) for kind in (GamePair, SolutionPair, CoresPair)}
SEEDS = st.integers(0, 2**32)
FEATURES = st.builds(
    Features,
    names=st.sampled_from(NAMES),
    priorities=st.sampled_from(PRIORITIES),
    start=st.sampled_from(STARTS),
    **dict.fromkeys(("min_parity", "labels", "many_priorities"), st.booleans()),
    size=st.sampled_from([0, 0, 0, 0, 12, 40, 140, 300]),
)
MEETINGS = [
    Features(names, PRIORITIES[(i + 3 * k + labels) % 6], bool(min_parity), bool(labels), start)
    for (i, names), (k, start), min_parity, labels in product(
        enumerate(("from 0", "huge gaps", "mixed")), enumerate(STARTS), (0, 1), (0, 1)
    )
    if (i + k + min_parity + labels) % 2 == 0
]
INFLATED = [
    Features("huge gaps", "near 2^63", True, True, "declared", 66_000),
    Features("from 0", "from 0", False, False, "first in a file", 5_100),
    Features("words", "sparse", True, True, "declared", 1_100, many_priorities=True),
]
_EVERY_VARIANT_UP_TO = 10_000
ELSEWHERE = {
    "draw": "Its result is a picture, which tests/pictures reads back.",
    **dict.fromkeys(
        (
            "kernel_cache",
            "reproduce_benchmarks",
            "reproduce_table1",
            "reproduce_table2",
            "write_checker",
        ),
        "It takes no game.",
    ),
    **dict.fromkeys(
        ("verify_controller", "write_controller"), "It is about automata, which tests/files has."
    ),
}


class Chains(RuleBasedStateMachine):
    """It has a rule for each operation, too."""

    def __init__(self):
        super().__init__()
        self.made = []

    def random(self, seed):
        """Hypothesis repeats its seeds, but every step should make other choices."""
        return Random(repr((seed, [len(pair.plain.rows) for pair in self.made])))

    def kept(self, pair):
        self.made += [pair] if pair else []
        return pair or multiple()

    @initialize(target=BUNDLES[GamePair], game=games(max_states=6), features=FEATURES, seed=SEEDS)
    def start(self, game, features, seed):
        return self.kept(dressed(game, features, Random(repr((seed, features)))))

    def teardown(self):
        """No operation has changed what an earlier one made."""
        for pair in self.made:
            pair.check(Random(0))


def _rule_for(operation):
    def step(self, pair, seed):
        random = self.random(seed)
        result = operation(pair, random, random.choice(operation.variants))
        return self.kept(result) if operation.gives else None

    step.__name__ = f"{operation.run.__name__}_on_{operation.takes.__name__}"
    return rule(target=BUNDLES.get(operation.gives), pair=BUNDLES[operation.takes], seed=SEEDS)(
        step
    )


for _step in map(_rule_for, OPERATIONS):
    setattr(Chains, _step.__name__, _step)


def sweep(start, random):
    """Every operation on a game, and on the solutions and cores that come of it.

    A large game gets one variant of each, and only its first solution and cores go on.
    """
    is_large = len(start.plain.rows) > _EVERY_VARIANT_UP_TO
    made = {GamePair: [start], SolutionPair: [], CoresPair: []}
    for operation in sorted(OPERATIONS, key=lambda operation: operation.takes is not GamePair):
        variants = operation.variants[: 1 if is_large else None]
        for pair, variant in product(made[operation.takes][: 1 if is_large else None], variants):
            print(operation.run.__name__, variant)
            result = operation(pair, random, variant)
            if operation.takes is GamePair and operation.gives in (SolutionPair, CoresPair):
                made[operation.gives].append(result)
    for pairs in made.values():
        pairs[0].check(random)


def test_chains_of_operations_agree_with_the_model(profile, record):
    class Counted(Chains):
        def teardown(self):
            super().teardown()
            entry.ran_many(1)

    with record("interface", "sampled, larger", "public", "chains of ≤ 20 steps") as entry:
        chosen = settings(
            max_examples=profile.chains,
            stateful_step_count=20,
            phases=[Phase.generate, Phase.shrink],
            report_multiple_bugs=False,
        )
        run_state_machine_as_test(Counted, settings=chosen)


@pytest.mark.parametrize("features", MEETINGS + INFLATED, ids=lambda f: "-".join(map(str, f)))
def test_every_operation_agrees_with_the_model(features, record):
    random, bound = Random(repr(features)), "every operation, ≤ 66,003 states"
    with record("interface", "inflated", "public", bound, part_of="operations") as entry:
        sweep(dressed(_two_sided(), features, random), random)
        entry.ran(features)


def _two_sided():
    """Both players win a part, W, A and B all differ, and min parity would change the winners."""
    return wincore.parse(
        "0 2 1 0,1; 1 4 1 2; 2 2 1 2,3; 3 3 1 0; 4 5 0 5,4; 5 2 1 4,6; 6 1 0 7,0; 7 6 0 7,4;"
    )


def _public_functions():
    """Each public function, and each method of games, solutions and cores, by its name."""
    found = {name: getattr(wincore, name) for name in wincore.__all__}
    for kind in wincore.Game, wincore.Solution, wincore.Cores:
        for name, member in vars(kind).items():
            if not name.startswith("_") or name.endswith("__"):
                inner = (getattr(member, key, None) for key in ("fget", "func", "__func__"))
                found[f"{kind.__name__}.{name}"] = next(filter(None, inner), member)
    return {name: f for name, f in found.items() if inspect.isfunction(f) and name not in ELSEWHERE}


@contextmanager
def _crossing_off(functions):
    """Yields the functions and their options, less each that the machine's own code has used."""
    folder, by_code, left = str(Path(interface_model.__file__).parent), {}, set(functions)
    for name, function in functions.items():
        parameters = inspect.signature(function).parameters.values()
        defaults = {p.name: p.default for p in parameters if p.default is not p.empty}
        by_code[function.__code__] = name, defaults
        left |= {f"{name}({option}=)" for option in defaults}

    def on_call(frame, event, _):
        is_public = event == "call" and frame.f_code in by_code
        if is_public and frame.f_back.f_code.co_filename.startswith(folder):
            name, defaults = by_code[frame.f_code]
            used = (key for key, value in defaults.items() if frame.f_locals[key] is not value)
            left.difference_update([name], (f"{name}({option}=)" for option in used))

    sys.setprofile(on_call)
    try:
        yield left
    finally:
        sys.setprofile(None)


def _left_out(functions):
    with _crossing_off(functions) as left:
        sweep(automaton(), Random(0))
        for seed in range(30):
            features = Features("gaps", "sparse", seed % 2 == 0, True, "declared")
            sweep(dressed(kept_games()[0], features, Random(seed)), Random(seed))
            if not left:
                break
    return left


def test_every_public_function_method_and_option_is_in_the_machine():
    assert not _left_out(_public_functions()), "add an operation to properties/interface_model"


def test_a_method_or_option_that_the_machine_does_not_use_is_noticed():
    with _crossing_off({"rows": wincore.Game.rows, "solve": wincore.solve}) as left:
        automaton()
        wincore.solve(kept_games()[0], "wc")
    assert left == {"solve", "solve(solver=)", "solve(timeout=)"}
