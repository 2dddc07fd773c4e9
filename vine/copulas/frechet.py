"""The Fréchet-Hoeffding bounds M and W, their mixtures, and the volumes that define a copula."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from vine.arrays import Floats
from vine.copulas.family import Family, TailDependence
from vine.copulas.parameter import Parameter
from vine.copulas.probability import Probability


class Frechet(Family):
    """αW + (1 − α)M. All its mass lies on the two diagonals, so it has no density.

    That is why it is not among the families that can be fitted.
    """

    name = "frechet"
    title = "αW + (1 − α)M"
    formula = r"\alpha \max(u + v - 1, 0) + (1 - \alpha) \min(u, v)"
    parameters = (Parameter("α", "[0, 1]", search=(0, 1)),)
    closed_under_rotation = True

    def cdf(self, u: Probability, v: Probability, alpha: Floats) -> Floats:
        lower, upper = np.maximum(u.value - v.complement, 0), np.minimum(u.value, v.value)
        return alpha * lower + (1 - alpha) * upper

    def logpdf(self, u: Probability, v: Probability, alpha: Floats) -> Floats:
        return np.full(np.broadcast_shapes(u.odds.shape, v.odds.shape), -np.inf)

    def h1(self, u: Probability, v: Probability, alpha: Floats) -> Probability:
        below = alpha * (u.odds * v.odds >= 1) + (1 - alpha) * (v.odds >= u.odds)
        return Probability.from_odds(below / np.maximum(1 - below, 0))

    def h1_inverse(self, u: Probability, p: Probability, alpha: Floats) -> Probability:
        on_w = np.where(u.odds > 1, p.value < alpha, p.complement < alpha)
        return Probability.from_odds(np.where(on_w, 1 / u.odds, u.odds))

    def tau(self, alpha: Floats) -> Floats:
        return 1 - 2 * alpha

    def rho(self, alpha: float) -> float:
        return 1 - 2 * alpha

    def tail_dependence(self, alpha: float) -> TailDependence:
        return TailDependence(1 - alpha, 1 - alpha, alpha, alpha)


def frechet_kendall_function(t: Floats, alpha: float) -> Floats:
    """Give K(t), from the values of C along each diagonal."""

    def share_of(limit: float) -> Floats:
        return np.minimum(t / limit, 1) if limit else np.ones_like(t)

    middle = (1 - alpha) / 2
    on_m = np.where(t < middle, share_of(middle) / 2, (t + alpha) / (1 + alpha))
    return alpha * share_of(middle) + (1 - alpha) * on_m


def lower_bound(points: Floats) -> Floats:
    """W(u) = max(u₁ + … + uₙ − n + 1, 0), at each row."""
    bound: Floats = np.maximum(points.sum(axis=-1) - points.shape[-1] + 1, 0)
    return bound


def signed_corners(low: Sequence[float], high: Sequence[float]) -> tuple[Floats, Floats]:
    """Give a box's corners as rows, and their signs: minus for an odd number of low ends."""
    is_low = np.array(list(product((False, True), repeat=len(low))))
    return np.where(is_low, low, high), (-1.0) ** is_low.sum(axis=1)


def volume(cdf: Callable[[Floats], Floats], low: Sequence[float], high: Sequence[float]) -> float:
    """Give the mass that a function of rows puts into a box. A copula's is never negative.

    >>> volume(lower_bound, [0.5] * 3, [1] * 3)
    -0.5
    """
    corners, signs = signed_corners(low, high)
    return float(signs @ cdf(corners))


def rho_range(tau: Floats) -> tuple[Floats, Floats]:
    """Give the least and the greatest rho that any copula with this tau has.

    The region is the exact one of Schreyer, Paulin and Trutschnig. It touches Durbin and Stuart's
    bound at τ = −1 + 2/n, and bulges inwards between those points.
    """
    return _least_rho(tau), -_least_rho(-tau)


def _least_rho(tau: Floats) -> Floats:
    n = np.maximum(np.ceil(2 / np.maximum(1 + tau, 1e-9)), 2)
    excess = np.maximum(n - 2 + n * tau, 0)
    bulge = (n - 2) * excess**1.5 / (n**2 * np.sqrt(2 * (n - 1)))
    return np.asarray(-1 - 4 / n**2 + 3 / n + 3 * tau / n - bulge)
