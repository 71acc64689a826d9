"""Moved."""

from wincore.testing._running.subjects import Subject, timed_out

__all__ = ["Subject", "timed_out"]
