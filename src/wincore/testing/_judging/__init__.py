"""Judging a solver's answer to one game."""
