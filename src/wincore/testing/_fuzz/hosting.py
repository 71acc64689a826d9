"""Moved."""

from wincore.testing._running.function_process import checked_function, is_loading

__all__ = ["checked_function", "is_loading"]
