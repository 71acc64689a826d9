"""How deep a run goes."""

from dataclasses import dataclass

SEED = 2016


@dataclass(frozen=True)
class Profile:
    name: str
    samples: int
    max_states: int
    larger_samples: int
    lasso_length: int
    """All lassos with a stem and a loop up to this long are checked, over four colours."""
    z3_games: int
    z3_states: dict
    """For each statement, the size up to which Z3 covers all games."""
    only_sampled: tuple
    """The statements, none of them the paper's, that are not also checked on all small games."""
    four_states: bool


_BOUNDED = ("core-in-region", "emptiness", "b-in-a", "fatal", "convergence", "upward-closed")

PROFILES = {
    "default": Profile(
        "default",
        100,
        8,
        100,
        2,
        30,
        dict.fromkeys(_BOUNDED, 4),
        ("invariance", "definitions", "checkers"),
        False,
    ),
    "thorough": Profile(
        "thorough",
        1000,
        10,
        3000,
        3,
        400,
        dict.fromkeys(_BOUNDED, 6) | {"convergence": 5},
        (),
        True,
    ),
}
