"""The K-plot and the λ-function: two views of K(t), the distribution of C(U, V)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from vine.arrays import Floats
from vine.dependence.dominance import points_below
from vine.dependence.pairs import as_pair

_NODES = np.linspace(-3.0, 3.0, 81)
_BLOCK = 256


@dataclass(frozen=True, eq=False)
class KPlot:
    """The sorted shares of other points below each point, beside their means if independent."""

    expected: Floats
    observed: Floats


def k_plot(x: ArrayLike, y: ArrayLike) -> KPlot:
    """Give Genest and Boies' K-plot, a QQ plot of C(U, V) against independence."""
    observed = _sorted_shares_below(x, y)
    return KPlot(_expected_order_statistics(len(observed)), observed)


def lambda_function(x: ArrayLike, y: ArrayLike, t: Floats) -> Floats:
    """Give Genest and Rivest's λ(t) = t − K(t), which is φ/φ′ for an Archimedean generator φ."""
    shares = _sorted_shares_below(x, y)
    return t - np.searchsorted(shares, t, side="right") / len(shares)


def independence_quantile(p: Floats) -> Floats:
    """Invert K(t) = t − t ln t, using that −ln(UV) is Gamma(2) under independence."""
    quantile: Floats = np.exp(-special.gammainccinv(2, np.clip(p, 0, 1)))
    return quantile


def _sorted_shares_below(x: ArrayLike, y: ArrayLike) -> Floats:
    x, y = as_pair(x, y)
    return np.sort(points_below(x, y)) / (len(x) - 1)


def _expected_order_statistics(n: int) -> Floats:
    """Give the mean of the i-th smallest of n products UV, for every i, in O(n)."""
    blocks = np.array_split(np.arange(1.0, n + 1), -(-n // _BLOCK))
    return np.concatenate([_order_means(ranks[:, None], n) for ranks in blocks])


def _order_means(i: Floats, n: int) -> Floats:
    """Integrate over ln g, where g = −ln(UV), with nodes laid around each order statistic."""
    p = i / (n + 1)
    centre = special.gammainccinv(2, p)
    spread = np.sqrt(p * (1 - p) / (n + 2)) * np.exp(centre) / centre**2
    # The outermost order statistics have a long tail, which the stretched nodes reach.
    g = centre * np.exp(3 * spread * np.sinh(_NODES))
    log_k = np.log1p(g) - g
    log_weight = (i - 1) * log_k + special.xlogy(n - i, -np.expm1(log_k)) + 2 * np.log(g) - g
    weight = np.cosh(_NODES) * np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
    means: Floats = (weight * np.exp(-g)).sum(axis=1) / weight.sum(axis=1)
    return means
