"""The checkers that Coq proves right, from this very source (docs/proofs.md).

They take a game, a claim and hints, and accept or reject. They only read, and no hint can make them
accept a wrong claim or read out of range. Call them through `checkers/accepting.py`.

Everything in this folder must keep to the subset that `properties/proofs/translating/` knows.
"""
