"""Moved."""

from wincore.testing._running.runner_choice import ways_of

__all__ = ["ways_of"]
