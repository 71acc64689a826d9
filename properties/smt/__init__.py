"""Encodings for Z3."""
