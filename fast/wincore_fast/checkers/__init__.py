"""Judging answers. Nothing here shares code with the solvers, and priorities are read as given.

Only the kernels in `proved/` accept an answer. The other modules make the hints that those follow,
and explain a rejection. A fault in them can raise `DisagreementError`, but lets nothing through.
"""
