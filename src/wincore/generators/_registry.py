"""The families by name, for the command line, the fuzzer, the tests and the benchmarks."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from wincore._game import Game
from wincore.generators import _families, _verification

FAMILIES: Mapping[str, Callable[..., Game]] = MappingProxyType(
    {
        family.__name__.replace("_", "-"): family
        for family in (
            _families.random,
            _families.clique,
            _families.ladder,
            _families.jurdzinski,
            _families.recursive_ladder,
            _families.model_checker_ladder,
            _families.hanoi,
            _verification.elevator,
            _verification.language_inclusion,
        )
    }
)
