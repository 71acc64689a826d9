"""Right solvers in plain Python, as a user might write them. Each stands alone."""
