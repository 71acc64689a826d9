"""Mutation testing, run by `python -m properties.mutation`.

It covers both implementations, and the code of `wincore` that passes games to them.

mutmut leaves out decorated functions, which every kernel is, and Cosmic Ray starts a test run for
each mutant. Here a mutant is one forked process in which one function has been swapped.

One comparison, operator, constant or statement changes at a time, and faces the small tiers with
the JIT off. Arrays' types are also narrowed and limits of 2^k moved, and those run as machine code
on the inflated and large tiers. A mutant that runs far too long counts as killed. One is equivalent
when it makes no answer wrong, though it may change the work, the winning move chosen, or when a
search gives up; `--recheck` runs those as machine code on repeated edges and large games.

Left alone are statements that only count steps, the code that compiles kernels, the proved
checkers, where Coq sees a weakened check and small games may not, and the modules that only make
hints, where a fault withholds a verdict but cannot change one.
"""
