"""Spearman's rho."""

import numpy as np
from numpy.typing import ArrayLike

from vine.dependence.pairs import as_pair, average_ranks


def spearman_rho(x: ArrayLike, y: ArrayLike) -> float:
    """Give the correlation of the two series' average ranks.

    >>> round(spearman_rho([1, 2, 3, 4], [10, 30, 20, 40]), 10)
    0.8
    """
    x, y = as_pair(x, y)
    return float(np.corrcoef(average_ranks(x), average_ranks(y))[0, 1])
