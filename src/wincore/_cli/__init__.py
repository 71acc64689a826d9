"""The command line. Nothing here imports Numba until a command runs."""
