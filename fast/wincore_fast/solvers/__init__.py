"""One algorithm a module. Each has a function that solves an arena, with strategies."""
