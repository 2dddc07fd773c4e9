"""GARCH models of one series, with a stated fallback where their estimation fails."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from vine.arrays import Floats
from vine.margins.distributions import INNOVATIONS, Innovation
from vine.margins.dynamics import Dynamics, Mean, Variance, starting_variance
from vine.margins.likelihood import Likelihood, Parameters
from vine.margins.series import Margin

MEANS = {"constant": "constant mean", "ar1": "AR(1) mean", "trailing": "trailing mean"}
VOLATILITIES = {"garch": "GARCH", "gjr": "GJR"}
FEWEST_ROWS = 50
RELIABLE_ROWS = 250
FALLBACK = "a GARCH(1,1) with α fixed at 0.06 and β at 0.93, and the ranks of its residuals"

_STALE_RUN = 10
_STALE_SHARE = 0.25
_OUTLIER = 20.0


@dataclass(frozen=True)
class Garch:
    """One model to estimate. As in `arch`, p counts lagged shocks and q lagged variances."""

    mean: str = "constant"
    volatility: str = "garch"
    p: int = 1
    q: int = 1
    innovations: str = "t"
    mean_days: int = 100

    @property
    def title(self) -> str:
        """The model's usual name."""
        name = (
            f"{VOLATILITIES[self.volatility]}({self.p},{self.q}), {INNOVATIONS[self.innovations]}"
        )
        return name if self.mean == "constant" else f"{name}, {MEANS[self.mean]}"

    def fit(self, x: Floats) -> Margin:
        """Estimate the model, or fall back and say why."""
        if len(x) < FEWEST_ROWS:
            return self._fall_back(x, f"needs at least {FEWEST_ROWS} rows")
        # Searching on unit variance, with rounding noise cut off, gives percent and fractions
        # the very same search.
        scale = float(x.std())
        likelihood = self._likelihood(np.round(x / scale, 9))
        found = likelihood.maximum()
        if found is None:
            return self._fall_back(x, "did not converge")
        margin = self._margin(x, self._dynamics(x, scale, found), likelihood.law(found.shapes))
        if _collapsed(margin, x):
            return self._fall_back(x, "collapsed onto values that repeat")
        return replace(margin, warnings=_warnings(margin, x))

    def _likelihood(self, x: Floats) -> Likelihood:
        regressors = np.array([np.ones_like(x), np.append(x.mean(), x[:-1])])
        used = {"trailing": 0, "constant": 1, "ar1": 2}[self.mean]
        if self.mean == "trailing":
            x = x - self._trailing(x).path(x)[:-1]
        signs = 2 if self.volatility == "gjr" else 1
        return Likelihood(x, regressors[:used], self.p, self.q, signs, self.innovations)

    def _trailing(self, x: Floats) -> Mean:
        return Mean(float(x.mean()), days=self.mean_days)

    def _dynamics(self, x: Floats, scale: float, found: Parameters) -> Dynamics:
        mean = self._trailing(x)
        if self.mean != "trailing":
            constant, ar, *_ = *found.mean.tolist(), 0.0
            mean = Mean(constant * scale / (1 - ar), ar)
        # The optimiser may step a hair outside its bounds, and a variance must stay positive.
        news, beta = found.news.clip(0), tuple(found.beta.clip(0).tolist())
        alpha, gamma = tuple(news[0].tolist()), tuple((news[1:] - news[0]).ravel().tolist())
        omega = float(found.omega) * scale**2
        return Dynamics(mean, Variance(omega, alpha, gamma, beta, starting_variance(x)))

    def _margin(self, x: Floats, dynamics: Dynamics, law: Innovation) -> Margin:
        mean, volatility = (part[:-1] for part in dynamics.path(x))
        loglik = float(np.sum(law.logpdf((x - mean) / volatility) - np.log(volatility)))
        return Margin(self.title, dynamics, law, self._estimates(dynamics, law), loglik)

    def _estimates(self, dynamics: Dynamics, law: Innovation) -> tuple[tuple[str, float], ...]:
        mean, variance = dynamics.mean, dynamics.variance
        named = {"μ": mean.level} if self.mean != "trailing" else {}
        if self.mean == "ar1":
            named["φ"] = mean.ar
        named["ω"] = variance.omega
        for letter, values in (("α", variance.alpha), ("γ", variance.gamma), ("β", variance.beta)):
            named |= {f"{letter}{lag}": value for lag, value in enumerate(values, start=1)}
        return (*named.items(), *zip("νλ", law.parameters, strict=False))

    def _fall_back(self, x: Floats, reason: str) -> Margin:
        variance = Variance(0.01 * float(x.var()), (0.06,), (), (0.93,), starting_variance(x))
        margin = Margin(
            "Fixed GARCH(1,1), ranks",
            Dynamics(Mean(float(x.mean())), variance),
            failure=f"The model {self.title} {reason}. In its place is {FALLBACK}.",
        )
        return replace(margin, warnings=_stale(x))


def _collapsed(margin: Margin, x: Floats) -> bool:
    """Tell whether the likelihood ran off by putting a spike on a value that repeats."""
    usual_move = np.median(np.abs(x[x != np.median(x)] - np.median(x)))
    # A peg can really calm a rate that much, but a price that stands still is only unquoted.
    floor = usual_move * (0.25 if _stale(x) else 0.01)
    sound = margin.path(x)[1].min() > floor and np.median(np.abs(margin.residuals(x))) > 0.05
    return not (sound and np.isfinite(margin.aic))


def _warnings(margin: Margin, x: Floats) -> tuple[str, ...]:
    found = list(_stale(x))
    if len(x) < RELIABLE_ROWS:
        found.append(f"With only {len(x)} rows, the GARCH parameters are rough.")
    residuals = margin.residuals(x)
    worst = int(np.argmax(np.abs(residuals)))
    if abs(residuals[worst]) > _OUTLIER:
        found.append(
            f"One value, {x[worst]:.3g}, lies {abs(residuals[worst]):.0f} standard deviations "
            "from its forecast: no GARCH model foresees such a jump, and it distorts the fit."
        )
    return tuple(found)


def _stale(x: Floats) -> tuple[str, ...]:
    still = x == 0
    longest = max((len(list(run)) for zero, run in groupby(still.tolist()) if zero), default=0)
    if longest >= _STALE_RUN:
        return (f"The price is stale: it stands still for {longest} days in a row.",)
    if still.mean() >= _STALE_SHARE:
        return (f"The price is stale: {still.mean():.0%} of its returns are exactly zero.",)
    return ()
