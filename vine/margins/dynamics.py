"""Each day's mean and volatility, from the days before it alone."""

from dataclasses import dataclass

import numpy as np

from vine.arrays import Floats
from vine.errors import require_count

MAX_MEAN_DAYS = 10_000


@dataclass(frozen=True)
class Mean:
    """m(t) = level + ar·(x(t−1) − level), or the average of the last `days` values.

    Values before the sample count as `level`, so that no row is lost.
    """

    level: float
    ar: float = 0.0
    days: int = 0

    def __post_init__(self) -> None:
        require_count("The length of the trailing mean", self.days, least=0, most=MAX_MEAN_DAYS)

    def path(self, x: Floats) -> Floats:
        """Give the mean of each day of x, and of the day after."""
        if self.days:
            sums = np.cumsum(np.concatenate([np.zeros(self.days + 1), x - self.level]))
            swing = (sums[self.days :] - sums[: -self.days]) / self.days
        else:
            swing = self.ar * np.concatenate([[0.0], x - self.level])
        return np.asarray(self.level + swing)


@dataclass(frozen=True)
class Variance:
    """σ²(t) = ω + Σ αᵢ ε²(t−i) + Σ γᵢ ε²(t−i)·[ε(t−i) < 0] + Σ βⱼ σ²(t−j).

    Without γ this is GARCH, and with it GJR. Before the sample, ε² and σ² count as `start`.
    `arch` has this recursion too, but bounds it by statistics of the whole series, which would
    let a later day change an earlier forecast.
    """

    omega: float
    alpha: tuple[float, ...]
    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    start: float

    def path(self, shocks: Floats) -> Floats:
        """Give the variance of each day of the shocks ε, and of the day after."""
        from scipy.signal import lfilter

        squares = shocks**2
        news = (
            self.omega
            + _lagged_sum(self.alpha, squares, self.start)
            + _lagged_sum(self.gamma, squares * (shocks < 0), self.start / 2)
            + _lagged_sum(self.beta, np.zeros_like(shocks), self.start)
        )
        return np.asarray(lfilter([1.0], [1.0, *(-beta for beta in self.beta)], news))


@dataclass(frozen=True)
class Dynamics:
    """A mean and a variance that move with the series."""

    mean: Mean
    variance: Variance

    def path(self, x: Floats) -> tuple[Floats, Floats]:
        """Give the mean and the volatility of each day of x, and of the day after."""
        mean = self.mean.path(x)
        return mean, np.sqrt(self.variance.path(x - mean[:-1]))


def _lagged_sum(weights: tuple[float, ...], values: Floats, before: float) -> Floats:
    total = np.zeros(len(values) + 1)
    for lag, weight in enumerate(weights, start=1):
        total += weight * np.concatenate([np.full(lag, before), values])[: len(total)]
    return total
