"""Running a solver, be it a program or a function, and reading what it answers."""
