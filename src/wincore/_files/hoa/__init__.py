"""Extended HOA: automata and arenas as games, and strategies as machines. See docs/hoa.md."""
