"""The claims, apart from the ways in which they are checked. Importing this registers them."""

from properties.claims import (  # noqa: F401
    approximation,
    cores,
    invariance,
    larger_games,
    plays,
    regions,
    twins,
    witnesses,
)
