"""How deep a run goes."""

from dataclasses import dataclass, replace

from hypothesis import HealthCheck, settings

SEED = 2016


@dataclass(frozen=True)
class Profile:
    samples: int
    max_states: int
    larger_samples: int
    inflated_samples: int
    """Sampled games that are blown up past 16 bits, besides the kept ones."""
    chains: int
    """Of operations of the public interface."""
    lasso_length: int
    """All lassos with a stem and a loop up to this long are checked, over four colours."""
    z3_games: int
    z3_states: dict
    """For each statement, the size up to which Z3 covers all games."""
    z3_seconds: int
    """For one statement and player. Past it, the test fails."""
    only_sampled: tuple
    """The statements, none of them the paper's, that are not also checked on all small games."""
    four_states: bool


_BOUNDED = ("core-in-region", "emptiness", "b-in-a", "fatal", "convergence", "upward-closed")
_BOUNDED += ("further-sets-are-won", "b-in-attractor-of-f")

PROFILES = {
    "default": Profile(
        samples=300,
        max_states=8,
        larger_samples=200,
        inflated_samples=8,
        chains=40,
        lasso_length=2,
        z3_games=30,
        z3_states=dict.fromkeys(_BOUNDED, 4),
        z3_seconds=300,
        only_sampled=(
            "invariance",
            "definitions",
            "checkers",
            "certificate-files",
            "open-games",
            "linear-core",
            "layers",
            "baselines",
            "explanation",
        ),
        four_states=False,
    ),
    "thorough": Profile(
        samples=1500,
        max_states=9,
        larger_samples=1500,
        inflated_samples=40,
        chains=3000,
        lasso_length=3,
        z3_games=120,
        z3_states=dict.fromkeys(_BOUNDED, 5) | {"core-in-region": 6, "emptiness": 6},
        z3_seconds=3600,
        only_sampled=("invariance",),
        four_states=True,
    ),
}
PROFILES["quick"] = replace(PROFILES["default"], samples=100, larger_samples=60, z3_games=10)
"""The first samples of the default profile, for runs with the JIT off."""


def seed_hypothesis():
    """Make every Hypothesis test repeatable, and independent of time."""
    settings.register_profile(
        "wincore",
        database=None,
        deadline=None,
        derandomize=True,
        suppress_health_check=list(HealthCheck),
    )
    settings.load_profile("wincore")
