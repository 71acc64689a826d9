"""Kernels that read and write PGSolver text. `wincore` turns their results into messages."""
