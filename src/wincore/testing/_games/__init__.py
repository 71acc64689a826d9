"""Making, changing and shrinking games, with no regard to any solver."""
