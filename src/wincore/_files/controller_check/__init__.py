"""Checking a Mealy machine against the edges of its specification.

Nothing here imports `hoa/`, and no game is built or solved. Both files are parsed anew, and the
acceptance formula is evaluated as it is written. So a fault in reading, splitting, solving or
writing does not repeat itself here. Only a file's decoding and the diagram library are in common.
"""
