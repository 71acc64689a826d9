"""Moved."""

from wincore.testing._campaign.reports import Failure, Report

__all__ = ["Failure", "Report"]
