"""Moved."""

from wincore.testing._running.pickling import Pickled, pack

Parcel = Pickled

__all__ = ["Parcel", "pack"]
