"""The empirical copula of a pair, as a step function and as its multilinear extension."""

import numpy as np

from vine.arrays import Floats
from vine.dependence.pairs import highest_ranks

_ROWS_AT_ONCE = 4096


def empirical_copula(x: Floats, y: Floats, grid: Floats, multilinear: bool = False) -> Floats:
    """Give Cₙ at all pairs of grid values, indexed by u and then by v.

    Plainly, each point is a mass of 1/N at its ranks over N. The multilinear extension spreads
    that mass over the cell below those ranks, and is a true copula even if there are ties.

    >>> pair = np.array([1.0, 2.0]), np.array([3.0, 4.0])
    >>> [empirical_copula(*pair, np.array([0.25]), smooth).item() for smooth in (False, True)]
    [0.0, 0.125]
    """
    size = len(x)
    spans = [(size - highest_ranks(-values), highest_ranks(values)) for values in (x, y)]
    places = size * grid[:, None]
    total = np.zeros((len(grid), len(grid)))
    for start in range(0, size, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        shares = [(places - low[rows]) / (high[rows] - low[rows]) for low, high in spans]
        first, second = (
            share.clip(0, 1) if multilinear else (share > 1 - 1e-9).astype(float)
            for share in shares
        )
        total += first @ second.T
    return total / size
