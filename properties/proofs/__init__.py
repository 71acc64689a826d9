"""The Coq proofs for all games, and the Python that builds them and runs their programs.

docs/proofs.md says how to read them. `building` checks them, with what `translating` makes of the
checkers. `model` and `calls` run Coq beside the Python code, and `switching` tries each `if`.
"""
