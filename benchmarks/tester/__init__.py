"""The measure of the tester: how many faulty solvers a default run of `wincore fuzz` catches.

`solvers/` has three right solvers in plain Python. Each gets the small changes of
`properties.mutation`, and the faults of `thresholds.toml`, which show only past some size.
"""
