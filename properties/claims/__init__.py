"""The claims, apart from the ways in which they are checked. Importing this registers them."""

from properties.claims import (  # noqa: F401
    approximation,
    baselines,
    beyond,
    certificates,
    checkers,
    cores,
    explanations,
    hints,
    interface,
    invariance,
    large,
    larger_games,
    plays,
    python_and_compiled,
    regions,
    scale,
    tangles,
    tuning,
    twins,
    witnesses,
)
