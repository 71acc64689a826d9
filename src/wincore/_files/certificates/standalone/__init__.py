"""The part of `check.py` that is not proved: two strict readers and a command.

`../checker_file.py` pastes these modules, after the proved checkers, into one file. So they import
only from the standard library, from `checkers/proved/` and from each other, they use no name that
another of those modules defines, and they keep to Python 3.9.
"""
