"""Empirical tail dependence: when one series is extreme, how often is the other?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from vine.arrays import Floats, Ints
from vine.dependence.pairs import as_pair, highest_ranks

_Z_95 = 1.959963984540054
_FEWEST_EXTREMES = 5


@dataclass(frozen=True, eq=False)
class TailCurve:
    """At each level q, the share of x's lowest q at which y is in its lowest q too.

    Under independence it is q itself, and its limit at 0 is the tail-dependence coefficient.
    `low` and `high` bound a pointwise 95% band.
    """

    levels: Floats
    share: Floats
    low: Floats
    high: Floats


def lower_tail_curve(x: ArrayLike, y: ArrayLike, most_levels: int = 60) -> TailCurve:
    """Give the curve for joint lows, from a few points up to the medians.

    Negate both series for joint highs, or one of them for the other two corners. A group of
    tied values enters the tail as a whole, so levels that would split one are left out.
    """
    x, y = as_pair(x, y)
    n = len(x)
    x_ranks, y_ranks = highest_ranks(x), highest_ranks(y)
    sizes = np.linspace(min(_FEWEST_EXTREMES, n // 2), n // 2, most_levels).round().astype(np.intp)
    in_x, in_y = _at_most(x_ranks, sizes), _at_most(y_ranks, sizes)
    in_both = _at_most(np.maximum(x_ranks, y_ranks), sizes)

    # Ties can make the two tails differ in size. Their mean keeps the curve symmetric in x and y.
    extremes, first = np.unique((in_x + in_y) / 2, return_index=True)
    usable = (in_x[first] > 0) & (in_y[first] > 0)
    extremes, joint = extremes[usable], in_both[first][usable]
    return TailCurve(extremes / n, joint / extremes, *wilson_interval(joint, extremes))


def wilson_interval(successes: ArrayLike, trials: ArrayLike) -> tuple[Floats, Floats]:
    """Give Wilson's 95% interval for a share, which stays honest at a count of zero."""
    count, n = np.asarray(successes, dtype=float), np.asarray(trials, dtype=float)
    centre = (count + _Z_95**2 / 2) / (n + _Z_95**2)
    half = _Z_95 * np.sqrt(count * (n - count) / n + _Z_95**2 / 4) / (n + _Z_95**2)
    return np.maximum(centre - half, 0.0), np.minimum(centre + half, 1.0)


def _at_most(ranks: Ints, sizes: Ints) -> Ints:
    return np.cumsum(np.bincount(ranks))[sizes]
