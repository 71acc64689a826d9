"""What `find_counterexample` and `maximise` share: a class of games, a walk in it, and workers."""
