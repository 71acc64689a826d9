"""Everything that is tested besides the statements of the paper."""
