"""Choosing the games that a solver is tried on."""
