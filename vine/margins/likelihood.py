"""The likelihood of a GARCH model, with its gradient, and the search for its maximum.

The model, its bounds and its start-up are those of `arch`, and so is the maximum. But `arch` takes
every derivative by differences, which would be half of a backtest's time. Here one backward pass
of the variance's recursion gives them all.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vine.arrays import Floats
from vine.margins.distributions import Innovation
from vine.margins.dynamics import starting_variance

# Sums of α and of β to begin with.
_STARTS = ((0.02, 0.97), (0.06, 0.92), (0.12, 0.80), (0.20, 0.50), (0.05, 0.30))
_ATTEMPTS = 3
# The start and the bounds of 1/ν, in which the likelihood is closer to a parabola, and of λ.
_SHAPES = {
    "normal": (),
    "t": ((1 / 6, (1 / 500, 1 / 2.05)),),
    "skewed-t": ((1 / 6, (1 / 300, 1 / 2.05)), (0.0, (-0.999, 0.999))),
}
_MEAN_BOUNDS = ((None, None), (-0.999, 0.999))
_STEP = 1e-6


class Parameters(NamedTuple):
    """`news` has a row of weights by lag: for all shocks, or one each for rises and falls."""

    mean: Floats
    omega: float
    news: Floats
    beta: Floats
    shapes: Floats


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Of a series `x` of about unit variance, whose mean is linear in the rows of `regressors`."""

    x: Floats
    regressors: Floats
    p: int
    q: int
    signs: int
    innovations: str

    def maximum(self) -> Parameters | None:
        """Give the best parameters that were found, or None if no search converges."""
        # With several lagged variances, there is often one peak for each that takes the lead.
        leads = np.eye(self.q) if self.q else np.empty((1, 0))
        peaks = [peak for shares in leads for peak in self._climb(shares)]
        return min(peaks, key=lambda peak: peak[0])[1] if peaks else None

    def _climb(self, shares: Floats) -> list[tuple[float, Parameters]]:
        """Search from the likeliest start whose β has these shares, or else from others."""
        from scipy.optimize import minimize

        before = starting_variance(self.x)
        mean, shapes = len(self.regressors), _SHAPES[self.innovations]
        news = self.signs * self.p
        bounds = [*_MEAN_BOUNDS[:mean], (1e-8, 10.0)]
        bounds += [(0.0, self.signs)] * news + [(0.0, 1.0)] * self.q + [each for _, each in shapes]
        weights = np.repeat([0, 1 / self.signs, 1, 0], [mean + 1, news, self.q, len(shapes)])
        stationary = {"type": "ineq", "fun": lambda at: 1 - weights @ at, "jac": lambda _: -weights}
        with np.errstate(all="ignore"):
            starts = sorted(self._starts(shares), key=lambda at: self.loss(at, before)[0])
            for start in starts[:_ATTEMPTS]:
                result = minimize(
                    self.loss,
                    start,
                    (before,),
                    "SLSQP",
                    jac=True,
                    bounds=bounds,
                    constraints=stationary,
                    options={"ftol": 1e-11, "maxiter": 200},
                )
                if result.success and np.isfinite(result.fun):
                    return [(result.fun, self._unpacked(result.x))]
        return []

    def law(self, shapes: Floats) -> Innovation:
        """Give the innovations' distribution."""
        return Innovation(self.innovations, (*(1 / shapes[:1]).tolist(), *shapes[1:].tolist()))

    def loss(self, values: Floats, before: float) -> tuple[float, Floats]:
        """Give minus the mean log-likelihood, and its gradient. ε² and σ² begin at `before`."""
        from scipy.signal import lfilter

        at, days = self._unpacked(values), len(self.x)
        shocks = self.x - np.einsum("i,it->t", at.mean, self.regressors)
        signed = np.array([shocks] if self.signs == 1 else [shocks.clip(0), shocks.clip(None, 0)])
        news = np.array([_lags(each**2, self.p, before / self.signs) for each in signed])
        drive = at.omega + np.einsum("sl,slt->t", at.news, news)
        drive[: self.q] += before * np.cumsum(at.beta[::-1])[::-1]
        recursion = np.append(1.0, -at.beta)
        variance = lfilter([1.0], recursion, drive)
        volatility = np.sqrt(variance)
        z = shocks / volatility
        logpdf, by_z, by_shapes = self._density(z, at.shapes)

        # What a unit more of a day's variance adds to the likelihood, of that day and all later.
        worth = lfilter([1.0], recursion, (-(1 + z * by_z) / (2 * variance))[::-1])[::-1]
        later = _lags(worth[::-1], self.p, 0.0)[:, ::-1]
        by_shock = by_z / volatility + 2 * np.einsum("sl,st,lt->t", at.news, signed, later)
        gradient = [
            -np.einsum("it,t->i", self.regressors, by_shock),
            [worth.sum()],
            np.einsum("slt,t->sl", news, worth).ravel(),
            np.einsum("lt,t->l", _lags(variance, self.q, before), worth),
            by_shapes,
        ]
        return float(np.log(volatility).sum() - logpdf) / days, np.concatenate(gradient) / -days

    def _density(self, z: Floats, shapes: Floats) -> tuple[float, Floats, list[float]]:
        """Give the summed log-density, and its derivatives by each z and by each shape."""
        below, centre, above = self.law(shapes).logpdf(np.add.outer([-_STEP, 0, _STEP], z))
        by_shapes = [
            (self.law(shapes + step).logpdf(z) - self.law(shapes - step).logpdf(z)).sum()
            / (2 * _STEP)
            for step in _STEP * np.eye(len(shapes))
        ]
        return centre.sum(), (above - below) / (2 * _STEP), by_shapes

    def _starts(self, shares: Floats) -> list[Floats]:
        mean = [self.x.mean(), 0.0][: len(self.regressors)]
        shapes = [start for start, _ in _SHAPES[self.innovations]]
        starts = []
        for alpha, beta in _STARTS:
            betas = beta * shares
            news = [alpha / self.p] * (self.signs * self.p)
            starts.append(np.array([*mean, 1 - alpha - sum(betas), *news, *betas, *shapes]))
        return starts

    def _unpacked(self, values: Floats) -> Parameters:
        omega = len(self.regressors)
        beta = omega + 1 + self.signs * self.p
        news = values[omega + 1 : beta].reshape(self.signs, self.p)
        shapes = beta + self.q
        return Parameters(values[:omega], values[omega], news, values[beta:shapes], values[shapes:])


def _lags(values: Floats, count: int, before: float) -> Floats:
    """Give a row for each lag from 1 to `count`."""
    rows = np.full((count, len(values)), before)
    for lag, row in enumerate(rows, start=1):
        row[lag:] = values[:-lag]
    return rows
