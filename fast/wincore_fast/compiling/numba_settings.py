"""Numba's settings, read as Numba reads them but without importing it.

Until Numba is imported, a setting comes from its environment variable `NUMBA_<name>`. After that it
comes from `numba.core.config`, to which a program may also assign.
"""

import os
import sys
from typing import Any

_SETTINGS = {
    "OPT": "3",
    "LOOP_VECTORIZE": "1",
    "SLP_VECTORIZE": "0",
    "BOUNDSCHECK": "",
}
"""The settings that both backends follow, apart from the choice of CPU, with their defaults."""

_VARIABLES = (
    "DEBUGINFO",
    "DISABLE_INTEL_SVML",
    "ENABLE_AVX",
    "ENABLE_PROFILING",
    "EXTEND_VARIABLE_LIFETIMES",
    "JIT_COVERAGE",
    "LLVM_REFPRUNE_PASS",
)
"""Further settings that can change machine code. The cache's key has their variables' values."""

_CPUS_WITH_POOR_AVX = ("corei7-avx", "core-avx-i", "sandybridge", "ivybridge", "nocona")
"""Numba turns AVX off on these unless `NUMBA_ENABLE_AVX` asks for it."""


def is_on(name: str) -> bool:
    """Whether a switch of Numba's is set. As in Numba, a value that is no integer means off."""
    try:
        return int(os.environ.get(f"NUMBA_{name}", "0")) != 0
    except ValueError:
        return False


def setting(name: str) -> str:
    """The value of one of `_SETTINGS`, as text."""
    value = _current(name)
    value = "max" if getattr(value, "is_opt_max", False) else value
    return str(int(value) if isinstance(value, int) else value or _SETTINGS[name])


def cpu_name() -> str | None:
    """The CPU to compile for, or None for this machine's."""
    name: str | None = _current("CPU_NAME")
    return name


def cpu_features() -> str | None:
    """LLVM's list of CPU features, or None for this machine's.

    An empty list is a choice too: it leaves just the features that the CPU's name implies.
    """
    default = "" if str(cpu_name()).lower() == "generic" else None
    features: str | None = _current("CPU_FEATURES", default)
    return features


def allows_avx(cpu: str) -> bool:
    """Whether AVX stays among this machine's features, when compiling for the CPU of this name."""
    value = _current("ENABLE_AVX", cpu not in _CPUS_WITH_POOR_AVX)
    try:
        return int(value) != 0
    except (TypeError, ValueError):  # Numba leaves AVX on if the variable is no integer.
        return True


def all_settings() -> list[str | None]:
    """The values of all settings that can change machine code, for the cache's key."""
    variables = [os.environ.get(f"NUMBA_{name}") or None for name in _VARIABLES]
    return [*map(setting, _SETTINGS), cpu_name(), cpu_features(), *variables]


def _current(name: str, default: object = None) -> Any:
    from_environment = os.environ.get(f"NUMBA_{name}", default)
    return getattr(sys.modules.get("numba.core.config"), name, from_environment)
