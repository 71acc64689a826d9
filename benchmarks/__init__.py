"""Measurements of wincore beside Oink. docs/performance.md has the method and the figures."""
