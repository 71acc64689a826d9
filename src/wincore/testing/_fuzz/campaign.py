"""Moved."""

from wincore.testing._campaign.campaign import Campaign

__all__ = ["Campaign"]
