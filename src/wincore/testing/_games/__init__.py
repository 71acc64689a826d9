"""Making, changing and shrinking small games."""
