"""Searching the games for a counterexample to a claim, or for the greatest score."""
