"""The benchmark families of PGSolver, which the paper measures, and random games.

Each gives the game of PGSolver 4.4's generator, up to the numbering of the states. The start
state of a model-checking game is state 0.

>>> len(jurdzinski(3, 4))
35
"""

from wincore.generators._families import (
    clique,
    hanoi,
    jurdzinski,
    ladder,
    model_checker_ladder,
    random,
    recursive_ladder,
)
from wincore.generators._registry import FAMILIES
from wincore.generators._verification import elevator, language_inclusion

__all__ = [
    "FAMILIES",
    "clique",
    "elevator",
    "hanoi",
    "jurdzinski",
    "ladder",
    "language_inclusion",
    "model_checker_ladder",
    "random",
    "recursive_ladder",
]
