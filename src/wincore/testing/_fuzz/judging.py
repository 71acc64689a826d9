"""Moved."""

from wincore.testing._judging.trials import Bench, Judge, first_game

__all__ = ["Bench", "Judge", "first_game"]
