"""The checkers that Coq proves right, from this very source (docs/proofs.md).

A checker takes a game, a claim and hints. It returns True to accept the claim, and False to reject
it. The theorems are about three functions: `check_solution`, `check_cores` and
`check_approximations`. Within wincore, call them through `checkers/accepting.py`.

The theorems assume these five things of a caller, and nothing else:

1. An array is a sequence with `len` and `[]`. In `Small`, `Ints` and `Longs` alike, each item is an
   integer from −2^63 to 2^63 − 1. In `Flags`, each item is True or False; 1 or 0 does as well.
   `Graph.min_parity` is an integer, and any but 0 means min parity.
2. Arithmetic on the items is exact within 64 bits. That holds for a list of `int` and for an
   `array.array`. It does not hold for NumPy's narrow or unsigned integers, so NumPy arrays must be
   signed, and need the real `kernel`, which widens their items. For other arrays, the decorators
   may do nothing.
3. Nobody else changes an array during the call. That includes the code which yields the steps and
   the facts. That code may reuse the arrays of a part once it has been asked for the next part.
4. The four arrays of a `Scratch` can store any integer of 64 bits. They share no memory with each
   other or with another argument. It does not matter which integers they hold at first.
5. The steps and the facts are finite. If the code that yields them raises, there is no verdict. A
   checker that accepts has taken all the steps, and then all the facts; one that rejects may not.

The theorems assume nothing about lengths, indices or the shape of the game. A checker tests those
itself. It returns False if a length is wrong, or if an index that it needs is negative or too
large. It is proved never to use such an index, and never to compute a number outside 64 bits. So it
raises nothing of its own, and it writes to nothing but the scratch.

A verdict is about the game that the arrays describe, whose states are 0 to n − 1. The caller must
make sure that this is the user's game. Only `check_solution` accepts undecided states.

Everything in this folder must keep to the subset that `properties/proofs/translating/` knows. That
subset has no methods, and gives each top-level name to one module only. So the modules also work
when they are pasted into one file, each after those that it imports.
"""
