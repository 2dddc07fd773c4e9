"""Two series as the statistics of a pair take them, and what to do about their ties."""

import numpy as np
from numpy.typing import ArrayLike

from vine.arrays import Floats, Ints
from vine.errors import InputError
from vine.samples import as_frame, require_variation


def as_pair(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    """Give two series of equal length that are finite and vary."""
    first, second = as_frame(x), as_frame(y)
    if first.shape[1] != 1 or second.shape[1] != 1:
        raise InputError("Each side of a pair must be a single series.")
    if len(first) != len(second):
        raise InputError(
            f"The two series must be equally long, not {len(first):,} and {len(second):,}."
        )
    if len(first) < 3:
        raise InputError(f"A pair needs at least 3 rows, but the data have {len(first)}.")
    require_variation(first)
    require_variation(second)
    return first.to_numpy()[:, 0], second.to_numpy()[:, 0]


def highest_ranks(x: Floats) -> Ints:
    """Count, for each value, the values that are no larger, itself included."""
    _, group, sizes = np.unique(x, return_inverse=True, return_counts=True)
    return np.cumsum(sizes)[group]


def average_ranks(x: Floats) -> Floats:
    """Give ranks from 1, where tied values share the mean of theirs."""
    _, group, sizes = np.unique(x, return_inverse=True, return_counts=True)
    ranks: Floats = (np.cumsum(sizes) - (sizes - 1) / 2)[group]
    return ranks


def tied_share(x: Floats) -> float:
    """Give the share of values that repeat an earlier one."""
    return 1 - len(np.unique(x)) / len(x)


def untied(x: Floats, generator: np.random.Generator) -> Floats:
    """Give pseudo-observations in which tied values are ranked at random.

    Independent series stay independent, whereas a shared rank would look like dependence to a
    statistic that expects uniform margins.
    """
    ranks = np.empty(len(x))
    ranks[np.lexsort((generator.random(len(x)), x))] = np.arange(1, len(x) + 1)
    return ranks / (len(x) + 1)
