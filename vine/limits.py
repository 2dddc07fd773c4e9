"""Bounds on the size of a computation. Those on input files are in `vine.data`."""

MIN_ROWS = 10
MAX_VARIABLES = 500
MAX_DRAWS = 10_000_000
# Draws times variables: 1.6 GB of doubles.
MAX_DRAWN_VALUES = 200_000_000
