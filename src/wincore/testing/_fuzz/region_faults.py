"""Moved."""

from wincore.testing._judging.regions import region_fault

__all__ = ["region_fault"]
